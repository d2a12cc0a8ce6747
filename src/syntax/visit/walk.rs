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
        _ => visit_parts(visitor, declaration_parts(node)),
    }
}

pub fn routine(visitor: &mut impl Visitor, Routine { heading, body }: Ref<Routine>) {
    visit_parts(visitor, heading_parts(heading));
    match body {
        RoutineBody::Block(body) => visitor.block(body),
        RoutineBody::Expression(value) => visitor.expression(value),
        RoutineBody::Forward => {}
    }
}

pub fn type_expr(visitor: &mut impl Visitor, node: Ref<TypeExpr>) {
    visit_parts(visitor, type_parts(node));
}

fn visit_parts(visitor: &mut impl Visitor, parts: Vec<TypePart>) {
    for part in parts {
        match part {
            TypePart::Type(ty) => visitor.type_expr(ty),
            TypePart::Constant(value) => visitor.constant(value),
            TypePart::TypeName(_) | TypePart::Field(_) => {}
        }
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
        _ => each(children(node)).for_each(|inner| visitor.statement(inner)),
    }
}

pub fn expression(visitor: &mut impl Visitor, node: Ref<Expr>) {
    use ExprKind::{Address, Designator};
    match node {
        Expr { kind: Designator(inner) | Address(inner), .. } => visitor.designator(inner),
        _ => each(operands(node)).for_each(|operand| visitor.expression(operand)),
    }
}

pub fn designator(visitor: &mut impl Visitor, Designator { suffixes, .. }: Ref<Designator>) {
    suffix_operands(suffixes).for_each(|operand| visitor.expression(operand));
}

/// The types and constants of a declaration, but not those inside a module or a routine's body.
pub fn declaration_parts(Declaration { kind, .. }: Ref<Declaration>) -> Vec<TypePart> {
    use DeclarationKind as D;
    match kind {
        D::Constant { value, .. } => vec![TypePart::Constant(value)],
        D::Type { definition: ty, .. } | D::Variables { ty, .. } => vec![TypePart::Type(ty)],
        D::Initialized(initialized) => {
            let Initialized { ty, value, .. }: Ref<Initialized> = initialized;
            vec![TypePart::Type(ty), TypePart::Constant(value)]
        }
        D::Routine(routine) => {
            let Routine { heading, .. }: Ref<Routine> = routine;
            heading_parts(heading)
        }
        D::Module(_) | D::Synonym { .. } | D::Import { .. } | D::Damaged => Vec::new(),
    }
}

/// The types and default values of the parameters, and the type of the result.
pub fn heading_parts(Heading { parameters, result, .. }: Ref<Heading>) -> Vec<TypePart> {
    let parameters = each(parameters).flat_map(|group| match group {
        ParameterGroup::Data { ty, default, .. } => {
            each([TypePart::Type(ty)]).chain(each(default).map(TypePart::Constant)).collect()
        }
        ParameterGroup::Routine(inner) => heading_parts(inner),
    });
    parameters.chain(each(result).map(TypePart::Type)).collect()
}

/// What is written directly inside a type, in source order.
pub fn type_parts(TypeExpr { kind, .. }: Ref<TypeExpr>) -> Vec<TypePart> {
    use TypeExprKind as T;
    use TypePart::{Constant, Type, TypeName};
    match kind {
        T::Numbered { values, .. } => each(values).flatten().map(Constant).collect(),
        T::Subrange(low, high) => vec![Constant(low), Constant(high)],
        T::ShortString(capacity) => vec![Constant(capacity)],
        T::Array { indices, element, .. } => {
            each(indices).map(Type).chain([Type(element)]).collect()
        }
        T::Conformant { bounds, element, .. } => each(bounds)
            .map(|Bounds { index, .. }| TypeName(index))
            .chain([Type(element)])
            .collect(),
        T::Pointer(inner) | T::Dynamic(inner) | T::Distinct(inner) => vec![Type(inner)],
        T::Set { base: inner, .. } | T::File { component: inner, .. } => vec![Type(inner)],
        T::Record { fields, .. } => field_parts(fields),
        T::Routine(heading) => heading_parts(heading),
        T::Named(_) | T::Enumeration(_) | T::UntypedFile | T::Untyped | T::Damaged => Vec::new(),
    }
}

