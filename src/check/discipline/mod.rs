//! The discipline: a body is one sequence, one selection or one loop, of basic statements.
//! Begin with `enforce`, which finds the breaches. `extraction` writes the fix for one.

mod extraction;

use self::extraction::Extraction;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::Model;
use crate::source::{Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{self, Block, Statement, StatementKind};

/// Working out an extraction reads every use of a name, so only the first breaches get one.
const MAX_EXTRACTIONS: usize = 50;

/// Statements that must become a procedure.
struct Breach<'a> {
    /// What the message points at.
    at: Span,
    problem: String,
    /// The text that a call replaces.
    replaced: Span,
    statements: Vec<&'a Statement>,
    name: &'static str,
    /// The statements use the fields that a `with` around them has opened.
    is_inside_with: bool,
}

pub fn enforce(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let strict = syntax.units.iter().filter(|unit| model.dialect.discipline && !unit.is_free);
    let blocks =
        strict.flat_map(|unit| unit.block.all_blocks().filter(|block| is_as_written(block, unit)));
    let all =
        blocks.flat_map(|block| breaches(block, sources).into_iter().map(move |b| (block, b)));

    for (count, (block, breach)) in all.enumerate() {
        if let Some(words) = else_if(block, &breach) {
            let diagnostic =
                Diagnostic::new(codes::FOREIGN_SYNTAX, words, "Ratpas writes `else if` as `elif`");
            diagnostics.push(diagnostic.replace("write `elif`", words, "elif").certain());
            continue;
        }

        let text = format!("{}; move this part into a procedure", breach.problem);
        let diagnostic = Diagnostic::new(codes::DISCIPLINE, breach.at, text)
            .note("a body is one sequence, one selection or one loop, and what these control is one basic statement")
            .note("to compose statements freely instead, start the file with `(*$free*)`");

        let Breach { replaced, statements, name, is_inside_with, .. } = breach;
        let extraction = Extraction { block, replaced, statements, model, sources };
        let name = unused_name(name, syntax);
        let edits = (!is_inside_with && count < MAX_EXTRACTIONS).then(|| extraction.edits(&name));
        diagnostics.push(match edits.flatten() {
            Some(edits) => diagnostic.fix("extract into a procedure", edits).certain_if(!seems_to_go_on(block, replaced, sources)),
            None if is_inside_with => diagnostic.help("let the procedure take the record as a `var` parameter"),
            None => diagnostic.help("declare the procedure after this body's statements, with any loop variable inside it"),
        });
    }
}

/// Whether the next statement is laid out as if it belonged to the part that is extracted.
fn seems_to_go_on(block: &Block, part: Span, sources: &Sources) -> bool {
    let file = sources.file(part);
    let mut pairs = block.body.iter().zip(block.body.iter().skip(1));
    pairs.any(|(statement, next)| {
        statement.span == part
            && statement.open_end().is_some()
            && (file.line(next.span.start) == file.line(part.end)
                || file.is_indented_under(next.span.start, part.start))
    })
}

fn unused_name(stem: &str, syntax: &Syntax) -> String {
    let mut candidates =
        std::iter::once(stem.to_owned()).chain((2..).map(|n| format!("{stem}_{n}")));
    candidates.find(|name| syntax.names.find(name).is_none()).unwrap_or_default()
}

/// The outermost breaches in a body.
fn breaches<'a>(block: &'a Block, sources: &Sources) -> Vec<Breach<'a>> {
    let body = &block.body;
    match &body[..] {
        [only] if !matches!(only.kind, StatementKind::Group(_)) => controlled_breaches(only),
        [first, ..] if let Some(breach) = indented_tail(first, &body[1..], sources) => vec![breach],
        _ => {
            let structured = body.iter().filter(|statement| !statement.is_basic());
            structured.map(|inner| nested(inner, "stand in a sequence".to_owned(), false)).collect()
        }
    }
}

/// What is left of a body with a syntax error may not be what the user meant.
fn is_as_written(block: &Block, unit: &ast::Unit) -> bool {
    let end = block.declarations.first().map_or(block.span.end, |first| first.span.start);
    unit.repairs.iter().all(|repair| repair.end < block.span.start || repair.start > end)
}

/// The words `else if`, where `elif` is meant.
fn else_if(block: &Block, breach: &Breach) -> Option<Span> {
    let [Statement { kind: StatementKind::If { otherwise: Some(last), .. }, .. }] = &block.body[..]
    else {
        return None;
    };
    (last.body.span == breach.replaced && keyword(&last.body) == "if")
        .then(|| last.keyword.to(breach.at))
}

fn controlled_breaches(outer: &Statement) -> Vec<Breach<'_>> {
    let children = outer.children();
    if let (StatementKind::Repeat { .. }, [_, second, ..]) = (&outer.kind, &children[..]) {
        return vec![several(outer, second.span, children.clone())];
    }
    let is_with = matches!(outer.kind, StatementKind::With { .. });
    let structured = children.into_iter().filter(|child| !child.is_basic());
    structured
        .map(|inner| nested(inner, format!("stand inside `{}`", keyword(outer)), is_with))
        .collect()
}

/// A loop or selection followed by statements that are indented as if it controlled them too.
fn indented_tail<'a>(
    outer: &'a Statement,
    rest: &'a [Statement],
    sources: &Sources,
) -> Option<Breach<'a>> {
    let file = sources.file(outer.span);
    let last = outer.children().pop().filter(|last| last.span.end == outer.span.end)?;
    let is_indented =
        |statement: &Statement| file.is_indented_under(statement.span.start, outer.span.start);
    (is_indented(last) && rest.iter().all(is_indented))
        .then(|| several(outer, rest[0].span, [last].into_iter().chain(rest).collect()))
}

fn several<'a>(outer: &Statement, at: Span, statements: Vec<&'a Statement>) -> Breach<'a> {
    Breach {
        at,
        problem: format!("`{}` controls one statement, not several", keyword(outer)),
        replaced: statements[0].span.to(statements[statements.len() - 1].span),
        statements,
        name: "do_step",
        is_inside_with: matches!(outer.kind, StatementKind::With { .. }),
    }
}

fn nested(inner: &Statement, place: String, is_inside_with: bool) -> Breach<'_> {
    let (what, name, statements) = match inner.kind {
        StatementKind::Group(_) => ("a group in braces".to_owned(), "do_step", inner.children()),
        StatementKind::If { .. } | StatementKind::Case { .. } => {
            (format!("`{}`", keyword(inner)), "choose", vec![inner])
        }
        StatementKind::With { .. } => ("`with`".to_owned(), "use_record", vec![inner]),
        _ => (format!("`{}`", keyword(inner)), "run_loop", vec![inner]),
    };
    let at = Span::new(inner.span.start, inner.span.start + keyword(inner).len() as u32);
    Breach {
        at,
        problem: format!("{what} cannot {place}"),
        replaced: inner.span,
        statements,
        name,
        is_inside_with,
    }
}

pub fn keyword(statement: &Statement) -> &'static str {
    match statement.kind {
        StatementKind::If { .. } => "if",
        StatementKind::Case { .. } => "switch",
        StatementKind::While { .. } => "while",
        StatementKind::Repeat { .. } => "repeat",
        StatementKind::For(_) | StatementKind::ForIn(_) => "for",
        StatementKind::With { .. } => "with",
        _ => "{",
    }
}
