program p(output);
var n: integer;
const limit = 5;
begin
  n := limit; inc(n)
end.
