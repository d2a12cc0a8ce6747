{ `format`, `floattostr`, `floattostrf` and `formatfloat`. }
{$mode objfpc}{$H+}
uses sysutils;
const samples: array[1..12] of double = (0, 1, -0.004, 0.5, 2.675, -1234.5678, 0.00001234, 0.000001, 999.9996,
  123456789012345, 1e15, 1.5e100);
  pictures: array[1..12] of string = ('', '0', '0.00', '#.##', '#,##0.00', '000.0#', '0.00E+00', '##0.0e-0',
  '"$"0.0 ''each''', '0.0;(0.0)', '0.0;-0.0;none', '00-00');
var i, n: integer; x: double; y: single; big: int64;
begin
  for i := 1 to 12 do begin
    x := samples[i];
    writeln(floattostr(x), ' ', floattostrf(x, ffgeneral, 4, 0), ' ', floattostrf(x, ffexponent, 4, 2), ' ', floattostrf(x, ffexponent, 3, 0));
    if i < 12 then writeln(floattostrf(x, fffixed, 8, 2), ' ', floattostrf(x, ffnumber, 8, 1), ' ', floattostrf(x, ffcurrency, 8, 2));
    if i < 12 then writeln(format('%f|%8.3f|%-8.0f|%n|%m', [x, x, x, x, x]));
    writeln(format('%g|%.4g|%e|%.3e', [x, x, x, x]));
    for n := 1 to 12 do write(formatfloat(pictures[n], x), '|');
    writeln
  end;
  y := 0.1; n := 16777217; writeln(floattostr(y), ' ', floattostr(n), ' ', floattostr(0.1), ' ', format('%.2f', [2.675]));
  big := -1; n := -1;
  writeln(format('%d|%5d|%-5d|%.3d|%6.3d|%05d|%u|%u', [1, 2, 3, -4, 5, 6, n, big]));
  writeln(format('%x|%.4x|%x|%x|%%|%*d|%.*f', [255, 255, n, big, 4, 7, 1, x / x]));
  writeln(format('%s|%5s|%-5s|%.2s|%1:s|%s|%0:3s', ['a', 'bc', 'def', 'ghij']), format(' plain', []))
end.
