program p(input, output);
var i: integer;
begin
  read(i);
  if i > 0 do i := 0;
  while i < 2 then i := i + 1;
  case i do 2: writeln end;
  for i := 1 to 9 step 2 do writeln(i * -1)
end.
