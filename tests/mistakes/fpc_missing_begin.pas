program t;
var i, n: integer;
begin
  readln(i, n);
  for i := 1 to 5 do
    writeln(i);
    writeln(n);
  end;
  writeln(i, n)
end.
