//! Walks over a tree that is being rewritten.

use super::build::splice;
use crate::syntax::ast::{
    Argument, Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, FieldList, Heading,
    ParameterGroup, Routine, RoutineBody, Statement, StatementKind, Suffix, SuffixKind, TypeExpr,
    TypeExprKind,
};

/// One pass over the tree. Each method goes on inwards by calling the function of its own name.
pub trait Pass: Sized {
    fn block(&mut self, node: &mut Block) {
        block(self, node);
    }

    fn declaration(&mut self, node: &mut Declaration) {
        declaration(self, node);
    }

    fn routine(&mut self, node: &mut Routine) {
        routine(self, node);
    }

    fn type_expr(&mut self, node: &mut TypeExpr) {
        type_expr(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        statement(self, node);
    }

    /// An expression outside statements, or the label of a case.
    fn constant(&mut self, _: &mut Expr) {}

    fn expression(&mut self, node: &mut Expr) {
        expression(self, node);
    }

    fn designator(&mut self, node: &mut Designator) {
        designator(self, node);
    }
}

pub fn block(pass: &mut impl Pass, node: &mut Block) {
    node.declarations.iter_mut().for_each(|inner| pass.declaration(inner));
    sequence(pass, &mut node.body);
}

pub fn declaration(pass: &mut impl Pass, node: &mut Declaration) {
    match &mut node.kind {
        DeclarationKind::Constant { value, .. } => pass.constant(value),
        DeclarationKind::Type { definition: ty, .. } | DeclarationKind::Variables { ty, .. } => {
            pass.type_expr(ty)
        }
        DeclarationKind::Initialized(initialized) => {
            pass.type_expr(&mut initialized.ty);
            pass.constant(&mut initialized.value);
        }
        DeclarationKind::Routine(inner) => pass.routine(inner),
        DeclarationKind::Module(module) => {
            module.declarations.iter_mut().for_each(|inner| pass.declaration(inner))
        }
        DeclarationKind::Synonym { .. }
        | DeclarationKind::Import { .. }
        | DeclarationKind::Damaged => {}
    }
}

pub fn routine(pass: &mut impl Pass, node: &mut Routine) {
    heading(pass, &mut node.heading);
    match &mut node.body {
        RoutineBody::Block(body) => pass.block(body),
        RoutineBody::Expression(value) => pass.expression(value),
        RoutineBody::Forward => {}
    }
}

fn heading(pass: &mut impl Pass, node: &mut Heading) {
    for group in &mut node.parameters {
        match group {
            ParameterGroup::Data { ty, default, .. } => {
                pass.type_expr(ty);
                default.iter_mut().for_each(|value| pass.constant(value));
            }
            ParameterGroup::Routine(inner) => heading(pass, inner),
        }
    }
    node.result.iter_mut().for_each(|ty| pass.type_expr(ty));
}

pub fn type_expr(pass: &mut impl Pass, node: &mut TypeExpr) {
    match &mut node.kind {
        TypeExprKind::Numbered { values, .. } => {
            values.iter_mut().flatten().for_each(|value| pass.constant(value))
        }
        TypeExprKind::Subrange(low, high) => {
            pass.constant(low);
            pass.constant(high);
        }
        TypeExprKind::ShortString(length) => pass.constant(length),
        TypeExprKind::Array { indices, element, .. } => {
            indices.iter_mut().for_each(|index| pass.type_expr(index));
            pass.type_expr(element);
        }
        TypeExprKind::Pointer(inner)
        | TypeExprKind::Conformant { element: inner, .. }
        | TypeExprKind::Set { base: inner, .. }
        | TypeExprKind::File { component: inner, .. }
        | TypeExprKind::Dynamic(inner)
        | TypeExprKind::Distinct(inner) => pass.type_expr(inner),
        TypeExprKind::Record { fields: list, .. } => fields(pass, list),
        TypeExprKind::Routine(inner) => heading(pass, inner),
        TypeExprKind::Named(_)
        | TypeExprKind::Enumeration(_)
        | TypeExprKind::UntypedFile
        | TypeExprKind::Untyped
        | TypeExprKind::Damaged => {}
    }
}

fn fields(pass: &mut impl Pass, list: &mut FieldList) {
    list.fixed.iter_mut().for_each(|group| pass.type_expr(&mut group.ty));
    for variant in list.variants.iter_mut().flat_map(|part| &mut part.variants) {
        variant.labels.iter_mut().for_each(|label| pass.constant(label));
        fields(pass, &mut variant.fields);
    }
}

pub fn sequence(pass: &mut impl Pass, statements: &mut Vec<Statement>) {
    statements.iter_mut().for_each(|inner| pass.statement(inner));
    splice(statements);
}

pub fn statement(pass: &mut impl Pass, node: &mut Statement) {
    match &mut node.kind {
        StatementKind::Assign { target, value } => {
            pass.expression(value);
            pass.designator(target);
        }
        StatementKind::Update { target, change } => {
            pass.expression(&mut change.operand);
            pass.designator(target);
        }
        StatementKind::Call(call) => pass.designator(call),
        StatementKind::If { arms, .. } => {
            arms.iter_mut().for_each(|arm| pass.expression(&mut arm.condition))
        }
        StatementKind::Case { selector, arms } => {
            pass.expression(selector);
            arms.iter_mut().flat_map(|arm| &mut arm.labels).for_each(|label| pass.constant(label));
        }
        StatementKind::While { condition, .. } | StatementKind::Repeat { condition, .. } => {
            pass.expression(condition)
        }
        StatementKind::For(for_loop) => {
            pass.expression(&mut for_loop.first);
            pass.expression(&mut for_loop.last);
        }
        StatementKind::ForIn(for_in) => pass.expression(&mut for_in.collection),
        StatementKind::With { records, .. } => {
            records.iter_mut().for_each(|record| pass.designator(record))
        }
        _ => {}
    }
    children(pass, node);
}

/// Visits only the statements inside a statement.
pub fn children(pass: &mut impl Pass, node: &mut Statement) {
    match &mut node.kind {
        StatementKind::If { arms, otherwise } => {
            arms.iter_mut().for_each(|arm| pass.statement(&mut arm.body));
            otherwise.iter_mut().for_each(|last| pass.statement(&mut last.body));
        }
        StatementKind::Case { arms, .. } => {
            arms.iter_mut().for_each(|arm| pass.statement(&mut arm.body))
        }
        StatementKind::Repeat { body, .. } | StatementKind::Group(body) => sequence(pass, body),
        StatementKind::For(for_loop) => pass.statement(&mut for_loop.body),
        StatementKind::ForIn(for_in) => pass.statement(&mut for_in.body),
        StatementKind::While { body, .. }
        | StatementKind::With { body, .. }
        | StatementKind::Labelled { body, .. } => pass.statement(body),
        _ => {}
    }
}

pub fn expression(pass: &mut impl Pass, node: &mut Expr) {
    match &mut node.kind {
        ExprKind::Designator(inner) | ExprKind::Address(inner) => pass.designator(inner),
        _ => operands(node).into_iter().for_each(|operand| pass.expression(operand)),
    }
}

pub fn designator(pass: &mut impl Pass, node: &mut Designator) {
    suffix_operands(&mut node.suffixes).into_iter().for_each(|operand| pass.expression(operand));
}

/// The expressions directly inside one, from left to right.
pub fn operands(node: &mut Expr) -> Vec<&mut Expr> {
    match &mut node.kind {
        ExprKind::Designator(inner) | ExprKind::Address(inner) => {
            suffix_operands(&mut inner.suffixes)
        }
        ExprKind::Set(members) => {
            members.iter_mut().flat_map(|m| [&mut m.first].into_iter().chain(&mut m.last)).collect()
        }
        ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => vec![inner],
        ExprKind::Chain(first, links) => {
            [&mut **first].into_iter().chain(links.iter_mut().map(|l| &mut l.operand)).collect()
        }
        ExprKind::Selected(whole, suffixes) => {
            [&mut **whole].into_iter().chain(suffix_operands(suffixes)).collect()
        }
        ExprKind::Range(first, last) => vec![first, last],
        ExprKind::List(items) => items.iter_mut().collect(),
        ExprKind::Record(fields) => fields.iter_mut().map(|field| &mut field.value).collect(),
        ExprKind::Integer(_)
        | ExprKind::Real(_)
        | ExprKind::Text(_)
        | ExprKind::Nil
        | ExprKind::Damaged => Vec::new(),
    }
}

pub fn suffix_operands(suffixes: &mut [Suffix]) -> Vec<&mut Expr> {
    let inside = suffixes.iter_mut().flat_map(|suffix| match &mut suffix.kind {
        SuffixKind::Index(indices) => indices.iter_mut().collect(),
        SuffixKind::Arguments(arguments) => arguments.iter_mut().flat_map(parts).collect(),
        SuffixKind::Field(_) | SuffixKind::Arrow => Vec::new(),
    });
    inside.collect()
}

/// An argument's value, width and places.
pub fn parts(argument: &mut Argument) -> Vec<&mut Expr> {
    [&mut argument.value].into_iter().chain(&mut argument.format).collect()
}

/// The arguments of a call.
pub fn arguments(call: &Designator) -> &[Argument] {
    match call.suffixes.first() {
        Some(Suffix { kind: SuffixKind::Arguments(arguments), .. }) => arguments,
        _ => &[],
    }
}

pub fn arguments_mut(call: &mut Designator) -> Option<&mut Vec<Argument>> {
    match &mut call.suffixes.first_mut()?.kind {
        SuffixKind::Arguments(arguments) => Some(arguments),
        _ => None,
    }
}

/// The designator that an expression is, if it is one.
pub fn as_designator(expr: &Expr) -> Option<&Designator> {
    match &expr.without_parentheses().kind {
        ExprKind::Designator(designator) => Some(designator),
        _ => None,
    }
}

/// The same, if it stands without parentheses, as a variable that is passed must.
pub fn as_place(expr: &mut Expr) -> Option<&mut Designator> {
    match &mut expr.kind {
        ExprKind::Designator(designator) => Some(designator),
        _ => None,
    }
}
