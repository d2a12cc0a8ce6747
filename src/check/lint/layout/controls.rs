//! Under `(*$free*)`, warns of indentation that suggests another structure than the real one.

use crate::check::discipline::keyword;
use crate::diagnostic::{Diagnostic, codes};
use crate::source::{SourceFile, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{Statement, StatementKind};

pub fn check(syntax: &Syntax, sources: &Sources) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for unit in syntax.units.iter().filter(|unit| unit.is_free) {
        let mut layout = Layout { file: sources.file(unit.block.span), warnings: &mut warnings };
        unit.blocks().into_iter().for_each(|block| layout.sequence(&block.body));
    }
    warnings
}

struct Layout<'a> {
    file: &'a SourceFile,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Layout<'_> {
    fn sequence(&mut self, statements: &[Statement]) {
        for pair in statements.windows(2) {
            let (control, next) = (&pair[0], pair[1].span);
            if ends_open(control)
                && self.file.starts_line(control.span.start)
                && self.file.is_indented_under(next.start, control.span.start)
            {
                let word = keyword(control);
                let text = format!(
                    "this is indented under `{word}`, but `{word}` controls only one statement"
                );
                let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, next, text)
                    .related(start_of(control), format!("this `{word}` has ended before it"))
                    .help("put the statements that belong together in `{ }`, or move this one to the left");
                self.warnings.push(warning);
            }
        }
        statements.iter().for_each(|statement| self.statement(statement, &[]));
    }

    /// `open` holds the statements around this one that no brace or `until` separates from it.
    fn statement<'s>(&mut self, statement: &'s Statement, open: &[&'s Statement]) {
        let arms: Vec<Span> = match &statement.kind {
            StatementKind::Group(body) | StatementKind::Repeat { body, .. } => {
                return self.sequence(body);
            }
            StatementKind::If { arms, otherwise } => arms[1..]
                .iter()
                .map(|arm| arm.keyword)
                .chain(otherwise.iter().map(|last| last.keyword))
                .collect(),
            StatementKind::Case { arms, .. } => arms[1..]
                .iter()
                .map(|arm| Span::new(arm.span.start, arm.span.start + "case".len() as u32))
                .collect(),
            _ => Vec::new(),
        };
        self.warnings.extend(arms.into_iter().find_map(|arm| self.stray_arm(arm, statement, open)));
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

/// Whether a control statement ends in a statement that nothing closes.
fn ends_open(statement: &Statement) -> bool {
    statement.open_end().is_some_and(|last| !matches!(last.kind, StatementKind::Group(_)))
}

fn start_of(statement: &Statement) -> Span {
    Span::new(statement.span.start, statement.span.start + keyword(statement).len() as u32)
}
