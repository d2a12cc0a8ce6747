program segments;
{ A segment tree: small recursive routines with many parameters, on global arrays of 64 bits. }
const size = 50000;
var sums, pending: array [1..4 * size] of int64;
    seed: int64;

function next(limit: longint): longint;
begin
  seed := seed * 48271 mod 2147483647;
  next := seed mod limit + 1
end;

procedure apply(node, left, right: longint; amount: int64);
begin
  sums[node] := sums[node] + amount * (right - left + 1);
  pending[node] := pending[node] + amount
end;

procedure push(node, left, middle, right: longint);
begin
  if pending[node] <> 0 then begin
    apply(2 * node, left, middle, pending[node]);
    apply(2 * node + 1, middle + 1, right, pending[node]);
    pending[node] := 0
  end
end;

procedure add(node, left, right, first, last: longint; amount: int64);
var middle: longint;
begin
  if (last < left) or (right < first) then exit;
  if (first <= left) and (right <= last) then begin apply(node, left, right, amount); exit end;
  middle := (left + right) div 2;
  push(node, left, middle, right);
  add(2 * node, left, middle, first, last, amount);
  add(2 * node + 1, middle + 1, right, first, last, amount);
  sums[node] := sums[2 * node] + sums[2 * node + 1]
end;

function total(node, left, right, first, last: longint): int64;
var middle: longint;
begin
  if (last < left) or (right < first) then exit(0);
  if (first <= left) and (right <= last) then exit(sums[node]);
  middle := (left + right) div 2;
  push(node, left, middle, right);
  total := total(2 * node, left, middle, first, last) + total(2 * node + 1, middle + 1, right, first, last)
end;

var i, a, b: longint;
    answer: int64;
begin
  seed := 3;
  for i := 1 to 600000 do begin
    a := next(size); b := a + next(size - a + 1) - 1;
    if odd(i) then add(1, 1, size, a, b, next(1000))
    else answer := (answer + total(1, 1, size, a, b)) mod 1000000007
  end;
  writeln(answer)
end.
