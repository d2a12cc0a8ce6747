//! What is known about the tree that is being rewritten, and the names that have been added to it.

use rustc_hash::FxHashMap;

use super::build;
use super::walk::{arguments, as_designator};
use crate::diagnostic::Diagnostic;
use crate::library::Builtin;
use crate::model::{Model, Shape, SymbolId, SymbolKind, TypeId, Value, typed};
use crate::print::page::NOWHERE;
use crate::source::{Sources, Span};
use crate::syntax::ast::{
    Argument, Designator, Expr, ExprKind, Ident, IdentId, Operator, Suffix, SuffixKind,
    UnaryOperator,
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

pub struct Draft<'a> {
    pub model: &'a Model,
    pub sources: &'a Sources,
    /// By `IdentId`, counted from the end of the source's names.
    pub added: Vec<Added>,
    pub messages: Vec<Diagnostic>,
    shared: FxHashMap<Added, Ident>,
    checked: std::cell::OnceCell<FxHashMap<Span, &'a typed::Expr>>,
}

impl<'a> Draft<'a> {
    pub fn new(model: &'a Model, sources: &'a Sources) -> Draft<'a> {
        let (added, messages, shared, checked) = Default::default();
        Draft { model, sources, added, messages, shared, checked }
    }

    /// Whether the program means what Free Pascal means by it, rather than what ISO 7185 does.
    pub fn is_everyday(&self) -> bool {
        self.model.dialect.sized_arithmetic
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

    /// The file that a call names as its first argument.
    pub fn file_argument<'d>(&self, call: &'d Designator) -> Option<&'d Designator> {
        let first = as_designator(&arguments(call).first()?.value)?;
        self.model.file_component(self.type_of_place(first)).map(|_| first)
    }

    /// The last variable, field or routine that a designator names.
    pub fn holder(&self, designator: &Designator) -> Option<SymbolId> {
        let field = designator.suffixes.iter().rev().find_map(|suffix| match &suffix.kind {
            SuffixKind::Field(name) => Some(name),
            _ => None,
        });
        self.symbol(field.unwrap_or(&designator.name))
    }

    /// What the checker made of the source text in a span, before any conversion.
    pub fn checked(&self, span: Span) -> Option<&'a typed::Expr> {
        self.checked.get_or_init(|| by_span(self.model)).get(&span).copied()
    }

    pub fn type_of(&self, expr: &Expr) -> TypeId {
        match (&expr.kind, self.checked(expr.span)) {
            (ExprKind::Parenthesized(inner), _) => self.type_of(inner),
            (_, Some(checked)) => checked.ty,
            (ExprKind::Designator(designator), _) => self.type_of_place(designator),
            (ExprKind::Integer(_), _) => TypeId::INTEGER,
            (ExprKind::Real(_), _) => TypeId::REAL,
            (ExprKind::Unary(_, operand), _) => self.type_of(operand),
            (ExprKind::Chain(_, links), _) if is_comparison(links[0].operator) => TypeId::BOOLEAN,
            (ExprKind::Chain(first, links), _) => {
                let is_real = links
                    .iter()
                    .any(|link| link.operator == Operator::Divide || self.is_real(&link.operand));
                if is_real { TypeId::REAL } else { self.model.host(self.type_of(first)) }
            }
            _ => TypeId::ERROR,
        }
    }

    pub fn is_integer(&self, expr: &Expr) -> bool {
        self.model.is_integer(self.type_of(expr))
    }

    pub fn is_real(&self, expr: &Expr) -> bool {
        self.model.is_real(self.type_of(expr))
    }

    pub fn type_of_place(&self, place: &Designator) -> TypeId {
        self.type_after(&place.name, &place.suffixes)
    }

    /// The type of a name with some of what follows it.
    pub fn type_after(&self, name: &Ident, suffixes: &[Suffix]) -> TypeId {
        let model = self.model;
        let declared = |name| self.symbol(name).map(|symbol| model.symbols[symbol].ty);
        let ty = suffixes.iter().fold(declared(name), |ty, suffix| match &suffix.kind {
            SuffixKind::Field(field) => declared(field),
            SuffixKind::Index(indices) => indices.iter().try_fold(ty?, |ty, _| model.element(ty)),
            SuffixKind::Arrow => model.pointer_target(ty?).or(model.file_component(ty?)),
            SuffixKind::Arguments(_) => ty,
        });
        ty.unwrap_or(TypeId::ERROR)
    }

    /// The value of an ordinal that is written as a literal or as the name of a constant.
    pub fn ordinal(&self, expr: &Expr) -> Option<i128> {
        match &expr.without_parentheses().kind {
            ExprKind::Integer(value) => Some(*value),
            ExprKind::Text(text) if text.len() == 1 => Some(text[0].into()),
            ExprKind::Unary(UnaryOperator::Minus, operand) => Some(-self.ordinal(operand)?),
            _ => match self.kind(&as_designator(expr)?.name)? {
                SymbolKind::Constant(Value::Ordinal(value)) => Some((*value).into()),
                _ => None,
            },
        }
    }

    /// The type in which to keep a value for a while: for an ordinal, one without narrow bounds.
    pub fn roomy_type(&self, ty: TypeId) -> TypeId {
        if ty == TypeId::EXTENDED {
            return TypeId::REAL;
        }
        let (host, (low, high)) = (self.model.host(ty), self.model.bounds(ty));
        let (least, most) = self.model.bounds(host);
        if least <= low && high <= most { host } else { ty }
    }

    /// A name for a type, unless no variable can be declared with it.
    pub fn type_name(&mut self, ty: TypeId) -> Option<Ident> {
        let known = &self.model.types[ty];
        match (known.name, known.span, &known.shape) {
            (Some(name), ..) => Some(self.refer(Added::Symbol(name))),
            // One array that is written out may be several types.
            (_, None, _) | (.., Shape::Array { .. } | Shape::Conformant { .. }) => None,
            (_, Some(span), _) => Some(self.refer(Added::TypeAt(span))),
        }
    }
}

pub fn is_comparison(operator: Operator) -> bool {
    use Operator::{Equal, Greater, GreaterEqual, In, Less, LessEqual, NotEqual};
    matches!(operator, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | In)
}

fn by_span(model: &Model) -> FxHashMap<Span, &typed::Expr> {
    let mut statements: Vec<_> = model.routines.values().iter().flat_map(|r| &r.body).collect();
    let mut all = FxHashMap::default();
    while let Some(statement) = statements.pop() {
        let mut expressions = statement.operands();
        // A conversion has the span of what it converts, and is replaced here by that.
        while let Some(expr) = expressions.pop() {
            all.insert(expr.span, expr);
            expressions.extend(expr.operands());
        }
        statements.extend(statement.children());
    }
    all
}
