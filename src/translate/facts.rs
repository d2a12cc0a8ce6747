//! Questions about the tree that is being rewritten: what a node names, and what type it has.

use super::Context;
use crate::library::{Builtin, Effect};
use crate::limits::MAXINT;
use crate::model::{Operation, Role, RoutineId, Signature, SymbolId, SymbolKind, TypeId, Value};
use crate::source::Span;
use crate::syntax::ast::{
    Argument, Designator, Expr, ExprKind, Ident, Link, NodeId, Operator, Routine, Suffix,
    SuffixKind, UnaryOperator,
};

impl<'a> Context<'a> {
    /// The file that a call names as its first argument.
    pub fn file_argument<'d>(&self, call: &'d Designator) -> Option<&'d Designator> {
        let first = call.arguments().first()?.value.as_designator()?;
        self.model.file_component(self.type_of_place(first)).map(|_| first)
    }

    /// The arguments of a call after its file, if it names one.
    pub fn items<'d>(&self, call: &'d Designator) -> &'d [Argument] {
        &call.arguments()[usize::from(self.file_argument(call).is_some())..]
    }

    /// Whether the file that a call works on, named or not, is a text file.
    pub fn is_on_text(&self, call: &Designator) -> bool {
        self.file_argument(call).is_none_or(|file| self.type_of_place(file) == TypeId::TEXT)
    }

    /// Whether a call is `write` or `writeln` to a text file.
    pub fn writes_text(&self, call: &Designator) -> bool {
        matches!(self.builtin(call), Some(Builtin::Write | Builtin::Writeln))
            && self.is_on_text(call)
    }

    /// Whether a predeclared routine may change one of its arguments, other than a file.
    fn changes_argument(&self, call: &Designator, at: usize) -> bool {
        let is_file = |place| self.model.file_component(self.type_of_place(place)).is_some();
        match self.builtin(call) {
            _ if call.arguments()[at].value.as_designator().is_none_or(is_file) => false,
            Some(Builtin::Read | Builtin::Readln) => true,
            None | Some(Builtin::Write | Builtin::Writeln) => false,
            Some(builtin) => builtin.overloads().any(|overload| {
                overload.parameters.get(at).is_some_and(|own| matches!(own.passing, "var" | "out"))
            }),
        }
    }

    pub fn changed_arguments<'d>(&self, call: &'d Designator) -> Vec<&'d Designator> {
        let changed = (0..call.arguments().len()).filter(|&at| self.changes_argument(call, at));
        changed.filter_map(|at| call.arguments()[at].value.as_designator()).collect()
    }

    /// Whether an argument is a variable or a routine that is only found, and not evaluated.
    pub fn is_reference(&self, call: &Designator, at: usize) -> bool {
        let Some(parameter) = self.signature(call).and_then(|own| own.parameters().nth(at)) else {
            let is_file = at == 0 && self.builtin(call).and(self.file_argument(call)).is_some();
            return is_file || self.changes_argument(call, at);
        };
        self.model.role(parameter).is_none_or(|role| role == Role::VarParameter)
    }

    /// The last variable, field or routine that a designator names.
    pub fn holder(&self, designator: &Designator) -> Option<SymbolId> {
        let field = designator.suffixes.iter().rev().find_map(Suffix::field);
        self.symbol(field.unwrap_or(&designator.name))
    }

    /// The checker's type for a node. A rewrite that replaces only a node's kind leaves it that type.
    pub fn type_of(&self, expr: &Expr) -> TypeId {
        let expr = expr.without_parentheses();
        let padded = self.model.fitted_literals.get(&expr.span).map(|&(_, ty)| ty);
        let known = padded.or(self.model.node(expr.id).map(|facts| facts.ty));
        known.unwrap_or_else(|| self.type_of_added(expr))
    }

    /// The type of a node that the checker has not seen as a value: one that a rewrite has built,
    /// a target, or a part of a folded constant.
    fn type_of_added(&self, expr: &Expr) -> TypeId {
        let gives_real =
            |link: &Link| link.operator == Operator::Divide || self.is_real(&link.operand);
        match &expr.kind {
            ExprKind::Designator(designator) => self.type_of_place(designator),
            ExprKind::Integer(_) => TypeId::INTEGER,
            ExprKind::Real(_) => TypeId::REAL,
            ExprKind::Unary(_, operand) => self.type_of(operand),
            ExprKind::Chain(_, links) if links[0].operator.is_comparison() => TypeId::BOOLEAN,
            ExprKind::Chain(_, links) if links.iter().any(gives_real) => TypeId::REAL,
            ExprKind::Chain(first, _) => self.host_type(first),
            _ => TypeId::ERROR,
        }
    }

    /// What the checker made of an operator, unless it has worked the result out.
    pub fn operation(&self, link: &Link) -> Option<Operation> {
        self.model.node(link.operand.without_parentheses().id)?.operation
    }

    /// A literal for an expression whose value the checker has worked out.
    pub fn folded(&mut self, expr: &Expr) -> Option<Expr> {
        let value = self.model.folded.get(&expr.without_parentheses().id)?;
        Some(self.literal(value, self.type_of(expr)))
    }

    /// In `value = 0` or `value <> 0`, the value.
    pub fn compared_with_zero(&self, first: &Expr, links: &[Link]) -> Option<NodeId> {
        let is_test = matches!(links, [Link { operator: Operator::Equal | Operator::NotEqual, operand, .. }]
            if self.ordinal(operand) == Some(0));
        Some(first.without_parentheses().id).filter(|&id| is_test && id != NodeId::ADDED)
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

    /// The type of an expression or, if that is a subrange, the type that it is cut from.
    pub fn host_type(&self, expr: &Expr) -> TypeId {
        self.model.host(self.type_of(expr))
    }

    pub fn declared_type(&self, name: &Ident) -> TypeId {
        self.type_after(name, &[])
    }

    pub fn is_type(&self, name: &Ident) -> bool {
        matches!(self.kind(name), Some(SymbolKind::Type))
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
            _ => match self.kind(&expr.as_designator()?.name)? {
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

    /// The length of a string that is a literal or a constant.
    pub fn literal_length(&self, expr: &Expr) -> Option<i128> {
        let constant = expr.as_designator().filter(|name| name.suffixes.is_empty());
        match (&expr.without_parentheses().kind, constant.and_then(|name| self.kind(&name.name))) {
            (ExprKind::Text(text), _) => Some(text.len() as i128),
            // In a code page, its declaration is about to be recoded.
            (_, Some(SymbolKind::Constant(Value::Text(text))))
                if text.is_ascii() || !self.model.code_page.has_one_byte_letters() =>
            {
                Some(text.len() as i128)
            }
            _ => None,
        }
    }

    /// Whether a variable or a function in some arithmetic is declared with more than 32 bits' range.
    pub fn has_wide_operand(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => {
                self.has_wide_operand(inner)
            }
            ExprKind::Chain(first, links) => {
                self.has_wide_operand(first)
                    || links.iter().any(|link| self.has_wide_operand(&link.operand))
            }
            ExprKind::Designator(name) => self.model.bounds(self.type_of_place(name)).1 > MAXINT,
            _ => false,
        }
    }

    pub fn routine(&self, node: &Routine) -> Option<RoutineId> {
        self.model.routine_of(self.symbol(&node.heading.name)?)
    }

    /// The type that is written out in a span.
    pub fn type_at(&self, span: Span) -> Option<TypeId> {
        let by_span =
            || self.model.types.iter().filter_map(|(id, ty)| Some((ty.span?, id))).collect();
        self.written_types.get_or_init(by_span).get(&span).copied()
    }

    /// Whether a call is `copy` of one character, which Free Pascal treats otherwise than a string.
    pub fn copies_character(&self, call: &Designator) -> bool {
        matches!((self.builtin(call), call.arguments()), (Some(Builtin::Copy), [text, _, _]) if self.host_type(&text.value) == TypeId::CHAR)
    }

    /// Whether the program calls a predeclared routine anywhere.
    pub fn calls(&self, builtin: Builtin) -> bool {
        let mut kinds = self.model.uses.iter().map(|used| &self.model.symbols[used.symbol].kind);
        kinds.any(|kind| matches!(kind, SymbolKind::Builtin(called) if *called == builtin))
    }

    /// Whether an expression calls a routine that may have an effect.
    pub fn has_call(&self, expr: &Expr) -> bool {
        expr.all_designators().any(|name| {
            self.builtin(name).is_some_and(|builtin| builtin.description().effect != Effect::Pure)
                || self.signature(name).is_some()
        })
    }

    /// The signature of the routine that a designator names, unless that is a predeclared one.
    pub fn signature(&self, call: &Designator) -> Option<&'a Signature> {
        self.model.signature(self.symbol(&call.name)?)
    }
}
