program sets(output);
{ Sets: the nodes that each node of a graph reaches, by union, difference and membership. }
const last = 119;
type node = 0..last; nodes = set of node;
var links: array [node] of nodes;
    seen, frontier, next: nodes;
    pass, i, start, total: integer;
begin
  total := 0;
  for pass := 1 to 60 do begin
    for i := 0 to last do links[i] := [(i * 7 + pass) mod 120, (i * i + 3) mod 120];
    for start := 0 to last do begin
      seen := [start]; frontier := seen;
      while frontier <> [] do begin
        next := [];
        for i := 0 to last do
          if i in frontier then next := next + links[i];
        frontier := next - seen;
        seen := seen + frontier
      end;
      for i := 0 to last do
        if i in seen then total := total + 1
    end
  end;
  writeln(total:1)
end.
