program p(input, output);
var w: integer;
begin
  repeat
    read(w)
  until w > 1 and w < 3;
  writeln(v)
end.
