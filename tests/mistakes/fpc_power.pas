begin
  writeln(2 ^ 10)
end.
