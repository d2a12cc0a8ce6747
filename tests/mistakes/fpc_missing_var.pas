program t;
const n = 5;
  x: integer;
begin
x := n
end.
