//! A Pascal program of any length whose time is spread evenly over its routines.

/// Each routine has sixteen lines, and each round calls all of them.
pub fn with_routines(routines: usize, rounds: usize) -> String {
    let routine = |n: usize| {
        let (factor, field, step) = (n % 13 + 2, ["left", "right"][n % 2], n % 5 + 1);
        format!(
            "procedure step{n}(var total: longint; seed: longint);
var i, k: longint;
begin
  k := (seed * {factor} + {n}) mod 64;
  for i := 1 to {step} + k mod 4 do
    with cells[(k + i) mod 64] do
      if {field} > weight then {field} := ({field} - weight + i) mod 1000
      else weight := (weight + {field} * {factor} + 1) mod 997;
  case k mod 3 of
    0: total := total + cells[k].left;
    1: if letters[k] in ['a'..'m'] then letters[k] := succ(letters[k]) else letters[k] := 'a';
    2: while k > {factor} do k := k div 2
  end;
  total := (total + k + ord(letters[k])) mod 100003
end;

"
        )
    };
    let declarations: String = (0..routines).map(routine).collect();
    let calls: String =
        (0..routines).map(|n| format!("    step{n}(total, round + total);\n")).collect();
    format!(
        "program flat;
var
  cells: array [0..63] of record left, right, weight: longint end;
  letters: array [0..63] of char;
  total, round: longint;

{declarations}begin
  for round := 0 to 63 do
    with cells[round] do
    begin left := round; right := 2 * round; weight := 5; letters[round] := 'c' end;
  total := 0;
  for round := 1 to {rounds} do
  begin
{calls}  end;
  writeln(total:1)
end.
"
    )
}
