type link = ^node; node = record name: ansistring; next: link end;
function cons(name: string; next: link): link;
begin cons := new(link); cons^.name := cons^.name + name; cons^.next := next end;
var p: link; none: ^integer;
begin
  p := cons('a', cons('b', nil));
  writeln(p^.name, p^.next^.name);
  dispose(p^.next); dispose(p);
  none := nil; dispose(none);
  writeln('done')
end.
