//! Calls of the library that mean something else in other languages.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::{SymbolId, SymbolKind};
use crate::source::{Language, Span};
use crate::syntax::ast::{Argument, ExprKind};

impl Checker<'_> {
    /// The error for `swap (a, b)`, `append (a, x)` or `readln ('prompt', n)`.
    pub fn foreign_call(
        &self,
        callee: SymbolId,
        arguments: &[Argument],
        span: Span,
    ) -> Option<Diagnostic> {
        let SymbolKind::Builtin(routine) = self.model.symbols[callee].kind else { return None };
        let is_ratpas = self.dialect.language == Language::Ratpas;
        let text = |argument: &Argument| self.text(argument.value.span);
        let miscounted = |text: String| Diagnostic::new(codes::ARGUMENT_COUNT, span, text);

        Some(match (routine, arguments) {
            (Builtin::Swap, [a, b]) => {
                let (a, b) = (text(a), text(b));
                let way = match is_ratpas {
                    true => format!("write `exchange ({a}, {b})`"),
                    false => format!("use a third: `t := {a}; {a} := {b}; {b} := t`"),
                };
                miscounted(format!("`swap` does not exchange two variables; {way}"))
                    .note("`swap` takes one integer, and gives it with its two halves exchanged")
            }
            (Builtin::Append, [array, element]) => {
                let (a, x) = (text(array), text(element));
                let way = match is_ratpas {
                    true => format!("`{a} := {a} + [{x}]`"),
                    false => format!("`setlength({a}, length({a}) + 1); {a}[high({a})] := {x}`"),
                };
                miscounted(format!("`append` only opens a file; to add to an array, write {way}"))
            }
            (Builtin::Read | Builtin::Readln, _) => {
                let is_literal = |given: &&Argument| matches!(given.value.kind, ExprKind::Text(_));
                let prompt = arguments.iter().find(is_literal)?;
                let (name, space) = (routine.name(), if is_ratpas { " " } else { "" });
                let text = format!(
                    "`{name}` shows no prompt; put `write{space}({})` before it",
                    text(prompt)
                );
                Diagnostic::new(codes::BAD_ARGUMENT, prompt.value.span, text)
                    .note(format!("`{name}` takes only the variables to read into"))
            }
            _ => return None,
        })
    }
}
