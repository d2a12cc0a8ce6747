{ Units start in the order of their use, end in the other, and a later one hides an earlier. }
uses first, second;
begin
  writeln(name, ' ', first.name, ' ', sizeof(wide), ' ', sizeof(integer));
  ping(2); writeln
end.
