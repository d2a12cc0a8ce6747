//! Mistakes in strings and numbers, and spaces that only look plain.

use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::source::{Language, Span};
use crate::syntax::Notation;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before, outside_iso};
use crate::syntax::tokens::{TokenKind, is_unusual_space};

const QUOTES: [char; 9] = ['"', '‘', '’', '“', '”', '„', '‚', '`', '´'];

/// Spaces that the grammar does not list, because it would have to try each at every token.
pub fn unusual_spaces(tokens: &TokenList) -> Option<Vec<Edit>> {
    let is_space = |&at: &usize| tokens.spelling(at).starts_with(is_unusual_space);
    is_space(&tokens.at)
        .then(|| (0..tokens.len()).filter(is_space).map(|at| edit(tokens.span(at), " ")).collect())
}

pub fn foreign_quotes(tokens: &TokenList) -> Option<Mistake> {
    let line = tokens.rest_of_line(tokens.at);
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

    let span = tokens.span_from(tokens.at, opener.len_utf8() + length + closer);
    let kind = if opener == '"' { "double quotes" } else { "curly or slanted quotes" };
    let text = format!("a string stands between straight single quotes ('), not {kind}");
    let diagnostic = Diagnostic::new(codes::FOREIGN_SYNTAX, span, text);
    let content =
        if length == 0 && tokens.notation == Notation::Iso { " " } else { &inside[..length] };
    Some(
        diagnostic
            .replace("use single quotes", span, format!("'{}'", content.replace('\'', "''")))
            .certain_if(closer > 0 && length > 0 && !content.contains('\\'))
            .into(),
    )
}

/// Turbo Pascal's `#9` and `#$41`.
pub fn character_code(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let rest =
        tokens.rest_of_line(at).strip_prefix('#').filter(|_| tokens.notation != Notation::Fpc)?;
    let (digits, radix) = rest.strip_prefix('$').map_or((rest, 10), |digits| (digits, 16));
    let length = digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len());
    let value = u32::from_str_radix(&digits[..length], radix).ok()?;
    let span = tokens.span_from(at, 1 + rest.len() - digits.len() + length);
    let what = format!("the character code `{}`", tokens.source(span));
    let (code, text) = match tokens.language {
        Language::Pascal => (codes::NOT_ISO, outside_iso(&what)),
        other => {
            (codes::FOREIGN_SYNTAX, format!("{what} is Turbo Pascal's, and not {}", other.name()))
        }
    };
    let (error, call) = (Diagnostic::new(code, span, text), format!("chr({value})"));

    // Codes and strings that touch make one string, as in `'a'#13#10`.
    let is_piece = |&next: &usize| {
        tokens.touches_previous(next)
            && (tokens.is_any(next, &["#", "$"])
                || tokens.kind(next) != Some(TokenKind::Punctuation))
    };
    let last = (at + 1..tokens.len()).take_while(is_piece).last().unwrap_or(at);
    let follows_text = tokens.touches_previous(at) && tokens.kind(at - 1) == Some(TokenKind::Text);
    let whole = tokens.spans(at - usize::from(follows_text), last);
    let error = match whole == span && tokens.expects("expression") {
        true => error.replace(format!("write `{call}`"), span, call).certain(),
        false => {
            error.help(format!("`{call}` is that character, as a value of its own in a statement"))
        }
    };
    Some(error.repaired(whole, "\0"))
}

