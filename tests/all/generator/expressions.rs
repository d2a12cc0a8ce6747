//! Random expressions. Every stored integer lies within -999..999.

use super::{Generator, Scope};

impl Generator {
    /// An integer from 0 to `limit - 1`.
    pub(super) fn below(&mut self, scope: &Scope, limit: usize, depth: usize) -> String {
        match self.dice.below(4) {
            _ if self.slips(50) => self.dice.pick(&scope.readable),
            0 => self.dice.below(limit).to_string(),
            _ => format!("({}) mod {limit}", self.integer(scope, depth)),
        }
    }

    pub(super) fn bounded(&mut self, scope: &Scope) -> String {
        match self.dice.below(5) {
            _ if self.slips(8) => self.integer(scope, 3),
            0 => self.integer(scope, 0),
            1 => format!("{} - 500", self.below(scope, 1000, 2)),
            _ => self.below(scope, 1000, 2),
        }
    }

    /// A variable or a part of one.
    pub(super) fn place(&mut self, scope: &Scope, depth: usize) -> String {
        match self.dice.below(7) {
            0 => format!("a [{} - 2]", self.below(scope, 10, depth)),
            1 => format!("b [{}]", self.below(scope, 8, depth)),
            2 => format!("grid [{}, {}]", self.below(scope, 3, depth), self.below(scope, 3, 0)),
            3 => format!("pairs [{}].right", self.below(scope, 10, depth)),
            4 => "a [small mod 8]".to_owned(),
            _ => self.dice.pick(&["r.left", "q.right", "p^.item"]).to_owned(),
        }
    }

    pub(super) fn integer(&mut self, scope: &Scope, depth: usize) -> String {
        if !scope.is_pure && self.dice.below(6) == 0 {
            return self.call_with_effect(scope, depth);
        }
        if depth == 0 {
            return match self.dice.below(5) {
                0 => self.dice.below(20).to_string(),
                1 => self.dice.pick(&["small", "r.right", "p^.item", "b [3]"]).to_owned(),
                _ => self.dice.pick(&scope.readable),
            };
        }
        let (a, b) = (self.integer(scope, depth - 1), self.integer(scope, depth - 1));
        let divisor = if self.slips(25) {
            b.clone()
        } else {
            self.dice.pick(&["1", "2", "3", "8", "10"]).to_owned()
        };
        match self.dice.below(16) {
            13 => format!("both (({a}) mod 1000, ({b}) mod 1000)"),
            14 => self.dice.pick(&["sqr (big) mod 997", "(small * small - 5000) div 7"]).to_owned(),
            0 | 1 => format!("{a} + {b}"),
            2 => format!("{a} - ({b})"),
            3 => format!("({a}) * ({b}) mod 997"),
            4 => format!("({a}) div ({divisor})"),
            5 => format!("({a}) mod ({divisor})"),
            6 => format!("(-({a}))"),
            7 => format!("abs ({a})"),
            8 => format!("ord ({})", self.condition(scope, depth - 1)),
            9 => format!("3 * {} + 1", self.dice.pick(&scope.readable)),
            10 | 11 if !scope.functions.is_empty() => {
                format!("{} (({a}) mod 1000)", self.dice.pick(&scope.functions))
            }
            _ => self.place(scope, depth - 1),
        }
    }

    fn call_with_effect(&mut self, scope: &Scope, depth: usize) -> String {
        match self.dice.below(6) {
            0 => "relink".to_owned(),
            1 => format!("drain ({})", self.dice.pick(&scope.writable)),
            2 if depth > 0 => format!("drain ({})", self.place(scope, depth - 1)),
            3 if depth > 0 => format!("loud (({}) mod 1000)", self.integer(scope, depth - 1)),
            4 => "ord (toggle)".to_owned(),
            _ => "advance".to_owned(),
        }
    }

    pub(super) fn set(&mut self, scope: &Scope) -> String {
        let (low, high) = (self.below(scope, 100, 0), self.below(scope, 100, 1));
        let operand = self.dice.pick(&[
            "s".to_owned(),
            "t".to_owned(),
            format!("[{low}]"),
            format!("[{low}..{high}, 100]"),
        ]);
        format!(
            "{} {} {operand}",
            self.dice.pick(&["s", "t", "[2, 64..66]"]),
            self.dice.pick(&["+", "-", "*"])
        )
    }

    pub(super) fn condition(&mut self, scope: &Scope, depth: usize) -> String {
        let relation = self.dice.pick(&["=", "<>", "<", "<=", ">", ">="]);
        match self.dice.below(if depth == 0 { 7 } else { 11 }) {
            0 => format!("odd ({})", self.integer(scope, depth)),
            1 => format!("flags [{}]", self.below(scope, 10, depth)),
            2 => format!(
                "{} in {}",
                self.below(scope, 100, depth),
                self.dice.pick(&["s", "[1, 3..40]", "[small, 2..small]", "s + t"])
            ),
            3 => self.dice.pick(&[
                format!("x {relation} y"),
                format!("word {relation} 'abd'"),
                "p <> nil".to_owned(),
                "s <= t".to_owned(),
            ]),
            4..=6 => {
                format!("{} {relation} {}", self.integer(scope, depth), self.integer(scope, 0))
            }
            7 => format!("not ({})", self.condition(scope, depth - 1)),
            _ => {
                let [a, b, c] = [0; 3].map(|_| self.condition(scope, depth - 1));
                format!(
                    "{a} {} {b} {} ({c})",
                    self.dice.pick(&["and", "or"]),
                    self.dice.pick(&["and", "or"])
                )
            }
        }
    }
}
