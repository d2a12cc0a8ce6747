//! Makes small programs in which any name may stand in any place, whatever it was declared as.
//! Most are wrong. None may be accepted unless every later stage can handle it.

use super::Dice;

const NAMES: [&str; 3] = ["a", "b", "char"];

/// Each capital stands for one of its forms, and `X` for the name that is being declared.
fn forms(symbol: char) -> &'static [&'static str] {
    match symbol {
        'N' => &NAMES,
        'K' => &["1", "N", "N + 1"],
        'T' => &[
            "boolean",
            "0..K",
            "N",
            "N",
            "^T",
            "(N, z)",
            "N..N",
            "set of T",
            "file of T",
            "array [T] of T",
            "record N = T end",
            "record switch N = N case K N = T end",
        ],
        'E' => &["true", "N", "ord (N)", "N.N", "N^", "N [E]", "N (E)"],
        'S' => &["skip", "N", "N := E", "write (E)", "new (N)", "N (E)"],
        'B' => &["S", "S I", "with N S I"],
        'I' => &["N = K", "N = T", "N = var T", "N = { S }"],
        'D' => &[
            "X = K",
            "X = T",
            "X = T",
            "X = var T",
            "X = var T",
            "X = { B }",
            "X (N = val T) = { B }",
            "X (N = var array [N..N = N] of T) = { B }",
            "X : T = E",
            "module D export X",
            "module D I export X",
        ],
        _ => &[],
    }
}

pub fn program(dice: &mut Dice) -> String {
    let statement = expand("S", dice);
    let declarations = NAMES.map(|name| expand("D", dice).replace('X', name));
    format!("{statement} {}", declarations.join(" "))
}

fn expand(form: &str, dice: &mut Dice) -> String {
    let expand_symbol = |symbol: char| match forms(symbol) {
        [] => symbol.to_string(),
        // The first form is harmless, and taking it often lets more programs through.
        forms if "KTES".contains(symbol) && dice.below(2) == 0 => forms[0].to_owned(),
        forms => expand(dice.pick(forms), dice),
    };
    form.chars().map(expand_symbol).collect()
}
