{ Typed and untyped files, and the bytes that they hold. }
type point = record name: string[3]; x: longint; y: single; flags: set of 0..15 end;
var f, again: file of point; p: point; raw: file; bytes: file of byte; b: byte; i: integer; done: longint;
  block: array[0..255] of byte; numbers: file of int64; m, n: int64;
begin
  assign(f, 'points.dat'); rewrite(f);
  for i := 1 to 4 do begin
    fillchar(p, sizeof(p), 0); p.name := 'ab'; p.x := -i; p.y := i / 2; p.flags := [i, 9]; write(f, p)
  end;
  writeln(filepos(f), filesize(f), eof(f));
  seek(f, 1); read(f, p); p.x := 77; seek(f, filepos(f) - 1); write(f, p); read(f, p); writeln(p.x, eof(f));
  truncate(f);
  assign(again, 'points.dat'); reset(again);
  while not eof(again) do begin read(again, p); write(p.name, p.x, p.y:4:1, ' ') end;
  writeln; close(again); close(f);
  assign(bytes, 'points.dat'); reset(bytes);
  for i := 1 to sizeof(p) do begin read(bytes, b); write(b, ' ') end;
  seek(bytes, 60); write(bytes, b); writeln(filesize(bytes)); close(bytes);
  assign(raw, 'points.dat'); reset(raw, 1); blockread(raw, block, 256, done); writeln(done, ' ', block[1], eof(raw));
  reset(raw, 8); blockread(raw, block, 2); writeln(filepos(raw), filesize(raw));
  rewrite(raw); fillchar(block, 256, 1); blockwrite(raw, block, 2); writeln(filesize(raw)); close(raw);
  assign(numbers, 'points.dat'); reset(numbers); read(numbers, m, n); writeln(m, ' ', filesize(numbers));
  {$I-}
  seek(numbers, 32); read(numbers, m); writeln(ioresult);
  close(numbers); seek(numbers, 0); writeln(ioresult);
  filemode := 0; reset(numbers); write(numbers, n); writeln(ioresult); close(numbers);
  erase(numbers); reset(numbers); writeln(ioresult)
end.
