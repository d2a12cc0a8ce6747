{ Constant expressions, typed constants and casts. }
type
  colour = (red, green = 5, blue);
  point = record x, y: integer; name: string[3] end;
  bytes = array [0..1] of byte;
const
  n = 10; title = 'a' + 'bc'; letters = ['a'..'e'] - ['c'] + ['x'];
  third = 1.0 / 3; bits = 1 shl 40 or $FF; rest = -7 mod 3; half = round(2.5);
  grid: array [1..2, 1..2] of integer = ((1, 2), (3, n));
  corners: array [boolean] of point = ((x: 1; y: 2; name: 'left'), (x: 3));
  digits: array [0..3] of char = '0123';
var
  c: char; w: word; x: real; hue: colour = green;

procedure count;
const calls: integer = 0;
var fresh: integer = 0;
begin
  inc(calls); inc(fresh); write(calls, fresh, ' ')
end;

begin
  writeln(title, length(title), title[2], ' ', bits, ' ', rest, ' ', half, ' ', not 5, ' ', -1 shr 1);
  for c in letters do write(c);
  x := third; writeln(x);
  writeln(grid[2, 2], corners[false].name, corners[true].x, corners[true].y, digits[3], digits);
  writeln(hue, ord(blue), ' ', low(colour), high(colour), ' ', sizeof(point), ' ', high(qword));
  w := 258; writeln(byte(w), ' ', shortint(200), ' ', bytes(w)[1], ' ', char(65), ' ', lo(w), hi(w));
  c := 'a'; inc(byte(c)); inc(c, 2); dec(c); writeln(c);
  count; count; writeln;
  {$R-} w := 70000 + w; {$R+} writeln(w)
end.
