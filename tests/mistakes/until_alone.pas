program p(input, output);
var w: integer;
begin
  read(w);
  until w > 1;
  writeln(w)
end.
