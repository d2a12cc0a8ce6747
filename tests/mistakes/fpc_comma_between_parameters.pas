program t;
procedure p(a: integer, b: real); begin end;
begin

end.
