{ The conversions and the string routines of `sysutils`. }
{$mode objfpc}{$H+}
uses sysutils;
var n: longint; big: int64; x: double; q: qword;
begin
  q := high(qword); n := -1; big := -1;
  writeln(inttostr(-5), ' ', inttostr(q), ' ', uinttostr(q), ' ', inttohex(255, 4), ' ', inttohex(4096, 1), ' ', inttohex(n, 2), ' ', inttohex(big, 2));
  writeln(booltostr(true), booltostr(false), booltostr(true, true), booltostr(false, 'yes', 'no'), strtobool('TRUE'), strtobool('0'));
  writeln(strtoint(' -12'), ' ', strtoint('$FF'), ' ', strtoint64('12345678901'), ' ', strtoqword('18446744073709551615'), ' ', strtofloat(' 2.5 '):0:2);
  writeln(strtointdef('x', 7), strtointdef('3 ', 7), strtoint64def('', 8), strtofloatdef('1,5', 9):4:1);
  write(trystrtoint('12', n)); write(n); write(trystrtoint('1.5', n)); write(n);
  write(trystrtoint64('5', big)); write(big); write(trystrtofloat('1e2', x)); writeln(x:0:1);
  writeln('[', trim(#9' a b '#10), '][', trimleft(' a '), '][', trimright(' a '), '][', trim('  '), ']');
  writeln(uppercase('aB1'), lowercase('aB1'), ansiuppercase('x'), ansilowercase('X'), quotedstr('it''s'));
  writeln(comparestr('a', 'b') < 0, comparestr('abc', 'a'), comparetext('abc', 'ABE'), ansicomparestr('b', 'a') > 0, ansicomparetext('a', 'A'));
  writeln(sametext('a', 'A'), samestr('a', 'A'), ansisametext('b', 'B'), ansipos('b', 'abc'), charinset('a', ['a'..'c']));
  writeln(stringreplace('aAa', 'a', 'xy', []), ' ', stringreplace('aAa', 'a', '', [rfreplaceall]), ' ',
    stringreplace('aAa', 'A', '-', [rfreplaceall, rfignorecase]), ' ', stringreplace('a', '', 'b', [rfreplaceall]));
  writeln(leftstr('abc', 2), rightstr('abc', 2), leftstr('abc', 9), rightstr('abc', 9), rightstr('abc', -1));
  writeln(extractfilename('a/b.c/d.txt'), ' ', extractfilepath('a/b/c'), ' ', extractfiledir('a/b/c'), ' ', extractfiledir('/a'), ' ', extractfileext('a.b/c.tar.gz'));
  writeln(extractfileext('.profile'), '|', changefileext('a.b/c', '.out'), ' ', changefileext('c.in', ''), ' ', includetrailingpathdelimiter('a'), includetrailingpathdelimiter('b/'))
end.
