uses math;
const far = -infinity;
var best: double; e: extended; s: single; cost: array [1..3] of real; i: integer;
begin
  best := infinity; e := best; s := neginfinity;
  writeln(best, e:6, s:0:1, far, nan, ' ', isinfinite(e), isnan(nan), isnan(e));
  writeln(best + 0.1 = infinity, 1 / e, min(best, 2.0):4:1, max(e, 0.1), best > maxdouble, s < far);
  for i := 1 to 3 do cost[i] := infinity;
  cost[1] := 0;
  for i := 2 to 3 do if cost[i - 1] + 1.1 < cost[i] then cost[i] := cost[i - 1] + 1.1;
  writeln(cost[3]:0:1)
end.
