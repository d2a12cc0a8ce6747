program p(input, output);
{ old { older } version }
const a = 1;;
begin
  writeln(a)
end.
