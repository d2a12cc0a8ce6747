program p(input, output);
begin
  writeln(sqrt(.5))
end.
