program my prog;
begin end.
