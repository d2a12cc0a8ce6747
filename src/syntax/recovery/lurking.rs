//! Mistakes that the grammar accepts. Pascal's `then` or `begin` is an ordinary name in Ratpas, and
//! a comment in braces is a group, so both read as calls of procedures that nothing declares.

use rustc_hash::FxHashSet;
use std::cell::OnceCell;

use super::super::tokens::is_reserved;
use super::damage::ratpas_part;
use super::scene::before;
use super::*;

const FOREIGN_WORDS: [&str; 16] = [
    "then",
    "do",
    "begin",
    "return",
    "elseif",
    "elsif",
    "endif",
    "goto",
    "procedure",
    "function",
    "def",
    "const",
    "type",
    "program",
    "uses",
    "otherwise",
];
const STANDARD_PROCEDURES: [&str; 5] = ["writeln", "readln", "page", "write", "read"];

/// The first such mistake that starts at or before an offset.
pub fn lurking_mistake(scene: &mut Scene, offset: usize) -> Option<Finding> {
    if !scene.is_ratpas() {
        return None;
    }
    let declared = OnceCell::new();
    let is_undeclared = |at: usize| {
        !declared.get_or_init(|| declared_words(scene)).contains(&scene.spelling(at).to_lowercase())
    };
    let (at, mistake) =
        (0..scene.len().min(scene.token_at(offset).saturating_add(1))).find_map(|at| {
            let mistake = match scene.kind(at)? {
                TokenKind::Word
                    if scene.is_any(at, &FOREIGN_WORDS)
                        && stands_as_call(scene, at)
                        && is_undeclared(at) =>
                {
                    foreign_word(scene, at)
                }
                TokenKind::Word if scene.is(at, "import") => {
                    import_of_path(scene, at, &is_undeclared)?
                }
                TokenKind::Mark if scene.is(at, "{") && !scene.is(before(at), "=") => {
                    body_as_group(scene, at, &is_undeclared)
                        .or_else(|| brace_comment(scene, at, &is_undeclared))?
                }
                _ => return None,
            };
            Some((at, mistake))
        })?;
    scene.at = at;
    Some(mistake.into_finding(scene))
}

/// `import stacks.rat` or `import 'stacks.rat'`.
fn import_of_path(
    scene: &Scene,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let last = match scene.kind(at + 1)? {
        TokenKind::Text => at + 1,
        TokenKind::Word if scene.is(at + 2, ".") && scene.is(at + 3, "rat") => at + 3,
        _ => return None,
    };
    let span = scene.spans(at + 1, last);
    let name = std::path::Path::new(scene.source(span).trim_matches('\'')).file_stem()?.to_str()?;
    let text = "an import is the bare name of a file in the same folder, without quotes or `.rat`";
    let error = scene.error(codes::SYNTAX, at + 1, last, text);
    let error = error.replace(format!("write `{name}`"), span, name);
    // The name is declared as damaged, so that its uses raise no further messages.
    let repair = vec![edit(scene.spans(at, last), format!("{name} = \0"))];
    is_undeclared(at).then(|| Mistake::repaired_by(error, repair))
}

/// Every word that some declaration may introduce.
fn declared_words(scene: &Scene) -> FxHashSet<String> {
    let is_declared = |&at: &usize| {
        scene.is_any(at + 1, &["=", ",", ":", ")", ".."])
            || scene.is(before(at), "import")
            || (scene.is(at + 1, "(")
                && scene.after_names(at + 2).is_some_and(|end| {
                    scene.is(end, "=") && scene.is_any(end + 1, &["val", "var"])
                }))
    };
    let words = (0..scene.len()).filter(|&at| scene.kind(at) == Some(TokenKind::Word));
    words.filter(is_declared).map(|at| scene.spelling(at).to_lowercase()).collect()
}

