//! What every pass shares: the checked program, the names and helpers added so far, and the messages.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::signs::Signs;
use super::{Helpers, build};
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::{Model, SymbolId, SymbolKind, Table, TypeId, TypeKind, Value};
use crate::source::{NOWHERE, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{
    Argument, Designator, Expr, ExprKind, Ident, IdentId, SetMember, Statement, UnaryOperator,
};

/// What a name that is not in the source stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Added {
    /// Something new, which would like this name.
    Fresh(String),
    Symbol(SymbolId),
    Builtin(Builtin),
    /// A predeclared type, constant or variable.
    Predeclared(&'static str),
    /// The type that is written out here, which is to get a name.
    TypeAt(Span),
}

impl Added {
    /// The name that this must see, and the one symbol that may keep that name.
    pub fn required_name(
        &self,
        spellings: &Table<SymbolId, String>,
    ) -> Option<(String, Option<SymbolId>)> {
        match *self {
            Added::Symbol(symbol) => Some((spellings[symbol].to_ascii_lowercase(), Some(symbol))),
            Added::Builtin(builtin) => Some((builtin.name().to_owned(), None)),
            Added::Predeclared(name) => Some((name.to_owned(), None)),
            Added::Fresh(_) | Added::TypeAt(_) => None,
        }
    }
}

/// Passes call it `cx`.
pub struct Context<'a> {
    pub syntax: &'a Syntax,
    pub model: &'a Model,
    pub sources: &'a Sources,
    /// What each added name stands for, by `IdentId` counted from the end of the source's names.
    pub added: Vec<Added>,
    pub messages: Vec<Diagnostic>,
    pub helpers: Helpers,
    pub(super) signs: Signs,
    /// The one name of each addition that `refer` has made.
    shared: FxHashMap<Added, Ident>,
    pub(super) written_types: OnceCell<FxHashMap<Span, TypeId>>,
}

impl<'a> Context<'a> {
    pub fn new(syntax: &'a Syntax, model: &'a Model, sources: &'a Sources) -> Context<'a> {
        let (added, messages, helpers, signs, shared, written_types) = Default::default();
        Context { syntax, model, sources, added, messages, helpers, signs, shared, written_types }
    }

    /// Whether the program means what Free Pascal means by it, rather than what ISO 7185 does.
    pub fn is_fpc(&self) -> bool {
        self.model.dialect.sized_arithmetic
    }

    /// Reports a place where the result may print something else.
    pub fn warn(&mut self, span: Span, text: impl Into<String>, help: &str) {
        self.messages.push(Diagnostic::new(codes::TRANSLATION_DIFFERS, span, text).help(help));
    }

    /// A name for something new.
    pub fn fresh(&mut self, wanted: &str) -> Ident {
        self.add(Added::Fresh(wanted.to_owned()))
    }

    /// The one name for something that exists already.
    pub fn refer(&mut self, to: Added) -> Ident {
        let name = self.shared.get(&to).copied().unwrap_or_else(|| self.add(to.clone()));
        self.shared.insert(to, name);
        name
    }

    pub fn predeclared(&mut self, name: &'static str) -> Ident {
        self.refer(Added::Predeclared(name))
    }

    /// A variable or a constant as an expression.
    pub fn name_of(&mut self, symbol: SymbolId) -> Expr {
        build::name(self.refer(Added::Symbol(symbol)))
    }

    /// Makes something new of an addition that has been referred to.
    pub fn rename(&mut self, added: &Added, wanted: String) -> Option<Ident> {
        let name = self.shared.remove(added)?;
        let position = self.addition(&name)?;
        self.added[position] = Added::Fresh(wanted);
        Some(name)
    }

    fn add(&mut self, added: Added) -> Ident {
        let id = IdentId((self.model.bindings.len() + self.added.len()) as u32);
        self.added.push(added);
        Ident { name: self.model.symbols[SymbolId::INPUT].name, span: NOWHERE, id }
    }

    /// The position in `added` of a name that is not in the source.
    pub fn addition(&self, name: &Ident) -> Option<usize> {
        (name.id.0 as usize).checked_sub(self.model.bindings.len())
    }

    pub fn symbol(&self, name: &Ident) -> Option<SymbolId> {
        match self.addition(name).map(|at| &self.added[at]) {
            None => self.model.binding(name),
            Some(Added::Symbol(symbol)) => Some(*symbol),
            Some(_) => None,
        }
    }

    pub fn kind(&self, name: &Ident) -> Option<&'a SymbolKind> {
        self.symbol(name).map(|symbol| &self.model.symbols[symbol].kind)
    }

