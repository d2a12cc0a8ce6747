program t;
var i, n: integer;
begin
  readln(i, n);
  case n of
    1: writeln(1);
       writeln(2);
    2: writeln(3);
  end;
  writeln(i, n)
end.