/// A word here is no operand and no variable, so it could not be a field of an imported record.
fn stands_as_call(scene: &Scene, at: usize) -> bool {
    let count = |word| (0..scene.len()).filter(|&at| scene.is(at, word)).count();
    let follows_statement = match scene.spelling(before(at)) {
        // After `^` it could be the name of a pointer's target, and after `=` that of a constant.
        "^" => scene.ends_operand(before(before(at))),
        "=" => scene.is(at, "begin") && count("end") > count("record"),
        _ => {
            at == 0
                || scene.ends_operand(at - 1)
                || scene
                    .is_any(at - 1, &["{", "}", ";", ":", "else", "repeat", "skip", "abort", "end"])
        }
    };
    follows_statement && !scene.is_any(at + 1, &[":=", ".", "[", "^", "↑", "@"])
}

fn foreign_word(scene: &Scene, at: usize) -> Mistake {
    let word = scene.spelling(at).to_ascii_lowercase();
    let error = |text: String| scene.error(codes::FOREIGN_SYNTAX, at, at, text);
    let line_end = scene.line_end(at);
    let removed = |last: usize| vec![edit(scene.spans(at, last), "")];
    match word.as_str() {
        "then" | "do" | "endif" => {
            let text = format!(
                "Ratpas has no `{word}`; what is controlled follows at once, and needs no closing word"
            );
            ratpas_statements::remove_all(scene, at, text).into()
        }
        "elseif" | "elsif" => scene
            .instead(codes::FOREIGN_SYNTAX, at, format!("Ratpas writes `{word}` as `elif`"), "elif")
            .into(),
        "begin" => begin_and_end(scene, at),
        "return" => return_statement(scene, at),
        "goto" => error("Ratpas has no `goto`".to_owned())
            .help("use a loop or a procedure; `abort` ends the program")
            .into(),
        "def" => {
            let is_inside = |&next: &usize| {
                !scene.starts_line(next) || scene.margin(next).len() > scene.margin(at).len()
            };
            let last = (at + 1..scene.len()).take_while(is_inside).last().unwrap_or(at);
            let text = "Ratpas has no `def`; a procedure is declared as in `greet (times = val integer) = { ... }`";
            Mistake::repaired_by(
                error(text.to_owned()),
                vec![edit(scene.spans(at, last), format!("{} = \0", scene.spelling(at + 1)))],
            )
        }
        "otherwise" => ratpas_statements::default_case(scene, at),
        "program" | "uses" => {
            let help = if word == "uses" {
                "to use a module in another file, declare `import name`"
            } else {
                "if this is Pascal, name the file .pas"
            };
            let diagnostic =
                error(format!("a Ratpas file has no `{word}` line; it starts with its statements"))
                    .help(help);
            let is_pascal = word == "program" && scene.is(before(scene.len()), ".");
            // In a whole Pascal program, every further line would be a mistake of its own.
            Mistake::repaired_by(
                diagnostic,
                if is_pascal {
                    vec![edit(scene.spans(0, scene.len() - 1), "\0")]
                } else {
                    removed(line_end - 1)
                },
            )
        }
        _ => {
            let form = match word.as_str() {
                "const" => "`limit = 10`",
                "type" => "`digit = 0..9`",
                "function" => "`twice (n = val integer) : integer = 2 * n`",
                _ => "`greet (times = val integer) = { ... }`",
            };
            let diagnostic = error(format!(
                "Ratpas has no `{word}`; a declaration starts with its name, as in {form}"
            ));
            diagnostic
                .replace(
                    format!("remove the `{word}`"),
                    scene.span(at).to(scene.start_of(at + 1)),
                    "",
                )
                .into()
        }
    }
}

