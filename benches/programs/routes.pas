{ A contest solution: shortest paths with a binary heap, on a graph that is read from a file. }
program routes;
const
  towns = 100000;
  roads = 500000;
  far = 1000000000000000000;
type
  entry = record cost: int64; town: longint end;
var
  first: array [1..towns] of longint;
  next, target, toll: array [1..roads] of longint;
  best: array [1..towns] of int64;
  heap: array [1..roads + 1] of entry;
  size, count, i, a, b, c: longint;
  seed, total: int64;
  data: text;

function pick(limit: longint): longint;
begin
  seed := seed * 48271 mod 2147483647;
  pick := seed mod limit + 1
end;

procedure swap(var x, y: entry);
var
  t: entry;
begin
  t := x; x := y; y := t
end;

procedure push(cost: int64; town: longint);
var
  i: longint;
begin
  inc(size);
  heap[size].cost := cost;
  heap[size].town := town;
  i := size;
  while (i > 1) and (heap[i].cost < heap[i shr 1].cost) do
  begin
    swap(heap[i], heap[i shr 1]);
    i := i shr 1
  end
end;

procedure pop;
var
  i, j: longint;
begin
  heap[1] := heap[size];
  dec(size);
  i := 1;
  while i * 2 <= size do
  begin
    j := i * 2;
    if (j < size) and (heap[j + 1].cost < heap[j].cost) then inc(j);
    if heap[i].cost <= heap[j].cost then break;
    swap(heap[i], heap[j]);
    i := j
  end
end;

procedure search(start: longint);
var
  top: entry;
  i, road: longint;
begin
  for i := 1 to towns do best[i] := far;
  best[start] := 0;
  push(0, start);
  while size > 0 do
  begin
    top := heap[1];
    pop;
    if top.cost > best[top.town] then continue;
    road := first[top.town];
    while road <> 0 do
    begin
      if top.cost + toll[road] < best[target[road]] then
      begin
        best[target[road]] := top.cost + toll[road];
        push(best[target[road]], target[road])
      end;
      road := next[road]
    end
  end
end;

begin
  seed := 1;
  assign(data, 'routes.txt');
  rewrite(data);
  for i := 1 to roads do
  begin
    a := pick(towns); b := pick(towns); c := pick(1000000);
    writeln(data, a, ' ', b, ' ', c)
  end;
  reset(data);
  while not eof(data) do
  begin
    readln(data, a, b, c);
    inc(count);
    next[count] := first[a]; first[a] := count; target[count] := b; toll[count] := c
  end;
  close(data);
  erase(data);
  for a := 1 to 6 do
  begin
    search(a);
    for i := 1 to towns do
      if best[i] < far then total := total + best[i]
  end;
  writeln(total)
end.
