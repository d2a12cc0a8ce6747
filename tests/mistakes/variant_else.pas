program p(input, output);
var r: record case boolean of false: (); else () end;
begin
end.
