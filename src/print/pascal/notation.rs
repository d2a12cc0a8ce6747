//! How names, constants and types are written in the Pascal.

use rustc_hash::FxHashMap;

use super::Target;
use super::names::{NameStyle, Spellings};
use crate::model::{Mentions, Model, Value};
use crate::print::Notation;
use crate::print::rewrite::Draft;
use crate::source::{Language, Sources};
use crate::syntax::ast::{
    Block, DeclarationKind, Expr, ExprKind, Ident, RoutineBody, Statement, StatementKind, TypeExpr,
};
use crate::syntax::visit::walk_declarations;

/// The label that `abort` jumps to. Ratpas has no other.
pub const END_LABEL: &str = "9999";

pub struct Pascal<'a> {
    pub draft: &'a Draft<'a>,
    pub model: &'a Model,
    pub target: Target,
    /// Whether arithmetic on constants is printed as its value.
    pub folds: bool,
    pub spellings: Spellings,
    /// The names given to types that Pascal wants named, by the address of their node.
    pub type_names: FxHashMap<*const TypeExpr, String>,
    pub mentions: Mentions,
    /// The name of the empty procedure, if the program has `skip`.
    pub skip: Option<String>,
    pub has_abort: bool,
}

impl<'a> Pascal<'a> {
    pub fn new(
        draft: &'a Draft<'a>,
        blocks: &[Block],
        target: Target,
        style: NameStyle,
    ) -> Pascal<'a> {
        let mut statements: Vec<&Statement> = blocks.iter().flat_map(|block| &block.body).collect();
        for block in blocks {
            walk_declarations(&block.declarations, &mut |declaration| {
                if let DeclarationKind::Routine(routine) = &declaration.kind
                    && let RoutineBody::Block(block) = &routine.body
                {
                    statements.extend(&block.body);
                }
            });
        }
        let (mut has_skip, mut has_abort) = (false, false);
        while let Some(statement) = statements.pop() {
            has_skip |= matches!(statement.kind, StatementKind::Skip);
            has_abort |= matches!(statement.kind, StatementKind::Abort);
            statements.extend(statement.children());
        }
        let mut spellings = Spellings::choose(draft, style, target);
        Pascal {
            draft,
            model: draft.model,
            target,
            folds: !draft.is_everyday(),
            skip: has_skip.then(|| spellings.invent("skip")),
            spellings,
            type_names: FxHashMap::default(),
            mentions: Mentions::find(draft.model),
            has_abort,
        }
    }
}

impl Notation for Pascal<'_> {
    const LANGUAGE: Language = Language::Pascal;

    fn spell<'s>(&'s self, ident: &Ident, _: &'s Sources) -> Option<&'s str> {
        self.spellings.of_name(self.draft, ident)
    }

    fn is_verbatim(&self) -> bool {
        self.draft.is_everyday()
    }

    fn has_character_codes(&self) -> bool {
        self.target == Target::Fpc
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
