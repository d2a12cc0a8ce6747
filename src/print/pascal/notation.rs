//! How names, constants and types are written in the Pascal.

use rustc_hash::FxHashMap;

use super::names::{NameStyle, Spellings};
use crate::analysis::Mentions;
use crate::model::Model;
use crate::print::Notation;
use crate::source::{Language, Sources};
use crate::syntax::ast::{Block, Ident, Statement, StatementKind, TypeExpr};
use crate::translate::to_pascal::Rewritten;
use crate::translate::{Context, Target};

/// The label that `abort` jumps to. Ratpas has no other.
pub const END_LABEL: &str = "9999";

pub(super) struct Pascal<'a> {
    pub cx: &'a Context<'a>,
    pub model: &'a Model,
    pub tree: &'a Rewritten,
    pub spellings: Spellings,
    /// The names given to types that Pascal wants named, by the address of their node.
    pub type_names: FxHashMap<*const TypeExpr, String>,
    pub mentions: Mentions,
    /// The name of the empty procedure, if the program has `skip`.
    pub skip: Option<String>,
    pub has_abort: bool,
}

impl<'a> Pascal<'a> {
    pub fn new(cx: &'a Context<'a>, tree: &'a Rewritten, style: NameStyle) -> Pascal<'a> {
        let blocks = tree.blocks.iter().flat_map(Block::all_blocks);
        let (mut has_skip, mut has_abort) = (false, false);
        for statement in blocks.flat_map(|block| &block.body).flat_map(Statement::all_statements) {
            has_skip |= matches!(statement.kind, StatementKind::Skip);
            has_abort |= matches!(statement.kind, StatementKind::Abort);
        }

        let mut spellings = match cx.is_fpc() {
            true => Spellings::as_written(cx.model, cx.sources, style),
            false => Spellings::choose(cx, style, tree.target),
        };
        Pascal {
            cx,
            model: cx.model,
            tree,
            skip: has_skip.then(|| spellings.invent("skip")),
            spellings,
            type_names: FxHashMap::default(),
            mentions: Mentions::find(cx.model),
            has_abort,
        }
    }
}

impl Notation for Pascal<'_> {
    const LANGUAGE: Language = Language::Pascal;

    fn spell<'s>(&'s self, ident: &Ident, sources: &'s Sources) -> Option<&'s str> {
        let written = || self.is_verbatim().then(|| sources.text(ident.span));
        self.spellings.of_name(self.cx, ident).or_else(written)
    }

    fn is_verbatim(&self) -> bool {
        self.cx.is_fpc()
    }

    fn has_character_codes(&self) -> bool {
        self.tree.target == Target::Fpc
    }

    fn type_name(&self, ty: &TypeExpr) -> Option<&str> {
        self.type_names.get(&std::ptr::from_ref(ty)).map(String::as_str)
    }
}
