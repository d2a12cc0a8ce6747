program p;
begin
  writeln('hello')
end.
