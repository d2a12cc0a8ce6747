type colour = (red, green);
var s: string; tiny: string[4]; long: ansistring; c: colour;
begin
  s := 'ab'; c := green;
  writestr(s, s:3, '|', 'c':2, 12:4, 2.5:5:1, true:5, c:6, '|', s); writeln(s);
  writestr(tiny, 123456); writestr(long, s, pi); writeln(tiny, long)
end.
