{ Pointers from @, procedural values, and what dispose allows. }
type
  link = ^item;
  item = record value: integer; next: link end;
  test = function(n: integer): boolean;
  brief = string[3];
var
  first, old: link; place: ^link; any: pointer; count: integer; pi: ^integer; wanted: test; tag: brief;

function even(n: integer): boolean; begin even := not odd(n) end;

function sometimes(n: integer): integer; begin if n > 0 then sometimes := n end;

procedure lengthen(var s: brief); begin s := s + 'xyz' end;

begin
  place := @first;
  for count := 1 to 5 do
  begin
    new(place^); place^^.value := count; place^^.next := nil; place := @(place^^.next)
  end;
  wanted := @even; place := @first;
  while place^ <> nil do
    if wanted(place^^.value) then
    begin old := place^; place^ := old^.next; dispose(old) end
    else place := @(place^^.next);
  any := first; pi := @count; pi^ := 0;
  writeln(link(any)^.value, ' ', count, ' ', pi = @count, ' ', old = nil);
  while first <> nil do
    with first^ do
    begin write(value, ' '); old := first; first := next; dispose(old) end;
  sometimes(0); tag := 'a'; lengthen(tag); writeln(tag)
end.
