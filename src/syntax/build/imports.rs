//! `import` is not reserved, so just before or after the statements `import x` parses as two calls.

use pest::iterators::{Pair, Pairs};

use super::{Builder, Built};
use crate::syntax::Notation;
use crate::syntax::ast::{Block, Declaration, DeclarationKind, Statement, StatementKind};
use crate::syntax::grammar::{Grammar, Kind};

impl<R: Grammar> Builder<'_, R> {
    pub(super) fn declares_import(&self, pairs: &Pairs<R>) -> bool {
        let is_import = |name: Pair<R>| name.as_str().eq_ignore_ascii_case("import");
        let declares_it = |pair: Pair<R>| {
            self.kind(&pair) == Kind::ProcedureHeading && self.parts(pair).any(is_import)
        };
        R::NOTATION == Notation::Ratpas
            && self
                .text
                .as_bytes()
                .windows("import".len())
                .any(|word| word.eq_ignore_ascii_case(b"import"))
            && pairs.clone().flatten().any(declares_it)
    }

    /// The outermost block of a Ratpas file, which may start with imports.
    pub fn block_after_imports(&self, pair: Pair<R>) -> Built<Block> {
        let mut block = self.block(pair)?;
        let before_last = &block.body[..block.body.len().saturating_sub(1)];
        let imports: Vec<_> = before_last.chunks(2).map_while(|calls| self.import(calls)).collect();
        block.body.drain(..2 * imports.len());
        block.declarations.splice(..0, imports);
        Ok(block)
    }

    /// Takes away the imports that end some statements.
    pub(super) fn take_last_imports(&self, body: &mut Vec<Statement>) -> Vec<Declaration> {
        let after_first = body.get(1..).unwrap_or_default();
        let mut imports: Vec<_> =
            after_first.rchunks(2).map_while(|calls| self.import(calls)).collect();
        body.truncate(body.len() - 2 * imports.len());
        imports.reverse();
        imports
    }

    fn import(&self, calls: &[Statement]) -> Option<Declaration> {
        let bare_name = |statement: &Statement| match &statement.kind {
            StatementKind::Call(call) if call.suffixes.is_empty() => Some(call.name),
            _ => None,
        };
        let (word, name) = (bare_name(&calls[0])?, bare_name(calls.get(1)?)?);
        let is_import = R::NOTATION == Notation::Ratpas
            && !self.import_is_a_procedure
            && self.is_named(&word, "import");
        let kind = DeclarationKind::Import { name };
        is_import.then(|| Declaration { kind, span: word.span.to(name.span) })
    }
}
