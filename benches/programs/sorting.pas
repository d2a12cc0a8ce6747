{ Dynamic and open arrays, and a procedural value: two sorts and a segment tree. }
program sorting;
{$mode objfpc}
type
  numbers = array of integer;
  order = function(a, b: integer): boolean;
var
  data, spare: numbers;
  tree: array of int64;
  seed, total: int64;
  i, left: integer;

function pick(limit: integer): integer;
begin
  seed := seed * 48271 mod 2147483647;
  result := seed mod limit
end;

function descending(a, b: integer): boolean;
begin
  result := a > b
end;

procedure quick(var items: array of integer; low, high: integer);
var
  i, j, pivot, held: integer;
begin
  i := low; j := high; pivot := items[(low + high) div 2];
  repeat
    while items[i] < pivot do inc(i);
    while items[j] > pivot do dec(j);
    if i <= j then
    begin
      held := items[i]; items[i] := items[j]; items[j] := held;
      inc(i); dec(j)
    end
  until i > j;
  if low < j then quick(items, low, j);
  if i < high then quick(items, i, high)
end;

procedure merge(items: numbers; low, high: integer; before: order);
var
  middle, i, j, k: integer;
begin
  if low >= high then exit;
  middle := (low + high) shr 1;
  merge(items, low, middle, before);
  merge(items, middle + 1, high, before);
  i := low; j := middle + 1;
  for k := low to high do
    if (i > middle) or ((j <= high) and before(items[j], items[i])) then
    begin
      spare[k] := items[j]; inc(j)
    end
    else
    begin
      spare[k] := items[i]; inc(i)
    end;
  for k := low to high do items[k] := spare[k]
end;

procedure add(node, low, high, at, amount: integer);
var
  middle: integer;
begin
  tree[node] := tree[node] + amount;
  if low = high then exit;
  middle := (low + high) div 2;
  if at <= middle then add(2 * node, low, middle, at, amount)
  else add(2 * node + 1, middle + 1, high, at, amount)
end;

function sum(node, low, high, first, last: integer): int64;
var
  middle: integer;
begin
  if (last < low) or (high < first) then exit(0);
  if (first <= low) and (high <= last) then exit(tree[node]);
  middle := (low + high) div 2;
  result := sum(2 * node, low, middle, first, last) + sum(2 * node + 1, middle + 1, high, first, last)
end;

begin
  seed := 7;
  setlength(data, 600000);
  setlength(spare, length(data));
  for i := 0 to high(data) do data[i] := pick(1000000000);
  quick(data, 0, high(data));
  writeln(data[1000]);
  for i := 0 to high(data) do data[i] := pick(1000000000);
  merge(data, 0, high(data), @descending);
  writeln(data[1000]);
  setlength(tree, 4 * 65536);
  for i := 1 to 200000 do
  begin
    left := pick(65536);
    add(1, 0, 65535, left, i);
    total := total xor sum(1, 0, 65535, left div 2, left)
  end;
  writeln(total)
end.
