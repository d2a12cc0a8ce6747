program strings(output);
{ Strings: words built by the letter, sorted by comparison, and searched for vowels. }
const count = 40000; size = 10;
type name = packed array [1..size] of char;
var names: array [1..count] of name;
    pass, i, k, seed, vowels: integer;
procedure sort(low, high: integer);
var i, j: integer; pivot, spare: name;
begin
  i := low; j := high; pivot := names[(low + high) div 2];
  repeat
    while names[i] < pivot do i := i + 1;
    while pivot < names[j] do j := j - 1;
    if i <= j then begin
      spare := names[i]; names[i] := names[j]; names[j] := spare;
      i := i + 1; j := j - 1
    end
  until i > j;
  if low < j then sort(low, j);
  if i < high then sort(i, high)
end;
begin
  seed := 1; vowels := 0;
  for pass := 1 to 5 do begin
    for i := 1 to count do
      for k := 1 to size do begin
        seed := (seed * 1103 + 12345) mod 1000003;
        names[i, k] := chr(ord('a') + seed mod 26)
      end;
    sort(1, count);
    for i := 1 to count div 2 do
      for k := 1 to size do
        if names[i, k] in ['a', 'e', 'i', 'o', 'u'] then vowels := vowels + 1
  end;
  writeln(names[1], ' ', names[count], ' ', vowels:1)
end.
