{ The sequence of each kind of `random`, and how `randseed` starts it anew. }
uses math;
var i: integer; big: int64;
begin
  writeln(random(1000), ' ', randseed);
  randseed := 42;
  for i := 1 to 5 do write(random(100), ' ');
  writeln(random:0:10);
  randseed := 42; big := 1000000000000;
  writeln(random(100)); writeln(random(big)); writeln(random(0)); writeln(random(-10));
  big := 10; writeln(random(big));
  writeln(randomrange(10, 20)); writeln(randomrange(5, -5)); writeln(randg(10, 2):0:8);
  for i := 1 to 2000 do random(2);
  writeln(random(maxlongint))
end.
