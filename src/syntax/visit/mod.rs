//! Walks over the syntax tree: `Visitor` reads it, `VisitorMut` changes it, and the iterators here
//! list the nodes of one kind. All are built on `walk.rs`, the one file that takes nodes apart.

// `walk.rs` is compiled twice, once for each kind of reference, and neither user needs all of it.
#![allow(clippy::duplicate_mod)]

#[path = "."]
mod reading {
    type Ref<'a, T> = &'a T;
    fn after_sequence(_: &[super::Statement]) {}
    #[allow(dead_code)]
    pub mod walk;
}

#[path = "."]
mod changing {
    type Ref<'a, T> = &'a mut T;
    use super::splice as after_sequence;
    #[allow(dead_code)]
    pub mod walk;
}

pub use changing::walk::{self as walk_mut, Visitor as VisitorMut};
pub use reading::walk::{self, TypePart, Visitor};

use super::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Ident, Routine, RoutineBody,
    Statement, StatementKind, TypeExpr, Unit,
};
use crate::source::NOWHERE;

/// Opens the groups that rewrites have put into a sequence.
pub fn splice(statements: &mut Vec<Statement>) {
    let opened = std::mem::take(statements).into_iter().flat_map(|inner| match inner.kind {
        StatementKind::Group(statements) if inner.span == NOWHERE => statements,
        _ => vec![inner],
    });
    *statements = opened.collect();
}

/// Some nodes and all those inside them, each before its children.
fn pre_order<'a, T>(
    roots: impl DoubleEndedIterator<Item = &'a T>,
    children: fn(&'a T) -> Vec<&'a T>,
) -> impl Iterator<Item = &'a T> {
    let mut pending = Vec::from_iter(roots.rev());
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(children(node).into_iter().rev());
        Some(node)
    })
}

impl Unit {
    /// The names that the file imports, at any depth.
    pub fn imports(&self) -> impl Iterator<Item = Ident> {
        self.block.all_declarations().filter_map(|declaration| match declaration.kind {
            DeclarationKind::Import { name } => Some(name),
            _ => None,
        })
    }

    /// The names that stand for other files: those that the file imports or uses.
    pub fn named_files(&self) -> Vec<Ident> {
        self.imports().chain(self.used_units().copied()).collect()
    }

    /// The units that the file uses, those of an implementation last.
    pub fn used_units(&self) -> impl Iterator<Item = &Ident> {
        self.uses.iter().chain(self.implementation.iter().flat_map(|part| &part.uses))
    }
}

impl Block {
    /// The declarations at any depth, in source order.
    pub fn all_declarations(&self) -> impl Iterator<Item = &Declaration> {
        pre_order(self.declarations.iter(), |declaration| match &declaration.kind {
            DeclarationKind::Module(module) => module.declarations.iter().collect(),
            _ => declaration.block().into_iter().flat_map(|block| &block.declarations).collect(),
        })
    }

    /// This block, and that of every routine inside it.
    pub fn all_blocks(&self) -> impl Iterator<Item = &Block> {
        [self].into_iter().chain(self.all_declarations().filter_map(Declaration::block))
    }
}

impl Declaration {
    pub fn routine(&self) -> Option<&Routine> {
        if let DeclarationKind::Routine(routine) = &self.kind { Some(routine) } else { None }
    }

    fn block(&self) -> Option<&Block> {
        if let RoutineBody::Block(block) = &self.routine()?.body { Some(block) } else { None }
    }

    /// The outermost types written in the declaration, a routine's heading included.
    pub fn types(&self) -> Vec<&TypeExpr> {
        types_among(walk::declaration_parts(self))
    }

    /// The declaration's types, with all the types inside them.
    pub fn all_types(&self) -> impl Iterator<Item = &TypeExpr> {
        self.types().into_iter().flat_map(TypeExpr::all_types)
    }
}

pub fn types_among(parts: Vec<TypePart<'_>>) -> Vec<&TypeExpr> {
    let as_type = |part| if let TypePart::Type(ty) = part { Some(ty) } else { None };
    parts.into_iter().filter_map(as_type).collect()
}

impl TypeExpr {
    /// This type and every type inside it, outermost first.
    pub fn all_types(&self) -> impl Iterator<Item = &TypeExpr> {
        pre_order([self].into_iter(), |ty| types_among(walk::type_parts(ty)))
    }

    /// The fields that this type declares itself, if it is a record.
    pub fn field_names(&self) -> impl Iterator<Item = &Ident> {
        let as_field = |part| if let TypePart::Field(name) = part { Some(name) } else { None };
        walk::type_parts(self).into_iter().filter_map(as_field)
    }
}

impl Statement {
    /// This statement and every statement inside it, in source order.
    pub fn all_statements(&self) -> impl Iterator<Item = &Statement> {
        pre_order([self].into_iter(), Statement::children)
    }

    /// The statements directly inside this one, in source order.
    pub fn children(&self) -> Vec<&Statement> {
        walk::children(self)
    }
}

impl Expr {
    /// The designators at any depth, each before those in its own indices and arguments.
    pub fn all_designators(&self) -> impl Iterator<Item = &Designator> {
        pre_order([self].into_iter(), walk::operands).filter_map(|inner| match &inner.kind {
            ExprKind::Designator(designator) | ExprKind::Address(designator) => Some(designator),
            _ => None,
        })
    }
}
