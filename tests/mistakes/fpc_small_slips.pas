type
  link = ^node;
  node record next: link end;
var p: link;

procedure show(count);
var
begin
  writeln
end;

begin
  new(p):
  p^next := nil;
  show(1)
end.
