{ A little of everything, in the manner of Dhrystone: small routines, variant records reached
  through pointers, enumerations, and strings that are copied and compared. }
program mixture(output);
const
  rounds = 4000000;
type
  colour = (red, amber, green, blue, white);
  small = 1..50;
  name = packed array [1..30] of char;
  row = array [small] of integer;
  grid = array [small] of row;
  link = ^node;
  node = record
    next: link;
    case kind: colour of
      red: (shade: colour; number: small; title: name);
      amber, green: (other: name);
      blue, white: (first, last: char)
  end;
var
  head: link;
  line: row;
  table: grid;
  greeting, farewell: name;
  letter, mark: char;
  flag: boolean;
  hue: colour;
  a, b, c, pass, total, i, j: integer;

function same(x, y: char): colour;
begin
  if x <> y then same := red else same := amber
end;

function later(var x, y: name): boolean;
var
  at: small;
begin
  at := 2;
  while at <= 2 do
    if same(x[at], y[at + 1]) = red then at := at + 1;
  if x > y then
  begin
    total := at + 7;
    later := true
  end
  else
    later := false
end;

procedure add(x, y: small; var sum: integer);
begin
  sum := y + x + 2
end;

procedure turn(from: colour; var onto: colour);
begin
  onto := from;
  case from of
    red: onto := red;
    amber: if total > 100 then onto := red else onto := blue;
    green: onto := amber;
    blue: ;
    white: onto := green
  end
end;

procedure fill(var line: row; var table: grid; at, value: small);
var
  here, i: small;
begin
  here := at + 5;
  line[here] := value;
  line[here + 1] := line[here];
  line[here + 30] := here;
  for i := here to here + 1 do
    table[here, i] := here;
  table[here, here - 1] := table[here, here - 1] + 1;
  table[here + 20, here] := line[here];
  total := 5
end;

procedure visit(at: link);
var
  sum: integer;
begin
  with at^.next^ do
  begin
    at^.next^ := head^;
    at^.number := 5;
    number := at^.number;
    next := at^.next;
    if kind = red then
    begin
      turn(at^.shade, shade);
      add(number, 10, sum);
      number := sum
    end
    else
      at^ := at^.next^
  end
end;

begin
  new(head);
  new(head^.next);
  head^.kind := red;
  head^.shade := green;
  head^.number := 40;
  head^.title := 'a title of thirty characters. ';
  greeting := 'some words that differ late, 1';
  for i := 1 to 50 do
    for j := 1 to 50 do
      table[i, j] := 0;
  total := 0;
  mark := 'B';
  for pass := 1 to rounds do
  begin
    a := 2;
    b := 3;
    farewell := 'some words that differ late, 2';
    hue := amber;
    flag := not later(greeting, farewell);
    while a < b do
    begin
      c := 5 * a - b;
      add(a, b, c);
      a := a + 1
    end;
    fill(line, table, a, c);
    visit(head);
    for letter := 'A' to mark do
      if hue = same(letter, 'C') then turn(red, hue);
    c := b * a;
    b := c div a;
    b := 7 * (c - b) - a
  end;
  writeln(table[8, 7]:1, ' ', b:1, ' ', head^.next^.number:1, ' ', ord(flag):1)
end.
