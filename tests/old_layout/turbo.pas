{$mode tp}
uses sysutils;
type item = record code: byte; count: longint; days: set of 1..7; letters: set of 'a'..'z' end;
var f: file of item; it: item; n: integer;
begin
  assign(f, 'stock.dat');
  if fileexists('stock.dat') then begin
    reset(f);
    while not eof(f) do begin read(f, it); with it do writeln(code, count:3, 2 in days, 'q' in letters) end
  end else begin
    rewrite(f);
    for n := 1 to 5 do begin with it do begin code := n; count := -n; days := [n]; letters := ['q'] end; write(f, it) end
  end;
  close(f)
end.
