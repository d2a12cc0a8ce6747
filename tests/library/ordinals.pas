{ Writing integers of each size, truth values, characters, enumerations and strings. }
type color = (red, Green, blue);
var c: color; q: qword; big: int64; s: string; short: string[3]; letters: array[1..5] of char;
begin
  q := high(qword); big := low(int64);
  writeln(q, ' ', big, q:22, 5:0, 5:-3, -5:4);
  writeln(true, false:7, true:2, 'a':3, 'a':0, 'text':2, 'text':6, '':2, '|');
  for c := red to blue do write(c, c:6, c:1, '|');
  writeln;
  letters := 'ab'; writeln(letters, '|', letters:4, '|');
  str(q, s); write(s, ' '); str(-12:6, s); write(s, ' '); str(blue:6, s); write(s, '|');
  str(true:5, s); write(s); str(123456, short); writeln(' ', short)
end.
