//! Checks calls of the user's routines, and their arguments (ISO 6.6.3).

mod files;
pub mod program_files;
mod standard;

use crate::check::Checker;
use crate::check::expressions::designators::{Access, Resolved};
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::typed::{Argument, Call, Callee, ExprKind, Place, StatementKind, StepKind};
use crate::model::{Role, Symbol, SymbolId, SymbolKind, TypeId, Variable};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn procedure_call(&mut self, designator: &'a ast::Designator) -> Option<StatementKind> {
        let resolved = self.resolve_designator(designator)?;
        let symbol = resolved.found.symbol;
        if let SymbolKind::Builtin(procedure) = self.model.symbols[symbol].kind
            && !procedure.is_function()
        {
            let arguments = self.arguments_of(resolved)?;
            let call = self.standard_procedure(procedure, arguments, resolved.span)?;
            return Some(StatementKind::Standard(Box::new(call)));
        }
        if self.model.signature(symbol).is_some_and(|signature| signature.result.is_none()) {
            return self.call(resolved).map(StatementKind::Call);
        }
        self.wrong_kind(symbol, resolved.name_span, "a procedure");
        self.salvage(resolved.suffixes);
        None
    }

    /// The arguments after the name of a routine. Nothing else may follow it.
    pub fn arguments_of(&mut self, resolved: Resolved<'a>) -> Option<&'a [ast::Argument]> {
        match resolved.suffixes {
            [] => return Some(&[]),
            [ast::Suffix { kind: ast::SuffixKind::Arguments(arguments), .. }] => {
                return Some(arguments);
            }
            _ => {}
        }
        let name = self.text(resolved.name_span);
        let text = format!(
            "`{name}` is a {}, so nothing can be selected from it",
            self.model.noun(resolved.found.symbol)
        );
        let help = match resolved.suffixes[0].kind {
            ast::SuffixKind::Index(_) => "arguments stand in round parentheses",
            _ => "put a function's result into a variable first, and select from that",
        };
        self.report(Diagnostic::new(codes::BAD_SELECTOR, resolved.span, text).help(help));
        self.salvage(resolved.suffixes);
        None
    }

    pub fn call(&mut self, resolved: Resolved<'a>) -> Option<Call> {
        let callee = resolved.found.symbol;
        let written = self.arguments_of(resolved)?;
        let signature = self.model.signature(callee)?.clone();
        let wanted = signature.parameters().count();
        if wanted != written.len() || signature.is_damaged {
            if !signature.is_damaged {
                self.wrong_count(resolved, wanted, written.len());
            }
            self.salvage_arguments(written);
            return None;
        }
        self.refuse_formats(written);
        let mut written = written.iter().map(|argument| &argument.value);
        let mut arguments = Vec::with_capacity(wanted);
        for group in &signature.groups {
            let first = arguments.len();
            for (&parameter, value) in group.iter().zip(written.by_ref()) {
                arguments.extend(self.argument(parameter, value));
            }
            self.require_one_shape(group[0], &arguments[first..]);
        }
        (arguments.len() == wanted).then_some(Call {
            callee: Callee::Symbol(callee),
            arguments,
            span: resolved.span,
        })
    }

    fn wrong_count(&mut self, resolved: Resolved, wanted: usize, given: usize) {
        let callee = resolved.found.symbol;
        let name = self.model.spelling(callee);
        let text = format!(
            "`{name}` takes {}, but is given {}",
            prose::count(wanted, "argument"),
            prose::count(given, "argument")
        );
        let mut diagnostic = self
            .with_declaration(Diagnostic::new(codes::ARGUMENT_COUNT, resolved.span, text), callee);
        let is_inside = self
            .model
            .routine_chain(self.routine())
            .any(|r| self.model.routines[r].symbol == Some(callee));
        if given == 0 && is_inside && self.model.noun(callee) == "function" {
            diagnostic = diagnostic
                .note(format!("in an expression, `{name}` calls the function again; it is not the result so far"))
                .help("build the result in a variable, and assign that to the function's name at the end");
        }
        self.report(diagnostic);
    }

    pub fn refuse_formats(&mut self, arguments: &[ast::Argument]) {
        for width in arguments.iter().filter_map(|argument| argument.format.first()) {
            self.error(
                codes::BAD_ARGUMENT,
                width.span,
                "a field width is allowed only in writing to a text file",
            );
        }
    }

    fn argument(&mut self, parameter: SymbolId, written: &'a ast::Expr) -> Option<Argument> {
        let Symbol { ref kind, ty, ref spelling, .. } = self.model.symbols[parameter];
        match *kind {
            SymbolKind::Variable(Variable { role: Role::VarParameter, .. }) => {
                let access =
                    self.variable_argument(written, &format!("the `var` parameter `{spelling}`"))?;
                let place = self.change(access);
                self.check_reference(parameter, &place);
                Some(Argument::Reference(place))
            }
            SymbolKind::Variable(_) if self.model.is_conformant(ty) => {
                let value = self.expression(written);
                if matches!(value.kind, ExprKind::Variable(_)) && self.model.is_conformant(value.ty)
                {
                    let text = "a conformant array can be passed on only as a `var` parameter";
                    self.error(codes::BAD_ARGUMENT, value.span, text);
                }
                self.require_conformance(parameter, value.ty, value.span);
                Some(Argument::Value(value))
            }
            SymbolKind::Variable(_) => {
                let value = self.expression(written);
                // A file as a value parameter has been reported at the heading.
                let ty = if self.model.types[ty].has_file { TypeId::ERROR } else { ty };
                Some(Argument::Value(self.fit(value, ty, |c| {
                    format!("the parameter `{}`", c.model.spelling(parameter))
                })))
            }
            _ => self.routine_argument(parameter, written),
        }
    }

    /// An argument that must be a variable. `taker` names what needs one.
    pub fn variable_argument(&mut self, written: &'a ast::Expr, taker: &str) -> Option<Access> {
        if let ast::ExprKind::Designator(designator) = &written.kind {
            return self.variable(designator);
        }
        if self.expression(written).ty != TypeId::ERROR {
            let text = format!(
                "{taker} needs a variable, but `{}` is only a value",
                self.text(written.span)
            );
            let diagnostic = Diagnostic::new(codes::BAD_ARGUMENT, written.span, text);
            self.report(diagnostic.help("pass a variable, which the call can then change"));
        }
        None
    }

    fn check_reference(&mut self, parameter: SymbolId, place: &Place) {
        let Symbol { ty, ref spelling, .. } = self.model.symbols[parameter];
        let argument = self.text(place.span);
        let is_packed = place.steps.last().is_some_and(|step| {
            matches!(step.kind, StepKind::Field(_) | StepKind::Index(_))
                && self.model.is_packed(step.from)
        });
        let is_tag =
            place.last_field().is_some_and(|field| self.model.field(field).tag_of.is_some());
        if is_tag || (is_packed && !self.dialect.packed_parts_by_reference) {
            let what = if is_tag { "the tag of a variant" } else { "part of a packed variable" };
            let text = format!(
                "`{argument}` is {what}, so it cannot be passed as the `var` parameter `{spelling}`"
            );
            let diagnostic = Diagnostic::new(codes::BAD_ARGUMENT, place.span, text);
            self.report(diagnostic.help("pass a separate variable, and assign it afterwards"));
        } else if self.model.is_conformant(ty) {
            self.require_conformance(parameter, place.ty, place.span);
        } else if !self.model.same(ty, place.ty) {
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
    fn require_one_shape(&mut self, first: SymbolId, arguments: &[Argument]) {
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

    fn routine_argument(
        &mut self,
        parameter: SymbolId,
        written: &'a ast::Expr,
    ) -> Option<Argument> {
        let (formal, noun) =
            (self.model.spelling(parameter).to_owned(), self.model.noun(parameter));
        let symbol = match &written.kind {
            ast::ExprKind::Designator(name) if name.suffixes.is_empty() => {
                self.resolve(&name.name)?.symbol
            }
            _ => {
                self.error(
                    codes::BAD_ARGUMENT,
                    written.span,
                    format!("the parameter `{formal}` needs just the name of a {noun}"),
                );
                return None;
            }
        };
        let Some(actual) = self.model.signature(symbol) else {
            self.wrong_kind(symbol, written.span, &format!("a {noun} of your own"));
            return None;
        };
        if !self.model.congruent(self.model.signature(parameter)?, actual) {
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
