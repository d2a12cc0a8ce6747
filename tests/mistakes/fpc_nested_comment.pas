program t;
var i, n: integer;
begin
  readln(i, n);
  { note
  writeln(1); { more }
  writeln(i, n)
end.
