program t;
var i, n: integer;
begin
  readln(i, n);
  if n > 1 then
  begin
    writeln(1);
  end.
  writeln(2);
  writeln(i, n)
end.
