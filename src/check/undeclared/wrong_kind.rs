//! Explains a name that is declared, but as another kind of thing than its place needs.

use super::usage::{rest_of_statement, token_before};
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::{SymbolId, SymbolKind};
use crate::source::{Language, Span};

impl Checker<'_> {
    /// The message with its likely cause, or nothing if that has been reported.
    pub fn advise_on_kind(
        &self,
        message: Diagnostic,
        id: SymbolId,
        wanted: &str,
    ) -> Option<Diagnostic> {
        let span = message.primary.span;
        // In Ratpas an operand in the wrong place reads as the call of a procedure.
        let previous = token_before(span, self.sources, self.dialect.language)
            .filter(|_| wanted == "a procedure");
        let is_exponent = |arrow: Span| {
            let last = self.diagnostics.last();
            last.is_some_and(|last| {
                last.code == codes::BAD_SELECTOR && last.primary.span.end == arrow.end
            })
        };
        match previous {
            Some(arrow) if is_exponent(arrow) => None,
            Some(name) if self.takes_arguments(name) => Some(self.bare_argument(name, span)),
            _ => Some(self.add_likely_fix(message, id, wanted)),
        }
    }

    /// Pascal reads `t: integer` among statements as a label and a call. If the label has just been
    /// reported, this puts one message in the place of both.
    pub fn explains_as_declaration(&mut self, symbol: SymbolId, ty: Span) -> bool {
        let previous = |span| token_before(span, self.sources, self.dialect.language);
        let name = previous(ty).filter(|&colon| self.sources.text(colon) == ":").and_then(previous);
        let is_type = matches!(self.model.symbols[symbol].kind, SymbolKind::Type);
        let Some(Diagnostic { primary, .. }) = self.diagnostics.pop_if(|last| {
            is_type && last.code == codes::BAD_LABEL && Some(last.primary.span) == name
        }) else {
            return false;
        };

        let text = format!("`{}` cannot be declared among the statements", self.text(primary.span));
        let error = Diagnostic::new(codes::MISPLACED, primary.span.to(ty), text);
        self.report(
            error.help("declare it under `var`, before the program's or routine's `begin`"),
        );
        self.lose_names_in(primary.span);
        true
    }

    fn takes_arguments(&self, word: Span) -> bool {
        let name = self.syntax.names.find(&self.sources.text(word).to_lowercase());
        name.and_then(|name| self.search(name)).is_some_and(|(found, _)| {
            matches!(self.model.symbols[found.symbol].kind, SymbolKind::Builtin(_))
                || self.model.signature(found.symbol).is_some_and(|found| !found.groups.is_empty())
        })
    }

    /// `writeln x`
    fn bare_argument(&self, routine: Span, first: Span) -> Diagnostic {
        let argument = rest_of_statement(first, self.sources, self.dialect.language);
        let text =
            format!("the arguments of `{}` must stand between parentheses", self.text(routine));
        Diagnostic::new(codes::SYNTAX, argument, text).parenthesize("add them", argument)
    }

    /// Adds the likely fix when a name is of the wrong kind.
    fn add_likely_fix(&self, message: Diagnostic, id: SymbolId, wanted: &str) -> Diagnostic {
        let symbol = &self.model.symbols[id];
        let name = &symbol.spelling;
        let is_ratpas = self.dialect.language == Language::Ratpas;

        match (&symbol.kind, symbol.span) {
            (SymbolKind::Builtin(Builtin::Int), _) if wanted == "a type" => message.help("the type of whole numbers is `integer`"),
            (_, None) if self.dialect.library && wanted == "a variable" => {
                message.help(format!("to have a variable `{name}`, declare it: a name of your own hides the library's"))
            }
            (SymbolKind::Type, Some(_)) if is_ratpas && !wanted.contains("constant") => message
                .help(format!("without `var`, `{name} = ...` declares a type; a variable is `{name} = var ...`")),
            (SymbolKind::Constant(_), Some(_)) if is_ratpas && wanted == "a variable" => message.help(
                format!("`{name} = ...` declares a constant; a variable is `{name} = var` and a type, and `:=` sets it"),
            ),
            (SymbolKind::Variable(_), _) if wanted.contains("constant") => message.note(
                "constants, bounds and case labels are fixed before the program runs, so they cannot depend on a variable",
            ),
            (SymbolKind::Variable(_) | SymbolKind::Field(_), _) if wanted == "a procedure" => {
                message.help(format!("to give it a value, write `{name} := ...`"))
            }
            (SymbolKind::Routine(_) | SymbolKind::Builtin(_), _) if wanted == "a procedure" => {
                let message = message.help("a function's result must be used: assign it to a variable, or write it");
                if self.dialect.library { message } else { message.note("dropping it is an extension, outside ISO 7185") }
            }
            (SymbolKind::Routine(_), _) if wanted == "a value" || wanted == "a variable" => {
                message.help("only a function has a result; its heading ends with `:` and a type")
            }
            (SymbolKind::Builtin(_), _) if wanted == "a value" && self.sources.file(message.primary.span).starts_line(message.primary.span.start) => {
                message.help("the line above may be unfinished: a line end does not end a statement")
            }
            (SymbolKind::Import(_), _) => message.help(format!("name one of its exports, as in `{name}.x`")),
            _ => message,
        }
    }
}
