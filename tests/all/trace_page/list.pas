program list(output);
type
  link = ^cell;
  cell = record value: integer; next: link end;
var
  last, first: link;
  i: integer;
begin
  new(first);
  last := first;
  for i := 1 to 24 do
  begin
    last^.value := i;
    last^.next := nil;
    if i < 24 then begin new(last^.next); last := last^.next end
  end
end.
