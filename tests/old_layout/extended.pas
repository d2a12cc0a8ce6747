uses sysutils;
type item = record code: byte; price: extended end;
var f: file of item; it: item; n: integer;
begin
  assign(f, 'stock.dat');
  if fileexists('stock.dat') then begin
    reset(f);
    while not eof(f) do begin read(f, it); with it do writeln(code, price:6:2) end
  end else begin
    rewrite(f);
    for n := 1 to 5 do begin with it do begin code := n; price := n / 4 end; write(f, it) end
  end;
  close(f)
end.
