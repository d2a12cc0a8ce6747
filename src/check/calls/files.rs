//! Checks the use of files: reading, writing and the other file routines.

use crate::check::Checker;
use crate::check::expressions::designators::Access;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind, Place, Standard, WriteItem};
use crate::model::{Shape, StandardFunction, StandardProcedure, SymbolId, TypeId};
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
        self.bad_argument(
            name,
            if needs_text { "a text file" } else { "a file" },
            place.ty,
            place.span,
        )
    }

    pub fn file_test(
        &mut self,
        test: StandardFunction,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<(ExprKind, TypeId)> {
        self.count_arguments(test.into(), 0..=1, arguments, span)?;
        let file = match arguments.first() {
            Some(file) => {
                self.file_argument(test.into(), &file.value, test == StandardFunction::Eoln)?.place
            }
            None => self.default_file(SymbolId::INPUT, span),
        };
        let file = Expr { ty: file.ty, span: file.span, kind: ExprKind::Variable(file) };
        Some((ExprKind::Function(test, Box::new(file)), TypeId::BOOLEAN))
    }

    pub fn file_operation(
        &mut self,
        procedure: StandardProcedure,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let name = procedure.into();
        let is_page = procedure == StandardProcedure::Page;
        if arguments.len() == 2
            && matches!(procedure, StandardProcedure::Reset | StandardProcedure::Rewrite)
        {
            let text = format!("a second argument of `{name}` is an extension, outside ISO 7185");
            let diagnostic = Diagnostic::new(codes::ARGUMENT_COUNT, arguments[1].value.span, text);
            self.report(diagnostic.help("bind a file variable to a path with `--file NAME=PATH`"));
            return None;
        }
        self.count_arguments(name, usize::from(!is_page)..=1, arguments, span)?;
        let file = match arguments.first() {
            Some(file) => {
                self.file_argument(name, &file.value, is_page).map(|access| self.change(access))?
            }
            None => self.default_file(SymbolId::OUTPUT, span),
        };
        Some(Standard::File { routine: procedure, file, checks_io: true })
    }

    pub fn read(
        &mut self,
        procedure: StandardProcedure,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let (name, line): (&str, _) = (procedure.into(), procedure == StandardProcedure::Readln);
        self.refuse_formats(arguments);
        let places = arguments.iter().map(|argument| {
            let access = self.variable_argument(&argument.value, &format!("`{name}`"))?;
            Some(self.change(access)).filter(|place| place.ty != TypeId::ERROR)
        });
        let mut targets: Vec<Place> =
            places.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        let has_file =
            targets.first().is_some_and(|first| self.model.file_component(first.ty).is_some());
        let file =
            if has_file { targets.remove(0) } else { self.default_file(SymbolId::INPUT, span) };
        self.require_file(name, &file, line)?;
        if targets.is_empty() && !line {
            self.error(
                codes::ARGUMENT_COUNT,
                span,
                "`read` needs at least one variable to read into",
            );
        }
        targets.iter().for_each(|target| self.check_readable(name, &file, target));
        Some(Standard::Read { file, targets, line, checks_io: true })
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
        } else if !matches!(
            self.model.host(target.ty),
            TypeId::INTEGER | TypeId::REAL | TypeId::CHAR
        ) {
            let text = format!(
                "in ISO 7185 `{name}` reads only integers, reals and characters from text, but `{variable}` has type {found}"
            );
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
        procedure: StandardProcedure,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let (name, line): (&str, _) = (procedure.into(), procedure == StandardProcedure::Writeln);
        let mut values: Vec<Expr> =
            arguments.iter().map(|argument| self.expression(&argument.value)).collect();
        let file = match values.first().map(|first| first.ty) {
            Some(TypeId::ERROR) => return None,
            Some(ty) if self.model.file_component(ty).is_some() => {
                values.remove(0);
                self.refuse_formats(&arguments[..1]);
                // Now that it is known to be the file, it is checked as a variable that changes.
                let (uses, messages) = (self.model.uses.len(), self.diagnostics.len());
                let access = self.file_argument(name, &arguments[0].value, line)?;
                self.model.uses.truncate(uses);
                self.diagnostics.truncate(messages);
                self.change(access)
            }
            _ => self.default_file(SymbolId::OUTPUT, span),
        };
        if values.is_empty() && !line {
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
        Some(Standard::Write { items: items.collect(), file, line, checks_io: true })
    }

    fn text_item(&mut self, name: &str, value: Expr, format: &'a [ast::Expr]) -> WriteItem {
        let host = self.model.host(value.ty);
        let is_simple = matches!(
            host,
            TypeId::ERROR | TypeId::INTEGER | TypeId::REAL | TypeId::CHAR | TypeId::BOOLEAN
        );
        let what = || format!("`{}` is {}", self.text(value.span), self.a_value_of(value.ty));
        if !is_simple && self.model.string_length(host).is_none() {
            let text = format!(
                "in ISO 7185 `{name}` prints only numbers, characters, booleans and strings, but {}",
                what()
            );
            let help = match self.model.shape(host) {
                Shape::Enumeration(_) => "print its `ord`, or choose a string for each value",
                Shape::Pointer(_) => "`^` gives what it points to",
                _ => "print its parts one at a time",
            };
            self.report(Diagnostic::new(codes::BAD_ARGUMENT, value.span, text).help(help));
        } else if format.len() == 2 && !matches!(host, TypeId::REAL | TypeId::ERROR) {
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
