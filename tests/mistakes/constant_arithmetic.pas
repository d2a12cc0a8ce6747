program p(output);
const size = 5; last = size - 1;
var a: array [0..last] of integer;
procedure show(b: array [0..4] of integer);
begin writeln(b[0]) end;
begin
  a[0] := 1; show(a); writeln(nothing)
end.
