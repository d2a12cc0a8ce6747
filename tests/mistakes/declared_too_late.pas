program p(output);
const size = 3;
procedure show;
  const half = size; size = 10;
begin writeln(half); later end;
procedure later;
begin end;
begin show end.
