unit first;
{$mode objfpc}
interface
const name = 'first';
type wide = integer;
procedure ping(n: integer);
implementation
uses second;
procedure ping(n: integer); begin write('ping '); if n > 0 then pong(n - 1) end;
initialization writeln('first starts');
finalization writeln('first ends'); flush(output);
end.
