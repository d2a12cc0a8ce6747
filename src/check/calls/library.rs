//! Checks the call of a predeclared routine against the signatures in its row of the table.

use super::arguments::Actual;
use super::choice::{cheapest, forms};
use crate::check::Checker;
use crate::check::expressions::designators::Access;
use crate::check::expressions::operands::Operand;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::library::{Builtin, Overload, Parameter, Unit};
use crate::model::TypeId;
use crate::model::typed::{Argument, Expr, ExprKind, LibraryCall, Place, StatementKind};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn builtin_call(
        &mut self,
        routine: Builtin,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<Operand> {
        use Builtin as B;
        let action = |kind| Operand::Action(kind, span);
        let standard = |call| action(StatementKind::Standard(Box::new(call)));

        match routine {
            B::Read | B::Readln => self.read(routine, written, span).map(standard),
            B::Write | B::Writeln => self.write(routine, written, span).map(standard),
            B::Reset | B::Rewrite if written.len() == 2 => {
                self.open_with_size(routine, written, span).map(action)
            }
            B::Page | B::Get | B::Put | B::Reset | B::Rewrite => {
                self.file_operation(routine, written, span).map(standard)
            }
            B::Eof | B::Eoln | B::SeekEof | B::SeekEoln => {
                self.file_test(routine, written, span).map(Operand::Value)
            }
            B::New
                if let [only] = written
                    && self.dialect.new_as_function
                    && let Some(ty) = self.type_named_by(&only.value) =>
            {
                self.chosen_variants("new", ty, written)?;
                let call = self.library_node(routine, Vec::new(), span);
                Some(Operand::Value(Expr::new(ExprKind::Library(call), ty, span)))
            }
            B::New | B::Dispose | B::Pack | B::Unpack => {
                self.standard_procedure(routine, written, span).map(standard)
            }
            _ if routine.description().units[0] == Unit::Standard => {
                self.standard_function(routine, written, span).map(Operand::Value)
            }
            B::Low | B::High | B::Length | B::SizeOf | B::Default => {
                self.measure(routine, written, span).map(Operand::Value)
            }
            B::Exit | B::Break | B::Continue => self.early_exit(routine, written, span).map(action),
            B::Inc | B::Dec | B::Include | B::Exclude => {
                self.change_by_call(routine, written, span).map(action)
            }
            B::Assigned => self.assigned(written, span).map(Operand::Value),
            B::Addr => {
                self.count_arguments("addr", 1..=1, written, span)?;
                let ast::ExprKind::Designator(variable) = &written[0].value.kind else {
                    return self.variable_argument(&written[0].value, "`addr`").and(None);
                };
                self.address(variable, TypeId::ERROR, span).map(Operand::Value)
            }
            B::Concat => self.concat(written, span).map(Operand::Value),
            B::Slice => self.first_elements(written, span),
            B::WriteStr => self.write_str(written, span).map(action),
            B::Str => self.str(written, span).map(action),
            B::SetLength => self.set_length(written, span).map(action),
            B::Sort => self.sort(written, span).map(action),
            B::Exchange => self.exchange(written, span).map(action),
            B::Insert => self.insert(written, span).map(action),
            _ => {
                let mut actuals = self.actuals(written)?;
                if matches!(routine, B::Val | B::ParseNumber) && actuals.len() == 2 {
                    let place = self.hidden_variable(TypeId::LONGINT, span);
                    actuals.push(Actual::Variable(Access { place, read_only: None }));
                }
                let call = self.library_call_with(routine, actuals, span);
                call.inspect(|call| self.record_arguments(written, call))
            }
        }
    }

    /// Whether a routine of the user's can be overloaded with this one.
    pub fn has_plain_signatures(&self, routine: Builtin) -> bool {
        use Builtin::{LowerCase, Pos, Random, Swap, UpCase};
        !matches!(routine.description().units[0], Unit::Standard | Unit::System)
            || matches!(routine, Pos | UpCase | LowerCase | Random | Swap)
    }

    pub fn library_call_with(
        &mut self,
        routine: Builtin,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Option<Operand> {
        let (overload, types) = self.choose_overload(routine, &actuals, span)?;
        let mut call = self.library_node(routine, Vec::new(), span);
        let (mut actuals, mut is_sound) = (actuals.into_iter(), true);
        for (parameter, &ty) in overload.parameters.iter().zip(&types) {
            let actual = actuals.next().or_else(|| self.default_of(parameter, span))?;
            is_sound &= self.pass_to_library(&mut call, parameter, ty, actual).is_some();
        }
        let result = overload.result.map(|result| match result {
            "array" => call.parameters[0],
            name => self.library_type(name),
        });
        is_sound.then(|| self.finish_library_call(call, result))?
    }

    /// If only one signature has the right length, it is taken, so that its argument is blamed.
    fn choose_overload(
        &mut self,
        routine: Builtin,
        actuals: &[Actual],
        span: Span,
    ) -> Option<(Overload, Vec<TypeId>)> {
        let mut candidates = Vec::new();
        for overload in
            routine.overloads().filter(|overload| overload.lengths().contains(&actuals.len()))
        {
            let types: Vec<TypeId> =
                overload.parameters.iter().map(|p| self.library_type(p.ty)).collect();
            // Where Free Pascal has a form for `single`, most routines have one for integers too.
            let is_single = |actual: &Actual| actual.ty() == TypeId::SINGLE;
            if !types.contains(&TypeId::SINGLE)
                || matches!(routine, Builtin::Min | Builtin::Max)
                || actuals.iter().any(is_single)
            {
                candidates.push((overload, types));
            }
        }

        if candidates.len() == 1 {
            return candidates.pop();
        }
        if candidates.is_empty() {
            let (least, most): (Vec<usize>, Vec<usize>) =
                routine.overloads().map(|o| o.lengths().into_inner()).unzip();
            let wanted =
                super::arguments_wanted(least.into_iter().min()?..=most.into_iter().max()?);
            let given = prose::count(actuals.len(), "argument");
            let text = format!("`{}` takes {wanted}, but is given {given}", routine.name());
            self.report(
                Diagnostic::new(codes::ARGUMENT_COUNT, span, text).note(forms(routine.headings())),
            );
            return None;
        }

        let costs = candidates.into_iter().filter_map(|(overload, types)| {
            let by_reference =
                overload.parameters.iter().map(|parameter| !parameter.passing.is_empty());
            let cost =
                self.cost(actuals, types.iter().copied().zip(by_reference), |ty, actual| {
                    self.library_can_refer(ty, actual)
                })?;
            Some(((overload, types), cost))
        });
        let chosen = cheapest(costs);
        if chosen.is_none() {
            self.report(self.no_overload_fits(routine.name(), routine.headings(), actuals, span));
        }
        chosen
    }

    fn default_of(&mut self, parameter: &Parameter, span: Span) -> Option<Actual> {
        Some(Actual::Value(match parameter.default? {
            truth @ ("false" | "true") => {
                Expr::ordinal((truth == "true").into(), TypeId::BOOLEAN, span)
            }
            number if let Ok(number) = number.parse() => self.integer(number, span)?,
            text => self.text_constant(text.trim_matches('\'').as_bytes(), span),
        }))
    }

    /// The library looks at the type of a variable, so any of the right kind will do.
    fn library_can_refer(&self, ty: TypeId, actual: TypeId) -> bool {
        let model = &self.model;
        match ty {
            TypeId::UNTYPED_FILE => model.file_component(actual).is_some(),
            TypeId::TEXT => actual == ty,
            _ if model.file_component(ty).is_some() => {
                model.file_component(actual).is_some() && actual != TypeId::TEXT
            }
            _ if model.is_integer(ty) => model.is_integer(actual),
            _ if model.is_real(ty) => model.is_real(actual),
            _ if model.is_string(ty) => model.is_string(actual),
            _ if model.is_dynamic(ty) => model.is_dynamic(actual),
            _ => model.can_refer(ty, actual),
        }
    }

    fn pass_to_library(
        &mut self,
        call: &mut LibraryCall,
        parameter: &Parameter,
        ty: TypeId,
        actual: Actual,
    ) -> Option<()> {
        let name = call.routine.name();

        if !parameter.passing.is_empty() {
            let place = self.library_reference(name, parameter, ty, actual)?;
            call.push(Argument::Reference(place));
        } else if parameter.ty == "array of const" {
            let Actual::Brackets(members, span) = actual else {
                let needed = "values in square brackets";
                return self.bad_argument(name, needed, actual.ty(), actual.span());
            };
            for value in self.listed(members, span) {
                if !self.model.is_ordinal(value.ty)
                    && !self.model.is_real(value.ty)
                    && !self.model.is_text(value.ty)
                {
                    return self.bad_argument(name, "numbers or texts", value.ty, value.span);
                }
                call.push(Argument::Value(value));
            }
        } else if parameter.ty == "array" && self.model.is_dynamic(actual.ty()) {
            call.push(Argument::Value(self.actual_value(actual)));
        } else {
            let value = self.value_for(actual, ty, |_| {
                format!("the parameter `{}` of `{name}`", parameter.name)
            });
            let is_converted = self.model.is_scalar(ty) || self.model.is_set(ty);
            call.parameters.push(if is_converted { ty } else { value.ty });
            call.arguments.push(Argument::Value(value));
        }
        Some(())
    }

    fn library_reference(
        &mut self,
        name: &str,
        parameter: &Parameter,
        ty: TypeId,
        actual: Actual,
    ) -> Option<Place> {
        let access = self.actual_variable(actual, &format!("`{name}`"))?;
        let place = if parameter.passing == "const" { access.place } else { self.change(access) };
        if self.library_can_refer(ty, place.ty) {
            return Some(place);
        }
        let needed = match parameter.ty {
            "file" => "a file".to_owned(),
            "file of T" => "a file that is no text file".to_owned(),
            _ => self.a_value_of(ty),
        };
        self.bad_argument(name, &needed, place.ty, place.span)
    }

    pub fn library_statement(
        &self,
        routine: Builtin,
        all: Vec<Argument>,
        span: Span,
    ) -> StatementKind {
        StatementKind::Library(self.library_node(routine, all, span))
    }

    pub fn library_node(
        &self,
        routine: Builtin,
        arguments: Vec<Argument>,
        span: Span,
    ) -> LibraryCall {
        let checks_io = self.syntax.settings.at(span).io_checks;
        let mut call =
            LibraryCall { routine, arguments: Vec::new(), parameters: Vec::new(), checks_io, span };
        arguments.into_iter().for_each(|argument| call.push(argument));
        call
    }
}
