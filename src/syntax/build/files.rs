//! Builds a whole file: a program, a module or a Pascal unit.

use pest::iterators::{Pair, Pairs};

use super::{Builder, Built, Parts};
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::ast::{Block, Ident, Implementation, ProgramHeading, Unit};
use crate::syntax::grammar::{Grammar, Kind};
use crate::syntax::left_out::Feature;

impl<R: Grammar> Builder<'_, R> {
    pub(super) fn file(&self, pairs: Pairs<R>) -> Built<Unit> {
        self.report_left_out(pairs.clone());
        let mut parts = Parts { pairs, kinds: &self.kinds };
        parts.next_if(Kind::LeftOut(Feature::Libraries));
        let heading = parts.next_if(Kind::ProgramHeading).map(|pair| self.program_heading(pair));
        let uses = self.uses(&mut parts);
        let root = parts.expect();
        let is_module = matches!(self.kind(&root), Kind::ModuleFile | Kind::Interface);
        let mut block = R::main_block(self, root)?;
        let implementation = self.implementation(&mut block, parts)?;
        Ok(Unit {
            language: R::LANGUAGE,
            heading,
            uses,
            block,
            implementation,
            comments: Vec::new(),
            is_free: R::NOTATION == Notation::Ratpas && self.starts_with_free(),
            is_module,
            repairs: Vec::new(),
        })
    }

    fn starts_with_free(&self) -> bool {
        self.comments.first().is_some_and(|first| {
            self.text[first.clone()].eq_ignore_ascii_case("(*$free*)")
                && self.text[..first.start].trim().is_empty()
        })
    }

    fn program_heading(&self, pair: Pair<R>) -> ProgramHeading {
        let (span, mut parts) = self.open(pair);
        let name = self.ident(parts.expect());
        let parameters = parts.next().map_or(Vec::new(), |names| self.idents(names));
        ProgramHeading { name, parameters, span }
    }

    /// `System.SysUtils` is `SysUtils`, and a unit is sought by its name whatever follows `in`.
    fn uses(&self, parts: &mut Parts<R>) -> Vec<Ident> {
        let items = parts.next_if(Kind::Uses).into_iter().flat_map(|uses| self.parts(uses));
        items
            .filter(|item| self.kind(item) == Kind::Path)
            .map(|path| self.path(path).name)
            .collect()
    }

    /// If an implementation follows, adds its declarations and statements to the interface's block.
    fn implementation(
        &self,
        block: &mut Block,
        mut parts: Parts<R>,
    ) -> Built<Option<Implementation>> {
        let uses = self.uses(&mut parts);
        let Some(pair) = parts.next_if(Kind::Implementation) else { return Ok(None) };
        let finalization =
            self.parts(pair.clone()).find(|part| self.kind(part) == Kind::Finalization);
        let (interface_length, rest) = (block.declarations.len(), self.block(pair)?);
        block.declarations.extend(rest.declarations);
        (block.labels, block.body) = (rest.labels, rest.body);
        block.span = block.span.to(rest.span);
        let finalization = finalization.map(|part| self.statements(self.parts(part).expect()));
        let finalization = finalization.transpose()?.unwrap_or_default();
        Ok(Some(Implementation { interface_length, uses, finalization }))
    }

    pub(super) fn report_left_out(&self, pairs: Pairs<R>) {
        if R::NOTATION != Notation::Fpc {
            return;
        }
        let mut reported: Vec<Feature> = Vec::new();
        for pair in pairs.flatten() {
            if let Kind::LeftOut(feature) = self.kind(&pair)
                && !reported.iter().any(|earlier| earlier.covers(feature))
            {
                self.report(feature.message(self.first_line(&pair)));
                reported.push(feature);
            }
        }
    }

    fn first_line(&self, pair: &Pair<R>) -> Span {
        let start = self.range(pair).start;
        let line = pair.as_str().split(['\n', '{']).next().unwrap_or_default();
        self.span_of(start..start + line.trim_end().len())
    }
}