    /// The predeclared routine that a designator calls.
    pub fn builtin(&self, call: &Designator) -> Option<Builtin> {
        match (self.addition(&call.name).map(|at| &self.added[at]), self.kind(&call.name)) {
            (Some(Added::Builtin(builtin)), _) | (_, Some(SymbolKind::Builtin(builtin))) => {
                Some(*builtin)
            }
            _ => None,
        }
    }

    pub fn builtin_call(&mut self, builtin: Builtin, arguments: Vec<Argument>) -> Designator {
        build::applied(self.refer(Added::Builtin(builtin)), arguments)
    }

    pub fn call(&mut self, builtin: Builtin, values: impl IntoIterator<Item = Expr>) -> Expr {
        build::call(self.refer(Added::Builtin(builtin)), values)
    }

    pub fn statement(
        &mut self,
        builtin: Builtin,
        values: impl IntoIterator<Item = Expr>,
    ) -> Statement {
        build::call_statement(self.refer(Added::Builtin(builtin)), values)
    }

    pub fn cast(&mut self, ty: &'static str, value: &mut Expr) {
        value.kind = build::call(self.predeclared(ty), [build::take(value)]).kind;
    }

    /// A value as a literal, or as the name that its enumeration has for it.
    pub fn literal(&mut self, value: &Value, ty: TypeId) -> Expr {
        match *value {
            Value::Ordinal(value) => match self.model.enumerated(ty, value) {
                Some(constant) => self.name_of(constant),
                None if self.model.host(ty) == TypeId::CHAR => build::text(&[value as u8]),
                None if ty == TypeId::QWORD => build::integer(value as u64),
                None => build::integer(value),
            },
            Value::Real(value) if value.is_sign_negative() => build::unary(
                UnaryOperator::Minus,
                build::expression(ExprKind::Real(-value.to_f64())),
            ),
            Value::Real(value) => build::expression(ExprKind::Real(value.to_f64())),
            Value::Text(ref text) => build::text(text),
            Value::Nil => build::expression(ExprKind::Nil),
            Value::Set(ref runs) => {
                let base = self.model.set_base(ty).unwrap_or(TypeId::INTEGER);
                let mut end = |value| self.literal(&Value::Ordinal(value), base);
                let members = runs.iter().map(|&(low, high)| SetMember {
                    first: end(low),
                    last: (low < high).then(|| end(high)),
                });
                build::expression(ExprKind::Set(members.collect()))
            }
        }
    }

    /// A name for a type, unless no variable can be declared with it.
    pub fn type_name(&mut self, ty: TypeId) -> Option<Ident> {
        let known = &self.model.types[ty];
        match (known.name, &known.kind) {
            (None, TypeKind::Integer) => Some(self.predeclared("longint")),
            // One array that is written out may be several types.
            (None, TypeKind::Array { .. } | TypeKind::Conformant { .. }) => None,
            _ => self.name_for_type(ty),
        }
    }

    /// Like `type_name`, for a type that is known to be the whole of what is written for it.
    pub fn name_for_type(&mut self, ty: TypeId) -> Option<Ident> {
        let known = &self.model.types[ty];
        Some(self.refer(known.name.map(Added::Symbol).or(known.span.map(Added::TypeAt))?))
    }
}
