{$packrecords 2}{$packenum 1}
uses sysutils;
type item = record kind: (new_, used); count: longint end;
var f: file of item; it: item; n: integer;
begin
  assign(f, 'stock.dat');
  if fileexists('stock.dat') then begin
    reset(f);
    while not eof(f) do begin read(f, it); with it do writeln(kind, count) end
  end else begin
    rewrite(f);
    for n := 1 to 5 do begin with it do begin kind := used; count := n end; write(f, it) end
  end;
  close(f)
end.
