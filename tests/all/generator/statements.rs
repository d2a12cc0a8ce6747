//! Random statements. Each loop has a variable of its own, which is added to `declarations`.

use super::{Generator, Scope};

impl Generator {
    pub(super) fn statement(
        &mut self,
        scope: &Scope,
        depth: usize,
        declarations: &mut Vec<String>,
    ) -> String {
        let choice = self.dice.below(if depth == 0 { 1 } else { 12 });
        let mut inner = |generator: &mut Generator, scope: &Scope| {
            let statements: Vec<String> = (0..=generator.dice.below(2))
                .map(|_| generator.statement(scope, depth - 1, declarations))
                .collect();
            format!("{{ {} }}", statements.join("\n"))
        };
        let counter = self.name("i");
        let mut counting = scope.clone();
        counting.readable.push(counter.clone());
        let text = match choice {
            1 => return format!("if {} {}", self.condition(scope, 2), inner(self, scope)),
            2 => {
                let [first, second] = [0; 2].map(|_| self.condition(scope, 1));
                return format!(
                    "if {first} {} elif {second} {} else {}",
                    inner(self, scope),
                    inner(self, scope),
                    inner(self, scope)
                );
            }
            3 => {
                let (selector, step) = (self.below(scope, 4, 1), self.dice.pick(&[1, 500]));
                let arms = [format!("0, {}", 2 * step), step.to_string(), (3 * step).to_string()]
                    .map(|labels| format!("case {labels} {}", inner(self, scope)));
                // Free Pascal gives a constant selector a type too narrow for the labels.
                let selector = format!("(small div 101 + {selector}) * {step}");
                return format!("{{ switch {selector} {} }}", arms.join(" "));
            }
            4 => {
                let range = self.dice.pick(&["0 to", "2 to", "3 downto"]);
                format!(
                    "for {counter} := {range} {} {}",
                    self.below(scope, 4, 0),
                    inner(self, &counting)
                )
            }
            5 => format!(
                "{counter} := 0 while {counter} < 2 and (({}) or {counter} = 0) {{ {} {counter} := {counter} + 1 }}",
                self.condition(scope, 1),
                inner(self, &counting)
            ),
            6 => format!(
                "{counter} := 2 repeat {{ {} {counter} := {counter} - 1 }} until ({}) or {counter} = 0",
                inner(self, &counting),
                self.condition(scope, 1)
            ),
            _ => return self.basic(scope),
        };
        declarations.push(format!("{counter} = var integer"));
        text
    }

    fn basic(&mut self, scope: &Scope) -> String {
        let (variable, value) = (self.dice.pick(&scope.writable), self.bounded(scope));
        match self.dice.below(if scope.is_pure { 2 } else { 18 }) {
            0 | 1 => format!("{variable} := {value}"),
            2 | 3 => format!("{} := {value}", self.place(scope, 1)),
            4 => format!(
                "writeln ({value}, {}, {}:{} + 1)",
                self.condition(scope, 1),
                self.bounded(scope),
                self.below(scope, 9, 0)
            ),
            5 => format!("small := {}", self.below(scope, 100, 1)),
            6 => format!("{} := {}", self.dice.pick(&["s", "t"]), self.set(scope)),
            7 => format!("bump ({}, {value})", self.place(scope, 0)),
            8 => format!("spread (b, {})", self.below(scope, 50, 1)),
            9 => self
                .dice
                .pick(&[
                    "b := a",
                    "q := r",
                    "r := pairs [3]",
                    "y := x / 4",
                    "x := x * 0.5 + y * 0.25",
                ])
                .to_owned(),
            10 => format!("x := ({value}) * 0.125"),
            11 if self.slips(4) => self
                .dice
                .pick(&["dispose (p)", "p := nil", "v.wide := true", "writeln (v.h)"])
                .to_owned(),
            11 => format!("{variable} := {value} dispose (p) new (p) p^.item := {variable}"),
            12 => format!(
                "{variable} := {value} v.wide := true v.h := {variable} v.wide := false v.n := 1 writeln (v.n)"
            ),
            13 => format!(
                "with pairs [{}] {{ left := (right + left) mod 1000 writeln (left) }}",
                self.below(scope, 10, 0)
            ),
            14 => format!(
                "word [2] := chr (97 + {}) flags [small mod 10] := {}",
                self.below(scope, 26, 0),
                self.condition(scope, 1)
            ),
            _ if !scope.procedures.is_empty() => {
                format!("{} ({value})", self.dice.pick(&scope.procedures))
            }
            _ => format!("if {variable} < 900 {variable} := {variable} + 1"),
        }
    }
}
