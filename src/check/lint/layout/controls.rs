//! Warns of a selection or loop that controls other statements than it seems to.

use super::is_flush_with;
use crate::check::discipline::keyword;
use crate::diagnostic::{Diagnostic, codes};
use crate::source::{Language, SourceFile, Span};
use crate::syntax::ast::{Statement, StatementKind, Unit};

pub fn check(unit: &Unit, file: &SourceFile) -> Vec<Diagnostic> {
    let is_ratpas = unit.language == Language::Ratpas;
    let mut layout = Layout { file, is_ratpas, warnings: Vec::new() };
    unit.block.all_blocks().for_each(|block| layout.sequence(&block.body));
    layout.warnings
}

struct Layout<'a> {
    file: &'a SourceFile,
    /// Pascal marks the ends of statements, and is often laid out loosely, so it gets fewer warnings.
    is_ratpas: bool,
    warnings: Vec<Diagnostic>,
}

impl Layout<'_> {
    fn sequence(&mut self, statements: &[Statement]) {
        for (at, (control, next)) in statements.iter().zip(statements.iter().skip(1)).enumerate() {
            self.warnings.extend(match self.is_ratpas {
                true => self.left_out(control, next),
                false => self
                    .ended_by_semicolon(control, next)
                    .or_else(|| self.lacks_begin(statements, at)),
            });
        }
        statements.iter().for_each(|statement| self.statement(statement, &[]));
    }

    /// A statement that is laid out as the second that a selection or loop controls.
    fn left_out(&self, control: &Statement, next: &Statement) -> Option<Diagnostic> {
        let (word, start) = (keyword(control), control.span.start);
        let is_on_its_line = || self.file.line(control.span.end) == self.file.line(next.span.start);
        let (seeming, cure) = match () {
            _ if !ends_open(control) => return None,
            _ if is_on_its_line() && next.is_basic() => {
                ("is on the line of", "to a line of its own")
            }
            _ if self.file.starts_line(start)
                && self.file.is_indented_under(next.span.start, start) =>
            {
                ("is indented under", "to the left")
            }
            _ => return None,
        };
        let text = format!("this {seeming} `{word}`, but `{word}` controls only one statement");
        let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, next.span, text)
            .related(start_of(control), format!("this `{word}` has ended before it"));
        Some(warning.help(format!(
            "put the statements that belong together in `{{ }}`, or move this one {cure}"
        )))
    }

    /// The selection or loop, within `control`, whose body the next Pascal statement lines up with.
    fn seeming_owner<'s>(&self, control: &'s Statement, next: u32) -> Option<&'s Statement> {
        let file = self.file;
        // `end` closes a `case`, and a label controls nothing.
        let is_open = |outer: &&Statement| {
            !matches!(outer.kind, StatementKind::Case { .. } | StatementKind::Labelled { .. })
        };
        let seems_to_go_on = |outer: &&Statement| {
            let Some(body) = outer.open_end() else { return false };
            let lined_up = if file.starts_line(body.span.start) { next } else { outer.span.start };
            // One space more is a slip of the hand, and nothing is meant to follow a jump.
            let step = file.indentation(next).strip_prefix(file.indentation(outer.span.start));
            let words = &file.text[file.range(body.span)];
            step.is_some_and(|step| !["", " "].contains(&step))
                && file.indentation(body.span.start) == file.indentation(lined_up)
                && !is_group(body)
                && !["", "break", "continue", "exit", "halt"]
                    .iter()
                    .any(|jump| jump.eq_ignore_ascii_case(words))
        };
        let nested = std::iter::successors(Some(control), |outer| outer.open_end());
        nested.take_while(is_open).filter(seems_to_go_on).last()
    }

    /// A Pascal statement that is indented as the second that the one at a position controls.
    fn lacks_begin(&self, statements: &[Statement], at: usize) -> Option<Diagnostic> {
        let (before, [control, next, after @ ..]) = statements.split_at(at) else { return None };
        let (file, start) = (self.file, control.span.start);
        let is_under = |other: &Statement| file.is_indented_under(other.span.start, start);
        if !file.starts_line(start) || !is_under(next) || matches!(next.kind, StatementKind::Empty)
        {
            return None;
        }

        // Indentation says nothing where the statements around do not keep to one margin.
        let leads = |other: &&Statement| {
            file.starts_line(other.span.start) && !matches!(other.kind, StatementKind::Empty)
        };
        let mut around = (before.iter().rfind(leads).into_iter())
            .chain(after.iter().filter(leads).find(|other| !is_under(other)));
        if around.any(|other| file.indentation(other.span.start) != file.indentation(start)) {
            return None;
        }

        // A line after an inner `end` is often just left too deep, but a `while` may lack its step.
        let outer = self.seeming_owner(control, next.span.start).filter(|outer| {
            !ends_in_group(outer) || matches!(outer.kind, StatementKind::While { .. })
        })?;
        let (word, head) = match &outer.kind {
            StatementKind::If { otherwise: Some(last), .. } => ("else", last.keyword),
            _ => (keyword(outer), start_of(outer)),
        };
        let text = format!(
            "this is indented under `{word}`, but without `begin` and `end`, `{word}` controls only one statement"
        );
        let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, next.span, text)
            .related(head, format!("this `{word}` has ended before it"));
        Some(warning.help(
            "put the statements that belong together between `begin` and `end`, or move this one to the left",
        ))
    }

    /// `if c then;` or `while c do;` before what was meant to be its body.
    fn ended_by_semicolon(&self, control: &Statement, next: &Statement) -> Option<Diagnostic> {
        let body = std::iter::successors(control.open_end(), |inner| inner.open_end()).last()?;
        let is_meant_as_body = || {
            is_group(next)
                || self.file.starts_line(control.span.start)
                    && self.file.is_indented_under(next.span.start, control.span.start)
        };
        if !matches!(body.kind, StatementKind::Empty) || !is_meant_as_body() {
            return None;
        }
        let header = self.file.range(Span::new(control.span.start, next.span.start));
        let semicolon = header.start + self.file.text[header.clone()].rfind(';')?;
        let before = self.file.text[header.start..semicolon].trim_end();
        let word = before.rsplit(|c: char| !c.is_alphanumeric()).next()?;
        ["then", "do"].iter().any(|known| known.eq_ignore_ascii_case(word)).then(|| {
            let span = self.file.span(semicolon..semicolon + 1);
            let text = format!("the `;` after `{word}` ends the statement, so it controls nothing");
            Diagnostic::new(codes::MISLEADING_INDENTATION, span, text)
                .related(Span::point(next.span.start), "this is not part of it")
                .replace("remove the `;`", span, "")
        })
    }

    /// A last arm that looks empty, and so takes the statement on the next line.
    fn swallowed(&self, control: &Statement) -> Option<Diagnostic> {
        let arms = arms(control);
        let (&(head, body), earlier) = arms.split_last()?;
        let is_flush = |&(head, body): &(Span, &Statement)| {
            is_flush_with(self.file, body.span.start, head.start)
        };
        let is_next_line = self.file.line(body.span.start) == self.file.line(head.start) + 1;
        // Some write nested loops, or `else` and `if`, one under the other; some never indent arms.
        let is_style = is_group(body)
            || matches!(body.kind, StatementKind::Skip)
            || is_next_line && !body.is_basic() && keyword(body) == keyword(control)
            || earlier.iter().any(|arm| is_flush(arm) && !is_group(arm.1));
        (is_flush(&(head, body)) && !is_style).then(|| {
            let word = &self.file.text[self.file.range(head)];
            let text = format!("this is not indented, but the `{word}` above controls it");
            Diagnostic::new(codes::MISLEADING_INDENTATION, body.span, text)
                .related(head, "nothing else follows this, so it takes the next statement")
                .help(format!(
                    "if the `{word}` is to do nothing, write `skip` after it; otherwise indent this"
                ))
        })
    }

    /// `open` holds the statements around this one that no brace or `until` separates from it.
    fn statement<'s>(&mut self, statement: &'s Statement, open: &[&'s Statement]) {
        if let StatementKind::Group(body) | StatementKind::Repeat { body, .. } = &statement.kind {
            return self.sequence(body);
        }
        if self.is_ratpas {
            let mut later_arms = arms(statement).into_iter().skip(1);
            let stray = later_arms.find_map(|(head, _)| self.stray_arm(head, statement, open));
            self.warnings.extend(stray.or_else(|| self.swallowed(statement)));
        }
        let open = [open, &[statement]].concat();
        statement.children().into_iter().for_each(|child| self.statement(child, &open));
    }

    fn stray_arm(&self, arm: Span, owner: &Statement, open: &[&Statement]) -> Option<Diagnostic> {
        let indentation = |offset| self.file.indentation(offset).len();
        if !self.file.starts_line(arm.start)
            || indentation(arm.start) >= indentation(owner.span.start)
        {
            return None;
        }
        let word = keyword(owner);
        let seeming = open.iter().rfind(|outer| {
            keyword(outer) == word && indentation(outer.span.start) <= indentation(arm.start)
        })?;
        let text = format!(
            "this `{}` belongs to the nearest `{word}`, not the one it lines up with",
            &self.file.text[self.file.range(arm)]
        );
        let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, arm, text)
            .related(start_of(seeming), "it lines up with this")
            .related(start_of(owner), "it belongs to this");
        Some(
            warning.help(format!(
                "put the inner `{word}` in `{{ }}` to close it, or indent this line"
            )),
        )
    }
}

/// Each statement that a Ratpas statement controls, with the word that leads to it.
fn arms(control: &Statement) -> Vec<(Span, &Statement)> {
    match &control.kind {
        StatementKind::If { arms, otherwise } => {
            let last = otherwise.iter().map(|last| (last.keyword, &last.body));
            arms.iter().map(|arm| (arm.keyword, &arm.body)).chain(last).collect()
        }
        StatementKind::Case { arms, .. } => {
            let head = |start: u32| Span::new(start, start + "case".len() as u32);
            arms.iter().map(|arm| (head(arm.span.start), &arm.body)).collect()
        }
        _ => control.open_end().map(|body| (start_of(control), body)).into_iter().collect(),
    }
}

fn is_group(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Group(_))
}

/// Whether a control statement ends in a statement that nothing closes.
fn ends_open(statement: &Statement) -> bool {
    statement.open_end().is_some_and(|last| !is_group(last))
}

fn ends_in_group(statement: &Statement) -> bool {
    std::iter::successors(Some(statement), |outer| outer.open_end()).any(is_group)
}

fn start_of(statement: &Statement) -> Span {
    Span::new(statement.span.start, statement.span.start + keyword(statement).len() as u32)
}
