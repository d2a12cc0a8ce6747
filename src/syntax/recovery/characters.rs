//! Mistakes in single tokens: quotes, comments, numbers and stray characters.

use std::ops::Range;

use super::super::tokens::is_unusual_space;
use super::scene::before;
use super::*;

const QUOTES: [char; 9] = ['"', '‘', '’', '“', '”', '„', '‚', '`', '´'];

/// Spaces that the grammar does not list, because it would have to try each at every token.
pub(super) fn unusual_spaces(scene: &Scene) -> Option<Vec<Edit>> {
    let is_space = |&at: &usize| scene.spelling(at).starts_with(is_unusual_space);
    is_space(&scene.at)
        .then(|| (0..scene.len()).filter(is_space).map(|at| edit(scene.span(at), " ")).collect())
}

pub(super) fn recognise(scene: &Scene) -> Option<Mistake> {
    let recognisers: [Recogniser; 7] = [
        foreign_quotes,
        foreign_comment,
        nested_braces,
        unclosed_comment,
        bad_string,
        point_after_parenthesis,
        bad_number,
    ];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

/// The text from a token to the end of its line.
fn rest_of_line<'a>(scene: &Scene<'a>, at: usize) -> &'a str {
    scene.text[scene.span(at).start as usize..].lines().next().unwrap_or("")
}

fn span_from(scene: &Scene, at: usize, length: usize) -> Span {
    Span::new(scene.span(at).start, scene.span(at).start + length as u32)
}

fn foreign_quotes(scene: &Scene) -> Option<Mistake> {
    let line = rest_of_line(scene, scene.at);
    let opener = line.chars().next().filter(|c| QUOTES.contains(c))?;
    let inside = &line[opener.len_utf8()..];
    let closers: &[char] = match opener {
        '"' | '“' | '”' | '„' => &['"', '”', '“'],
        _ => &['’', '‘', '`', '´', '\''],
    };
    // A curly closing quote with a letter after it is an apostrophe.
    let is_closer = |&(at, c): &(usize, char)| {
        closers.contains(&c)
            && !(c == '’' && inside[at + c.len_utf8()..].starts_with(char::is_alphabetic))
    };
    let (length, closer) = inside
        .char_indices()
        .find(is_closer)
        .map_or((inside.len(), 0), |(at, c)| (at, c.len_utf8()));
    let span = span_from(scene, scene.at, opener.len_utf8() + length + closer);
    let kind = if opener == '"' { "double quotes" } else { "curly or slanted quotes" };
    let diagnostic = Diagnostic::new(
        codes::FOREIGN_SYNTAX,
        span,
        format!("a string stands between straight single quotes ('), not {kind}"),
    );
    let content = if length == 0 { " " } else { &inside[..length] };
    Some(
        diagnostic
            .replace("use single quotes", span, format!("'{}'", content.replace('\'', "''")))
            .into(),
    )
}

fn foreign_comment(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let rest = &scene.text[scene.span(at).start as usize..];
    let (length, inside) = match scene.spelling(at) {
        "/*" => rest[2..].find("*/").map(|end| (end + 4, &rest[2..end + 2]))?,
        "#" if scene.kind(at + 1) == Some(TokenKind::Number) && scene.touches_previous(at + 1) => {
            return None;
        }
        mark @ ("#" | "//") => {
            (rest_of_line(scene, at).len(), &rest_of_line(scene, at)[mark.len()..])
        }
        _ => return None,
    };
    let (span, mark) = (span_from(scene, at, length), scene.describe(at));
    let (code, text) = match scene.language {
        Language::Pascal if scene.is(at, "//") => (
            codes::NOT_ISO,
            "a `//` comment is a Free Pascal extension, outside ISO 7185".to_owned(),
        ),
        _ => (
            codes::FOREIGN_SYNTAX,
            format!(
                "{mark} starts no comment in {}; a comment is `(* ... *)`",
                scene.language_name()
            ),
        ),
    };
    let inside = inside.trim().replace("*)", "* )").replace('}', ")");
    Some(
        Diagnostic::new(code, span, text)
            .replace("put it between `(*` and `*)`", span, format!("(* {inside} *)"))
            .into(),
    )
}

fn unclosed_comment(scene: &Scene) -> Option<Mistake> {
    let start = match scene.kind(scene.at) {
        Some(TokenKind::UnclosedComment) => scene.span(scene.at).start as usize,
        _ => {
            if scene.is(scene.at, "*") && scene.is(scene.at + 1, ")")
                || scene.is(scene.at, ")") && scene.is(before(scene.at), "*")
            {
                return stray_comment_end(scene);
            }
            // A comment that lost its end swallows the text up to the end of the next comment.
            let previous = scene
                .comments
                .iter()
                .rfind(|comment| comment.end <= scene.span(scene.at).start as usize)?;
            comments::inner_opener(scene, previous)?;
            previous.start
        }
    };
    let (opener, closer) =
        if scene.text[start..].starts_with('{') { (1, " }") } else { (2, " *)") };
    let line_end = (start + scene.text[start..].lines().next().unwrap_or("").len()) as u32;
    let text = format!("this comment is never closed with `{}`", closer.trim());
    let diagnostic =
        Diagnostic::new(codes::UNCLOSED, Span::new(start as u32, start as u32 + opener), text);
    Some(diagnostic.replace("close it", Span::new(line_end, line_end), closer).into())
}