pub fn bad_string(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if tokens.is(at, "''") && matches!(tokens.notation, Notation::Iso | Notation::Clang) {
        let (code, text) =
            tokens.extension_or("an empty string", "a string needs at least one character");
        let diagnostic = tokens.error_at(code, at, text);
        let diagnostic =
            diagnostic.help("for an empty line write `writeln` alone, and for a blank write ' '");
        return Some(diagnostic.repaired(tokens.span(at), "\0"));
    }

    let unclosed = (tokens.line_start(at)..tokens.line_end(at))
        .find(|&at| tokens.kind(at) == Some(TokenKind::UnclosedText))?;
    let is_cut_short = |&at: &usize| {
        tokens.kind(at) == Some(TokenKind::Text)
            && tokens.kind(at + 1) == Some(TokenKind::Word)
            && tokens.touches_previous(at + 1)
    };
    if let Some(string) = (tokens.line_start(at)..unclosed)
        .find(is_cut_short)
        .filter(|&string| !tokens.is_any(string + 2, &[",", ":"]))
    {
        let quote = Span::new(tokens.span(string).end - 1, tokens.span(string).end);
        let text = "this apostrophe (') ends the string; inside a string it is written twice";
        let diagnostic = Diagnostic::new(codes::UNCLOSED, quote, text);
        return Some(diagnostic.replace("double it", quote, "''").into());
    }

    let content = tokens.spelling(unclosed).trim_end().trim_end_matches([')', ';']);
    let end = tokens.span(unclosed).start + content.len() as u32;
    let text = "this string is not closed with ' on its line";
    let diagnostic = Diagnostic::new(codes::UNCLOSED, tokens.span_from(unclosed, 1), text);
    Some(diagnostic.insert("close it", end, "'").into())
}

fn bare_point(tokens: &TokenList, point: usize, has_left: bool) -> Mistake {
    let text = "a real number needs a digit on each side of its point";
    let extension =
        tokens.as_extension("a real number that ends with its point").filter(|_| has_left);
    let (code, text) = extension.unwrap_or((codes::SYNTAX, text.to_owned()));
    let diagnostic = tokens.error_at(code, point, text);
    diagnostic
        .replace("add a zero", tokens.span(point), if has_left { ".0" } else { "0." })
        .certain()
        .into()
}

/// `sqrt(.5)`, which Pascal reads as `sqrt[5)`.
pub fn point_after_parenthesis(tokens: &TokenList) -> Option<Mistake> {
    let point = tokens.open_bracket(tokens.at)? + 1;
    let is_fraction = tokens.is(point, ".")
        && tokens.kind(point + 1) == Some(TokenKind::Number)
        && tokens.touches_previous(point + 1);
    (is_fraction && tokens.is(tokens.at, ")")).then(|| bare_point(tokens, point, false))
}

pub fn bad_number(tokens: &TokenList) -> Option<Mistake> {
    let (at, is_number) = (tokens.at, |at| tokens.kind(at) == Some(TokenKind::Number));
    if tokens.is(at, ".") && tokens.is(before(at), "..") {
        return Some(tokens.certainly(codes::SYNTAX, at, "a range has two points, not three", ""));
    }

    // Free Pascal's grammar reads the number, and stops at the word.
    let is_after_number =
        tokens.is_name(at) && is_number(before(at)) && tokens.touches_previous(at);
    let at = at - usize::from(is_after_number);
    let point = [at, before(at)].into_iter().find(|&at| tokens.is(at, "."));
    if let Some(point) = point {
        let has_left = is_number(before(point)) && tokens.touches_previous(point);
        let has_right = is_number(point + 1)
            && tokens.touches_previous(point + 1)
            && !tokens.ends_operand(before(point));
        let is_bare = has_left != has_right && !(has_left && tokens.notation == Notation::Fpc);
        return is_bare.then(|| bare_point(tokens, point, has_left));
    }

    if is_number(at)
        && tokens.kind(at + 1) == Some(TokenKind::Word)
        && tokens.touches_previous(at + 1)
    {
        if let Some((code, text)) =
            tokens.as_extension("a word that touches a number").filter(|_| !tokens.is_name(at + 1))
        {
            return Some(
                tokens
                    .error(code, at, at + 1, text)
                    .replace("add a space", tokens.end_of(at), " ")
                    .certain()
                    .into(),
            );
        }
        let text =
            format!("`{}` is neither a number nor a name", tokens.source(tokens.spans(at, at + 1)));
        let help =
            "a name starts with a letter; to multiply, write `*`; before a keyword, leave a space";
        return Some(tokens.error(codes::SYNTAX, at, at + 1, text).help(help).into());
    }

    let is_comma = tokens.is(at, ",")
        && is_number(before(at))
        && is_number(at + 1)
        && tokens.touches_previous(at)
        && tokens.touches_previous(at + 1);
    is_comma.then(|| {
        tokens.probably(codes::SYNTAX, at, "a number has a decimal point, not a comma", ".")
    })
}
