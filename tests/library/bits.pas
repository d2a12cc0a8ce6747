{ The routines on the bits of an integer. }
var b: byte; w: word; i: smallint; n: longint; d: longword; q: qword; big: int64;
begin
  b := $A7; w := $1234; i := -2; n := -100000; d := $12345678; q := $0102030405060708; big := -9;
  writeln(lo(b), ' ', hi(b), ' ', lo(w), ' ', hi(w), ' ', lo(i), ' ', hi(i), ' ', lo(n), ' ', hi(n), ' ', lo(q), ' ', hi(big));
  writeln(swap(w), ' ', swap(i), ' ', swap(n), ' ', swap(d), ' ', swap(q), ' ', swapendian(d), ' ', swapendian(i));
  writeln(popcnt(b), ' ', popcnt(d), ' ', popcnt(q));
  writeln(bsfbyte(8), ' ', bsfword(w), ' ', bsfdword(d), ' ', bsfqword(q), ' ', bsrbyte(b), ' ', bsrword(w), ' ', bsrdword(d), ' ', bsrqword(q));
  writeln(rolbyte(b), ' ', rolword(w, 4), ' ', roldword(d, 36), ' ', rolqword(q, 0));
  writeln(rorbyte(b, 3), ' ', rorword(w), ' ', rordword(d, 8), ' ', rorqword(q, 8));
  writeln(sarlongint(n, 3), ' ', sarint64(big))
end.
