//! Rewrites some statements of a body as a new procedure, keeping the user's own text.

use rustc_hash::FxHashSet;

use crate::diagnostic::Edit;
use crate::model::{Model, SymbolId};
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Block, Declaration, DeclarationKind, Statement, StatementKind};

const INDENT: &str = "   ";

pub struct Extraction<'a> {
    pub block: &'a Block,
    /// The text that the call replaces.
    pub replaced: Span,
    /// The body of the new procedure.
    pub statements: Vec<&'a Statement>,
    pub model: &'a Model,
    pub sources: &'a Sources,
}

/// What must be declared inside the new procedure, because a loop's variable is local to it.
#[derive(Default)]
struct Locals {
    declarations: Vec<String>,
    /// The text to take out of the old block.
    removed: Vec<Span>,
}

impl Extraction<'_> {
    /// The edits, unless the program's meaning would change.
    pub fn edits(&self, name: &str) -> Option<Vec<Edit>> {
        let (first, last) = (self.block.body.first()?.span, self.block.body.last()?.span);
        let file = self.sources.file(first);
        let margin = file.indentation(first.start);
        let body = self.statements.first()?.span.to(self.statements.last()?.span);
        let locals = self.locals()?;
        let parts = [self.without_margin(body)].into_iter().chain(locals.declarations);
        let indented = parts
            .collect::<Vec<_>>()
            .join("\n\n")
            .lines()
            .map(|line| match line {
                "" => "\n".to_owned(),
                line => format!("{margin}{INDENT}{line}\n"),
            })
            .collect::<String>();
        let procedure = format!("\n\n{margin}{name} =\n{margin}{{\n{indented}{margin}}}");

        // A comment after the last statement stays on that statement's line.
        let line_end = file.span(file.line_range(file.line(last.end))).end;
        let rest = self.sources.text(Span::new(last.end, line_end)).trim();
        let is_comment = rest.starts_with("//")
            || (rest.starts_with("(*") && rest.find("*)") == Some(rest.len() - 2));
        let at = if is_comment { line_end } else { last.end };
        let mut edits = vec![
            Edit { span: self.replaced, replacement: name.to_owned() },
            Edit { span: Span::new(at, at), replacement: procedure },
        ];
        edits.extend(
            locals.removed.into_iter().map(|span| Edit { span, replacement: String::new() }),
        );
        edits.sort_by_key(|edit| edit.span);
        edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start).then_some(edits)
    }

    fn locals(&self) -> Option<Locals> {
        let mut variables = Vec::new();
        self.statements.iter().for_each(|statement| self.loop_variables(statement, &mut variables));
        let mut locals = Locals::default();
        let mut routines: Vec<&Declaration> = Vec::new();
        let mut moving = variables.clone();
        let mut stays = FxHashSet::default();
        while let Some(symbol) = moving.pop() {
            let uses = self.model.uses.iter().filter(|used| used.symbol == symbol);
            for used in uses.filter(|used| !self.replaced.contains(used.span)) {
                match self.block.declarations.iter().find(|d| d.span.contains(used.span)) {
                    Some(user) if routines.iter().any(|moved| moved.span == user.span) => {}
                    Some(user @ Declaration { kind: DeclarationKind::Routine(routine), .. }) => {
                        routines.push(user);
                        moving.push(self.model.binding(&routine.heading.name)?);
                    }
                    None if variables.contains(&symbol) => drop(stays.insert(symbol)),
                    _ => return None,
                }
            }
        }
        for &variable in &variables {
            let (declaration, names, ty) =
                self.block.declarations.iter().find_map(|d| match &d.kind {
                    DeclarationKind::Variables { names, ty }
                        if d.span == self.model.symbols[variable].declaration =>
                    {
                        Some((d, names, ty))
                    }
                    _ => None,
                })?;
            if matches!(ty.kind, ast::TypeKind::Enumeration(_)) {
                return None;
            }
            locals.declarations.push(format!(
                "{} = var {}",
                self.model.spelling(variable),
                self.sources.text(ty.span)
            ));
            let at = names.iter().position(|name| self.model.binding(name) == Some(variable))?;
            locals.removed.extend(match (names.get(at + 1), at) {
                _ if stays.contains(&variable) => None,
                (Some(next), _) => Some(Span::new(names[at].span.start, next.span.start)),
                (None, 0) => Some(self.with_space_before(declaration.span)),
                (None, _) => Some(Span::new(names[at - 1].span.end, names[at].span.end)),
            });
        }
        routines.sort_by_key(|routine| routine.span);
        locals
            .declarations
            .extend(routines.iter().map(|routine| self.without_margin(routine.span)));
        locals.removed.extend(routines.iter().map(|routine| self.with_space_before(routine.span)));
        Some(locals)
    }

    fn loop_variables(&self, statement: &Statement, variables: &mut Vec<SymbolId>) {
        if let StatementKind::For(for_loop) = &statement.kind {
            let variable = self.model.binding(&for_loop.variable);
            variables.extend(variable.filter(|variable| !variables.contains(variable)));
        }
        statement.children().into_iter().for_each(|child| self.loop_variables(child, variables));
    }

    /// The text of a span, with the indentation of its first line taken from the others.
    fn without_margin(&self, span: Span) -> String {
        let margin = self.sources.file(span).indentation(span.start);
        self.sources.text(span).replace(&format!("\n{margin}"), "\n")
    }

    fn with_space_before(&self, span: Span) -> Span {
        let file = self.sources.file(span);
        let range = file.range(span);
        file.span(file.text[..range.start].trim_end().len()..range.end)
    }
}
