{ Gravity between a few bodies: real arithmetic on fields, through var parameters and with. }
program bodies(output);
const
  count = 6;
  steps = 600000;
type
  vector = record x, y, z: real end;
  body = record place, speed: vector; mass: real end;
var
  sky: array [1..count] of body;
  i, step: integer;

procedure attract(var a, b: body; time: real);
var
  dx, dy, dz, square, pull: real;
begin
  dx := a.place.x - b.place.x;
  dy := a.place.y - b.place.y;
  dz := a.place.z - b.place.z;
  square := sqr(dx) + sqr(dy) + sqr(dz);
  pull := time / (square * sqrt(square));
  with a.speed do
  begin
    x := x - dx * b.mass * pull;
    y := y - dy * b.mass * pull;
    z := z - dz * b.mass * pull
  end;
  with b.speed do
  begin
    x := x + dx * a.mass * pull;
    y := y + dy * a.mass * pull;
    z := z + dz * a.mass * pull
  end
end;

procedure advance(time: real);
var
  i, j: integer;
begin
  for i := 1 to count - 1 do
    for j := i + 1 to count do
      attract(sky[i], sky[j], time);
  for i := 1 to count do
    with sky[i], place do
    begin
      x := x + time * speed.x;
      y := y + time * speed.y;
      z := z + time * speed.z
    end
end;

function motion: real;
var
  i: integer;
  sum: real;
begin
  sum := 0;
  for i := 1 to count do
    with sky[i], speed do
      sum := sum + mass * (sqr(x) + sqr(y) + sqr(z)) / 2;
  motion := sum
end;

begin
  for i := 1 to count do
    with sky[i] do
    begin
      place.x := sqr(i - 1);
      place.y := 0;
      place.z := (i - 1) / 8;
      speed.x := 0;
      speed.z := 0;
      if i = 1 then speed.y := 0 else speed.y := 1 / (i - 1);
      if i = 1 then mass := 1 else mass := 1 / 4096
    end;
  for step := 1 to steps do
    advance(1 / 1024);
  writeln(motion * 1000:1:3)
end.
