//! Types as they are written.

use super::*;

#[derive(Debug)]
pub struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Named(Path),
    Enumeration(Vec<Ident>),
    Subrange(Box<Expr>, Box<Expr>),
    Pointer(Box<TypeExpr>),
    Array { packed: bool, indices: Vec<TypeExpr>, element: Box<TypeExpr> },
    Conformant { packed: bool, bounds: Vec<Bounds>, element: Box<TypeExpr> },
    Record { packed: bool, fields: FieldList },
    Set { packed: bool, base: Box<TypeExpr> },
    File { packed: bool, component: Box<TypeExpr> },
    Damaged,
}

/// One dimension of a conformant array.
#[derive(Debug)]
pub struct Bounds {
    pub low: Ident,
    pub high: Ident,
    pub index: Path,
}

#[derive(Debug, Default)]
pub struct FieldList {
    pub fixed: Vec<FieldGroup>,
    pub variants: Option<Box<VariantPart>>,
}

#[derive(Debug)]
pub struct FieldGroup {
    pub names: Vec<Ident>,
    pub ty: TypeExpr,
    pub span: Span,
}

#[derive(Debug)]
pub struct VariantPart {
    pub tag: Option<Ident>,
    pub tag_type: Path,
    pub variants: Vec<Variant>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Variant {
    pub labels: Vec<Expr>,
    pub fields: FieldList,
    pub span: Span,
}
