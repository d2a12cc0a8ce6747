{$mode objfpc}
var a, b: array of ansistring; s: ansistring;
begin
  a := ['x', 'y']; b := concat(a, ['z']); a[0] := 'w';
  b := concat(b, nil, a, b);
  for s in b do write(s);
  a := nil; writeln(length(concat(a, a)), concat('a', 'bc', b[0]))
end.
