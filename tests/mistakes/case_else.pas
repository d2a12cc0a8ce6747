program p(output);
var n: integer;
begin
  n := 1;
  case n of
    1: writeln('one');
  else
    writeln('other')
  end
end.
