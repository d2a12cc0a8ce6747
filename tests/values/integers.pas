{ Every size over its whole range, and the statements that leave a loop. }
var b: byte; s: shortint; w: word; l: longint; c: cardinal; i: int64; q: qword; k: integer; ch: char;
begin
  l := low(longint); i := low(int64); q := high(qword); c := high(cardinal); s := -128;
  writeln(l, ' ', i, ' ', q, ' ', c, ' ', s, ' ', q div 7, ' ', q mod 10, ' ', q > 5, ' ', c + 1);
  l := -8; writeln(l shr 1, ' ', l shl 30, ' ', not l, ' ', l div 3, ' ', l mod 3, ' ', byte(l), ' ', i shr 60);
  b := 200; w := 65535; writeln(b shl 8, ' ', not b, ' ', w shl 16, ' ', w xor b, ' ', shortint(b), ' ', sqr(b));
  q := high(qword) - 20000000; writeln(q + b * w, ' ', q > b + w); q := high(qword);
  writeln(round(2.5), ' ', round(b / 80 + 1), ' ', trunc(b * 1e15), ' ', q / 2 > 9e18);
  {$Q-}{$R-} i := high(int64); i := i + 1; b := b + 100; q := q * q; writeln(i, ' ', b, ' ', q); {$Q+}{$R+}
  for b := 250 to 255 do write(b, ' ');
  for k := 9 downto 0 do
  begin
    if odd(k) then continue;
    case k * 1000 of 8000: write('a'); 3000..6000: write('b'); 7: write('c') end;
    if k < 3 then break
  end;
  for ch in ['x', 'a'..'c'] do write(ch);
  writeln(' ', k)
end.
