var
  s: record case kind: (disc, box) of disc: (radius: integer); box: (side: integer) end;
  t: record case byte of 0: (whole: word); 1: (case n: 1..2 of 1, 2: (high: byte)) end;
begin
  s.kind := box; s.side := 2; t.whole := $0301;
  writeln(s.kind, s.side, t.n, t.high, sizeof(s):2)
end.
