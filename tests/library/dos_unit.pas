uses dos;
var path: pathstr; folder: dirstr; name: namestr; extension: extstr;
  moment: datetime; bits: longint; start: int64;
procedure split(path: pathstr);
begin fsplit(path, folder, name, extension); writeln(folder, '|', name, '|', extension) end;
begin
  start := getmscount;
  split('data/marks.old.txt'); split('a.b\c'); split('.profile');
  path := fexpand('/a/./b/../c.txt'); writeln(path);
  with moment do begin year := 2024; month := 2; day := 29; hour := 23; min := 59; sec := 41 end;
  packtime(moment, bits); unpacktime(bits + 1, moment);
  with moment do writeln(bits, year:5, month:3, day:3, hour:3, min:3, sec:3, sizeof(moment):3);
  writeln(getmscount >= start)
end.