fn field_parts(FieldList { fixed, variants }: Ref<FieldList>) -> Vec<TypePart> {
    let mut parts = Vec::new();
    for FieldGroup { names, ty, .. } in fixed {
        parts.extend(each(names).map(TypePart::Field).chain([TypePart::Type(ty)]));
    }

    let Some(part) = variants else { return parts };
    let VariantPart { tag, tag_type, variants, .. }: Ref<VariantPart> = part;
    parts.extend(each(tag).map(TypePart::Field).chain([TypePart::Type(tag_type)]));
    for Variant { labels, fields, .. } in variants {
        parts.extend(each(labels).map(TypePart::Constant).chain(field_parts(fields)));
    }
    parts
}

/// The statements directly inside one, in source order.
pub fn children(Statement { kind, .. }: Ref<Statement>) -> Vec<Ref<Statement>> {
    use StatementKind as S;
    match kind {
        S::If { arms, otherwise } => {
            let last = each(otherwise).map(|last| -> Ref<Otherwise> { last });
            let last = last.map(|Otherwise { body, .. }| body);
            each(arms).map(|IfArm { body, .. }| body).chain(last).collect()
        }
        S::Case { arms, .. } => each(arms).map(|CaseArm { body, .. }| body).collect(),
        S::Repeat { body, .. } | S::Group(body) => each(body).collect(),
        S::For(for_loop) => {
            let ForLoop { body, .. }: Ref<ForLoop> = for_loop;
            vec![body]
        }
        S::ForIn(for_in) => {
            let ForIn { body, .. }: Ref<ForIn> = for_in;
            vec![body]
        }
        S::While { body, .. } | S::With { body, .. } | S::Labelled { body, .. } => vec![body],
        S::Assign { .. } | S::Update { .. } | S::Call(_) | S::Goto(_) | S::Return(_) => Vec::new(),
        S::Skip | S::Abort | S::Empty | S::Damaged => Vec::new(),
    }
}

/// The expressions directly inside one, from left to right.
pub fn operands(Expr { kind, .. }: Ref<Expr>) -> Vec<Ref<Expr>> {
    use ExprKind as E;
    match kind {
        E::Designator(Designator { suffixes, .. }) | E::Address(Designator { suffixes, .. }) => {
            suffix_operands(suffixes).collect()
        }
        E::Set(members) => {
            each(members).flat_map(|SetMember { first, last }| each([first]).chain(last)).collect()
        }
        E::Parenthesized(inner) | E::Unary(_, inner) => vec![inner],
        E::Chain(first, links) => and(first, each(links).map(|Link { operand, .. }| operand)),
        E::Selected(whole, suffixes) => and(whole, suffix_operands(suffixes)),
        E::Range(first, last) => vec![first, last],
        E::List(items) => each(items).collect(),
        E::Record(fields) => each(fields).map(|FieldValue { value, .. }| value).collect(),
        E::Integer(_) | E::Real(_) | E::Text(_) | E::Nil | E::Damaged => Vec::new(),
    }
}

fn and<'a>(first: Ref<'a, Expr>, rest: impl Iterator<Item = Ref<'a, Expr>>) -> Vec<Ref<'a, Expr>> {
    each([first]).chain(rest).collect()
}

/// The indices and the arguments in some suffixes.
pub fn suffix_operands(suffixes: Ref<[Suffix]>) -> impl Iterator<Item = Ref<Expr>> {
    each(suffixes).flat_map(|Suffix { kind, .. }| match kind {
        SuffixKind::Index(indices) => each(indices).collect(),
        SuffixKind::Arguments(arguments) => each(arguments).flat_map(argument_parts).collect(),
        SuffixKind::Field(_) | SuffixKind::Arrow => Vec::new(),
    })
}

/// An argument's value, width and places.
pub fn argument_parts(Argument { value, format }: Ref<Argument>) -> Vec<Ref<Expr>> {
    and(value, each(format))
}
