//! Slips in Pascal, and Turbo or Free Pascal's extensions with the standard way to write each.

use super::brackets::{blocks_before, end_of_block};
use super::scene::before;
use super::*;

pub(super) fn recognise(scene: &Scene) -> Option<Mistake> {
    let recognisers: [Recogniser; 7] =
        [unusual_name, stray_else, uses, in_heading, extended_word, extended_mark, slip];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

fn extension(scene: &Scene, first: usize, last: usize, what: &str, help: &str) -> Diagnostic {
    scene
        .error(
            codes::NOT_ISO,
            first,
            last,
            format!("{what} is a Turbo or Free Pascal extension, outside ISO 7185"),
        )
        .help(help)
}

fn unusual_name(scene: &Scene) -> Option<Mistake> {
    let is_unusual = |&at: &usize| {
        scene.kind(at) == Some(TokenKind::Word)
            && scene.spelling(at).contains(|c: char| !c.is_ascii_alphanumeric())
    };
    let at = Some(scene.at).filter(is_unusual)?;
    let name = scene.spelling(at);
    let diagnostic = match name.contains('_') {
        true => extension(
            scene,
            at,
            at,
            &format!("the underscore in `{name}`"),
            "join the words with capitals, as in `FirstPerson`",
        ),
        false => scene.error(
            codes::NOT_ISO,
            at,
            at,
            format!(
                "`{name}` has a letter outside ISO 7185, whose names use only A to Z and digits"
            ),
        ),
    };
    let plain =
        |at| {
            scene
                .spelling(at)
                .chars()
                .map(|c| {
                    if c.is_ascii_alphanumeric() { c.to_string() } else { format!("x{}", c as u32) }
                })
                .collect::<String>()
        };
    let edits: Vec<Edit> =
        (at..scene.len()).filter(is_unusual).map(|at| edit(scene.span(at), plain(at))).collect();
    let diagnostic = if edits.len() > 1 {
        diagnostic.note(format!("the file has {} such places", edits.len()))
    } else {
        diagnostic
    };
    Some(Mistake::repaired_by(diagnostic, edits))
}

fn stray_else(scene: &Scene) -> Option<Mistake> {
    let at = [scene.at, before(scene.at)]
        .into_iter()
        .find(|&at| scene.is(at, "otherwise") || at == scene.at && scene.is(at, "else"))?;
    let has_semicolon = scene.is(before(at), ";");
    let opener = blocks_before(scene, at).open.pop()?;
    if scene.is(opener, "record") {
        let what = format!("{} among a record's variants", scene.describe(at));
        return Some(extension(scene, at, at, &what, "list each of the remaining values").into());
    }
    let arm_start = (opener..at.saturating_sub(1)).rfind(|&at| scene.is(at, ";")).unwrap_or(opener);
    if scene.is(opener, "case")
        && !(scene.is(at, "else")
            && (arm_start..at).any(|at| scene.is(at, "if"))
            && scene.margin(at).len() > scene.margin(opener + 3).len())
    {
        let what = format!("{} in a `case`", scene.describe(at));
        let diagnostic = extension(
            scene,
            at,
            at,
            &what,
            "test first, as in `if x in [1, 2] then case x of ... end else ...`",
        );
        let edits = end_of_block(scene, opener).map(|end| vec![edit(scene.spans(at, end - 1), "")]);
        return Some(Mistake { edits, ..diagnostic.into() });
    }
    (has_semicolon && scene.is(at, "else")).then(|| {
        let text = "a `;` before `else` ends the `if`, and leaves the `else` on its own";
        let diagnostic = scene.instead(codes::SYNTAX, at - 1, text, "");
        diagnostic
            .note("if the `then` part has several statements, put them between `begin` and `end`")
            .into()
    })
}

fn uses(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let end = (at..scene.len()).find(|&at| scene.is(at, ";")).unwrap_or(at);
    if scene.is(at, "uses") {
        let diagnostic = extension(
            scene,
            at,
            end,
            "`uses`",
            "a standard program is one file, with `read` and `write` built in",
        );
        return Some(Mistake::repaired_by(
            diagnostic,
            vec![edit(
                scene.spans(at, end),
                if at == 0 { "program p(input, output); \0;" } else { "\0;" },
            )],
        ));
    }
    if scene.is(at, "unit") && at == 0 {
        return Some(
            extension(scene, at, at, "a `unit`", "put its declarations into the program").into(),
        );
    }
    (at == 0
        && scene.is_any(at, &["begin", "var", "const", "type", "label", "procedure", "function"]))
    .then(|| {
        let diagnostic = scene.error(
            codes::NOT_ISO,
            at,
            at,
            "ISO 7185 requires a program to start with its heading",
        );
        diagnostic.replace("add one", scene.start_of(at), "program main(input, output);\n").into()
    })
}

fn in_heading(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let opener =
        std::iter::successors(scene.open_bracket(at), |&inner| scene.open_bracket(inner)).last()?;
    if !scene.is_any(before(before(opener)), &["procedure", "function"]) {
        return None;
    }
    let diagnostic = match () {
        _ if scene.is_any(at, &["const"]) || scene.is_any(before(at), &["out", "constref"]) => {
            extension(scene, at, at, "this kind of parameter", "use a value parameter, or `var`")
        }
        _ if scene.is(at, "of") && scene.is(before(at), "array") => extension(
            scene,
            at - 1,
            at,
            "an open array",
            "use a conformant array: `array [lo..hi: integer] of ...`",
        ),
        _ if scene.is(at, "=") => {
            extension(scene, at, at, "a default value", "pass the value in each call")
        }
        _ if scene.is(before(at), ":")
            || scene.is(before(at), "[")
            || scene.is(at, "]")
            || scene.is(at, "..") =>
        {
            let text = "in ISO 7185 a parameter's type must be a name";
            let diagnostic = scene.error(codes::NOT_ISO, at, at, text).help(
                "name the type in a `type` section, and use that name here and for the arguments",
            );
            match (opener..=at).any(|at| scene.is(at, "array")) {
                true => diagnostic
                    .note("for arrays of any length, write `array [lo..hi: integer] of ...`"),
                false => diagnostic,
            }
        }
        _ => return None,
    };
    Some(diagnostic.into())
}

fn extended_word(scene: &Scene) -> Option<Mistake> {
    let mut candidates = [scene.at, before(scene.at)].into_iter();
    candidates.find_map(|at| {
        let help = match scene.spelling(at).to_ascii_lowercase().as_str() {
            "xor" => "for booleans, write `<>`",
            "shl" | "shr" => "multiply or `div` by a power of two",
            "try" | "raise" => "test before the operation that can fail",
            "class" | "object" => "use a record, and procedures that take it",
            "external" | "inline" | "overload" | "cdecl" => "the only directive is `forward`",
            "string" if scene.is(at + 1, "[") => {
                "a string has a fixed length: `packed array [1..20] of char`"
            }
            "in" if scene.is(before(before(at)), "for") => "count with `for i := first to last`",
            _ => return None,
        };
        Some(extension(scene, at, at, &format!("{} here", scene.describe(at)), help).into())
    })
}

fn extended_mark(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let open = blocks_before(scene, at).open;
    let section = (0..at).rfind(|&at| scene.is_any(at, &["const", "type", "var", "begin"]));
    let is_in = |word| section.is_some_and(|section| scene.is(section, word));
    let is_arithmetic = scene.is_any(at, &["+", "-", "*", "/", "div", "mod", "("])
        && (is_in("const") || is_in("type") || is_in("var"));
    let (what, help) = match scene.spelling(at) {
        "$" => ("a hexadecimal number", "write it in decimal"),
        "#" => ("a character code after `#`", "write `chr(13)`"),
        "@" | "^" if scene.expects("expression") => (
            "taking an address",
            "pointers come only from `new`; pass a variable as a `var` parameter",
        ),
        ".." if open.last().is_some_and(|&opener| scene.is(opener, "case")) => {
            ("a range of case labels", "list the values, or test with `if x in [a..b]`")
        }
        ":" if is_in("const") => ("a typed constant", "declare a variable, and assign to it"),
        "=" if is_in("var") && !scene.expects("COLON") => {
            ("a variable's initial value", "assign it in the first statements")
        }
        "of" if scene.is(before(at), "array") => {
            ("an array without bounds", "give it bounds: `array [1..100] of ...`")
        }
        _ if is_arithmetic
            && (scene.expects("SEMICOLON")
                || scene.expects("CLOSE_BRACKET")
                || scene.expects("DOT_DOT")) =>
        {
            ("arithmetic in a constant", "write its value")
        }
        _ => return None,
    };
    Some(extension(scene, at, at, what, help).into())
}

pub(super) fn slip(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let (text, replacement) = match scene.spelling(at) {
        "=" if scene.expects("BECOMES") => {
            ("an assignment is written with `:=`; `=` compares", ":=")
        }
        ":=" if scene.expects("EQUAL") && !scene.expects("PLUS") => {
            ("a constant or a type is defined with `=`, not `:=`", "=")
        }
        "=" if scene.expects("COLON") && scene.expects("COMMA") => {
            ("a `:` stands between a variable and its type", ":")
        }
        ":" if scene.expects("EQUAL") && !scene.expects("PLUS") => {
            ("a constant or a type is defined with `=`, not `:`", "=")
        }
        ";" if scene.is(before(at), ";") => ("one `;` is enough here", ""),
        ";" if scene.expected == ["DOT"] && at + 1 == scene.len() => {
            ("a program ends with `end.`", ".")
        }
        _ if scene.expected == ["EOI"] => {
            let diagnostic =
                scene.error(codes::SYNTAX, at, at, "text follows the `end.` that ends the program");
            let rest = Span::new(scene.span(at).start, scene.text.len() as u32);
            return Some(Mistake::repaired_by(
                diagnostic.help("remove it, or make it a comment"),
                vec![edit(rest, "")],
            ));
        }
        _ if scene.is(at, "var")
            && blocks_before(scene, at).open.iter().any(|&opener| scene.is(opener, "begin")) =>
        {
            let diagnostic = scene.error(
                codes::MISPLACED,
                at,
                at,
                "variables are declared before `begin`, not among the statements",
            );
            let body = blocks_before(scene, at).open[0];
            let end = (at..scene.len()).find(|&at| scene.is(at, ";"))?;
            return Some(Mistake::repaired_by(
                diagnostic,
                vec![edit(scene.start_of(body), "\0; "), edit(scene.spans(at, end), "")],
            ));
        }
        _ => return None,
    };
    Some(scene.instead(codes::SYNTAX, at, text, replacement).into())
}
