{$mode objfpc}{$H+}
program parsing;
{ Long strings: lines are built, cut into fields, trimmed, hashed and compared. }
uses sysutils;
const buckets = 4096;
var keys: array [0..buckets - 1] of string;
    counts: array [0..buckets - 1] of longint;
    seed: longword;

function next(limit: longint): longint;
begin
  seed := (qword(seed) * 1103515245 + 12345) and $7fffffff;
  result := (seed shr 8) mod limit
end;

function hash(const s: string): longint;
var i: longint;
begin
  result := 7;
  for i := 1 to length(s) do result := (result * 31 + ord(s[i])) mod 1000003
end;

procedure count(key: string);
var at: longint;
begin
  at := hash(key) mod buckets;
  while (keys[at] <> '') and (keys[at] <> key) do at := (at + 1) mod buckets;
  keys[at] := key;
  inc(counts[at])
end;

function cut(var line: string): string;
var p: longint;
begin
  p := pos(',', line);
  if p = 0 then p := length(line) + 1;
  result := trim(copy(line, 1, p - 1));
  delete(line, 1, p)
end;

var round, i, best: longint;
    total: int64;
    line, field: string;
begin
  seed := 1;
  for round := 1 to 120000 do begin
    line := '';
    for i := 1 to 5 do begin
      line := line + ' item' + inttostr(next(1500)) + ' , ';
      line := line + inttostr(next(100000)) + ','
    end;
    while line <> '' do begin
      field := cut(line);
      if copy(field, 1, 4) = 'item' then count(uppercase(field))
      else total := total + strtoint(field)
    end
  end;
  best := 0;
  for i := 0 to buckets - 1 do
    if (counts[i] > counts[best]) or (counts[i] = counts[best]) and (keys[i] < keys[best]) then best := i;
  writeln(total, ' ', keys[best], ' ', counts[best])
end.
