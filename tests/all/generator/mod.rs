//! Makes Ratpas programs from a seed. They always end, and use every kind of variable and statement.

mod expressions;
mod statements;
pub mod tangle;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[derive(Clone, Copy, PartialEq)]
pub enum Mistakes {
    /// No run-time error can happen.
    None,
    /// Now and then a guard or a first value is left out.
    Some,
}

/// A random source that gives the same numbers for the same seed.
pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat()))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// What the code being made may use.
#[derive(Clone, Default)]
struct Scope {
    readable: Vec<String>,
    writable: Vec<String>,
    functions: Vec<String>,
    procedures: Vec<String>,
    /// The code changes only its own variables, and writes nothing.
    is_pure: bool,
}

struct Generator {
    dice: Dice,
    mistakes: Mistakes,
    names: usize,
}

const DATA: &str = "
   g_1, g1, G2 = var integer  small = var 0..limit - 1  x, y = var real
   row = array [-2..7] of integer  a, b = var row  grid = var array [0..2, 0..2] of integer
   flags = var array [0..9] of boolean  s, t = var set of 0..limit  limit = 10 * 10
   pair = record left, right = integer end  r, q = var pair  pairs = var array [0..9] of pair
   cell = record item = integer next = ^cell end  link = ^cell  p = var link
   v = var record switch wide = boolean case true w, h = integer case false n = integer end
   word = var packed array [1..3] of char
   fill = { for i := 0 to 9 { a [i - 2] := i  flags [i] := odd (i)  grid [i mod 3, i div 3 mod 3] := i
      pairs [i].left := i  pairs [i].right := -i }  i = var integer }
   bump (n = var integer, by = val integer) = { n := (n + by) mod 1000 }
   spread (c = var row, i = val integer) = { c [i mod 10 - 2] := (c [0] + c [i mod 7]) mod 1000 }
   big = var integer
   advance : integer = { g1 := (g1 * 7 + 3) mod 1000  small := g1 mod 100  advance := g1 }
   loud (n = val integer) : integer = { write (n:4)  loud := n }
   drain (n = var integer) : integer = { drain := n  n := (n + 1) div 2 }
   relink : integer = { old := p  new (p)  p^.item := (old^.item + 1) mod 1000  relink := old^.item
      old = var link }
   toggle : boolean = { flags [0] := not flags [0]  s := [1..9] - s  toggle := flags [0] }
   both (m, n = val integer) : integer = (m - 2 * n) mod 1000
";

const START: [&str; 14] = [
    "g_1 := 1",
    "g1 := 20",
    "G2 := -3",
    "small := 7",
    "big := 50000",
    "x := 1.5  y := -0.25",
    "fill  b := a",
    "s := [1, 5..9]",
    "t := []",
    "r.left := 4  r.right := 5  q := r",
    "new (p)",
    "p^.item := 6",
    "v.wide := false  v.n := 8",
    "word := 'abc'",
];

pub fn program(seed: u64, mistakes: Mistakes) -> String {
    let mut generator = Generator { dice: Dice::new(seed), mistakes, names: 0 };
    let globals: Vec<String> = ["g_1", "g1", "G2"].map(str::to_owned).into();
    let scope = Scope { readable: globals.clone(), writable: globals, ..Scope::default() };
    let start: Vec<&str> = START.into_iter().filter(|_| !generator.slips(60)).collect();
    let finish =
        "writeln (g_1, g1, G2, small, a [0], b [1], r.left, p^.item, round (x * 8), word, s = t)";
    format!("(*$free*)\n{}\n{}{DATA}", start.join("\n"), generator.block(scope, 0, finish))
}

impl Generator {
    /// Whether to make a mistake here, which happens one time in so many.
    fn slips(&mut self, one_in: usize) -> bool {
        self.mistakes == Mistakes::Some && self.dice.below(one_in) == 0
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}_{}", self.names)
    }

    /// Statements and their declarations. A routine calls only earlier ones, so none recurses.
    fn block(&mut self, mut scope: Scope, depth: usize, finish: &str) -> String {
        // Inner blocks use the same name again, so that hiding is tested too.
        let local = if self.dice.below(2) == 0 { "own".to_owned() } else { self.name("local") };
        let mut declarations = vec![format!("{local} = var integer")];
        let first = if self.slips(40) {
            "skip".to_owned()
        } else {
            format!("{local} := {}", self.dice.below(50))
        };
        scope.readable.push(local.clone());
        scope.writable.push(local);
        for _ in 0..self.dice.below(4 - depth.min(3)) + usize::from(depth == 0) {
            declarations.push(self.routine(&mut scope, depth + 1));
        }
        let body: Vec<String> = (0..2 + self.dice.below(if depth == 0 { 10 } else { 3 }))
            .map(|_| self.statement(&scope, 2, &mut declarations))
            .collect();
        (1..declarations.len()).for_each(|at| declarations.swap(at, self.dice.below(at + 1)));
        format!("{first}\n{}\n{finish}\n{}\n", body.join("\n"), declarations.join("\n"))
    }

    fn routine(&mut self, outer: &mut Scope, depth: usize) -> String {
        let (mut inner, parameter) = (outer.clone(), self.name("n"));
        inner.readable.push(parameter.clone());
        if !outer.is_pure && self.dice.below(2) == 0 {
            let name = self.name("act");
            outer.procedures.push(name.clone());
            return format!(
                "{name} ({parameter} = val integer) = {{\n{}}}",
                self.block(inner, depth, "skip")
            );
        }
        let name = self.name("work_out");
        if self.dice.below(3) > 0 {
            (inner.is_pure, inner.writable, inner.procedures) = (true, Vec::new(), Vec::new());
        }
        let (condition, value) = (self.condition(&inner, 1), self.bounded(&inner));
        let otherwise =
            if self.slips(12) { String::new() } else { format!("else {name} := {parameter}") };
        let body = match self.dice.below(3) {
            0 => value,
            _ => format!(
                "{{\n{}}}",
                self.block(inner, depth, &format!("if {condition} {name} := {value} {otherwise}"))
            ),
        };
        outer.functions.push(name.clone());
        format!("{name} ({parameter} = val integer) : integer = {body}")
    }
}
