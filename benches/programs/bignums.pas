program bignums;
{ Large records, passed and returned by value. }
const base = 10000;
type number = record size: longint; digits: array [1..300] of longint end;

function small(n: longint): number;
var r: number;
begin
  fillchar(r, sizeof(r), 0);
  r.size := 1; r.digits[1] := n;
  small := r
end;

function plus(a, b: number): number;
var i, carry: longint;
    r: number;
begin
  r := small(0);
  if a.size > b.size then r.size := a.size else r.size := b.size;
  carry := 0;
  for i := 1 to r.size do begin
    carry := carry + a.digits[i] + b.digits[i];
    r.digits[i] := carry mod base; carry := carry div base
  end;
  if carry > 0 then begin inc(r.size); r.digits[r.size] := carry end;
  plus := r
end;

function less(a, b: number): boolean;
var i: longint;
begin
  i := a.size;
  while (i > 1) and (a.digits[i] = b.digits[i]) do dec(i);
  less := (a.size < b.size) or (a.size = b.size) and (a.digits[i] < b.digits[i])
end;

var row: array [0..200] of number;
    best: number;
    round, n, k: longint;
begin
  best := small(0);
  for round := 1 to 25 do begin
    for k := 0 to 200 do row[k] := small(0);
    row[0] := small(round);
    for n := 1 to 200 do
      for k := n downto 1 do begin
        row[k] := plus(row[k], row[k - 1]);
        if less(best, row[k]) then best := row[k]
      end
  end;
  writeln(best.size, ' ', best.digits[best.size], ' ', best.digits[1])
end.