fn begin_and_end(scene: &Scene, at: usize) -> Mistake {
    let mut depth = 0;
    let end = (at..scene.len()).find(|&at| {
        depth += i32::from(scene.is_any(at, &["begin", "record"])) - i32::from(scene.is(at, "end"));
        depth == 0
    });
    let is_body = scene.is_any(before(at), &["=", ";"]) && at > 0;
    let is_controlled =
        at > 0 && !is_body && !scene.is(at - 1, "{") && ratpas_part(scene, at).first < at;
    let help = match () {
        _ if is_body => "a routine's body stands between `{` and `}`",
        _ if is_controlled => {
            "move the statements into a procedure and call that; after `(*$free*)`, `{` and `}` group statements"
        }
        _ => "statements simply follow one another",
    };
    let diagnostic = scene
        .error(codes::FOREIGN_SYNTAX, at, at, "Ratpas has no `begin` and `end` around statements")
        .help(help);
    let (opener, closer) = if is_body || is_controlled { ("{", "}") } else { ("", "") };
    let ending =
        end.map(|end| edit(scene.spans(end, end + usize::from(scene.is(end + 1, "."))), closer));
    Mistake::repaired_by(
        diagnostic,
        [edit(scene.span(at), if end.is_some() { opener } else { "" })]
            .into_iter()
            .chain(ending)
            .collect(),
    )
}

fn return_statement(scene: &Scene, at: usize) -> Mistake {
    let body = brackets::blocks_before(scene, at)
        .open
        .into_iter()
        .rfind(|&opener| scene.is(before(opener), "="));
    let heading = body.map(|brace| ratpas_part(scene, brace - 1).first..brace);
    let function = heading
        .filter(|heading| heading.clone().any(|at| scene.is(at, ":")))
        .map(|heading| scene.spelling(heading.start));
    let text = "Ratpas has no `return`; a function sets its result by assigning to its own name";
    match function.filter(|_| !scene.starts_line(at + 1) && !scene.is(at + 1, "}")) {
        Some(function) => {
            scene.instead(codes::FOREIGN_SYNTAX, at, text, &format!("{function} :=")).into()
        }
        None => scene
            .error(codes::FOREIGN_SYNTAX, at, at, text)
            .help("a routine always runs to its end; put the rest under an `if`")
            .into(),
    }
}

/// `name { ... }` without its `=`, which reads as a call and a group.
fn body_as_group(
    scene: &Scene,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let name = before(at);
    let is_heading = scene.is_name(name)
        && scene.starts_line(name)
        && stands_as_call(scene, name)
        && !scene.is_any(name, &STANDARD_PROCEDURES)
        && is_undeclared(name)
        && (0..scene.len()).any(|call| call != name && scene.is(call, scene.spelling(name)));
    (is_heading && name > 0).then(|| ratpas_declarations::equals_missing(scene, at))
}

fn brace_comment(
    scene: &Scene,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let start = scene.span(at).end as usize;
    let length = scene.text[start..]
        .find(['{', '}'])
        .filter(|&length| scene.text[start + length..].starts_with('}'))?;
    let inside = &scene.text[start..start + length];
    if inside.contains(":=")
        || inside.contains(" (") && inside.contains('\n')
        || inside.contains("('")
    {
        return None;
    }
    let end = scene.token_at(start + length);
    let is_prose = |&word: &usize| {
        scene.is_name(word)
            && (word == at + 1 || scene.is_name(word - 1))
            && !scene.is_any(word + 1, &["(", ".", "[", "^"])
            && !scene.is_any(word, &STANDARD_PROCEDURES)
            && !is_reserved(scene.spelling(word), scene.language)
            && is_undeclared(word)
    };
    // One unknown word in braces that a statement controls is more likely a misspelt call.
    let is_controlled = !scene.starts_line(at)
        && scene
            .is_any(scene.line_start(at), &["if", "elif", "else", "while", "for", "with", "case"]);
    if (at + 1..end).filter(is_prose).count() <= usize::from(is_controlled || inside.contains('\n'))
    {
        return None;
    }
    let span = Span::new(start as u32 - 1, (start + length + 1) as u32);
    let diagnostic = Diagnostic::new(
        codes::FOREIGN_SYNTAX,
        span,
        "braces `{ }` are never a comment in Ratpas; a comment is `(* ... *)` or starts with `//`",
    );
    Some(
        diagnostic
            .replace("make it a comment", span, format!("(*{}*)", inside.replace("*)", "* )")))
            .into(),
    )
}
