{ The string routines of `system`, at and past each end. }
var s: string; long: ansistring; short: string[6]; i, n: integer;
begin
  for i := -1 to 5 do begin
    for n := -1 to 4 do begin
      write(copy('abc', i, n), '/');
      s := 'abc'; delete(s, i, n); write(s, ' ')
    end;
    s := 'abc'; insert('XY', s, i); writeln(s, ' ', pos('a', 'abca', i))
  end;
  short := 'abcde'; insert('123', short, 3); writeln(short);
  long := 'mississippi'; delete(long, 2, 3); insert(long, long, 2); writeln(long);
  writeln(pos('', 'abc'), pos('ss', long), pos('z', long), pos('abcd', 'abc'));
  writeln(upcase('q'), upcase('mixed 1'), lowercase('Q'), lowercase('MIXED'), stringofchar('-', 3), space(2), '|');
  writeln(hexstr(255, 4), ' ', hexstr(-1, 18), ' ', octstr(64, 2), ' ', binstr(5, 8), ' ', concat('a', 'b', 'c'))
end.
