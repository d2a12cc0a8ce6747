program t;
var s: string(20);
begin

end.
