//! The syntax tree of every source language.
//! What is long but flat in the source (a sum, an `elif` chain) is a list here, never a deep tree.

use super::names::Name;
use crate::source::{Language, Span};

/// One file.
#[derive(Debug)]
pub struct Unit {
    pub language: Language,
    pub heading: Option<ProgramHeading>,
    /// In a module file this has no statements.
    pub block: Block,
    /// With their delimiters, in source order.
    pub comments: Vec<Span>,
    /// The file starts with `(*$free*)`.
    pub is_free: bool,
    /// The file holds a module to import, not a program.
    pub is_module: bool,
    /// The places with syntax errors, where the tree is a guess.
    pub repairs: Vec<Span>,
}

#[derive(Debug)]
pub struct ProgramHeading {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub span: Span,
}

/// One occurrence of a name.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
    pub id: IdentId,
}

/// Numbers the occurrences of names in a program, so that later stages can keep tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IdentId(pub u32);

/// A name, after the names of the imports that lead to it.
#[derive(Debug)]
pub struct Path {
    pub qualifiers: Vec<Ident>,
    pub name: Ident,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub value: u32,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Block {
    /// In Pascal, the word that opens each section or routine.
    pub section_words: Vec<Span>,
    pub labels: Vec<Label>,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    pub span: Span,
}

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

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Assign {
        target: Designator,
        value: Expr,
    },
    Call(Designator),
    If {
        arms: Vec<IfArm>,
        otherwise: Option<Box<Otherwise>>,
    },
    Case {
        selector: Expr,
        arms: Vec<CaseArm>,
    },
    While {
        condition: Expr,
        body: Box<Statement>,
    },
    Repeat {
        body: Vec<Statement>,
        condition: Expr,
    },
    For(Box<ForLoop>),
    With {
        records: Vec<Designator>,
        body: Box<Statement>,
    },
    /// `begin ... end` or `{ ... }`.
    Group(Vec<Statement>),
    Labelled {
        label: Label,
        body: Box<Statement>,
    },
    Goto(Label),
    /// Only between the builder and the front end that puts it in other terms.
    Return(Option<Expr>),
    Skip,
    Abort,
    Empty,
    Damaged,
}

#[derive(Debug)]
pub struct IfArm {
    /// The `if` or `elif`; in Pascal's `else if`, both words.
    pub keyword: Span,
    pub condition: Expr,
    pub body: Statement,
}

#[derive(Debug)]
pub struct Otherwise {
    /// The `else`.
    pub keyword: Span,
    pub body: Statement,
}

#[derive(Debug)]
pub struct CaseArm {
    pub labels: Vec<Expr>,
    pub body: Statement,
    pub span: Span,
}

#[derive(Debug)]
pub struct ForLoop {
    pub variable: Ident,
    pub first: Expr,
    pub last: Expr,
    pub downward: bool,
    pub body: Statement,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Saturated if the digits are too many.
    Integer(i64),
    Real(f64),
    /// A character or a string, without its quotes.
    Text(Box<str>),
    Nil,
    Designator(Designator),
    Set(Vec<SetMember>),
    Parenthesized(Box<Expr>),
    Unary(UnaryOperator, Box<Expr>),
    /// Operators of one level of the source language, applied from left to right.
    Chain(Box<Expr>, Vec<Link>),
    Damaged,
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expr,
}

#[derive(Debug)]
pub struct SetMember {
    pub first: Expr,
    pub last: Option<Expr>,
}

/// A name and what follows it: a constant, a variable or a call, as the checker will find.
#[derive(Debug)]
pub struct Designator {
    pub name: Ident,
    pub suffixes: Vec<Suffix>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Suffix {
    pub kind: SuffixKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum SuffixKind {
    /// A field, or an export of an imported file.
    Field(Ident),
    Index(Vec<Expr>),
    Arrow,
    Arguments(Vec<Argument>),
}

#[derive(Debug)]
pub struct Argument {
    pub value: Expr,
    /// The width and the decimal places, as far as they are given.
    pub format: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
}

impl UnaryOperator {
    pub fn text(self) -> &'static str {
        match self {
            UnaryOperator::Plus => "+",
            UnaryOperator::Minus => "-",
            UnaryOperator::Not => "not",
        }
    }
}

impl Operator {
    pub fn text(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Div => "div",
            Operator::Mod => "mod",
            Operator::And => "and",
            Operator::Or => "or",
            Operator::Equal => "=",
            Operator::NotEqual => "<>",
            Operator::Less => "<",
            Operator::LessEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterEqual => ">=",
            Operator::In => "in",
        }
    }

    /// Whether a comparison is true of operands in this order.
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        match self {
            Operator::Equal => order.is_eq(),
            Operator::NotEqual => order.is_ne(),
            Operator::Less => order.is_lt(),
            Operator::LessEqual => order.is_le(),
            Operator::Greater => order.is_gt(),
            Operator::GreaterEqual => order.is_ge(),
            _ => false,
        }
    }

    pub fn precedence(self, language: Language) -> Precedence {
        match self {
            Operator::And | Operator::Or if language == Language::Ratpas => Precedence::Logical,
            Operator::Add | Operator::Subtract | Operator::Or => Precedence::Adding,
            Operator::Multiply
            | Operator::Divide
            | Operator::Div
            | Operator::Mod
            | Operator::And => Precedence::Multiplying,
            _ => Precedence::Relational,
        }
    }
}

/// How tightly an operator binds, loosest first. The first two levels are Ratpas's alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Logical,
    Negation,
    Relational,
    Adding,
    Multiplying,
    Factor,
}

impl Path {
    pub fn span(&self) -> Span {
        self.qualifiers.first().unwrap_or(&self.name).span.to(self.name.span)
    }
}

impl Expr {
    pub fn without_parentheses(&self) -> &Expr {
        let mut inner = self;
        while let ExprKind::Parenthesized(next) = &inner.kind {
            inner = next;
        }
        inner
    }
}

impl Statement {
    /// Whether this is one of the paper's basic statements, which hold no others.
    pub fn is_basic(&self) -> bool {
        !matches!(self.kind, StatementKind::Group(_) | StatementKind::Repeat { .. })
            && self.children().is_empty()
    }

    /// The statement that ends this one without a closing word or brace after it.
    pub fn open_end(&self) -> Option<&Statement> {
        match self.kind {
            StatementKind::Group(_) | StatementKind::Repeat { .. } => None,
            _ => self.children().pop(),
        }
    }

    /// Whether, in Pascal, an `else` after this statement would belong to an `if` inside it.
    pub fn ends_in_open_if(&self) -> bool {
        match self.kind {
            StatementKind::If { otherwise: None, .. } => true,
            StatementKind::Case { .. } => false,
            _ => self.open_end().is_some_and(Statement::ends_in_open_if),
        }
    }

    /// The statements directly inside this one, in source order.
    pub fn children(&self) -> Vec<&Statement> {
        match &self.kind {
            StatementKind::If { arms, otherwise } => {
                let last = otherwise.iter().map(|otherwise| &otherwise.body);
                arms.iter().map(|arm| &arm.body).chain(last).collect()
            }
            StatementKind::Case { arms, .. } => arms.iter().map(|arm| &arm.body).collect(),
            StatementKind::Repeat { body, .. } | StatementKind::Group(body) => {
                body.iter().collect()
            }
            StatementKind::For(for_loop) => vec![&for_loop.body],
            StatementKind::While { body, .. }
            | StatementKind::With { body, .. }
            | StatementKind::Labelled { body, .. } => vec![body],
            _ => Vec::new(),
        }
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
