{ The unit `strutils`. }
{$mode objfpc}{$H+}
uses strutils;
var i: integer;
begin
  writeln(midstr('abcde', 2, 2), ansimidstr('abc', 3, 5), ansileftstr('abc', 1), ansirightstr('abc', 1), reversestring('abc'), ansireversestring('xy'), dupestring('ab', 3));
  writeln(posex('a', 'banana', 3), posex('a', 'banana', 9), rpos('an', 'banana'), rpos('', 'a'), npos('a', 'banana', 3), npos('a', 'banana', 4));
  writeln('[', padleft('a', 3), '][', padright('a', 3), '][', padcenter('a', 4), '][', padcenter('ab', 5), '][', padleft('abc', 1), ']', addchar('0', '7', 3), addcharr('.', '7', 3));
  writeln(delspace(' a b '), '|', delspace1('a   b  c'), '|', delchars('banana', 'a'), '|', copy2space('ab cd'), '|', copy2symb('k=v', '='));
  writeln(trimset('-+a-b+', ['+', '-']), trimleftset('00100', ['0']), trimrightset('00100', ['0']), stuffstring('abcde', 2, 2, '--'), ansipropercase(' hELLO big-world', [' ', '-']));
  writeln(startsstr('ab', 'abc'), endsstr('b', 'abc'), startstext('AB', 'abc'), endstext('C', 'abc'), containsstr('abc', 'B'), containstext('abc', 'B'));
  writeln(ansistartsstr('', 'a'), ansiendsstr('c', 'abc'), ansistartstext('A', 'a'), ansiendstext('x', 'a'), ansicontainsstr('abc', ''), ansicontainstext('abc', 'BC'));
  writeln(replacestr('aAa', 'a', 'x'), replacetext('aAa', 'a', 'x'), ansireplacestr('aaa', 'aa', 'b'), ansireplacetext('aA', 'A', 'b'), ifthen(false, 'yes', 'no'));
  write(wordcount(' one, two  three', stdworddelims));
  for i := 0 to 4 do write('[', extractword(i, ' one, two  three', [' ', ',']), '/', extractdelimited(i, 'a,,c', [',']), ']');
  writeln;
  writeln(inttobin(5, 8), ' ', inttoroman(1994), ' ', dec2numb(255, 4, 16), ' ', dec2numb(0, 1, 2), ' ', numb2dec('zz', 36), ' ', hex2dec('1f'), ' ', numb2usa('1234567'))
end.
