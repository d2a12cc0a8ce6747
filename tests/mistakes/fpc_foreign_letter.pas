program t;
var año: integer;
begin

end.
