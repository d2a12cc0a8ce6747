{ Dates and times. }
{$mode objfpc}{$H+}
uses sysutils, dateutils, dos;
var moment: double; a, b, c, d: word; start: qword;
begin
  moment := encodedate(2024, 2, 29) + encodetime(14, 5, 9, 70);
  writeln(moment:0:6, ' ', datetostr(moment), ' ', timetostr(moment), ' ', datetimetostr(moment), ' ', datetimetostr(45000));
  writeln(formatdatetime('yyyy-mm-dd hh:nn:ss.zzz|d/m/y h:m:s.z|ddd dddd mmm mmmm|ddddd|dddddd|t|tt', moment));
  writeln(formatdatetime('h am/pm A/P ampm "at" ''x'' q', moment), ' ', formatdatetime('', moment));
  decodedate(moment, a, b, c); write(a, ' ', b, ' ', c, ' ');
  decodetime(moment, a, b, c, d); writeln(a, ' ', b, ' ', c, ' ', d);
  writeln(dayofweek(moment), dayoftheweek(moment), ' ', yearof(moment), monthof(moment), dayof(moment), ' ', datetimetostr(-1.25));
  writeln(isleapyear(1900), isleapyear(2000), daysinamonth(2023, 2), isvaliddate(2023, 2, 29));
  writeln(datetostr(incmonth(moment, 12)), ' ', datetostr(incmonth(moment, -3)), ' ', datetostr(incday(moment)));
  writeln(daysbetween(moment, 45000), ' ', secondsbetween(moment, moment + 0.5), ' ', millisecondsbetween(moment, trunc(moment)));
  start := gettickcount64; sleep(1);
  writeln(gettickcount64 > start, gettickcount >= 0, now >= date, today > 45000, time < 1);
  getdate(a, b, c, d); write(a > 2000, d < 7); gettime(a, b, c, d); writeln(a < 24, d < 100)
end.
