//! What names stand for, and the scopes and routines that hold them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::typed::{Expr, Statement};
use super::{
    LabelId, PartId, Position, RecordId, RoutineId, ScopeId, SymbolId, TypeId, VariantRef, WithId,
};
use crate::extended::Extended;
use crate::library::Builtin;
use crate::source::Span;
use crate::syntax::Name;

#[derive(Debug)]
pub struct Symbol {
    pub name: Name,
    /// As the declaration wrote it.
    pub spelling: Box<str>,
    /// The name in its declaration. A predeclared symbol has none.
    pub span: Option<Span>,
    /// The whole declaration that the name is part of.
    pub declaration: Span,
    pub scope: ScopeId,
    pub kind: SymbolKind,
    /// The type of a constant, variable or field, the type that a type name stands for, or the
    /// result of a function.
    pub ty: TypeId,
}

#[derive(Debug)]
pub enum SymbolKind {
    Constant(Value),
    Type,
    Variable(Variable),
    Field(Field),
    Routine(RoutineId),
    /// A procedure or function that is a parameter.
    Formal {
        signature: Signature,
        offset: u32,
    },
    Builtin(Builtin),
    /// An imported file or a unit, and the scope that holds its exports.
    Import(ScopeId),
    /// The declaration has an error that has been reported, or is a constant or a type whose turn
    /// has not come. Those are worked out in dependency order, so nothing meets one early.
    Unknown,
}

impl SymbolKind {
    /// A variable that has no place in its frame yet.
    pub fn local_variable() -> SymbolKind {
        SymbolKind::Variable(Variable::new(Role::Local))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Ordinal(i64),
    Real(Extended),
    Text(Arc<[u8]>),
    /// The runs of members, in order and apart from each other.
    Set(Arc<[(i64, i64)]>),
    Nil,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub role: Role,
    /// How many simple values come before it in its frame. Only `symbols` shows this.
    pub offset: u32,
    /// Statements cannot change the variable: a `const` parameter or a table.
    pub is_constant: bool,
    /// A `var` parameter that is declared `out`.
    pub is_out: bool,
    /// The variable is the main program's wherever it is declared, and `Model::initialization` sets it.
    pub is_static: bool,
}

impl Variable {
    pub fn new(role: Role) -> Variable {
        Variable { role, offset: 0, is_constant: false, is_out: false, is_static: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Local,
    ValueParameter,
    VarParameter,
    /// A bound of a conformant array.
    Bound,
    /// Where a function keeps its result.
    Result,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub record: RecordId,
    pub offset: u32,
    pub position: Position,
    /// The innermost variant that holds the field.
    pub variant: Option<VariantRef>,
    /// The variant part whose tag this field is.
    pub tag_of: Option<PartId>,
}

#[derive(Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    pub parent: Option<ScopeId>,
    /// The routine whose frame holds the scope's variables.
    pub routine: RoutineId,
    pub span: Span,
    /// What is declared here, and what the modules directly inside export.
    pub entries: FxHashMap<Name, Entry>,
    /// For a module, the names in its export list.
    pub exports: FxHashSet<Name>,
    /// For a module, the names that its export list marks as read-only.
    pub read_only_exports: FxHashSet<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Predeclared,
    Block,
    /// A parameter list. The routine's block repeats its names.
    Parameters,
    Module,
    /// The names that a `uses` clause brings, around the block that has it.
    Used,
    /// An imported file, around its module, or what a unit shows.
    File,
    Record,
    With(WithId, RecordId),
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub symbol: SymbolId,
    /// The read-only export that forbids changing the variable from here.
    pub read_only: Option<Span>,
}

impl Entry {
    pub fn of(symbol: SymbolId) -> Entry {
        Entry { symbol, read_only: None }
    }
}

/// A procedure, a function, or the main program.
#[derive(Debug, Default)]
pub struct Routine {
    pub symbol: Option<SymbolId>,
    pub parent: Option<RoutineId>,
    /// How many routines enclose its statements, the main program not counted.
    pub level: u16,
    pub signature: Signature,
    /// The scope of its block, once that has been checked.
    pub scope: Option<ScopeId>,
    pub result: Option<SymbolId>,
    /// The local variables in order of declaration, those of the routine's modules too.
    pub locals: Vec<SymbolId>,
    /// How many simple values the frame holds: parameters, then the result, then the locals.
    pub frame_values: u32,
    pub labels: Vec<LabelId>,
    pub body: Vec<Statement>,
    /// The whole declaration.
    pub span: Span,
    /// Where a run of it ends: the closing `}` or `end`, or else its last statement.
    pub end: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// The parameters, grouped as they were declared.
    pub groups: Vec<Vec<SymbolId>>,
    pub result: Option<TypeId>,
    /// The scope that holds the parameters and their bounds.
    pub scope: Option<ScopeId>,
    /// The heading has a syntax error, so calls cannot be checked.
    pub is_damaged: bool,
    /// The values of the last parameters, for a call that leaves them out.
    pub defaults: Vec<Expr>,
}

impl Signature {
    /// The numbers of arguments that a call can have.
    pub fn lengths(&self) -> RangeInclusive<usize> {
        let most = self.parameters().count();
        most - self.defaults.len()..=most
    }

    pub fn noun(&self) -> &'static str {
        if self.result.is_some() { "function" } else { "procedure" }
    }

    pub fn parameters(&self) -> impl Iterator<Item = SymbolId> {
        self.groups.iter().flatten().copied()
    }
}

#[derive(Debug)]
pub struct Label {
    /// Zero if the label has a name, which is then the text of `span`.
    pub value: u32,
    pub span: Span,
    pub routine: RoutineId,
    /// A nested routine jumps to it.
    pub is_reached_from_inside: bool,
}
