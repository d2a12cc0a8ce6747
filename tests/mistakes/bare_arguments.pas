program p(input, output);
var x: integer;
begin
  read x;
  if x > 0 then writeln x, ' more' else writeln 0
end.
