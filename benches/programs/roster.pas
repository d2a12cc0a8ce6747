{$mode objfpc}{$H+}
program roster;
{ Records that hold long strings are made, compared and swapped. }
uses sysutils;
type person = record name, town: string; age: longint end;
var people: array of person;
    seed: longint;

function next(limit: longint): longint;
begin
  seed := (int64(seed) * 48271) mod 2147483647;
  result := seed mod limit
end;

function made: person;
var i: longint;
begin
  result.name := '';
  for i := 0 to 3 + next(6) do result.name := result.name + chr(ord('a') + next(26));
  result.town := 'town ' + inttostr(next(40));
  result.age := next(90)
end;

function before(const a, b: person): boolean;
begin
  if a.town <> b.town then result := a.town < b.town else result := a.name < b.name
end;

procedure sort(low, high: longint);
var i, j: longint;
    pivot, spare: person;
begin
  i := low; j := high; pivot := people[(low + high) div 2];
  repeat
    while before(people[i], pivot) do inc(i);
    while before(pivot, people[j]) do dec(j);
    if i <= j then begin
      spare := people[i]; people[i] := people[j]; people[j] := spare;
      inc(i); dec(j)
    end
  until i > j;
  if low < j then sort(low, j);
  if i < high then sort(i, high)
end;

var round, i: longint;
begin
  seed := 5;
  for round := 1 to 12 do begin
    setlength(people, 20000);
    for i := 0 to high(people) do people[i] := made;
    sort(0, high(people))
  end;
  writeln(people[0].name, ' ', people[10000].town, ' ', people[19999].name)
end.
