//! Rewrites a program that has Free Pascal's meaning so that Ratpas gives it the same.

mod literals;
mod loops;
mod numbers;
mod open_arrays;
mod routines;
mod statements;
mod text;
mod types;
mod unsupported;
mod variables;

use crate::analysis::definite_assignment::Usage;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::SymbolKind;
use crate::source::Span;
use crate::syntax::Syntax;
use crate::syntax::ast::Block;
use crate::syntax::visit::VisitorMut;
use crate::translate::signs::Signs;
use crate::translate::{Context, Helpers, constants};

/// What the passes share.
struct Converter<'c, 'a> {
    cx: &'c mut Context<'a>,
    helpers: &'c mut Helpers,
    syntax: &'c Syntax,
    signs: Signs,
    usage: Usage,
}

pub fn helpers() -> Helpers {
    Helpers::new(include_str!("helpers.txt"))
}

/// The passes that ask for types come before those that add variables, which have none.
pub fn adapt(cx: &mut Context, helpers: &mut Helpers, syntax: &Syntax, main: &mut Block) {
    let usage = Usage::find(cx.model);
    let shared = &mut Converter { cx, helpers, syntax, signs: Signs::default(), usage };
    unsupported::report(shared, main);
    if !shared.cx.messages.is_empty() {
        return;
    }
    constants::fold(shared.cx, std::slice::from_mut(main), constants::Keep::Arithmetic);
    statements::Statements(shared).block(main);
    shared.signs = Signs::find(shared.cx, std::slice::from_mut(main));
    text::Text::new(shared).block(main);
    numbers::Numbers::new(shared).block(main);
    loops::Loops::new(shared).block(main);
    open_arrays::adapt(shared, main);
    variables::adapt(shared, main);
    routines::adapt(shared, main);
    types::adapt(shared, main);
    literals::Literals(shared.cx).block(main);
}

impl Converter<'_, '_> {
    /// Whether the program calls a predeclared routine anywhere.
    fn calls(&self, builtin: Builtin) -> bool {
        let model = self.cx.model;
        model.uses.iter().any(|used| matches!(model.symbols[used.symbol].kind, SymbolKind::Builtin(b) if b == builtin))
    }

    fn refuse(&mut self, span: Span, what: &str, help: &str) {
        let diagnostic =
            Diagnostic::new(codes::NOT_CONVERTIBLE, span, format!("Ratpas has no {what}"));
        self.cx.messages.push(diagnostic.help(format!("{help}, and convert again")));
    }
}
