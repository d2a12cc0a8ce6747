var n: integer;
begin
  readln(n);
  if n > 1 then
  begin
    write(n);
    writeln
  else
    writeln
end.
