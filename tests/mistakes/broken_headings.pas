program p(input, output);
var n integer;
procedure show(k: integer;
begin
  writeln(k)
end;
function twice k: integer): integer;
var t: integer;
begin
  t := k; twice := t + t
end;
begin
  n := 1;
  show(twice(m))
end.
