//! Checks calls. Begin with `call` for the user's routines, and with `library` for predeclared ones.
//! `arguments` passes one argument, and `choice` picks among overloads.

pub mod arguments;
mod arrays;
mod choice;
mod files;
mod habits;
mod irregular;
mod library;
mod measures;
pub mod program_files;
mod rearranging;
mod standard;

use std::ops::RangeInclusive;

use crate::check::Checker;
use crate::check::expressions::designators::Resolved;
use crate::check::expressions::operands::{Operand, Wanted};
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::Signature;
use crate::model::typed::{Argument, Call, Callee, Expr, ExprKind, StatementKind};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn procedure_call(&mut self, designator: &'a ast::Designator) -> Option<StatementKind> {
        let resolved = self.resolve_designator(designator)?;
        let mut operand = self.operand(resolved, Wanted::Statement)?;
        if let Operand::Variable(access) = operand {
            if self.model.procedural(access.place.ty).is_none() {
                self.wrong_kind(access.place.holder()?, designator.span, "a procedure");
                return None;
            }
            operand = self.call_value(access.place.into_value(), &[], designator.span)?;
        }
        match operand {
            Operand::Action(kind, _) => Some(kind),
            other => {
                let value = self.value_of(other)?;
                self.record_type(designator.id, value.ty, false);
                Some(StatementKind::Discard(value))
            }
        }
    }

    pub fn call(
        &mut self,
        resolved: Resolved<'a>,
        written: &'a [ast::Argument],
    ) -> Option<Operand> {
        let callee = resolved.found.symbol;
        let candidates = self.candidates(callee);
        if candidates.len() > 1 {
            return self.overloaded_call(resolved, &candidates, written);
        }
        let signature = self.model.signature(callee)?.clone();
        if !signature.lengths().contains(&written.len()) || signature.is_damaged {
            if !signature.is_damaged {
                self.wrong_count(resolved, &signature, written.len());
            }
            self.salvage_arguments(written);
            return None;
        }
        let arguments = self.arguments(&signature, written);
        self.finish_call(Callee::Symbol(callee), &signature, arguments, resolved.span)
    }

    /// Calls a value of a procedural type.
    pub fn call_value(
        &mut self,
        callee: Expr,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<Operand> {
        let signature = self.model.procedural(callee.ty)?.clone();
        self.count_arguments(&self.text(callee.span), signature.lengths(), written, span)?;
        let arguments = self.arguments(&signature, written);
        self.finish_call(Callee::Value(Box::new(callee)), &signature, arguments, span)
    }

    fn arguments(
        &mut self,
        signature: &Signature,
        written: &'a [ast::Argument],
    ) -> Vec<Option<Argument>> {
        self.refuse_formats(written);
        signature
            .parameters()
            .zip(written)
            .map(|(parameter, argument)| self.argument(parameter, &argument.value))
            .collect()
    }

    fn finish_call(
        &mut self,
        callee: Callee,
        signature: &Signature,
        given: Vec<Option<Argument>>,
        span: Span,
    ) -> Option<Operand> {
        let mut arguments: Vec<Argument> = given.into_iter().collect::<Option<_>>()?;
        let missing = signature.parameters().count() - arguments.len();
        let defaults = &signature.defaults[signature.defaults.len() - missing..];
        arguments
            .extend(defaults.iter().map(|value| Argument::Value(Expr { span, ..value.clone() })));
        let mut rest = &arguments[..];
        for group in &signature.groups {
            self.require_same_bounds(group[0], rest.split_off(..group.len())?);
        }
        let call = Call { callee, arguments, span };
        Some(match signature.result {
            Some(ty) => Operand::Value(Expr { kind: ExprKind::Call(call), ty, span }),
            None => Operand::Action(StatementKind::Call(call), span),
        })
    }

    fn wrong_count(&mut self, resolved: Resolved, signature: &Signature, given: usize) {
        let callee = resolved.found.symbol;
        let name = self.model.spelling(callee);
        let text = format!(
            "`{name}` takes {}, but is given {}",
            arguments_wanted(signature.lengths()),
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

    /// Whether a routine has a number of arguments that it accepts.
    pub fn count_arguments(
        &mut self,
        name: &str,
        accepted: RangeInclusive<usize>,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<()> {
        if accepted.contains(&arguments.len()) {
            self.refuse_formats(arguments);
            return Some(());
        }
        let (wanted, given) =
            (arguments_wanted(accepted), prose::count(arguments.len(), "argument"));
        let text = format!("`{name}` takes {wanted}, but is given {given}");
        self.error(codes::ARGUMENT_COUNT, span, text);
        self.salvage_arguments(arguments);
        None
    }

    pub fn refuse_formats(&mut self, arguments: &[ast::Argument]) {
        for width in arguments.iter().filter_map(|argument| argument.format.first()) {
            let text = "a field width is allowed only in writing to a text file";
            self.error(codes::BAD_ARGUMENT, width.span, text);
        }
    }
}

fn arguments_wanted(accepted: RangeInclusive<usize>) -> String {
    match accepted.into_inner() {
        (least, most) if least == most => prose::count(most, "argument"),
        (least, usize::MAX) => format!("at least {}", prose::count(least, "argument")),
        (0, most) => format!("at most {}", prose::count(most, "argument")),
        (least, most) => format!("{least} to {most} arguments"),
    }
}
