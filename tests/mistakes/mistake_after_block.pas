program p(input, output);
var w: integer;
begin
  read(w);
  if w > 0 then begin
    writeln(w); w := 0
  end else w := w +;
  case w of
    0: w := 1 2;
    1: writeln(v)
  end
end.
