program records(output);
{ Records: with, variants, case, var parameters and whole copies, in a box of moving shapes. }
const count = 500; steps = 4000; side = 1000;
type form = (dot, ring, box);
     point = record x, y: integer end;
     shape = record
       at, speed: point;
       case kind: form of
         dot: ();
         ring: (radius: integer);
         box: (width, height: integer)
     end;
var shapes: array [1..count] of shape;
    i, step, total: integer;
function extent(var s: shape): integer;
begin
  case s.kind of
    dot: extent := 1;
    ring: extent := 2 * s.radius;
    box: extent := s.width + s.height
  end
end;
procedure move(var s: shape);
var old: point;
begin
  with s do begin
    old := at;
    at.x := at.x + speed.x; at.y := at.y + speed.y;
    if (at.x < 0) or (at.x + extent(s) > side) then begin speed.x := -speed.x; at := old end;
    if (at.y < 0) or (at.y > side) then begin speed.y := -speed.y; at := old end
  end
end;
begin
  for i := 1 to count do
    with shapes[i] do begin
      at.x := i; at.y := 2 * i; speed.x := i mod 7 - 3; speed.y := i mod 5 - 2;
      case i mod 3 of
        0: kind := dot;
        1: begin kind := ring; radius := i mod 20 end;
        2: begin kind := box; width := i mod 9; height := i mod 11 end
      end
    end;
  for step := 1 to steps do
    for i := 1 to count do move(shapes[i]);
  total := 0;
  for i := 1 to count do total := total + shapes[i].at.x + shapes[i].at.y;
  writeln(total:1)
end.
