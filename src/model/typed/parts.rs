//! What a statement or an expression is made of, for the passes that walk them.
//! Every match names every case, so a new kind of node does not compile until it is described here.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use super::{
    Argument, Call, Callee, Expr, ExprKind, Initial, LibraryCall, Place, Projection,
    ProjectionKind, Root, Standard, Statement, StatementKind,
};
use crate::library::Effect;
use crate::model::{SymbolId, TypeId, Value};
use crate::source::Span;

/// A statement or an expression.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expr(&'a Expr),
}

impl<'a> Node<'a> {
    /// This node and all that is inside it, in pre-order. Operands come before inner statements.
    pub fn walk(self) -> impl Iterator<Item = Node<'a>> {
        Node::walk_all(std::iter::once(self), true)
    }

    /// Some nodes and all that is inside them, or only the statements that are.
    pub(super) fn walk_all(
        mut roots: impl Iterator<Item = Node<'a>>,
        with_operands: bool,
    ) -> impl Iterator<Item = Node<'a>> {
        let mut pending = Vec::new();
        std::iter::from_fn(move || {
            let node = pending.pop().or_else(|| roots.next())?;
            let first_inner = pending.len();
            match node {
                Node::Statement(statement) => {
                    if with_operands {
                        statement.for_each_operand(|operand| pending.push(Node::Expr(operand)));
                    }
                    statement.for_each_child(|child| pending.push(Node::Statement(child)));
                }
                Node::Expr(expr) => {
                    expr.for_each_operand(|operand| pending.push(Node::Expr(operand)))
                }
            }
            pending[first_inner..].reverse();
            Some(node)
        })
    }

    pub fn statement(self) -> Option<&'a Statement> {
        if let Node::Statement(statement) = self { Some(statement) } else { None }
    }

    pub fn expr(self) -> Option<&'a Expr> {
        if let Node::Expr(expr) = self { Some(expr) } else { None }
    }

    /// The call, if this calls one of the program's own procedures or functions.
    pub fn call(self) -> Option<&'a Call> {
        match self {
            Node::Statement(Statement { kind: StatementKind::Call(call), .. })
            | Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => Some(call),
            Node::Statement(_) | Node::Expr(_) => None,
        }
    }
}

impl Place {
    /// A place with no projections.
    pub fn whole(root: Root, ty: TypeId, span: Span) -> Place {
        Place { root, root_span: span, projections: Vec::new(), ty, span }
    }

    pub fn into_value(self) -> Expr {
        match self.root {
            Root::Value(value) if self.projections.is_empty() => *value,
            Root::Value(_) | Root::Variable(_) | Root::With(_) => {
                Expr { ty: self.ty, span: self.span, kind: ExprKind::Variable(self) }
            }
        }
    }

    /// The variable whose name the place starts with.
    pub fn root_variable(&self) -> Option<SymbolId> {
        if let Root::Variable(variable) = self.root { Some(variable) } else { None }
    }

    /// The variable that the place is part of, unless it lies behind a pointer.
    pub fn enclosing_variable(&self) -> Option<SymbolId> {
        self.root_variable().filter(|_| !self.follows_pointer())
    }

    /// The variable, if the place is the whole of one.
    pub fn entire(&self) -> Option<SymbolId> {
        self.root_variable().filter(|_| self.projections.is_empty())
    }

    /// The field that the last projection selects.
    pub fn last_field(&self) -> Option<SymbolId> {
        self.projections.last()?.field()
    }

    /// The last variable or field that the place names.
    pub fn holder(&self) -> Option<SymbolId> {
        self.projections.iter().rev().find_map(Projection::field).or(self.root_variable())
    }

    pub fn follows_pointer(&self) -> bool {
        self.projections.iter().any(|projection| matches!(projection.kind, ProjectionKind::Deref))
    }

    /// The expressions that are evaluated to find the place.
    pub fn indices(&self) -> impl Iterator<Item = &Expr> {
        let root = if let Root::Value(value) = &self.root { Some(&**value) } else { None };
        root.into_iter().chain(self.projections.iter().flat_map(Projection::indices))
    }

    pub fn has_call(&self) -> bool {
        self.indices().any(Expr::has_call)
    }
}

impl Projection {
    fn field(&self) -> Option<SymbolId> {
        if let ProjectionKind::Field(field) = self.kind { Some(field) } else { None }
    }

    pub fn indices(&self) -> &[Expr] {
        match &self.kind {
            ProjectionKind::Index(index) => std::slice::from_ref(index),
            ProjectionKind::Slice(ends, _) => &ends[..],
            ProjectionKind::Field(_) | ProjectionKind::Cast => &[],
            ProjectionKind::Deref | ProjectionKind::Buffer => &[],
        }
    }
}

