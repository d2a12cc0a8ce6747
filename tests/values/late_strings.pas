{ A short string is read after the calls beside it. }
var s: string;
function f: string; begin s := 'new'; f := '!' end;
procedure p(a, b: string); begin write(a, b) end;
begin
  s := 'old'; s := s + f; write(s, ' '); s := 'old'; write(s + f, ' '); s := '!'; write(s = f, ' '); s := 'old'; p(s, f); writeln
end.
