{ Sizes, bytes and overlays. 157 is the byte that stands for no value. }
type
  colour = (red, green, blue);
  link = ^node;
  node = record key: byte; next: link; weight: single end;
  tight = packed record key: byte; count: longint end;
  shape = record name: string[4]; case kind: colour of red: (r: real); green, blue: (w, h: word) end;
  number = record case boolean of true: (whole: longword); false: (bytes: array [0..3] of byte) end;
  letters = record first: char; small: set of 0..20; all: set of char end;
  quad = array [0..3] of byte;
var
  nodes: array [1..3] of node; shapes: array [1..2] of shape; raw: array [0..63] of byte;
  i: integer; s: string;

procedure blanks;
var n: number; b: array [1..2] of byte; w: smallint; l: longint; q: int64; x: real; bytes: quad;
  big: array [1..3] of int64; members: set of 0..31;
  procedure show(value: int64); begin write(value, ' ') end;
begin
  b[1] := 157; w := -25187; l := -1650614883; q := -7089336938131513955;
  big[1] := q; big[2] := big[1]; show(big[2]);
  fillchar(x, sizeof(x), 157); members := [0, 2, 3, 4, 7, 8, 10, 11, 12, 15, 16, 18, 19, 20, 23, 24, 26, 27, 28];
  include(members, 31);
  writeln(b[1], ' ', w, ' ', l, ' ', q, ' ', x < 0, ' ', 31 in members);
  n.whole := $9D00019D; bytes := n.bytes; writeln(bytes[0], ' ', n.bytes[3]);
  n.bytes[1] := 2; l := $9D01; move(l, bytes, 4); writeln(n.whole, ' ', bytes[1], ' ', quad(l)[1])
end;

procedure clear(var x; size: longint);
begin fillchar(x, size, 0) end;

begin
  writeln(sizeof(colour), ' ', sizeof(node), ' ', sizeof(tight), ' ', sizeof(shape), ' ', sizeof(letters), ' ', sizeof(shapes));
  blanks;
  new(nodes[1].next); nodes[1].next^.key := 5;
  move(nodes[1], nodes[2], 2 * sizeof(node)); writeln(nodes[2].next^.key, ' ', nodes[3].next = nil);
  clear(nodes, sizeof(nodes)); writeln(nodes[1].key, ' ', nodes[2].next = nil);
  shapes[2].name := 'box'; shapes[2].kind := green; shapes[2].w := 258; shapes[2].h := 3;
  move(shapes, raw, sizeof(shapes));
  for i := 24 to 47 do write(raw[i], ' ');
  move(raw[24], shapes[1], sizeof(shape)); writeln(shapes[1].name, ' ', shapes[1].h);
  s := 'abcdef'; move(s[1], s[3], 3); fillchar(s[6], 1, '!'); s[0] := #6; writeln(s)
end.
