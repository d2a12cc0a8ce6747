uses sysutils;
type item = record code: byte; box: packed record count: longint; lid: record side: byte; width: longint end end end;
var f: file of item; it: item; n: integer;
begin
  assign(f, 'stock.dat');
  if fileexists('stock.dat') then begin
    reset(f);
    while not eof(f) do begin read(f, it); with it do writeln(code, box.count, box.lid.side, box.lid.width) end
  end else begin
    rewrite(f);
    for n := 1 to 5 do begin with it do begin code := n; box.count := 7; box.lid.side := 1; box.lid.width := -n end; write(f, it) end
  end;
  close(f)
end.
