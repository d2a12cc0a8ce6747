program particles;
{ Reals in the fields of records, reached through var parameters and with. }
const count = 200;
type vector = record x, y, z: double end;
     particle = record place, speed: vector; mass: double end;
var all: array [1..count] of particle;

procedure attract(var a, b: particle; dt: double);
var dx, dy, dz, d, force: double;
begin
  dx := a.place.x - b.place.x; dy := a.place.y - b.place.y; dz := a.place.z - b.place.z;
  d := dx * dx + dy * dy + dz * dz + 0.25;
  force := dt / (d * sqrt(d));
  with a.speed do begin
    x := x - dx * b.mass * force; y := y - dy * b.mass * force; z := z - dz * b.mass * force
  end;
  with b.speed do begin
    x := x + dx * a.mass * force; y := y + dy * a.mass * force; z := z + dz * a.mass * force
  end
end;

procedure advance(var v: vector; const by: vector; dt: double);
begin
  v.x := v.x + by.x * dt; v.y := v.y + by.y * dt; v.z := v.z + by.z * dt
end;

var step, i, j: longint;
begin
  for i := 1 to count do
    with all[i] do begin
      place.x := i mod 7; place.y := i mod 11; place.z := i mod 13; mass := 1 + i mod 3
    end;
  for step := 1 to 1500 do begin
    for i := 1 to count do
      for j := i + 1 to count do attract(all[i], all[j], 0.0009765625);
    for i := 1 to count do
      with all[i] do advance(place, speed, 0.0009765625)
  end;
  with all[1].place do writeln(x:0:4, ' ', y:0:4, ' ', z:0:4)
end.
