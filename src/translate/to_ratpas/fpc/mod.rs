//! Rewrites a program that has Free Pascal's meaning so that Ratpas gives it the same.
//! Begin with `adapt`, which lists the passes in order.

mod letters;
mod literals;
mod loops;
mod numbers;
mod open_arrays;
mod precision;
mod procedural;
mod routines;
mod statements;
mod strings;
mod text;
mod types;
mod unsupported;
mod variables;

use crate::analysis::Usage;
use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;
use crate::syntax::ast::Block;
use crate::syntax::visit::VisitorMut;
use crate::translate::signs::Signs;
use crate::translate::{Context, Helpers, constants};

/// The passes that ask for types come before those that add variables, which have none.
pub fn adapt(cx: &mut Context, main: &mut Block) {
    let usage = &Usage::find(cx.model);
    cx.helpers = Helpers::new(include_str!("helpers.txt"));
    procedural::spell_out_types(cx, main);
    unsupported::report(cx, usage, main);
    if !cx.messages.is_empty() {
        return;
    }
    precision::report(cx, main);
    constants::fold(cx, std::slice::from_mut(main), constants::Keep::Arithmetic);
    statements::Statements(cx).block(main);
    letters::adapt(cx, main);
    cx.signs = Signs::find(cx, std::slice::from_ref(main));
    strings::Strings::new(cx).block(main);
    let opening = text::adapt(cx, main);
    numbers::Numbers::new(cx).block(main);
    loops::Loops::new(cx, usage).block(main);
    open_arrays::adapt(cx, usage, main);
    variables::adapt(cx, usage, main);
    routines::adapt(cx, usage, main);
    types::adapt(cx, main);
    literals::adapt(cx, main);
    procedural::Addresses(cx).block(main);
    main.body.splice(..0, opening);
}

impl Context<'_> {
    /// Reports something that Ratpas has no form for.
    fn lacks(&mut self, span: Span, what: &str, help: &str) {
        let diagnostic =
            Diagnostic::new(codes::NOT_CONVERTIBLE, span, format!("Ratpas has no {what}"));
        self.messages.push(diagnostic.help(format!("{help}, and convert again")));
    }
}
