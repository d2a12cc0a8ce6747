{ A short string is filled first, and given its length afterwards. }
procedure local;
var t: string[8]; i: integer;
begin
  for i := 1 to 4 do t[i] := chr(155 + i);
  setlength(t, 4);
  for i := 1 to length(t) do write(ord(t[i]):4)
end;
var s, t: string; i: integer;
begin
  s := 'abc';
  for i := 1 to 3 do t[i] := s[4 - i];
  t[0] := s[0];
  s[4] := 'd'; inc(s[0]);
  writeln(t, ' ', s);
  local
end.
