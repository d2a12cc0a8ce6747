//! Explains a name that is declared twice, or after a use of it.

use super::{EarlyMeaning, EarlyUse};
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{ScopeKind, Symbol, SymbolId, SymbolKind};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn duplicate(&mut self, earlier: SymbolId, later: SymbolId, span: Span) {
        let first = &self.model.symbols[earlier];
        let second = &self.model.symbols[later];
        let text = format!("`{}` is declared twice in one scope", second.spelling);
        let mut diagnostic =
            Diagnostic::new(codes::DUPLICATE, span, text).label("declared again here");
        if let Some(first_span) = first.span {
            diagnostic = diagnostic.related(first_span, "first declared here");
        }
        if first.spelling != second.spelling {
            diagnostic = diagnostic.note("capital and small letters make no difference in a name");
        }
        let is_parameter = |s: &Symbol| self.model.scopes[s.scope].kind == ScopeKind::Parameters;
        if is_parameter(first) && !is_parameter(second) {
            diagnostic = diagnostic.note("a routine's parameters and its locals share one scope");
        }
        self.report(diagnostic.help("give one of them another name"));
        // Uses could mean either, so checking them against the first would only add noise.
        self.unknown.ambiguous.insert(earlier);
    }

    pub(super) fn used_early(&mut self, early: EarlyUse, symbol: SymbolId, declared_at: Span) {
        let Symbol { spelling: name, declaration, .. } = &self.model.symbols[symbol];
        let is_its_own_part =
            declaration.contains(early.span) && declared_at.start < early.span.start;
        let text = if is_its_own_part {
            format!("`{name}` is used in its own declaration")
        } else {
            let line = self.sources.line(declared_at);
            format!("`{name}` is used before its declaration on line {line}")
        };
        let mut diagnostic = Diagnostic::new(codes::USED_BEFORE_DECLARATION, early.span, text)
            .label("used here")
            .related(declared_at, format!("`{name}` is declared here"));

        let help = match self.model.symbols[symbol].kind {
            SymbolKind::Type if is_its_own_part => {
                "a type can contain itself only through a pointer"
            }
            SymbolKind::Routine(_) => {
                "move the declaration up, or announce it earlier with `forward`"
            }
            _ => "move the declaration above its first use",
        };

        match early.meaning {
            EarlyMeaning::Reported(position) => self.diagnostics[position] = diagnostic.help(help),
            EarlyMeaning::Outer(outer) => {
                if let Some(outer) = self.model.symbols[outer].span {
                    diagnostic =
                        diagnostic.related(outer, format!("this outer `{name}` is hidden"));
                }
                let rule = "a name has one meaning in the whole of a block, record or parameter \
                            list, so the later declaration hides the outer one here too";
                self.report(diagnostic.note(rule).help("give the inner one another name"));
            }
        }
    }
}
