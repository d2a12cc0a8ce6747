program p(output);
var n: integer;
begin
  n = 1;
  if n > 0 writeln(n);
  if n > 0 and n < 5 then writeln(n)
end.
