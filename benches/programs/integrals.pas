{ Integrals and a series in extended precision, by its variables or only by its literals. }
program integrals;
const
  strips = 6000000;

function curve(x: extended): extended;
begin
  curve := sqrt(1 - x * x) / (1 + 0.3 * x)
end;

var
  i: longint;
  area, step, sign, series: extended;
  balance: real;

begin
  step := 1 / strips;
  area := 0;
  for i := 0 to strips - 1 do
    area := area + curve((i + 0.5) * step) * step;
  writeln(area);

  sign := 1;
  series := 0;
  for i := 0 to 2 * strips do
  begin
    series := series + sign / (2 * i + 1);
    sign := -sign
  end;
  writeln(4 * series - pi);

  balance := 100;
  for i := 1 to 2 * strips do
    if balance > 1000.1 then balance := balance * 0.1 else balance := balance * 1.015 + 0.01;
  writeln(balance)
end.
