//! Expressions, places and calls after checking. Every conversion but that of text is explicit.

use std::sync::Arc;

use super::Operator;
use crate::extended::Extended;
use crate::library::Builtin;
use crate::model::{RoutineId, SymbolId, TypeId, WithId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// There is one argument for each parameter.
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Callee {
    /// A routine or a formal routine.
    Symbol(SymbolId),
    /// A value of a procedural type.
    Value(Box<Expr>),
}

/// A call of a predeclared routine that has no node of its own.
///
/// The arguments are those of one signature of its row, with defaults filled in and a missing
/// file supplied. `format` has its list spread out, and `str` has the value, then the width and
/// the places as far as they are given, then the string.
#[derive(Clone, Debug)]
pub struct LibraryCall {
    pub routine: Builtin,
    pub arguments: Vec<Argument>,
    /// For each argument, the type whose range it must lie in. It is the argument's own type
    /// where the parameter takes several.
    pub parameters: Vec<TypeId>,
    pub checks_io: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    Reference(Place),
    Routine(SymbolId),
}

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub struct Place {
    pub root: Root,
    pub root_span: Span,
    pub projections: Vec<Projection>,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Root {
    Variable(SymbolId),
    With(WithId),
    /// A value with no variable, such as a function's result. There is at least one projection.
    Value(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Projection {
    pub kind: ProjectionKind,
    /// The type before this projection.
    pub from: TypeId,
    /// The text from the start of the place to the end of this projection.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ProjectionKind {
    Field(SymbolId),
    /// An index into an array of any kind, or into a string.
    Index(Box<Expr>),
    /// The elements from one index to another, as an open array of this type. Its bounds are
    /// locals, which finding the slice sets.
    Slice(Box<[Expr; 2]>, TypeId),
    /// Follows a pointer.
    Deref,
    /// The buffer variable of a file.
    Buffer,
    /// The same bytes as another type: of equal size, unless the type before is `UNTYPED`.
    Cast,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Ordinal(i64),
    Real(Extended),
    Text(Arc<[u8]>),
    /// An empty pointer or procedural value, or a dynamic array with no elements.
    Nil,
    Variable(Place),
    Call(Call),
    /// One of the functions of ISO 7185. For `eof` and `eoln` the argument is the file variable.
    Function(Builtin, Box<Expr>),
    Library(LibraryCall),
    Set(Vec<(Expr, Option<Expr>)>),
    Negate(Box<Expr>),
    /// `not`. For an integer it inverts each bit within `ty`.
    Not(Box<Expr>),
    ToReal(Box<Expr>),
    /// An unchecked conversion to `ty`: an ordinal wraps round, a real is rounded, a text is cut, and a
    /// pointer keeps its target.
    Cast(Box<Expr>),
    AddressOf(Place),
    /// A procedural value. The routine is not nested in another.
    Routine(RoutineId),
    /// The elements of a new dynamic array, which may be passed for an open one.
    Array(Vec<Expr>),
    /// Operators applied from left to right.
    Chain(Box<Expr>, Vec<Link>),
    Error,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Operator,
    pub operands: Operands,
    /// The value so far is an integer that must become a real first.
    pub left_to_real: bool,
    pub operand: Expr,
    /// The type of the value so far, after this operator.
    pub ty: TypeId,
    /// Under `{$Q-}`: an overflow is no error.
    pub wraps: bool,
    /// The text from the start of the chain to the end of this operand.
    pub span: Span,
}

impl Link {
    /// Whether it works in extended precision. Then both its operands have that type.
    pub fn is_extended(&self) -> bool {
        self.operand.ty == TypeId::EXTENDED
    }
}

/// What an operator works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    Ordinals,
    /// Integers, taken as having 64 bits and no sign.
    Unsigned,
    /// Integers, under `and`, `or`, `xor`, `shl` and `shr`.
    Bits,
    Reals,
    /// The right one is worked out only if it matters. Under `{$B+}` truth values are `Bits`.
    Booleans,
    /// Pointers, procedural values, or dynamic arrays as references.
    Pointers,
    /// Arrays of characters of one length.
    Strings,
    /// Any two of character, string and array of characters.
    Texts,
    Sets,
    /// A value and a set.
    Member,
}
