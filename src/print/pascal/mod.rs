//! Translates a checked program to one file of ISO 7185 Pascal.
//! `plan` puts each block's declarations in Pascal's order, `hoist` names the types that need a
//! name, and `names` spells every symbol.

mod blocks;
mod hoist;
mod names;
mod plan;
mod statements;

use rustc_hash::FxHashMap;

use super::comments::Comments;
use super::*;
use crate::model::{Mentions, Model, SymbolId, Value};
use crate::syntax::Syntax;
pub use names::NameStyle;
use names::Spellings;

const INDENT: usize = 2;
/// The label that `abort` jumps to. Ratpas has no other.
const END_LABEL: &str = "9999";

struct Pascal<'a> {
    model: &'a Model,
    source_language: Language,
    /// Whether arithmetic on constants is printed as its value.
    folds: bool,
    spellings: Spellings,
    /// The names given to types that ISO wants named, by the address of their node.
    type_names: FxHashMap<*const TypeExpr, String>,
    mentions: Mentions,
    /// The name of the empty procedure, if the program has `skip`.
    skip: Option<String>,
}

impl Dialect for Pascal<'_> {
    const LANGUAGE: Language = Language::Pascal;

    fn spell<'s>(&'s self, ident: &Ident, _: &'s Sources) -> Option<&'s str> {
        self.spellings.of(self.model.binding(ident)?)
    }

    fn folded(&self, expr: &Expr) -> Option<String> {
        if !self.folds || !matches!(expr.kind, ExprKind::Unary(..) | ExprKind::Chain(..)) {
            return None;
        }
        match self.model.folded.get(&expr.span)? {
            Value::Ordinal(value) => Some(value.to_string()),
            Value::Real(value) => Some(format!("{value:?}")),
            _ => None,
        }
    }

    fn type_name(&self, ty: &TypeExpr) -> Option<&str> {
        self.type_names.get(&std::ptr::from_ref(ty)).map(String::as_str)
    }
}

/// Prints a program that has no errors. Its heading also lists `files`.
pub fn translate(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    style: NameStyle,
    files: &[SymbolId],
) -> Printed {
    let main = &syntax.units[0];
    let (mut has_skip, mut has_abort) = (false, false);
    let mut statements: Vec<&Statement> =
        syntax.units.iter().flat_map(Unit::blocks).flat_map(|block| &block.body).collect();
    while let Some(statement) = statements.pop() {
        has_skip |= matches!(statement.kind, StatementKind::Skip);
        has_abort |= matches!(statement.kind, StatementKind::Abort);
        statements.extend(statement.children());
    }
    let mut spellings = Spellings::choose(model, style);
    let skip = has_skip.then(|| spellings.invent("skip"));
    let dialect = Pascal {
        model,
        source_language: main.language,
        folds: true,
        spellings,
        type_names: FxHashMap::default(),
        mentions: Mentions::find(model),
        skip,
    };
    // The comment that asks for free composition means nothing in Pascal.
    let comments = syntax.units.iter().flat_map(|unit| &unit.comments[usize::from(unit.is_free)..]);
    let comments = Comments::new(sources, comments.copied().collect(), Some(Language::Pascal));
    let mut printer = Printer { sources, dialect, page: Page::new(sources, comments, INDENT) };
    printer.program_heading(main, files);
    if has_abort {
        printer.page.blank_line();
        printer.page.opening_line("label");
        printer.indented(|printer| printer.page.plain_line(&format!("{END_LABEL};")));
    }
    printer.main_block(syntax, has_abort);
    printer.page.finish()
}

impl Printer<'_, Pascal<'_>> {
    fn program_heading(&mut self, main: &Unit, files: &[SymbolId]) {
        let model = self.dialect.model;
        let (wanted, span) = match &main.heading {
            Some(heading) => (self.sources.text(heading.name.span).into(), heading.span),
            None => {
                let path = &self.sources.file(main.block.span).path;
                (
                    path.file_stem().unwrap_or_default().to_string_lossy(),
                    point(main.block.span.start),
                )
            }
        };
        let name = self.dialect.spellings.program_name(&wanted);
        let listed = main
            .heading
            .iter()
            .flat_map(|heading| &heading.parameters)
            .filter_map(|name| model.binding(name));
        let mut parameters = vec![SymbolId::INPUT, SymbolId::OUTPUT];
        for file in listed.chain(files.iter().copied()) {
            if !parameters.contains(&file) {
                parameters.push(file);
            }
        }
        // What stands before the first statement describes the whole program.
        self.page.begin(span.start);
        self.text(&format!("program {name}("));
        self.list(
            &parameters,
            ",",
            |_| span,
            |printer, &file| {
                printer.page.text(printer.dialect.spellings.of(file).unwrap_or_default())
            },
        );
        self.text(");");
        self.page.end(span.end);
    }
}
