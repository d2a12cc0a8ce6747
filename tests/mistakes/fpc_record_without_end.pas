program t;
type r = record
  a: integer;
procedure p; begin end;
begin

end.
