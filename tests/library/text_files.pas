{ Text files by name, `ioresult`, and the standard files under other names. }
{$mode objfpc}
uses sysutils;
var t, other: text; s: string; n: integer; buffer: array[1..64] of byte;
begin
  assign(t, 'notes.txt'); rewrite(t); settextbuf(t, buffer); writeln(t, 'one ', 1); write(t, 'two'); close(t);
  append(t); writeln(t, '!'); flush(t); write(t, 'three');
  reset(t); while not eof(t) do begin readln(t, s); write(s, '|') end;
  close(t); rename(t, 'moved.txt'); writeln(fileexists('notes.txt'), fileexists('moved.txt'));
  {$I-}
  reset(t); read(t, n); writeln(ioresult);
  write(t, 1); writeln(ioresult);
  erase(t); writeln(ioresult);
  close(t); close(t); writeln(ioresult);
  read(t, s); writeln(ioresult);
  rewrite(t); read(t, s); writeln(ioresult); close(t);
  erase(t); reset(t); writeln('this is skipped'); n := ioresult; writeln(n, ' ', ioresult);
  append(t); writeln(ioresult);
  reset(other); writeln(ioresult);
  assign(other, 'no/such/folder'); rewrite(other); writeln(ioresult);
  {$I+}
  assignfile(t, 'a.txt'); rewrite(t); closefile(t);
  writeln(renamefile('a.txt', 'b.txt'), deletefile('a.txt'), deletefile('b.txt'));
  flush(output); assign(output, 'answer.txt'); rewrite(output); writeln(6, ' ', 7); close(output);
  assign(output, ''); rewrite(output);
  assign(input, 'answer.txt'); reset(input); read(n); write(n); read(n); writeln(n); close(input);
  flush(output); assign(t, ''); rewrite(t); writeln(t, 'to the standard output'); close(t);
  writeln(stderr, 'not in the output'); writeln(paramcount, '[', paramstr(1), ']')
end.
