program demo;
uses crt;
var first_name: string[20];
begin
  clrscr; // wipe it
  first_name := 'x'
end.
