{ Reals of 80 bits, in every place where a value can be. No function here is one whose last bit
  depends on the processor. }
{$mode objfpc}
uses math, sysutils;
const
  third = 1 / 3;
  tenth: extended = 0.1;
  table: array [1..2] of extended = (1e4000, -2.5);
type
  pair = record tag: byte; x: extended end;
  unary = function (x: extended): extended;
var
  e: extended; d: double; s: single; q: qword; n, code: longint;
  r: pair; p: ^extended; list: array of extended; f: unary; text: string;

function half(x: extended): extended; begin half := x / 2 end;
function mixed(a: byte; const x: extended; y: double; z: extended): extended;
begin if a = 0 then exit(x + y * z); result := mixed(a - 1, z, y, x) * 0.1 end;
procedure twice(var x: extended); begin x += x end;

begin
  n := 100;
  writeln(trunc(n * 1.15), ' ', trunc(100 * 1.15), ' ', round(n * 0.025), ' ', 3 * 0.15:0:1);
  d := 0.1; s := 0.1;
  writeln(d = 0.1, ' ', d = double(0.1), ' ', tenth = 0.1, ' ', s < 0.1, ' ', d * 3 > 0.3);
  e := third; writeln(e, pi, sqrt(n + 1), table[1], -table[2]:6:2);
  q := high(qword); e := q; writeln(e:0:0, ' ', q * 0.1:0:1, ' ', high(int64) + 0.1:0:0);
  f := @half; writeln(f(tenth), mixed(3, 0.7, d, 1.1));
  r.x := 0.3; twice(r.x); new(p); p^ := abs(-r.x); writeln(sizeof(e), ' ', sizeof(r), sqr(p^));
  list := [0.1, 2, d]; writeln(sum(list), maxvalue(list), mean(list):25:22);
  for d in list do write(d);
  for e in [1, 2] do write(e:4:1);
  writeln(1 / (2.1 + 1 / (2.1 + 1 / (2.1 + 1 / (2.1 + 1 / (2.1 + 1 / (2.1 + 1 / (2.1 + 1 / e))))))));
  half(e);

  val('0.123456789012345678901234', e, code); str(e, text); writeln(text, ' ', floattostr(e));
  writeln(power(10, 30), intpower(0.1, -3), frac(1e19 / 7), int(-tenth), roundto(2.675, -2));
  writeln(format('%.20f %g', [0.1, d]), ' ', strtofloat('1e-4940'));
  e := 0;
  for n := 1 to 200000 do if e < n * 0.001 then e := e + 1 / (n + 0.1) else e := e * 0.999;
  writeln(e)
end.
