{ The unit `math`, and the real functions of `system`. }
{$mode objfpc}
uses math;
var x, s, c: double; q, r: longint; data: array of double; counts: array[1..3] of longint = (4, -9, 7);
begin
  x := -2.75;
  writeln(int(x):0:2, ' ', frac(x):0:2, ' ', pi:0:10, ' ', floor(x), ' ', ceil(x), ' ', floor64(1e12), ' ', ceil64(x));
  writeln(min(3, 4), max(3, 4), ' ', min(x, 1):0:2, ' ', max(x, 1):0:2, ' ', sign(x), sign(0), sign(7), comparevalue(1, 2));
  writeln(inrange(5, 1, 5), inrange(x, 0, 1), ensurerange(9, 1, 5), ensurerange(x, -1, 1):5:1, ifthen(x < 0, 1, 2));
  writeln(roundto(x, -1):0:3, ' ', simpleroundto(x, -1):0:3, ' ', roundto(x * 1000, 2):0:1, ' ', fmod(x, 2):0:2);
  divmod(17, 5, q, r); writeln(q, r);
  writeln(power(2, 10):0:0, ' ', power(x, 3):0:6, ' ', power(9, 0.5):0:6, ' ', intpower(10, -2):0:4, ' ', ldexp(x, 2):0:1);
  writeln(log10(200):0:9, ' ', log2(10):0:9, ' ', logn(3, 81):0:9, ' ', lnxp1(0.5):0:9, ' ', hypot(3, 4):0:1);
  writeln(tan(x):0:9, ' ', cotan(x):0:9, ' ', cot(1):0:9, ' ', sec(x):0:9, ' ', csc(x):0:9);
  sincos(x, s, c); writeln(s:0:9, ' ', c:0:9, ' ', arcsin(s):0:9, ' ', arccos(c):0:9, ' ', arctan2(s, c):0:9);
  writeln(sinh(x):0:9, ' ', cosh(x):0:9, ' ', tanh(x):0:9, ' ', arcsinh(x):0:9, ' ', arccosh(2):0:9, ' ', arctanh(0.5):0:9);
  writeln(degtorad(30):0:9, ' ', radtodeg(x):0:9, ' ', iszero(x), iszero(x, 3), samevalue(x, x), samevalue(x, s, 1));
  setlength(data, 4); data[0] := 2; data[1] := 4.5; data[2] := -1; data[3] := 8;
  writeln(sum(data):0:2, ' ', mean(data):0:3, ' ', minvalue(data):0:1, ' ', maxvalue(data):0:1, ' ', sumofsquares(data):0:2, ' ', norm(data):0:6);
  writeln(variance(data):0:6, ' ', stddev(data):0:6, ' ', popnvariance(data):0:6, ' ', popnstddev(data):0:6);
  writeln(sumint(counts), ' ', minvalue(counts), ' ', maxvalue(counts), ' ', minintvalue(counts), ' ', maxintvalue([1, 5, 2]), ' ', mean(counts):0:3)
end.
