{ Doubles and singles, in the floating and the fixed form. }
const samples: array[1..16] of double = (0, 1, -1, 0.5, 2.675, 0.125, 9.9951, -0.004, 1e-7, 123456789.125,
  12499980, 0.124991, 1e22, 1e300, -1.5e-300, 4503599627370497);
var i, n: integer; x: double; y: single; e: extended; s: string;
begin
  for i := 1 to 16 do begin
    x := samples[i];
    writeln(x, '|', x:0, '|', x:10, '|', x:26, '|', x:-3);
    writeln(x:0:0, '|', x:8:2, '|', x:0:20, '|', x:12:-1);
    if (abs(x) < 1e30) and (abs(x) > 1e-30) then begin
      y := x;
      writeln(y, '|', y:0, '|', y:12, '|', y:0:3, '|', y:0:12)
    end
  end;
  x := 0; x := -x; writeln(x, x:6:2);
  x := 1 / 4; writeln(x:300); writeln(x:0:300);
  e := 2.5; writeln(e, e:12, e:8:3);
  e := 1; for n := 1 to 62 do e := e * 2; writeln(e:0:0);
  str(x, s); writeln(s); str(x:9, s); writeln(s); str(x:7:1, s); writeln(s)
end.
