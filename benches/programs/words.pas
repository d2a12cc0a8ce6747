{ Short and long strings: splitting, counting in a hash table, and long arithmetic on digits. }
program words;
const
  buckets = 4093;
type
  link = ^entry;
  entry = record key: string[20]; count: longint; next: link end;
var
  table: array [0..buckets - 1] of link;
  line, key, digits: string;
  factorial: ansistring;
  seed: int64;
  i, j, space, different, mirrored, number, code, total: longint;

function pick(limit: longint): longint;
begin
  seed := seed * 48271 mod 2147483647;
  pick := seed mod limit
end;

function reversed(s: string): string;
var
  i: integer;
  r: string;
begin
  r := '';
  for i := length(s) downto 1 do r := r + s[i];
  reversed := r
end;

procedure count(const key: string);
var
  hash, i: longint;
  at: link;
begin
  hash := 0;
  for i := 1 to length(key) do hash := (hash * 31 + ord(upcase(key[i]))) mod buckets;
  at := table[hash];
  while (at <> nil) and (at^.key <> key) do at := at^.next;
  if at = nil then
  begin
    new(at);
    at^.key := key; at^.count := 0; at^.next := table[hash];
    table[hash] := at;
    inc(different)
  end;
  inc(at^.count)
end;

function times(a: ansistring; factor: longint): ansistring;
var
  i, carry: longint;
begin
  carry := 0;
  for i := length(a) downto 1 do
  begin
    carry := carry + (ord(a[i]) - ord('0')) * factor;
    a[i] := chr(ord('0') + carry mod 10);
    carry := carry div 10
  end;
  while carry > 0 do
  begin
    a := chr(ord('0') + carry mod 10) + a;
    carry := carry div 10
  end;
  times := a
end;

begin
  seed := 3;
  for i := 1 to 40000 do
  begin
    line := '';
    while length(line) < 70 do
    begin
      for j := 0 to pick(5) do line := line + chr(ord('a') + pick(6));
      line := line + ' '
    end;
    while line <> '' do
    begin
      space := pos(' ', line);
      key := copy(line, 1, space - 1);
      delete(line, 1, space);
      count(key);
      if key = reversed(key) then inc(mirrored)
    end
  end;
  for i := 1 to 300000 do
  begin
    str(i, digits);
    val(reversed(digits), number, code);
    total := total xor number
  end;
  factorial := '1';
  for i := 2 to 2500 do factorial := times(factorial, i);
  writeln(different, ' ', mirrored, ' ', total, ' ', length(factorial), ' ', copy(factorial, 1, 12))
end.
