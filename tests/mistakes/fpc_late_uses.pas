program t;
var x: integer;
uses crt;
begin

end.
