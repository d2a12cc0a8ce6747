//! Names that a newcomer brings from Turbo Pascal or from another language.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::dialect::Dialect;
use crate::library::{Unit, absent_name, home_of};
use crate::source::Language;
use crate::syntax::ast::Ident;

impl Checker<'_> {
    pub(super) fn foreign_name(&self, ident: &Ident) -> Option<Diagnostic> {
        let (name, lower) = (self.sources.text(ident.span), self.syntax.names.text(ident.name));
        let undeclared = |more: &str| {
            let text = format!("`{name}` is not declared{more}");
            Diagnostic::new(codes::UNDECLARED, ident.span, text)
        };
        let home = home_of(lower).filter(|unit| !matches!(unit, Unit::P4 | Unit::Ratpas));
        let dialect = self.dialect;
        if !dialect.predeclared_names {
            return None;
        }

        if let Some(help) = habit(lower, dialect) {
            // `cout` may as well be a slip for `count`.
            return Some(match self.near_name(ident) {
                Some(near) => undeclared("")
                    .help(help)
                    .note(format!("`{near}` is declared, if you meant that")),
                None => undeclared("").help(help),
            });
        }

        match (home, absent_name(lower)) {
            _ if self.is_declared_elsewhere(ident) => None,
            (Some(_), _) if !dialect.library => {
                let diagnostic =
                    undeclared("; it is a Turbo or Free Pascal extension, outside ISO 7185");
                Some(diagnostic.help(standard_way(lower)))
            }
            (Some(Unit::Standard), _) => {
                Some(undeclared("; it belongs to ISO 7185, which `--rules iso` reads"))
            }
            (Some(unit), _) => {
                let unit = unit.name();
                Some(
                    undeclared(&format!(" here; Free Pascal's `{name}` is in the unit `{unit}`"))
                        .help(format!(
                            "if you mean that, write `uses {unit};` before the declarations"
                        )),
                )
            }
            (None, Some(feature)) if dialect.names_what_is_left_out => {
                Some(self.left_out(ident.span, &format!("`{name}`, as it leaves out {feature}")))
            }
            _ => None,
        }
    }
}

/// What to write in ISO 7185 for a name of the library.
fn standard_way(name: &str) -> &'static str {
    match name {
        "string" | "shortstring" | "ansistring" => {
            "a string has a fixed length: `packed array [1..20] of char`"
        }
        "longint" | "smallint" | "shortint" | "int64" | "cardinal" | "longword" | "word"
        | "byte" => "use `integer`, or a subrange such as `0..255`",
        "double" | "single" | "extended" | "float" => "use `real`",
        "inc" => "write `n := n + 1`",
        "dec" => "write `n := n - 1`",
        "halt" => "`goto` a label on the program's last statement",
        "exit" | "break" | "continue" => {
            "put what should be left out under an `if`, or into the loop's condition"
        }
        "length" | "high" | "low" => "an array's bounds are fixed; name them as constants",
        "pi" => "declare the constant `pi = 3.141592653589793`",
        "random" | "randomize" => "write a generator: `seed := seed * 16807 mod 2147483647`",
        "assign" | "assignfile" => "bind a file variable to a path with `--file NAME=PATH`",
        "close" | "closefile" | "flush" => "leave it out; a file is closed when its variable goes",
        "clrscr" | "gotoxy" | "readkey" | "textcolor" | "delay" => {
            "a program has only text files; use `read` and `write`"
        }
        "upcase" => "write `chr(ord(c) - ord('a') + ord('A'))` for a small letter",
        "min" | "max" => "choose between the two with `if`",
        _ => "declare one of your own",
    }
}

/// What to write for a word of another language.
fn habit(name: &str, dialect: Dialect) -> Option<&'static str> {
    let is_ratpas = dialect.language == Language::Ratpas;
    Some(match name {
        "println" if dialect.names_what_is_left_out => return None,
        "print" | "println" | "printf" | "puts" | "cout" => {
            "`writeln` prints a line, and `write` part of one"
        }
        "scanf" | "cin" => "`read` and `readln` read input",
        "int" | "long" => "the type of whole numbers is `integer`",
        "bool" => "the type of `true` and `false` is `boolean`",
        "null" | "none" | "nullptr" => "the pointer to nothing is `nil`",
        "pass" if is_ratpas => "the statement that does nothing is `skip`",
        "return" | "result" => "a function sets its result by assigning to its own name",
        "import" if is_ratpas => "`import` stands first in the file, or among the declarations",
        "len" | "strlen" if is_ratpas => "`length` gives the length of a string or an array",
        "pow" if dialect.library => "the library calls it `power`",
        "pow" => "`sqr` gives a square, and `exp (y * ln (x))` any power of a positive `x`",
        "range" if is_ratpas => "to count, write `for i := first to last`",
        "log" => "`ln` gives the natural logarithm",
        _ => return None,
    })
}
