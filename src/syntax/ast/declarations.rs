//! Declarations, with routines and modules.

use super::{Block, Expr, Ident, Path, TypeExpr};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum DeclarationKind {
    Constant {
        name: Ident,
        value: Expr,
    },
    Type {
        name: Ident,
        definition: TypeExpr,
    },
    /// Ratpas's `a = b`: a constant or a type, whichever `b` is.
    Synonym {
        name: Ident,
        target: Path,
    },
    Variables {
        names: Vec<Ident>,
        ty: TypeExpr,
    },
    Initialized(Box<Initialized>),
    Routine(Box<Routine>),
    Module(Module),
    Import {
        name: Ident,
    },
    /// Text with a syntax error. The block may declare names that the tree lacks.
    Damaged,
}

/// A name with a type and a first value: a typed constant, an initialised variable or a table.
#[derive(Clone, Debug)]
pub struct Initialized {
    pub name: Ident,
    pub ty: TypeExpr,
    pub value: Expr,
    /// The declaration stands in a `var` section, so a routine's gets its value anew in each call.
    pub is_variable: bool,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub declarations: Vec<Declaration>,
    pub exports: Vec<Export>,
    /// From the word `export` to the last name.
    pub exports_span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub name: Ident,
    pub read_only: bool,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub heading: Heading,
    pub body: RoutineBody,
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub name: Ident,
    pub is_function: bool,
    pub parameters: Vec<ParameterGroup>,
    /// The result's type. A procedure has none, nor has the second heading of a forward function.
    pub result: Option<TypeExpr>,
    /// The parameter list has a syntax error, so the parameters are unknown.
    pub is_damaged: bool,
    /// The directive `overload` follows.
    pub overloads: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum RoutineBody {
    Block(Block),
    Expression(Expr),
    /// `forward`, or a heading in a unit's interface.
    Forward,
}

#[derive(Clone, Debug)]
pub enum ParameterGroup {
    Data { names: Vec<Ident>, passing: Passing, ty: TypeExpr, default: Option<Expr>, span: Span },
    Routine(Heading),
}

/// The word that says how a parameter is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    Var,
    Const,
    Constref,
    Out,
}

impl Passing {
    /// Whether the routine can assign to the caller's variable.
    pub fn is_by_reference(self) -> bool {
        matches!(self, Passing::Var | Passing::Out)
    }
}

impl Declaration {
    /// The names before the `=`, or the name of a routine or an import.
    pub fn names(&self) -> &[Ident] {
        match &self.kind {
            DeclarationKind::Constant { name, .. }
            | DeclarationKind::Type { name, .. }
            | DeclarationKind::Synonym { name, .. }
            | DeclarationKind::Import { name } => std::slice::from_ref(name),
            DeclarationKind::Variables { names, .. } => names,
            DeclarationKind::Initialized(initialized) => std::slice::from_ref(&initialized.name),
            DeclarationKind::Routine(routine) => std::slice::from_ref(&routine.heading.name),
            DeclarationKind::Module(_) | DeclarationKind::Damaged => &[],
        }
    }
}

impl ParameterGroup {
    pub fn span(&self) -> Span {
        match self {
            ParameterGroup::Data { span, .. } | ParameterGroup::Routine(Heading { span, .. }) => {
                *span
            }
        }
    }
}
