var n: integer;
begin
  for n := 1 to 3 do
  begni
    write(n);
    writeln
  end;
  writeln
end.
