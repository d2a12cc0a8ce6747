{ What the mode `tp` reads otherwise. }
{$mode tp}
type action = procedure; source = function: integer;
var i, depth: integer; act: action; get: source;

procedure hello; far; begin write('hello ') end;

function down: integer;
begin
  inc(depth);
  if depth < 3 then down := down + 1 else down := 0
end;

function twice(n: integer): integer; forward;
function twice; begin twice := 2 * n end;

begin
  act := hello; act; get := down; i := get; writeln(i, twice(4), ' ', maxint);
  for i := 1 to 10 do begin write(i); inc(i, 2) end;
  writeln
end.
