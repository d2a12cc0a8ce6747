program p(output);
begin
  writeln(#9, #$41);
  writeln('done'#13#10)
end.
