//! Checks an argument against its parameter (ISO 6.6.3).

use crate::check::Checker;
use crate::check::expressions::Members;
use crate::check::expressions::designators::Access;
use crate::check::expressions::operands::Operand;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Argument, Expr, ExprKind, Place, ProjectionKind};
use crate::model::{Role, Symbol, SymbolId, SymbolKind, TypeId, Variable};
use crate::source::Span;
use crate::syntax::ast;

/// An argument that has been checked before its parameter is known.
pub enum Actual {
    Variable(Access),
    Value(Expr),
    /// A set or the elements of an array, as the parameter will decide.
    Brackets(Members, Span),
}

impl Actual {
    pub fn ty(&self) -> TypeId {
        match self {
            Actual::Variable(Access { place: Place { ty, .. }, .. })
            | Actual::Value(Expr { ty, .. }) => *ty,
            Actual::Brackets(..) => TypeId::EMPTY_SET,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Actual::Variable(Access { place: Place { span, .. }, .. })
            | Actual::Value(Expr { span, .. })
            | Actual::Brackets(_, span) => *span,
        }
    }
}

impl<'a> Checker<'a> {
    /// Free Pascal still sees a variable in parentheses.
    fn as_argument(&self, written: &'a ast::Expr) -> &'a ast::Expr {
        if self.dialect.loose_references { written.without_parentheses() } else { written }
    }

    pub fn actual(&mut self, written: &'a ast::Expr) -> Actual {
        let written = self.as_argument(written);
        let value = match &written.kind {
            ast::ExprKind::Set(members) => {
                return Actual::Brackets(self.members(members), written.span);
            }
            ast::ExprKind::Designator(designator) => match self.designator_operand(designator) {
                Some(Operand::Variable(access)) => {
                    self.record_type(written.id, access.place.ty, true);
                    return Actual::Variable(access);
                }
                other => other.and_then(|operand| self.value_of(operand)),
            },
            _ => Some(self.expression(written)),
        };
        let value = value.unwrap_or(Expr::error(written.span));
        self.record_node(written, &value);
        Actual::Value(value)
    }

    pub fn actual_value(&mut self, actual: Actual) -> Expr {
        match actual {
            Actual::Variable(access) => access.place.into_value(),
            Actual::Value(value) => value,
            Actual::Brackets(members, span) => self.set_value(members, span),
        }
    }

    /// An argument that must be a variable. `taker` names what needs one.
    pub fn actual_variable(&mut self, actual: Actual, taker: &str) -> Option<Access> {
        match actual {
            Actual::Variable(access) => return Some(access),
            Actual::Value(Expr { ty: TypeId::ERROR, .. }) => return None,
            _ => {}
        }
        let text =
            format!("{taker} needs a variable, but `{}` is only a value", self.text(actual.span()));
        let diagnostic = Diagnostic::new(codes::BAD_ARGUMENT, actual.span(), text);
        self.report(diagnostic.help("pass a variable, which the call can then change"));
        None
    }

    pub fn variable_argument(&mut self, written: &'a ast::Expr, taker: &str) -> Option<Access> {
        if let ast::ExprKind::Designator(designator) = &self.as_argument(written).kind {
            return self.variable(designator);
        }
        let value = Expr { span: written.span, ..self.expression(written) };
        self.actual_variable(Actual::Value(value), taker)
    }

    /// An argument that the predeclared routine `name` changes.
    pub fn changed_argument(&mut self, name: &str, written: &'a ast::Expr) -> Option<Place> {
        let access = self.variable_argument(written, &format!("`{name}`"))?;
        self.record_type(written.id, access.place.ty, true);
        Some(self.change(access))
    }

    pub fn argument(&mut self, parameter: SymbolId, written: &'a ast::Expr) -> Option<Argument> {
        let Symbol { ref kind, ty, ref spelling, .. } = self.model.symbols[parameter];
        let actual = match *kind {
            SymbolKind::Variable(Variable {
                role: Role::VarParameter, is_constant: false, ..
            }) => Actual::Variable(
                self.variable_argument(written, &format!("the `var` parameter `{spelling}`"))?,
            ),
            SymbolKind::Variable(Variable { role: Role::VarParameter, .. }) => self.actual(written),
            SymbolKind::Variable(_) => Actual::Value(self.expression_for(written, ty)),
            _ => return self.routine_argument(parameter, written),
        };
        self.pass(parameter, actual)
    }

    pub fn pass(&mut self, parameter: SymbolId, actual: Actual) -> Option<Argument> {
        let Symbol { ty, ref kind, ref spelling, .. } = self.model.symbols[parameter];
        let &SymbolKind::Variable(Variable { role, is_constant, .. }) = kind else { return None };

        if role == Role::VarParameter {
            let access =
                self.actual_variable(actual, &format!("the `var` parameter `{spelling}`"))?;
            let place = if is_constant { access.place } else { self.change(access) };
            self.check_reference(parameter, &place);
            return Some(Argument::Reference(place));
        }

        if self.model.is_conformant(ty) && !self.model.is_open_array(ty) {
            let value = self.actual_value(actual);
            let value = self.literal_as_array(value, self.model.is_packed(ty));
            if matches!(value.kind, ExprKind::Variable(_)) && self.model.is_conformant(value.ty) {
                let text = "a conformant array can be passed on only as a `var` parameter";
                self.error(codes::BAD_ARGUMENT, value.span, text);
            }
            self.require_conformance(parameter, value.ty, value.span);
            return Some(Argument::Value(value));
        }

        // A file as a value parameter has been reported at the heading.
        let ty = if self.model.has_file(ty) && !self.dialect.copyable_files {
            TypeId::ERROR
        } else {
            ty
        };
        Some(Argument::Value(
            self.value_for(actual, ty, |c| {
                format!("the parameter `{}`", c.model.spelling(parameter))
            }),
        ))
    }

    /// Converts an argument for a value parameter, which `role` names.
    pub fn value_for(
        &mut self,
        actual: Actual,
        ty: TypeId,
        role: impl FnOnce(&Self) -> String,
    ) -> Expr {
        let is_open = self.model.is_open_array(ty);
        let value = match actual {
            Actual::Brackets(members, span) if is_open || self.model.is_dynamic(ty) => {
                self.array_value(members, ty, span)
            }
            other => self.actual_value(other),
        };

        let (span, element) = (value.span, self.model.element(ty));
        match (&value.kind, element.filter(|_| is_open)) {
            (_, Some(_)) if self.model.conforms(ty, value.ty) => value,
            (ExprKind::Text(text), Some(TypeId::CHAR)) => {
                let characters =
                    text.iter().map(|&byte| (Expr::ordinal(byte.into(), TypeId::CHAR, span), None));
                self.array_value(characters.collect(), ty, span)
            }
            (_, Some(element)) if self.model.same(element, value.ty) => {
                self.array_value(vec![(value, None)], ty, span)
            }
            _ => self.fit(value, ty, role),
        }
    }

    fn check_reference(&mut self, parameter: SymbolId, place: &Place) {
        let Symbol { ty, ref spelling, .. } = self.model.symbols[parameter];
        let argument = self.text(place.span);
        let is_packed = place.projections.last().is_some_and(|projection| {
            matches!(projection.kind, ProjectionKind::Field(_) | ProjectionKind::Index(_))
                && self.model.is_packed(projection.from)
        });
        let is_tag = !self.dialect.loose_references
            && place.last_field().is_some_and(|field| self.model.field(field).tag_of.is_some());

        if is_tag || (is_packed && !self.dialect.packed_parts_by_reference) {
            let what = if is_tag { "the tag of a variant" } else { "part of a packed variable" };
            let text = format!(
                "`{argument}` is {what}, so it cannot be passed as the `var` parameter `{spelling}`"
            );
            let diagnostic = Diagnostic::new(codes::BAD_ARGUMENT, place.span, text);
            self.report(diagnostic.help("pass a separate variable, and assign it afterwards"));
        } else if self.model.is_conformant(ty) {
            self.require_conformance(parameter, place.ty, place.span);
        } else if !self.model.can_refer(ty, place.ty) {
            let (wanted, found) = (self.model.describe(ty), self.model.describe(place.ty));
            let text = format!(
                "the `var` parameter `{spelling}` has type {wanted}, but `{argument}` has type {found}"
            );
            let mut diagnostic = self.mismatch(text, ty, place.ty, place.span);
            if diagnostic.code == codes::TYPE_MISMATCH {
                diagnostic = self.with_declaration(diagnostic, parameter).help(
                    "the routine works on the variable itself, so declare both with the same type name",
                );
            }
            self.report(diagnostic);
        }
    }

    fn require_conformance(&mut self, parameter: SymbolId, actual: TypeId, span: Span) {
        let Symbol { ty, spelling, .. } = &self.model.symbols[parameter];
        if !self.model.conforms(*ty, actual) {
            let (wanted, found) = (self.model.describe(*ty), self.a_value_of(actual));
            let text = format!(
                "the parameter `{spelling}` is {wanted}, but `{}` is {found}",
                self.text(span)
            );
            let diagnostic =
                self.with_declaration(Diagnostic::new(codes::TYPE_MISMATCH, span, text), parameter);
            self.report(diagnostic.note("only the bounds may differ: the packing, the kind of index and the element type must agree"));
        }
    }

    /// Conformant parameters that are declared together share their bounds.
    pub fn require_same_bounds(&mut self, first: SymbolId, arguments: &[Argument]) {
        if !self.model.is_conformant(self.model.symbols[first].ty) {
            return;
        }
        let mut arrays = arguments.iter().filter_map(Argument::type_and_span);
        let Some((ty, span)) = arrays.next() else { return };
        if let Some((_, other)) = arrays.find(|&(other, _)| !self.model.same(ty, other)) {
            let text = format!(
                "`{}` and `{}` must have the same type, as their parameters share bounds",
                self.text(span),
                self.text(other)
            );
            self.report(
                self.with_declaration(Diagnostic::new(codes::TYPE_MISMATCH, other, text), first),
            );
        }
    }

    /// An argument that is the name of one of the program's routines. `taker` says what needs one.
    pub fn named_routine(
        &mut self,
        written: &'a ast::Expr,
        taker: &str,
        noun: &str,
    ) -> Option<SymbolId> {
        let symbol = match &written.kind {
            ast::ExprKind::Designator(name)
                if name.dotted_names().count() > name.suffixes.len() =>
            {
                self.resolve_whole(name.dotted_names())?
            }
            _ => {
                let text = format!("{taker} needs just the name of a {noun}");
                self.error(codes::BAD_ARGUMENT, written.span, text);
                return None;
            }
        };
        if self.model.signature(symbol).is_none() {
            self.wrong_kind(symbol, written.span, &format!("a {noun} of your own"));
            return None;
        }
        Some(symbol)
    }

    fn routine_argument(
        &mut self,
        parameter: SymbolId,
        written: &'a ast::Expr,
    ) -> Option<Argument> {
        let (formal, noun) =
            (self.model.spelling(parameter).to_owned(), self.model.noun(parameter));
        let symbol = self.named_routine(written, &format!("the parameter `{formal}`"), noun)?;
        if !self.model.congruent(self.model.signature(parameter)?, self.model.signature(symbol)?) {
            let text = format!(
                "the heading of `{}` does not match that of the parameter `{formal}`",
                self.model.spelling(symbol)
            );
            let diagnostic = self.with_declaration(
                Diagnostic::new(codes::TYPE_MISMATCH, written.span, text),
                symbol,
            );
            let rule = "the parameters must agree in number, grouping, kind and type, and the results in type";
            self.report(self.with_declaration(diagnostic, parameter).note(rule));
        }
        Some(Argument::Routine(symbol))
    }
}
