program numerals;
{ Short strings, passed and returned by value: long arithmetic on digits, and searching a text. }
function sum(a, b: string): string;
var i, carry: integer;
    s: string;
begin
  while length(a) < length(b) do a := '0' + a;
  while length(b) < length(a) do b := '0' + b;
  s := ''; carry := 0;
  for i := length(a) downto 1 do begin
    carry := carry + ord(a[i]) + ord(b[i]) - 2 * ord('0');
    s := chr(carry mod 10 + ord('0')) + s;
    carry := carry div 10
  end;
  if carry > 0 then insert('1', s, 1);
  sum := s
end;

function mirrored(s: string): boolean;
begin
  if length(s) < 2 then mirrored := true
  else mirrored := (s[1] = s[length(s)]) and mirrored(copy(s, 2, length(s) - 2))
end;

function occurrences(part, whole: string): integer;
var n, p: integer;
begin
  n := 0; p := pos(part, whole);
  while p > 0 do begin
    inc(n); delete(whole, 1, p); p := pos(part, whole)
  end;
  occurrences := n
end;

var round, i, k, found, mirrors: longint;
    a, b, c, digits: string;
begin
  for round := 1 to 600 do begin
    str(round, a); b := '1';
    for i := 1 to 150 do begin
      c := sum(a, b); a := b; b := c;
      str(i mod 40, digits);
      found := found + occurrences(digits, c);
      for k := 1 to length(c) - 3 do
        if mirrored(copy(c, k, 4)) then inc(mirrors)
    end
  end;
  writeln(c, ' ', found, ' ', mirrors)
end.
