//! Declarations, with routines and modules.

use super::*;

#[derive(Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub span: Span,
}

#[derive(Debug)]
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
    Routine(Box<Routine>),
    Module(Module),
    Import {
        name: Ident,
    },
    /// Text with a syntax error. The block may declare names that the tree lacks.
    Damaged,
}

#[derive(Debug)]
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

#[derive(Debug)]
pub struct Routine {
    pub heading: Heading,
    pub body: RoutineBody,
}

#[derive(Debug)]
pub struct Heading {
    pub name: Ident,
    pub is_function: bool,
    pub parameters: Vec<ParameterGroup>,
    /// Absent from a procedure, and from the second heading of a forward function.
    pub result: Option<TypeExpr>,
    /// The parameter list has a syntax error, so the parameters are unknown.
    pub is_damaged: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum RoutineBody {
    Block(Block),
    Expression(Expr),
    Forward,
}

#[derive(Debug)]
pub enum ParameterGroup {
    Data { names: Vec<Ident>, by_reference: bool, ty: TypeExpr, span: Span },
    Routine(Heading),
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
            DeclarationKind::Routine(routine) => std::slice::from_ref(&routine.heading.name),
            DeclarationKind::Module(_) | DeclarationKind::Damaged => &[],
        }
    }

    /// The outermost types written in the declaration, a routine's heading included.
    pub fn types(&self) -> Vec<&TypeExpr> {
        match &self.kind {
            DeclarationKind::Type { definition: ty, .. }
            | DeclarationKind::Variables { ty, .. } => {
                vec![ty]
            }
            DeclarationKind::Routine(routine) => routine.heading.types(),
            _ => Vec::new(),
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

impl Heading {
    /// The types of the parameters and of the result.
    pub fn types(&self) -> Vec<&TypeExpr> {
        let parameters = self.parameters.iter().flat_map(|group| match group {
            ParameterGroup::Data { ty, .. } => vec![ty],
            ParameterGroup::Routine(heading) => heading.types(),
        });
        parameters.chain(&self.result).collect()
    }
}
