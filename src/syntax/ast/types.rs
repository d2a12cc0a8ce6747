//! Types as they are written.

use super::{Expr, Heading, Ident, Path};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeExprKind {
    Named(Path),
    Enumeration(Vec<Ident>),
    /// An enumeration that gives some of its names a value: `(low = 1, middle, high = 10)`.
    Numbered {
        names: Vec<Ident>,
        values: Vec<Option<Expr>>,
    },
    Subrange(Box<Expr>, Box<Expr>),
    Pointer(Box<TypeExpr>),
    Array {
        packed: bool,
        indices: Vec<TypeExpr>,
        element: Box<TypeExpr>,
    },
    Conformant {
        packed: bool,
        bounds: Vec<Bounds>,
        element: Box<TypeExpr>,
    },
    Record {
        packed: bool,
        fields: FieldList,
    },
    Set {
        packed: bool,
        base: Box<TypeExpr>,
    },
    File {
        packed: bool,
        component: Box<TypeExpr>,
    },
    /// `string[n]`.
    ShortString(Box<Expr>),
    /// `array of element`: an array that grows or, as a Pascal parameter's type, an open array.
    Dynamic(Box<TypeExpr>),
    /// A procedural type. The heading's name is implied, and stands at its first word.
    Routine(Box<Heading>),
    /// `type other`: a type of its own with the values of another.
    Distinct(Box<TypeExpr>),
    /// `file` alone.
    UntypedFile,
    /// The missing type of a parameter, as in `(var buffer)`.
    Untyped,
    Damaged,
}

/// One dimension of a conformant array.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub low: Ident,
    pub high: Ident,
    pub index: Path,
}

#[derive(Clone, Debug, Default)]
pub struct FieldList {
    pub fixed: Vec<FieldGroup>,
    pub variants: Option<Box<VariantPart>>,
}

#[derive(Clone, Debug)]
pub struct FieldGroup {
    pub names: Vec<Ident>,
    pub ty: TypeExpr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct VariantPart {
    pub tag: Option<Ident>,
    pub tag_type: TypeExpr,
    pub variants: Vec<Variant>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub labels: Vec<Expr>,
    pub fields: FieldList,
    pub span: Span,
}
