program t;
var i, n: integer;
begin
  readln(i, n);
  if n > 1 then
    writeln(1);
    writeln(3)
  else writeln(2);
  writeln(i, n)
end.
