//! Rewrites some statements of a body as a new procedure, keeping the user's own text.

use rustc_hash::FxHashSet;

use crate::diagnostic::Edit;
use crate::model::{Model, SymbolId};
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Block, Declaration, DeclarationKind, Ident, Statement};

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
            Edit { span: Span::point(at), replacement: procedure },
        ];
        edits.extend(
            locals.removed.into_iter().map(|span| Edit { span, replacement: String::new() }),
        );
        edits.sort_by_key(|edit| edit.span);
        edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start).then_some(edits)
    }

    fn locals(&self) -> Option<Locals> {
        let statements = self.statements.iter().flat_map(|statement| statement.all_statements());
        let loops = Vec::from_iter(statements.filter_map(Statement::loop_variable_and_body));
        let mut variables = Vec::new();
        for variable in loops.iter().filter_map(|(name, _)| self.model.binding(name)) {
            variables.extend(Some(variable).filter(|variable| !variables.contains(variable)));
        }

        let (mut routines, stays) = self.other_users(&variables)?;
        if stays.iter().any(|&variable| self.may_need_old_value(variable, &loops, &routines)) {
            return None;
        }

        let mut locals = Locals::default();
        let mut found = 0;
        for declaration in &self.block.declarations {
            let DeclarationKind::Variables { names, ty } = &declaration.kind else { continue };
            let symbols = || names.iter().filter_map(|name| self.model.binding(name));
            let copied: Vec<SymbolId> =
                symbols().filter(|symbol| variables.contains(symbol)).collect();
            if copied.is_empty() || matches!(ty.kind, ast::TypeExprKind::Enumeration(_)) {
                continue;
            }
            found += copied.len();
            let copied: Vec<&str> =
                copied.iter().map(|&symbol| self.model.spelling(symbol)).collect();
            locals.declarations.push(format!(
                "{} = var {}",
                copied.join(", "),
                self.sources.text(ty.span)
            ));
            let goes = |symbol: SymbolId| variables.contains(&symbol) && !stays.contains(&symbol);
            locals
                .removed
                .extend(self.without_names(declaration, &symbols().map(goes).collect::<Vec<_>>()));
        }

        routines.sort_by_key(|routine| routine.span);
        locals
            .declarations
            .extend(routines.iter().map(|routine| self.without_margin(routine.span)));
        locals.removed.extend(routines.iter().map(|routine| self.with_space_before(routine.span)));
        (found == variables.len()).then_some(locals)
    }

    /// The routines that must move with some variables, and the variables that the old body still uses.
    fn other_users(
        &self,
        variables: &[SymbolId],
    ) -> Option<(Vec<&Declaration>, FxHashSet<SymbolId>)> {
        let (mut routines, mut stays): (Vec<&Declaration>, FxHashSet<_>) = Default::default();
        let mut moving = variables.to_vec();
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
        Some((routines, stays))
    }

    /// Whether the extracted part uses a variable, or a routine that may, outside that variable's loops.
    fn may_need_old_value(
        &self,
        variable: SymbolId,
        loops: &[(&Ident, &Statement)],
        routines: &[&Declaration],
    ) -> bool {
        let is_in_loop = |span: Span| {
            let mut own =
                loops.iter().filter(|(name, _)| self.model.binding(name) == Some(variable));
            own.any(|(name, body)| name.span == span || body.span.contains(span))
        };
        let is_moved = |symbol: SymbolId| {
            routines.iter().any(|moved| moved.span == self.model.symbols[symbol].declaration)
        };
        let mut uses = self.model.uses.iter().filter(|used| self.replaced.contains(used.span));
        uses.any(|used| {
            (used.symbol == variable || is_moved(used.symbol)) && !is_in_loop(used.span)
        })
    }

    /// The text to take out of a declaration so that the marked names go, with their commas.
    fn without_names(&self, declaration: &Declaration, goes: &[bool]) -> Vec<Span> {
        let names = declaration.names();
        let Some(last_kept) = goes.iter().rposition(|&goes| !goes) else {
            return vec![self.with_space_before(declaration.span)];
        };
        let removed = (0..names.len()).filter(|&at| goes[at]).map(|at| match at < last_kept {
            true => Span::new(names[at].span.start, names[at + 1].span.start),
            false => Span::new(names[at - 1].span.end, names[at].span.end),
        });
        removed.collect()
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
