program p(output);
var n: integer;
begin
  for n := 1 to 3 do
  begin
    writeln(n);
  writeln('done')
end.
