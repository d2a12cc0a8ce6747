//! Names that a newcomer brings from Turbo Pascal or from another language.

use crate::source::Language;

/// Whether a name is a known extension of Pascal, and what to write in its place.
pub fn foreign_advice(name: &str, language: Language) -> Option<(bool, &'static str)> {
    let is_ratpas = language == Language::Ratpas;
    let extension = match name {
        "string" | "shortstring" | "ansistring" => {
            "a string has a fixed length: `packed array [1..20] of char`"
        }
        "longint" | "smallint" | "shortint" | "int64" | "cardinal" | "longword" | "word"
        | "byte" => "use `integer`, or a subrange such as `0..255`",
        "double" | "single" | "extended" => "use `real`",
        "inc" => "write `n := n + 1`",
        "dec" => "write `n := n - 1`",
        "halt" if is_ratpas => "`abort` ends the program",
        "halt" => "`goto` a label on the program's last statement",
        "exit" | "break" | "continue" => {
            "put what should be left out under an `if`, or into the loop's condition"
        }
        "result" => "a function sets its result by assigning to its own name",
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
        "sizeof" | "copy" | "concat" | "pos" | "str" | "inttostr" | "setlength" | "fillchar" => {
            "declare a routine of your own for it"
        }
        _ => "",
    };
    let habit = match name {
        "print" | "println" | "printf" | "puts" | "cout" => {
            "`writeln` prints a line, and `write` part of one"
        }
        "scanf" | "cin" => "`read` and `readln` read input",
        "int" | "long" => "the type of whole numbers is `integer`",
        "float" => "the type of fractional numbers is `real`",
        "bool" => "the type of `true` and `false` is `boolean`",
        "null" | "none" | "nullptr" => "the pointer to nothing is `nil`",
        "pass" if is_ratpas => "the statement that does nothing is `skip`",
        "return" => "a function sets its result by assigning to its own name",
        "import" if is_ratpas => "`import` stands first in the file, or among the declarations",
        "pow" => "`sqr` gives a square, and `exp (y * ln (x))` any power of a positive `x`",
        "log" => "`ln` gives the natural logarithm",
        _ => return (!extension.is_empty()).then_some((true, extension)),
    };
    Some((false, habit))
}
