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
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Heading, Ident, Routine,
    RoutineBody, Statement, StatementKind, TypeExpr, Unit,
};
use crate::source::NOWHERE;

/// Opens the groups that rewrites have put into a sequence.
pub fn splice(statements: &mut Vec<Statement>) {
    if statements.iter().all(|inner| inner.span != NOWHERE) {
        return;
    }
    for inner in std::mem::take(statements) {
        match inner.kind {
            StatementKind::Group(opened) if inner.span == NOWHERE => statements.extend(opened),
            _ => statements.push(inner),
        }
    }
}

/// Some nodes and all those inside them, each before its children.
fn pre_order<'a, T: 'a>(
    roots: impl DoubleEndedIterator<Item = &'a T>,
    for_each_child: impl Fn(&'a T, &mut dyn FnMut(&'a T)),
) -> impl Iterator<Item = &'a T> {
    let mut pending = Vec::from_iter(roots.rev());
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        let first_child = pending.len();
        for_each_child(node, &mut |child| pending.push(child));
        pending[first_child..].reverse();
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
        pre_order(self.declarations.iter(), |declaration, visit| match &declaration.kind {
            DeclarationKind::Module(module) => module.declarations.iter().for_each(visit),
            _ => declaration
                .block()
                .into_iter()
                .flat_map(|block| &block.declarations)
                .for_each(visit),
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
        walk::listed(|visit| walk::for_each_declaration_part(self, &mut only_types(visit)))
    }

    /// The declaration's types, with all the types inside them.
    pub fn all_types(&self) -> impl Iterator<Item = &TypeExpr> {
        types_within(self.types())
    }
}

impl Heading {
    /// The outermost types of the parameters and the result.
    pub fn types(&self) -> Vec<&TypeExpr> {
        walk::listed(|visit| walk::for_each_heading_part(self, &mut only_types(visit)))
    }
}

fn only_types<'a>(mut visit: impl FnMut(&'a TypeExpr)) -> impl FnMut(TypePart<'a>) {
    move |part| {
        if let TypePart::Type(ty) = part {
            visit(ty)
        }
    }
}

fn types_within(roots: Vec<&TypeExpr>) -> impl Iterator<Item = &TypeExpr> {
    pre_order(roots.into_iter(), |ty, visit| walk::for_each_type_part(ty, &mut only_types(visit)))
}

impl TypeExpr {
    /// This type and every type inside it, outermost first.
    pub fn all_types(&self) -> impl Iterator<Item = &TypeExpr> {
        types_within(vec![self])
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
        pre_order([self].into_iter(), |node, visit| walk::for_each_child(node, visit))
    }

    /// The statements directly inside this one, in source order.
    pub fn children(&self) -> Vec<&Statement> {
        walk::children(self)
    }
}

impl Expr {
    /// The designators at any depth, each before those in its own indices and arguments.
    pub fn all_designators(&self) -> impl Iterator<Item = &Designator> {
        let all = pre_order([self].into_iter(), |node, visit| walk::for_each_operand(node, visit));
        all.filter_map(|inner| match &inner.kind {
            ExprKind::Designator(designator) | ExprKind::Address(designator) => Some(designator),
            _ => None,
        })
    }
}
