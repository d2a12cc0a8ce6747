{ What `val` takes, and where it says that the mistake is. }
type color = (red, green);
const words: array[1..30] of string = ('12', ' 12', '12 ', '', ' ', '-', '+7', '-0', '007', '1x', '$1F', '-$1f',
  '0x10', '%101', '&17', '$', '$FFFFFFFF', '1.5', '.5', '5.', '1e3', '1E-2', '1e', '1e+', 'e5', '1,5', '--1', '1 2',
  '9223372036854775807', '99999999999999999999');
var i, code: integer; big: int64; q: qword; n: longint; x: double; c: color;
begin
  for i := 1 to 30 do begin
    write('[', words[i], ']');
    val(words[i], big, code); write(' ', big, '/', code);
    val(words[i], q, code); write(' ', q, '/', code);
    val(words[i], x, code); writeln(' ', x:0:3, '/', code)
  end;
  val('$FFFFFFFF', n, code); writeln(n, '/', code);
  val('-9223372036854775808', big, code); writeln(big, '/', code);
  val('GREEN', c, code); writeln(c, '/', code);
  val('42', n); writeln(n)
end.
