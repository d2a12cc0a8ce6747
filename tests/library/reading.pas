{ Reading text: numbers, characters, strings, and the end of the input. }
type color = (red, green);
var n: longint; q: qword; x: double; y: single; c, d: char; short: string[4]; s: string; long: ansistring;
  letters: array[1..3] of char; hue: color;
begin
  read(n, q, x, y); writeln(n, ' ', q, ' ', x:0:2, ' ', y:0:2, ' ', eoln);
  read(c, d); writeln(ord(c), ' ', ord(d));
  read(short); read(s); read(long); writeln(short, '|', s, '|', long, '|'); readln;
  readln(n, s); writeln(n, '|', s, '|');
  readln(letters); writeln(letters);
  readln(hue); writeln(hue);
  while not seekeoln do begin read(n); write(n, ',') end;
  readln; readln(long); writeln(length(long));
  while not seekeof do begin read(n); write(n, ';') end;
  writeln(eof, eoln);
  readln; readln(s); read(c); read(n); writeln('[', s, ']', ord(c), ' ', n)
end.
