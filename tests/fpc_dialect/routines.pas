{ Overloads, defaults, open arrays, results and procedural values. }
{$mode objfpc}{$H+}
type
  pair = record a, b: integer end;
  rule = function(n: integer): integer;
var
  calls: integer; counts: array [0..2] of integer; f: rule; grown: array of integer; s: string;

procedure show(n: integer); forward;
procedure show(x: real); begin write('real ') end;
procedure show(c: char); begin write('char ') end;
procedure show(const s: string); begin write('string ') end;
procedure show(const a: array of integer); begin write('array', length(a), ' ') end;
procedure show(n: integer); begin write('integer ') end;

function scaled(n: integer; by: integer = 2; const after: string = '!'): string;
begin str(n * by, result); result += after end;

function swapped(const p: pair): pair;
begin swapped.a := p.b; with result do b := p.a end;

function sum(n: integer): integer;
begin
  if n = 0 then exit(0);
  sum := n; sum := sum + sum(n - 1)
end;

function next: integer; begin inc(calls); next := calls end;

procedure clear(var anything; size: integer); begin fillchar(anything, size, 0) end;

var p: pair = (a: 1; b: 2);
begin
  show(1); show(1.5); show('a'); show('ab'); show([1, 2]); show(counts); writeln;
  writeln(scaled(3), scaled(3, 3), scaled(3, 4, '?'), swapped(p).a, scaled(50)[1]);
  with swapped(p) do writeln(a, b);
  f := @sum; writeln(f(4), assigned(f), f = @sum);
  inc(counts[next], 5); next; writeln(calls, counts[1]);
  clear(counts, sizeof(counts)); writeln(counts[1]);
  grown := [1, 2]; insert(3, grown, 1); delete(grown, 0, 1); grown := copy(grown);
  for calls in grown do write(calls); writeln(high(grown));
  for s in ['go', 'north', 'quit'] do
    case s of 'go', 'run': write(1); 'n'..'o': write(2) else write(3) end;
  writeln
end.