impl Argument {
    /// The variable, if one is passed by reference.
    pub fn reference(&self) -> Option<&Place> {
        if let Argument::Reference(place) = self { Some(place) } else { None }
    }

    fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (value, place) = match self {
            Argument::Value(value) => (Some(value), None),
            Argument::Reference(place) => (None, Some(place)),
            Argument::Routine(_) => (None, None),
        };
        value.into_iter().chain(place.into_iter().flat_map(Place::indices))
    }

    /// The type and the text of a value or a variable.
    pub fn type_and_span(&self) -> Option<(TypeId, Span)> {
        match self {
            Argument::Value(Expr { ty, span, .. })
            | Argument::Reference(Place { ty, span, .. }) => Some((*ty, *span)),
            Argument::Routine(_) => None,
        }
    }
}

impl Call {
    /// The expressions that are evaluated to make the call.
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let callee = if let Callee::Value(value) = &self.callee { Some(&**value) } else { None };
        callee.into_iter().chain(self.arguments.iter().flat_map(Argument::operands))
    }

    /// The routine or formal routine, unless a procedural value is called.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Callee::Symbol(symbol) = self.callee { Some(symbol) } else { None }
    }
}

impl LibraryCall {
    /// Adds an argument that is passed as the type that it has.
    pub fn push(&mut self, argument: Argument) {
        self.parameters.push(argument.type_and_span().map_or(TypeId::ERROR, |(ty, _)| ty));
        self.arguments.push(argument);
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        self.arguments.iter().flat_map(Argument::operands)
    }

    /// The variables that the call may change.
    pub fn targets(&self) -> impl Iterator<Item = &Place> {
        self.arguments.iter().filter_map(Argument::reference)
    }
}

impl Initial {
    pub fn values(&self) -> Vec<&Expr> {
        match self {
            Initial::Value(value) => vec![value],
            Initial::Elements(elements) => elements.iter().flat_map(Initial::values).collect(),
            Initial::Fields(fields) => fields.iter().flat_map(|(_, part)| part.values()).collect(),
        }
    }
}

impl Expr {
    pub fn is_slice(&self) -> bool {
        let ExprKind::Variable(place) = &self.kind else { return false };
        matches!(place.projections.last(), Some(Projection { kind: ProjectionKind::Slice(..), .. }))
    }

    pub fn new(kind: ExprKind, ty: TypeId, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    /// Stands for an expression whose error has been reported.
    pub fn error(span: Span) -> Expr {
        Expr { kind: ExprKind::Error, ty: TypeId::ERROR, span }
    }

    pub fn ordinal(value: i64, ty: TypeId, span: Span) -> Expr {
        Expr { kind: ExprKind::Ordinal(value), ty, span }
    }

    /// The value, if this is a constant other than a set.
    pub fn constant(&self) -> Option<Value> {
        match self {
            Expr { kind: ExprKind::Ordinal(value), .. } => Some(Value::Ordinal(*value)),
            Expr { kind: ExprKind::Real(value), .. } => Some(Value::Real(*value)),
            Expr { kind: ExprKind::Text(text), .. } => Some(Value::Text(text.clone())),
            _ => matches!(self.kind, ExprKind::Nil).then_some(Value::Nil),
        }
    }

    /// The expressions directly inside this one, in order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        self.for_each_operand(|part| all.push(part));
        all
    }

    fn for_each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        use ExprKind as E;
        match &self.kind {
            E::Variable(place) | E::AddressOf(place) => place.indices().for_each(visit),
            E::Library(call) => call.operands().for_each(visit),
            E::Array(elements) => elements.iter().for_each(visit),
            E::Call(call) => call.operands().for_each(visit),
            E::Function(_, inner) | E::Negate(inner) | E::Not(inner) => visit(inner),
            E::Cast(inner) | E::ToReal(inner) => visit(inner),
            E::Set(members) => members
                .iter()
                .flat_map(|(first, last)| [first].into_iter().chain(last))
                .for_each(visit),
            E::Chain(first, links) => {
                [&**first].into_iter().chain(links.iter().map(|link| &link.operand)).for_each(visit)
            }
            E::Ordinal(_) | E::Real(_) | E::Text(_) | E::Nil | E::Routine(_) | E::Error => {}
        }
    }

    /// Whether evaluating the expression runs any of the user's routines, or one of the library's that
    /// has an effect.
    pub fn has_call(&self) -> bool {
        let has_effect = |call: &LibraryCall| call.routine.description().effect != Effect::Pure;
        let mut found = matches!(self.kind, ExprKind::Call(_))
            || matches!(&self.kind, ExprKind::Library(call) if has_effect(call));
        self.for_each_operand(|operand| found = found || operand.has_call());
        found
    }
}

