unit second;
interface
const name = 'second';
procedure pong(n: integer);
implementation
uses first;
procedure pong(n: integer); begin write('pong '); ping(n) end;
initialization writeln('second starts');
finalization writeln('second ends'); flush(output);
end.
