{$mode objfpc}
program grids;
{ Dynamic arrays of arrays: products of matrices, shortest paths, and a table of common subsequences. }
type matrix = array of array of longint;

function product(const a, b: matrix): matrix;
var i, j, k: longint;
    sum: int64;
begin
  result := nil;
  setlength(result, length(a), length(b[0]));
  for i := 0 to high(a) do
    for j := 0 to high(b[0]) do begin
      sum := 0;
      for k := 0 to high(b) do sum := sum + int64(a[i][k]) * b[k][j];
      result[i][j] := sum mod 1009
    end
end;

var m, d, table: matrix;
    i, j, k, n: longint;
begin
  n := 180;
  setlength(m, n, n);
  for i := 0 to n - 1 do
    for j := 0 to n - 1 do m[i, j] := (i * i + 3 * j) mod 101;
  d := m;
  for k := 1 to 12 do d := product(d, m);

  for n := 1 to 8 do
    for k := 0 to high(d) do
      for i := 0 to high(d) do
        for j := 0 to high(d) do
          if d[i, k] + d[k, j] + n < d[i, j] then d[i, j] := d[i, k] + d[k, j] + n;

  setlength(table, 1001, 1001);
  for k := 1 to 30 do
    for i := 1 to 1000 do
      for j := 1 to 1000 do
        if (i + k) and 7 = j and 5 then table[i][j] := table[i - 1][j - 1] + 1
        else if table[i - 1][j] > table[i][j - 1] then table[i][j] := table[i - 1][j]
        else table[i][j] := table[i][j - 1];
  writeln(d[7, 9], ' ', table[1000, 1000])
end.