/// `{ a { b } c }` in Pascal, where the first `}` ends the comment.
fn nested_braces(scene: &Scene) -> Option<Mistake> {
    let stray = (scene.at..scene.len()).find(|&at| scene.is(at, "}"))?;
    let before_mistake =
        |comment: &&Range<usize>| comment.end <= scene.span(scene.at).start as usize;
    let comment = scene
        .comments
        .iter()
        .rfind(before_mistake)
        .filter(|_| scene.language == Language::Pascal)?;
    let inner = (comment.start + 1 + scene.text[comment.start + 1..comment.end].find('{')?) as u32;
    let text = "comments do not nest: the first `}` ends the whole comment";
    let end = Span::new(comment.end as u32 - 1, comment.end as u32);
    let diagnostic = Diagnostic::new(codes::SYNTAX, end, text)
        .related(Span::new(inner, inner + 1), "this starts nothing new")
        .related(scene.span(stray), "this closes nothing")
        .help("remove the braces inside the comment");
    let rest = Span::new(end.end, scene.span(stray).end);
    Some(Mistake::repaired_by(diagnostic, vec![edit(rest, "")]))
}

fn stray_comment_end(scene: &Scene) -> Option<Mistake> {
    let star = if scene.is(scene.at, "*") { scene.at } else { scene.at - 1 };
    let diagnostic = scene.error(codes::SYNTAX, star, star + 1, "this `*)` closes no comment");
    scene
        .touches_previous(star + 1)
        .then(|| diagnostic.note("comments do not nest: the first `*)` ends one").into())
}

fn bad_string(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if scene.is(at, "''") {
        let diagnostic =
            scene.error(codes::SYNTAX, at, at, "a string needs at least one character");
        let diagnostic =
            diagnostic.help("for an empty line write `writeln` alone, and for a blank write ' '");
        return Some(Mistake::repaired_by(diagnostic, vec![edit(scene.span(at), "\0")]));
    }
    let unclosed = (scene.line_start(at)..scene.line_end(at))
        .find(|&at| scene.kind(at) == Some(TokenKind::UnclosedText))?;
    let is_cut_short = |&at: &usize| {
        scene.kind(at) == Some(TokenKind::Text)
            && scene.kind(at + 1) == Some(TokenKind::Word)
            && scene.touches_previous(at + 1)
    };
    if let Some(string) = (scene.line_start(at)..unclosed)
        .find(is_cut_short)
        .filter(|&string| !scene.is_any(string + 2, &[",", ":"]))
    {
        let quote = Span::new(scene.span(string).end - 1, scene.span(string).end);
        let diagnostic = Diagnostic::new(
            codes::UNCLOSED,
            quote,
            "this apostrophe (') ends the string; inside a string it is written twice",
        );
        return Some(diagnostic.replace("double it", quote, "''").into());
    }
    let content = scene.spelling(unclosed).trim_end().trim_end_matches([')', ';']);
    let end = scene.span(unclosed).start + content.len() as u32;
    let diagnostic = Diagnostic::new(
        codes::UNCLOSED,
        span_from(scene, unclosed, 1),
        "this string is not closed with ' on its line",
    );
    Some(diagnostic.replace("close it", Span::new(end, end), "'").into())
}

fn bare_point(scene: &Scene, point: usize, has_left: bool) -> Mistake {
    let text = "a real number needs a digit on each side of its point";
    let diagnostic = scene.error(codes::SYNTAX, point, point, text);
    diagnostic.replace("add a zero", scene.span(point), if has_left { ".0" } else { "0." }).into()
}

/// `sqrt(.5)`, which Pascal reads as `sqrt[5)`.
fn point_after_parenthesis(scene: &Scene) -> Option<Mistake> {
    let point = scene.open_bracket(scene.at)? + 1;
    let is_fraction = scene.is(point, ".")
        && scene.kind(point + 1) == Some(TokenKind::Number)
        && scene.touches_previous(point + 1);
    (is_fraction && scene.is(scene.at, ")")).then(|| bare_point(scene, point, false))
}

fn bad_number(scene: &Scene) -> Option<Mistake> {
    let (at, is_number) = (scene.at, |at| scene.kind(at) == Some(TokenKind::Number));
    let point = [at, before(at)].into_iter().find(|&at| scene.is(at, "."));
    if let Some(point) = point {
        let has_left = is_number(before(point)) && scene.touches_previous(point);
        let has_right = is_number(point + 1)
            && scene.touches_previous(point + 1)
            && !scene.ends_operand(before(point));
        return (has_left != has_right).then(|| bare_point(scene, point, has_left));
    }
    if is_number(at)
        && scene.kind(at + 1) == Some(TokenKind::Word)
        && scene.touches_previous(at + 1)
    {
        let text =
            format!("`{}` is neither a number nor a name", scene.source(scene.spans(at, at + 1)));
        let help =
            "a name starts with a letter; to multiply, write `*`; before a keyword, leave a space";
        return Some(scene.error(codes::SYNTAX, at, at + 1, text).help(help).into());
    }
    let is_comma = scene.is(at, ",")
        && is_number(before(at))
        && is_number(at + 1)
        && scene.touches_previous(at)
        && scene.touches_previous(at + 1);
    is_comma.then(|| {
        scene.instead(codes::SYNTAX, at, "a number has a decimal point, not a comma", ".").into()
    })
}