impl Statement {
    /// This statement and all that is inside it, in pre-order.
    pub fn walk(&self) -> impl Iterator<Item = Node<'_>> {
        Node::Statement(self).walk()
    }

    /// The call, if this calls one of the procedures of ISO 7185.
    pub fn standard(&self) -> Option<&Standard> {
        if let StatementKind::Standard(call) = &self.kind { Some(call) } else { None }
    }

    /// The pointer, if this is a call of `dispose`.
    pub fn disposes(&self) -> Option<&Expr> {
        if let Standard::Dispose(pointer, _) = self.standard()? { Some(pointer) } else { None }
    }

    /// The statements directly inside this one.
    pub fn children(&self) -> Vec<&Statement> {
        let mut all = Vec::new();
        self.for_each_child(|part| all.push(part));
        all
    }

    fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Statement)) {
        use StatementKind as S;
        match &self.kind {
            S::Sequence(statements) => statements.iter().for_each(visit),
            S::If { arms, otherwise } => {
                arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).for_each(visit)
            }
            S::Case { arms, otherwise, .. } => {
                arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).for_each(visit)
            }
            S::ForIn(for_in) => visit(&for_in.body),
            S::For(for_loop) => visit(&for_loop.body),
            S::While(_, body) | S::Repeat(body, _) => visit(body),
            S::With(_, _, body) | S::Labelled(_, body) => visit(body),
            S::Assign(..) | S::Initialize(..) => {}
            S::Call(_) | S::Library(_) | S::Discard(_) | S::Standard(_) => {}
            S::Goto(_) | S::Exit | S::Break | S::Continue | S::Abort => {}
        }
    }

    /// The expressions that this statement evaluates itself, not those of its children.
    pub fn operands(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        self.for_each_operand(|part| all.push(part));
        all
    }

    fn for_each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        use StatementKind as S;
        match &self.kind {
            S::Library(call) => call.operands().for_each(visit),
            S::Call(call) => call.operands().for_each(visit),
            S::Standard(call) => {
                let indices = call.targets().into_iter().flat_map(Place::indices);
                call.operands().into_iter().chain(indices).for_each(visit)
            }
            S::Initialize(place, initial) => {
                initial.values().into_iter().chain(place.indices()).for_each(visit)
            }
            S::Assign(place, value) => [value].into_iter().chain(place.indices()).for_each(visit),
            S::With(_, place, _) => place.indices().for_each(visit),
            S::Discard(value) => visit(value),
            S::If { arms, .. } => arms.iter().map(|(condition, _)| condition).for_each(visit),
            S::Case { selector, .. } => visit(selector),
            S::While(condition, _) | S::Repeat(_, condition) => visit(condition),
            S::For(for_loop) => [&for_loop.first, &for_loop.last].into_iter().for_each(visit),
            S::ForIn(for_in) => visit(&for_in.over),
            S::Sequence(_) | S::Labelled(..) => {}
            S::Goto(_) | S::Exit | S::Break | S::Continue | S::Abort => {}
        }
    }

    /// The places that this statement may change itself, other than through a call.
    pub fn targets(&self) -> Vec<&Place> {
        use StatementKind as S;
        match &self.kind {
            S::Assign(place, _) | S::Initialize(place, _) | S::With(_, place, _) => vec![place],
            S::Library(call) => call.targets().collect(),
            S::Standard(call) => call.targets(),
            S::Call(_) | S::Discard(_) | S::Sequence(_) | S::If { .. } | S::Case { .. } => vec![],
            S::While(..) | S::Repeat(..) | S::For(_) | S::ForIn(_) | S::Labelled(..) => vec![],
            S::Goto(_) | S::Exit | S::Break | S::Continue | S::Abort => vec![],
        }
    }
}

impl Standard {
    /// The expressions that the call evaluates, but for the indices of its targets.
    fn operands(&self) -> Vec<&Expr> {
        match self {
            Standard::Write { items, .. } => {
                items.iter().flat_map(|i| [&i.value].into_iter().chain(&i.format)).collect()
            }
            Standard::Dispose(value, _) => vec![value],
            Standard::Transfer { unpacked, start, packed, to_packed } => {
                let source = if *to_packed { unpacked } else { packed };
                source.indices().chain([start]).collect()
            }
            Standard::Read { .. } | Standard::File { .. } | Standard::New(..) => vec![],
        }
    }

    fn targets(&self) -> Vec<&Place> {
        match self {
            Standard::Read { file, targets, .. } => [file].into_iter().chain(targets).collect(),
            Standard::Write { file, .. } | Standard::File { file, .. } => vec![file],
            Standard::New(pointer, _) => vec![pointer],
            Standard::Transfer { packed, to_packed: true, .. } => vec![packed],
            Standard::Transfer { unpacked, .. } => vec![unpacked],
            Standard::Dispose(..) => vec![],
        }
    }
}
