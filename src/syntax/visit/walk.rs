//! What each node of the syntax tree is made of. `Ref` is `&` in `walk`, and `&mut` in `walk_mut`.
//! Every match names every case, so a new kind of node does not compile until it is described here.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use super::{Ref, after_sequence};
use crate::syntax::ast::*;

/// One pass over the tree. Each method goes on inwards by calling the function of its own name.
pub trait Visitor: Sized {
    fn block(&mut self, node: Ref<Block>) {
        block(self, node);
    }

    fn declaration(&mut self, node: Ref<Declaration>) {
        declaration(self, node);
    }

    fn routine(&mut self, node: Ref<Routine>) {
        routine(self, node);
    }

    fn type_expr(&mut self, node: Ref<TypeExpr>) {
        type_expr(self, node);
    }

    fn statement(&mut self, node: Ref<Statement>) {
        statement(self, node);
    }

    /// An expression outside statements, or the label of a case. By default it is passed over.
    fn constant(&mut self, _: Ref<Expr>) {}

    fn expression(&mut self, node: Ref<Expr>) {
        expression(self, node);
    }

    fn designator(&mut self, node: Ref<Designator>) {
        designator(self, node);
    }
}

/// Something written directly inside a type, a heading or a declaration.
pub enum TypePart<'a> {
    Type(Ref<'a, TypeExpr>),
    Constant(Ref<'a, Expr>),
    /// The type of a tag or of a conformant array's bounds.
    TypeName(Ref<'a, Path>),
    Field(Ref<'a, Ident>),
}

/// Goes through a list or an `Option` by the kind of reference that it is given.
fn each<T: IntoIterator>(items: T) -> T::IntoIter {
    items.into_iter()
}

pub fn block(visitor: &mut impl Visitor, Block { declarations, body, .. }: Ref<Block>) {
    each(declarations).for_each(|inner| visitor.declaration(inner));
    sequence(visitor, body);
}

pub fn declaration(visitor: &mut impl Visitor, node: Ref<Declaration>) {
    match node {
        Declaration { kind: DeclarationKind::Routine(inner), .. } => visitor.routine(inner),
        Declaration { kind: DeclarationKind::Module(Module { declarations, .. }), .. } => {
            each(declarations).for_each(|inner| visitor.declaration(inner))
        }
        _ => for_each_declaration_part(node, &mut |part| visit_part(visitor, part)),
    }
}

pub fn routine(visitor: &mut impl Visitor, Routine { heading, body }: Ref<Routine>) {
    for_each_heading_part(heading, &mut |part| visit_part(visitor, part));
    match body {
        RoutineBody::Block(body) => visitor.block(body),
        RoutineBody::Expression(value) => visitor.expression(value),
        RoutineBody::Forward => {}
    }
}

pub fn type_expr(visitor: &mut impl Visitor, node: Ref<TypeExpr>) {
    for_each_type_part(node, &mut |part| visit_part(visitor, part));
}

fn visit_part(visitor: &mut impl Visitor, part: TypePart) {
    match part {
        TypePart::Type(ty) => visitor.type_expr(ty),
        TypePart::Constant(value) => visitor.constant(value),
        TypePart::TypeName(_) | TypePart::Field(_) => {}
    }
}

pub fn sequence(visitor: &mut impl Visitor, statements: Ref<Vec<Statement>>) {
    each::<Ref<Vec<_>>>(statements).for_each(|inner| visitor.statement(inner));
    after_sequence(statements);
}

/// Visits what a statement evaluates itself, and then the statements inside it.
pub fn statement(visitor: &mut impl Visitor, node: Ref<Statement>) {
    use StatementKind as S;
    let Statement { kind, .. } = node;
    match kind {
        S::Assign { target, value } => {
            visitor.expression(value);
            visitor.designator(target);
        }
        S::Update { target, change } => {
            let Link { operand, .. }: Ref<Link> = change;
            visitor.expression(operand);
            visitor.designator(target);
        }
        S::Call(call) => visitor.designator(call),
        S::If { arms, .. } => {
            each(arms).for_each(|IfArm { condition, .. }| visitor.expression(condition))
        }
        S::Case { selector, arms } => {
            visitor.expression(selector);
            let labels = each(arms).flat_map(|CaseArm { labels, .. }| labels);
            labels.for_each(|label| visitor.constant(label));
        }
        S::While { condition, .. } | S::Repeat { condition, .. } => visitor.expression(condition),
        S::For(for_loop) => {
            let ForLoop { first, last, .. }: Ref<ForLoop> = for_loop;
            each([first, last]).for_each(|bound| visitor.expression(bound));
        }
        S::ForIn(for_in) => {
            let ForIn { collection, .. }: Ref<ForIn> = for_in;
            visitor.expression(collection);
        }
        S::With { records, .. } => each(records).for_each(|record| visitor.designator(record)),
        S::Return(value) => each(value).for_each(|value| visitor.expression(value)),
        S::Group(_) | S::Labelled { .. } | S::Goto(_) => {}
        S::Skip | S::Abort | S::Empty | S::Damaged => {}
    }

    inner_statements(visitor, node);
}

pub fn inner_statements(visitor: &mut impl Visitor, node: Ref<Statement>) {
    use StatementKind::{Group, Repeat};
    match node {
        Statement { kind: Repeat { body, .. } | Group(body), .. } => sequence(visitor, body),
        _ => for_each_child(node, |inner| visitor.statement(inner)),
    }
}

pub fn expression(visitor: &mut impl Visitor, node: Ref<Expr>) {
    use ExprKind::{Address, Designator};
    match node {
        Expr { kind: Designator(inner) | Address(inner), .. } => visitor.designator(inner),
        _ => for_each_operand(node, |operand| visitor.expression(operand)),
    }
}

pub fn designator(visitor: &mut impl Visitor, Designator { suffixes, .. }: Ref<Designator>) {
    suffix_operands(suffixes).for_each(|operand| visitor.expression(operand));
}

/// What one of the `for_each` functions visits. A walk calls those itself, so that it allocates nothing.
pub fn listed<T>(for_each: impl FnOnce(&mut dyn FnMut(T))) -> Vec<T> {
    let mut all = Vec::new();
    for_each(&mut |item| all.push(item));
    all
}

/// The types and constants of a declaration, but not those inside a module or a routine's body.
pub fn for_each_declaration_part<'a>(
    Declaration { kind, .. }: Ref<'a, Declaration>,
    visit: &mut dyn FnMut(TypePart<'a>),
) {
    use DeclarationKind as D;
    match kind {
        D::Constant { value, .. } => visit(TypePart::Constant(value)),
        D::Type { definition: ty, .. } | D::Variables { ty, .. } => visit(TypePart::Type(ty)),
        D::Initialized(initialized) => {
            let Initialized { ty, value, .. }: Ref<Initialized> = initialized;
            each([TypePart::Type(ty), TypePart::Constant(value)]).for_each(visit)
        }
        D::Routine(routine) => {
            let Routine { heading, .. }: Ref<Routine> = routine;
            for_each_heading_part(heading, visit)
        }
        D::Module(_) | D::Synonym { .. } | D::Import { .. } | D::Damaged => {}
    }
}

/// The types and default values of the parameters, and the type of the result.
pub fn for_each_heading_part<'a>(
    Heading { parameters, result, .. }: Ref<'a, Heading>,
    visit: &mut dyn FnMut(TypePart<'a>),
) {
    for group in parameters {
        match group {
            ParameterGroup::Data { ty, default, .. } => {
                visit(TypePart::Type(ty));
                each(default).map(TypePart::Constant).for_each(&mut *visit)
            }
            ParameterGroup::Routine(inner) => for_each_heading_part(inner, visit),
        }
    }
    each(result).map(TypePart::Type).for_each(visit)
}

/// What is written directly inside a type, in source order.
pub fn type_parts(node: Ref<TypeExpr>) -> Vec<TypePart> {
    listed(|visit| for_each_type_part(node, visit))
}

pub fn for_each_type_part<'a>(
    TypeExpr { kind, .. }: Ref<'a, TypeExpr>,
    visit: &mut dyn FnMut(TypePart<'a>),
) {
    use TypeExprKind as T;
    use TypePart::{Constant, Type, TypeName};
    match kind {
        T::Numbered { values, .. } => each(values).flatten().map(Constant).for_each(visit),
        T::Subrange(low, high) => each([Constant(low), Constant(high)]).for_each(visit),
        T::ShortString(capacity) => visit(Constant(capacity)),
        T::Array { indices, element, .. } => {
            each(indices).map(Type).chain([Type(element)]).for_each(visit)
        }
        T::Conformant { bounds, element, .. } => each(bounds)
            .map(|Bounds { index, .. }| TypeName(index))
            .chain([Type(element)])
            .for_each(visit),
        T::Pointer(inner) | T::Dynamic(inner) | T::Distinct(inner) => visit(Type(inner)),
        T::Set { base: inner, .. } | T::File { component: inner, .. } => visit(Type(inner)),
        T::Record { fields, .. } => for_each_field_part(fields, visit),
        T::Routine(heading) => for_each_heading_part(heading, visit),
        T::Named(_) | T::Enumeration(_) | T::UntypedFile | T::Untyped | T::Damaged => {}
    }
}

fn for_each_field_part<'a>(
    FieldList { fixed, variants }: Ref<'a, FieldList>,
    visit: &mut dyn FnMut(TypePart<'a>),
) {
    for FieldGroup { names, ty, .. } in fixed {
        each(names).map(TypePart::Field).chain([TypePart::Type(ty)]).for_each(&mut *visit);
    }

    let Some(part) = variants else { return };
    let VariantPart { tag, tag_type, variants, .. }: Ref<VariantPart> = part;
    each(tag).map(TypePart::Field).chain([TypePart::Type(tag_type)]).for_each(&mut *visit);
    for Variant { labels, fields, .. } in variants {
        each(labels).map(TypePart::Constant).for_each(&mut *visit);
        for_each_field_part(fields, visit);
    }
}

/// The statements directly inside one, in source order.
pub fn children(node: Ref<Statement>) -> Vec<Ref<Statement>> {
    listed(|visit| for_each_child(node, visit))
}

pub fn for_each_child<'a>(
    Statement { kind, .. }: Ref<'a, Statement>,
    mut visit: impl FnMut(Ref<'a, Statement>),
) {
    use StatementKind as S;
    match kind {
        S::If { arms, otherwise } => {
            let last = each(otherwise).map(|last| -> Ref<Otherwise> { last });
            let last = last.map(|Otherwise { body, .. }| body);
            each(arms).map(|IfArm { body, .. }| body).chain(last).for_each(visit)
        }
        S::Case { arms, .. } => each(arms).map(|CaseArm { body, .. }| body).for_each(visit),
        S::Repeat { body, .. } | S::Group(body) => each(body).for_each(visit),
        S::For(for_loop) => {
            let ForLoop { body, .. }: Ref<ForLoop> = for_loop;
            visit(body)
        }
        S::ForIn(for_in) => {
            let ForIn { body, .. }: Ref<ForIn> = for_in;
            visit(body)
        }
        S::While { body, .. } | S::With { body, .. } | S::Labelled { body, .. } => visit(body),
        S::Assign { .. } | S::Update { .. } | S::Call(_) | S::Goto(_) | S::Return(_) => {}
        S::Skip | S::Abort | S::Empty | S::Damaged => {}
    }
}

/// The expressions directly inside one, from left to right.
pub fn operands(node: Ref<Expr>) -> Vec<Ref<Expr>> {
    listed(|visit| for_each_operand(node, visit))
}

pub fn for_each_operand<'a>(
    Expr { kind, .. }: Ref<'a, Expr>,
    mut visit: impl FnMut(Ref<'a, Expr>),
) {
    use ExprKind as E;
    match kind {
        E::Designator(Designator { suffixes, .. }) | E::Address(Designator { suffixes, .. }) => {
            suffix_operands(suffixes).for_each(visit)
        }
        E::Set(members) => each(members)
            .flat_map(|SetMember { first, last }| and(first, each(last)))
            .for_each(visit),
        E::Parenthesized(inner) | E::Unary(_, inner) => visit(inner),
        E::Chain(first, links) => {
            and(first, each(links).map(|Link { operand, .. }| operand)).for_each(visit)
        }
        E::Selected(whole, suffixes) => and(whole, suffix_operands(suffixes)).for_each(visit),
        E::Range(first, last) => each::<[Ref<Expr>; 2]>([first, last]).for_each(visit),
        E::List(items) => each(items).for_each(visit),
        E::Record(fields) => each(fields).map(|FieldValue { value, .. }| value).for_each(visit),
        E::Integer(_) | E::Real(_) | E::Text(_) | E::Nil | E::Damaged => {}
    }
}

fn and<'a>(
    first: Ref<'a, Expr>,
    rest: impl Iterator<Item = Ref<'a, Expr>>,
) -> impl Iterator<Item = Ref<'a, Expr>> {
    std::iter::once(first).chain(rest)
}

/// The indices and the arguments in some suffixes.
pub fn suffix_operands(suffixes: Ref<[Suffix]>) -> impl Iterator<Item = Ref<Expr>> {
    each(suffixes).flat_map(|Suffix { kind, .. }| {
        let (indices, arguments): (Ref<[Expr]>, Ref<[Argument]>) = match kind {
            SuffixKind::Index(indices) => (indices, Default::default()),
            SuffixKind::Arguments(arguments) => (Default::default(), arguments),
            SuffixKind::Field(_) | SuffixKind::Arrow => Default::default(),
        };
        each(indices).chain(each(arguments).flat_map(argument_parts))
    })
}

/// An argument's value, width and places.
pub fn argument_parts(
    Argument { value, format }: Ref<Argument>,
) -> impl Iterator<Item = Ref<Expr>> {
    and(value, each(format))
}
