program p(input, output);
function f: char;
var f: char;
begin
  f := 'a'
end;
begin
  writeln(f);
  goto 99999999999999
end.
