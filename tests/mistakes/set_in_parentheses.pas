program p(input, output);
var i: integer;
begin
  read(i);
  if i in (1,2) then writeln;
  if i not in [3] then writeln
end.
