var q, a: qword; n: longint; w: word;
procedure count(var q: qword; first: qword);
var inner: qword;
begin for inner := first downto first - 2 do q := inner end;
begin
  a := 9223372036854775806; n := 5; w := 2;
  for q := a to a + 3 do write(q mod 100:3);
  for q := high(qword) - 1 to high(qword) do write(q mod 100:3);
  for q := high(qword) to 3 do write('never');
  for q := w downto 0 do write(q:2);
  count(q, a + 2); writeln(q:20);
  q := high(qword);
  writeln(q > n, n >= q, q = w, q > a, q > 5, q > high(int64), a < n)
end.
