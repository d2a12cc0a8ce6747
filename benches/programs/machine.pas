{ An interpreter for a small stack machine: case, nested routines, and a routine as a parameter. }
program machine(output);
type
  operation = (push, load, store, plus, minus, times, modulo, less, jump, unless, stop);
  instruction = record what: operation; operand: integer end;
var
  code: array [0..99] of instruction;
  size: integer;

procedure emit(what: operation; operand: integer);
begin
  code[size].what := what;
  code[size].operand := operand;
  size := size + 1
end;

function run(limit: integer): integer;
var
  stack: array [1..20] of integer;
  cells: array [0..3] of integer;
  top, counter: integer;
  running: boolean;

  procedure give(value: integer);
  begin
    top := top + 1;
    stack[top] := value
  end;

  function take: integer;
  begin
    take := stack[top];
    top := top - 1
  end;

  procedure calculate(what: operation);
  var
    left, right: integer;
  begin
    right := take;
    left := take;
    case what of
      plus: give(left + right);
      minus: give(left - right);
      times: give(left * right);
      modulo: give(left mod right);
      less: give(ord(left < right))
    end
  end;

begin
  cells[0] := 0;
  cells[1] := 1;
  cells[2] := limit;
  top := 0;
  counter := 0;
  running := true;
  while running do
    with code[counter] do
    begin
      counter := counter + 1;
      case what of
        push: give(operand);
        load: give(cells[operand]);
        store: cells[operand] := take;
        plus, minus, times, modulo, less: calculate(what);
        jump: counter := operand;
        unless: if take = 0 then counter := operand;
        stop: running := false
      end
    end;
  run := cells[1]
end;

function half(n: integer): integer;
begin
  half := n div 2
end;

function sum(function term(n: integer): integer; last: integer): integer;
var
  n, total: integer;
begin
  total := 0;
  for n := 1 to last do
    total := (total + term(n)) mod 1000003;
  sum := total
end;

begin
  size := 0;
  emit(load, 0); emit(load, 2); emit(less, 0); emit(unless, 17);
  emit(load, 1); emit(push, 31); emit(times, 0); emit(load, 0); emit(plus, 0);
  emit(push, 65521); emit(modulo, 0); emit(store, 1);
  emit(load, 0); emit(push, -1); emit(minus, 0); emit(store, 0); emit(jump, 0);
  emit(stop, 0);
  writeln(sum(run, 2000):1, ' ', sum(half, 5000000):1)
end.
