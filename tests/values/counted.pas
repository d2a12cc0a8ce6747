{$mode objfpc}{$H+}
{ Long strings and dynamic arrays: sharing, copying, and results with parts. }
type
  row = array of integer;
  person = record name: string; marks: row end;
  tree = record value: integer; children: array of tree end;
var
  a, b: row; grid: array of row; s, t: string; p, q: person; root: tree;
  names: array of string; i: integer; c: char;

function made(const name: string; n: integer): person;
var i: integer;
begin
  result.name := name + '!';
  setlength(result.marks, n);
  for i := 0 to n - 1 do result.marks[i] := i * i
end;

function total(values: array of integer): integer;
var n: integer;
begin
  result := 0;
  for n in values do result := result + n;
  if length(values) > 0 then values[0] := -1
end;

function pushed: integer;
begin
  setlength(a, length(a) + 100);
  result := high(a)
end;

procedure exchange(var x, y: char);
var kept: char;
begin kept := x; x := y; y := kept end;

procedure spoil(who: person; words: array of string);
begin who.name[1] := '?'; who.marks[0] := 7; words[0] := 'spoilt' end;

begin
  setlength(a, 3); b := a; b[0] := 10; setlength(b, 4); b[1] := 20;
  writeln(a[0], ' ', a[1], ' ', b[0], ' ', b[1], ' ', a = b, ' ', total(b), ' ', b[0], ' ', total([]));
  i := pushed; a[i] := 5; writeln(a[102]);
  b := copy(a, 100, 9); insert([1, 2], b, 1); delete(b, 0, 1);
  for i in b do write(i, ' ');
  writeln(length(b));
  setlength(grid, 2, 3); grid[1][2] := 9; grid[0] := grid[1]; grid[1] := nil;
  writeln(grid[0, 2], ' ', length(grid[1]));

  s := 'stack'; t := s; t[1] := 'S'; s := s + s + '.' + s; writeln(s, ' ', t);
  t := s; exchange(t[1], t[2]); writeln(t, ' ', s);
  for c in t do if c = 'k' then t := '';
  writeln(length(t), ' ', s > t, ' ', 'a' + s < 'b');

  p := made('Ada', 3); q := p; q.name := q.name + '?'; q.marks[1] := 8;
  names := ['one', 'two']; spoil(p, names);
  writeln(p.name, ' ', q.name, ' ', p.marks[0], p.marks[1], ' ', names[0], ' ', made('x', 4).marks[3]);
  i := 0;
  while length(made('y', i).marks) < 3 do inc(i);
  writeln(i);

  setlength(root.children, 1); setlength(root.children[0].children, 2);
  root.children[0].children[1].value := 4;
  root.children := root.children[0].children;
  writeln(length(root.children), ' ', root.children[1].value)
end.
