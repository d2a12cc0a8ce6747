//! Checks the use of files: reading, writing and the other file routines.

use crate::check::Checker;
use crate::check::calls::arguments::Actual;
use crate::check::expressions::designators::Access;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, ExprKind, Place, Standard, StatementKind, WriteItem};
use crate::model::{SymbolId, TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    fn file_argument(
        &mut self,
        name: &str,
        written: &'a ast::Expr,
        needs_text: bool,
    ) -> Option<Access> {
        let access = self.variable_argument(written, &format!("`{name}`"))?;
        self.require_file(name, &access.place, needs_text)?;
        Some(access)
    }

    fn require_file(&mut self, name: &str, place: &Place, needs_text: bool) -> Option<()> {
        if place.ty == TypeId::TEXT
            || (!needs_text && self.model.file_component(place.ty).is_some())
        {
            return Some(());
        }
        let needed = if needs_text { "a text file" } else { "a file" };
        self.bad_argument(name, needed, place.ty, place.span)
    }

    pub fn file_test(
        &mut self,
        test: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Expr> {
        self.count_arguments(test.name(), 0..=1, arguments, span)?;
        let file = match arguments.first() {
            Some(file) => self.file_argument(test.name(), &file.value, test != Builtin::Eof)?.place,
            None => self.default_file(SymbolId::INPUT, span),
        };
        let kind = match test {
            Builtin::Eof | Builtin::Eoln if self.checks_io(span) => {
                ExprKind::Function(test, Box::new(file.into_value()))
            }
            _ => ExprKind::Library(self.library_node(test, vec![Argument::Reference(file)], span)),
        };
        Some(Expr { kind, ty: TypeId::BOOLEAN, span })
    }

    fn checks_io(&self, span: Span) -> bool {
        self.syntax.settings.at(span).io_checks
    }

    /// `reset` or `rewrite` with a second argument, the size of an untyped file's records.
    pub fn open_with_size(
        &mut self,
        routine: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        let name = routine.name();
        let access = self.file_argument(name, &arguments[0].value, false)?;
        if access.place.ty != TypeId::UNTYPED_FILE {
            let (problem, help) = match self.dialect.library {
                true => ("is only for an untyped file", "give the path first, with `assign`"),
                false => (
                    "is an extension, outside ISO 7185",
                    "bind a file variable to a path with `--file NAME=PATH`",
                ),
            };
            let text = format!("a second argument of `{name}` {problem}");
            self.report(
                Diagnostic::new(codes::ARGUMENT_COUNT, arguments[1].value.span, text).help(help),
            );
            return None;
        }

        let size = self.integer_argument(&arguments[1], "the size of a record");
        let arguments = vec![Argument::Reference(self.change(access)), Argument::Value(size)];
        Some(self.library_statement(routine, arguments, span))
    }

    pub fn file_operation(
        &mut self,
        procedure: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let name = procedure.into();
        let is_page = procedure == Builtin::Page;
        self.count_arguments(name, usize::from(!is_page)..=1, arguments, span)?;
        let file = match arguments.first() {
            Some(file) => {
                self.file_argument(name, &file.value, is_page).map(|access| self.change(access))?
            }
            None => self.default_file(SymbolId::OUTPUT, span),
        };
        Some(Standard::File { routine: procedure, file, checks_io: self.checks_io(span) })
    }

    pub fn read(
        &mut self,
        procedure: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let (name, line): (&str, _) = (procedure.into(), procedure == Builtin::Readln);
        self.refuse_formats(arguments);
        let places = arguments.iter().map(|argument| {
            self.changed_argument(name, &argument.value).filter(|place| place.ty != TypeId::ERROR)
        });
        let mut targets: Vec<Place> =
            places.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        let has_file =
            targets.first().is_some_and(|first| self.model.file_component(first.ty).is_some());
        let file =
            if has_file { targets.remove(0) } else { self.default_file(SymbolId::INPUT, span) };
        self.require_file(name, &file, line)?;
        if targets.is_empty() && !line && !self.dialect.empty_transfers {
            let text = "`read` needs at least one variable to read into";
            self.error(codes::ARGUMENT_COUNT, span, text);
        }
        targets.iter().for_each(|target| self.check_readable(name, &file, target));
        Some(Standard::Read { file, targets, line, checks_io: self.checks_io(span) })
    }

    fn can_be_read(&self, ty: TypeId) -> bool {
        let (model, host) = (&self.model, self.model.host(ty));
        let is_named = self.model.is_enumerated(ty) && host != TypeId::BOOLEAN;
        let is_text = model.is_text(ty) && !model.is_conformant(ty);
        model.is_numeric(ty)
            || host == TypeId::CHAR
            || self.dialect.textual_transfers && (is_text || is_named)
    }

    fn check_readable(&mut self, name: &str, file: &Place, target: &Place) {
        let (variable, found) = (self.text(target.span), self.model.describe(target.ty));
        let component = self.model.file_component(file.ty).unwrap_or(TypeId::ERROR);

        if file.ty != TypeId::TEXT {
            if !self.model.assignable(target.ty, component) {
                let text = format!(
                    "`{variable}` has type {found}, but `{}` holds {}",
                    self.text(file.span),
                    self.model.describe(component)
                );
                self.report(self.mismatch(text, target.ty, component, target.span));
            }
        } else if !self.can_be_read(target.ty) {
            let rule = match self.dialect.textual_transfers {
                true => format!(
                    "`{name}` reads only numbers, characters, strings and enumerated values"
                ),
                false => format!("in ISO 7185 `{name}` reads only integers, reals and characters"),
            };
            let text = format!("{rule} from text, but `{variable}` has type {found}");
            let help = match self.model.array_parts(target.ty) {
                Some(_) => {
                    "read one element at a time, in a loop; `eoln` says when the line has ended"
                }
                None => "read a character or a number, and set the variable from that",
            };
            self.report(Diagnostic::new(codes::BAD_ARGUMENT, target.span, text).help(help));
        }
    }

    pub fn write(
        &mut self,
        procedure: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let (name, line): (&str, _) = (procedure.into(), procedure == Builtin::Writeln);
        let mut actuals: Vec<Actual> =
            arguments.iter().map(|argument| self.actual(&argument.value)).collect();
        let file = match actuals.first().map(Actual::ty) {
            Some(TypeId::ERROR) => return None,
            Some(ty) if self.model.file_component(ty).is_some() => {
                self.refuse_formats(&arguments[..1]);
                let access = self.actual_variable(actuals.remove(0), &format!("`{name}`"))?;
                self.require_file(name, &access.place, line)?;
                self.change(access)
            }
            _ => self.default_file(SymbolId::OUTPUT, span),
        };

        let values: Vec<Expr> =
            actuals.into_iter().map(|actual| self.actual_value(actual)).collect();
        if values.is_empty() && !line && !self.dialect.empty_transfers {
            self.error(codes::ARGUMENT_COUNT, span, "`write` needs at least one value to write");
        }
        let arguments = &arguments[arguments.len() - values.len()..];
        let component = self.model.file_component(file.ty)?;
        if file.ty != TypeId::TEXT {
            self.refuse_formats(arguments);
        }

        let items = values.into_iter().zip(arguments).map(|(value, argument)| match file.ty {
            TypeId::TEXT => self.text_item(name, value, &argument.format),
            _ => {
                let value = self
                    .fit(value, component, |c| format!("a component of `{}`", c.text(file.span)));
                WriteItem { value, format: Vec::new() }
            }
        });
        let items = items.collect();
        Some(Standard::Write { items, file, line, checks_io: self.checks_io(span) })
    }

    pub fn text_item(&mut self, name: &str, value: Expr, format: &'a [ast::Expr]) -> WriteItem {
        let host = self.model.host(value.ty);
        let is_simple = matches!(host, TypeId::ERROR | TypeId::CHAR | TypeId::BOOLEAN)
            || self.model.is_numeric(host)
            || self.dialect.textual_transfers
                && (self.model.is_text(host) || self.model.is_enumerated(host));

        let what = || self.what_it_is(value.span, value.ty);
        if !is_simple && self.model.string_length(host).is_none() {
            let rule = match self.dialect.textual_transfers {
                true => format!("`{name}` prints only numbers, ordinal values and strings"),
                false => format!(
                    "in ISO 7185 `{name}` prints only numbers, characters, booleans and strings"
                ),
            };
            let text = format!("{rule}, but {}", what());
            let help = match self.model.type_kind(host) {
                TypeKind::Enumeration(_) => "print its `ord`, or choose a string for each value",
                TypeKind::Pointer(_) => "`^` gives what it points to",
                _ => "print its parts one at a time",
            };
            self.report(Diagnostic::new(codes::BAD_ARGUMENT, value.span, text).help(help));
        } else if format.len() == 2 && !self.model.is_real(host) && host != TypeId::ERROR {
            let text = format!("only a real has decimal places, but {}", what());
            self.report(
                Diagnostic::new(codes::BAD_ARGUMENT, format[1].span, text)
                    .help("give the width alone"),
            );
        }

        let format = format.iter().zip(["a field width", "the number of decimal places"]).map(
            |(written, role)| {
                let number = self.expression(written);
                self.require(&number, TypeId::INTEGER, role);
                number
            },
        );
        WriteItem { format: format.collect(), value }
    }
}
