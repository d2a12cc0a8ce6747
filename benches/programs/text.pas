program textio(output);
{ Text I/O: numbers and words written to a scratch file, then read back. }
const lines = 300000;
var f: text; i, n, sum, letters: integer; x, total: real; c: char;
begin
  rewrite(f);
  for i := 1 to lines do
    writeln(f, i * 7 mod 1000:1, ' ', (i mod 64) / 8:1:3, ' entry number ', i:8);
  reset(f);
  sum := 0; total := 0; letters := 0;
  while not eof(f) do begin
    read(f, n, x);
    sum := sum + n; total := total + x;
    while not eoln(f) do begin
      read(f, c);
      if c >= 'a' then letters := letters + 1
    end;
    readln(f)
  end;
  writeln(sum:1, ' ', total:1:1, ' ', letters:1)
end.
