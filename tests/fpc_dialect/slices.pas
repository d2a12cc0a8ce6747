{$mode objfpc}
uses math;
var a: array [3..8] of longint; grid: array [1..2, 1..3] of longint;
  list: array of longint; words: array [1..3] of ansistring = ('x', 'y', 'z');
  s: string; long: ansistring; i: longint;

function total(const v: array of longint): longint;
begin if length(v) = 1 then result := v[0] else result := v[0] + total(v[1..high(v)]) end;
procedure negate(var v: array of longint);
var i: longint;
begin for i := 0 to high(v) do v[i] := -v[i] end;
function joined(v: array of ansistring): ansistring;
begin v[0] := v[0] + v[high(v)]; result := v[0] end;
procedure show(const v: array of char);
begin writeln(length(v), ord(v[0]):4, ord(v[1]):4) end;

begin
  for i := 3 to 8 do a[i] := i;
  negate(a[4..5]); negate(slice(a, 1));
  writeln(total(a[3..6]), ' ', total(a[8..8]), ' ', total(slice(a, 2)), ' ', maxvalue(a[3..7]));
  list := [1, 2, 3, 4]; negate(list[total(list[0..0])..2]); writeln(total(list));
  grid[2, 2] := 5; grid[2, 3] := 6; writeln(total(grid[2][2..3]));
  writeln(joined(words[2..3]), words[2]);
  s := 'ab' + #157 + 'd'; long := s; show(s[2..3]); show(long[3..4])
end.
