var m, n: integer; list: array of integer;
begin
  read('Enter m: ', m);
  swap(m, n);
  append(list, m)
end.
