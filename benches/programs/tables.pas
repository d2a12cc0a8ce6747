{ Contest solutions by dynamic programming: a knapsack, a common subsequence, and counting modulo
  a prime with 64 bits. }
program tables;
uses math;
const
  prime = 1000000007;
var
  value: array [0..50000] of longint;
  common: array [0..3000, 0..3000] of integer;
  ways: array [0..1, 0..5000] of int64;
  s, t: ansistring;
  i, j, weight, worth, n: longint;
  seed: cardinal;

function pick(limit: longint): longint;
begin
  seed := seed xor (seed shl 13);
  seed := seed xor (seed shr 17);
  seed := seed xor (seed shl 5);
  pick := seed mod limit
end;

function power(base, exponent: int64): int64;
begin
  if exponent = 0 then exit(1);
  power := power(base * base mod prime, exponent div 2);
  if odd(exponent) then power := power * base mod prime
end;

begin
  seed := 2463534242;
  fillchar(value, sizeof(value), 0);
  for i := 1 to 800 do
  begin
    weight := pick(500) + 1;
    worth := pick(10000);
    for j := 50000 downto weight do
      value[j] := max(value[j], value[j - weight] + worth)
  end;
  writeln(value[50000]);

  n := 3000;
  for i := 1 to n do
  begin
    s := s + chr(ord('a') + pick(4));
    t := t + chr(ord('a') + pick(4))
  end;
  for i := 1 to length(s) do
    for j := 1 to length(t) do
      if s[i] = t[j] then common[i, j] := common[i - 1, j - 1] + 1
      else if common[i - 1, j] > common[i, j - 1] then common[i, j] := common[i - 1, j]
      else common[i, j] := common[i, j - 1];
  writeln(common[n, n]);

  ways[0, 0] := 1;
  for i := 1 to 5000 do
  begin
    ways[i and 1, 0] := 0;
    for j := 1 to i do
      ways[i and 1, j] := (ways[1 - i and 1, j - 1] + j * ways[1 - i and 1, j]) mod prime
  end;
  for j := 1 to 5000 do
    ways[0, 0] := (ways[0, 0] + power(ways[0, j], prime - 2)) mod prime;
  writeln(ways[0, 0])
end.
