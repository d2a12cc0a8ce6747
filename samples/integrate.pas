program integrate(output);
{ Standard Pascal runs too, here with a function as a parameter. }

function area(function f(x: real): real; a, b: real): real;
const strips = 1000;
var i: integer; sum, width: real;
begin
  width := (b - a) / strips;
  sum := 0;
  for i := 1 to strips do
    sum := sum + f(a + (i - 0.5) * width);
  area := sum * width
end;

function circle(x: real): real;
begin
  circle := sqrt(1 - sqr(x))
end;

begin
  writeln('Pi is about ', 4 * area(circle, 0, 1):1:3)
end.
