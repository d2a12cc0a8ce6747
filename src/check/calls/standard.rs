//! Checks calls of the predeclared routines (ISO 6.6.5 and 6.6.6), apart from those on files.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, Place, Standard};
use crate::model::{TypeId, TypeKind, VariantRef};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// Reports an argument of a type that a predeclared routine does not take.
    pub fn bad_argument<T>(
        &mut self,
        name: &str,
        needed: &str,
        found: TypeId,
        span: Span,
    ) -> Option<T> {
        if found != TypeId::ERROR {
            let text = format!("`{name}` needs {needed}, but {}", self.what_it_is(span, found));
            self.error(codes::BAD_ARGUMENT, span, text);
        }
        None
    }

    pub fn standard_function(
        &mut self,
        function: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Expr> {
        use Builtin::{Abs, Chr, Odd, Ord, Pred, Round, Sqr, Succ, Trunc};
        self.count_arguments(function.name(), 1..=1, arguments, span)?;
        let mut argument = self.expression(&arguments[0].value);

        let (model, ty) = (&self.model, argument.ty);
        let (fits, needed) = match function {
            Trunc | Round if !self.dialect.sized_arithmetic => (model.is_real(ty), "a real"),
            Chr | Odd => (model.is_integer(ty), "an integer"),
            Ord | Succ | Pred => (model.is_ordinal(ty), "an ordinal value"),
            _ => (model.is_numeric(ty), "a number"),
        };
        if !fits {
            return self.bad_argument(function.name(), needed, ty, argument.span);
        }

        if function == Abs && ty == TypeId::QWORD {
            return Some(argument);
        }

        let result = self.standard_result(function, ty);
        let needs_real = !matches!(function, Abs | Sqr | Ord | Succ | Pred | Chr | Odd);
        if needs_real && model.is_integer(ty) || result == TypeId::EXTENDED {
            argument = self.as_real(argument, self.best_real());
            self.record_value(&arguments[0].value, &argument);
        }
        let folded = self.fold_function(function, &argument, result, span);
        let call = |ty| Expr::new(ExprKind::Function(function, Box::new(argument)), ty, span);
        Some(match folded {
            Some(constant) => constant,
            // Free Pascal squares in 32 bits, and checks for no overflow there.
            None if function == Sqr
                && result == TypeId::LONGINT
                && self.dialect.sized_arithmetic
                && !self.model.includes(TypeId::SMALLINT, ty) =>
            {
                self.wrapped(call(TypeId::INT64), result)
            }
            None => call(result),
        })
    }

    fn standard_result(&self, function: Builtin, argument: TypeId) -> TypeId {
        use Builtin::{Abs, Chr, Odd, Ord, Pred, Round, Sqr, Sqrt, Succ, Trunc};
        let (is_sized, is_integer) =
            (self.dialect.sized_arithmetic, self.model.is_integer(argument));
        let stored = self.stored_as(argument);

        match function {
            Chr => TypeId::CHAR,
            Odd => TypeId::BOOLEAN,
            Ord | Succ | Pred if argument == TypeId::QWORD => argument,
            Abs | Sqr | Ord | Succ | Pred if is_integer && !is_sized => {
                self.plain_integer(&[argument])
            }
            Trunc | Round | Ord if !is_sized => TypeId::INTEGER,
            Trunc | Round => TypeId::INT64,
            Ord | Succ | Pred if is_integer => stored,
            Ord if stored == TypeId::BYTE => stored,
            Ord => TypeId::LONGINT,
            Succ | Pred => self.model.host(argument),
            Abs | Sqr if is_integer => match stored {
                TypeId::LONGWORD | TypeId::QWORD if function == Sqr => TypeId::QWORD,
                TypeId::LONGWORD | TypeId::INT64 => TypeId::INT64,
                _ => TypeId::LONGINT,
            },
            Abs | Sqr | Sqrt if is_sized && !is_integer => argument,
            _ => self.best_real(),
        }
    }

    pub fn standard_procedure(
        &mut self,
        procedure: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        match procedure {
            Builtin::New => {
                self.count_arguments("new", 1..=usize::MAX, arguments, span)?;
                let pointer = self.changed_argument("new", &arguments[0].value)?;
                let variants = self.chosen_variants("new", pointer.ty, arguments)?;
                Some(Standard::New(pointer, variants))
            }
            Builtin::Dispose => {
                self.count_arguments("dispose", 1..=usize::MAX, arguments, span)?;
                let pointer = self.expression(&arguments[0].value);
                let variants = self.chosen_variants("dispose", pointer.ty, arguments)?;
                Some(Standard::Dispose(pointer, variants))
            }
            _ => self.transfer(procedure, arguments, span),
        }
    }

    /// The variants that the tags after the pointer of `new` or `dispose` select.
    pub fn chosen_variants(
        &mut self,
        name: &str,
        pointer: TypeId,
        arguments: &'a [ast::Argument],
    ) -> Option<Vec<VariantRef>> {
        let kind = self.model.type_kind(pointer).clone();
        let mut refuse = |needed| self.bad_argument(name, needed, pointer, arguments[0].value.span);
        let target = match kind {
            TypeKind::Pointer(TypeId::UNTYPED) => return refuse("a pointer to a type"),
            TypeKind::Pointer(target) => target,
            TypeKind::Nil if arguments.len() == 1 => return Some(Vec::new()),
            TypeKind::Nil => return refuse("a pointer to a record with variants"),
            _ => return refuse("a pointer"),
        };

        let mut next_part = self.model.variant_part(target);
        let mut variants = Vec::new();
        for tag in arguments[1..].iter().map(|argument| &argument.value) {
            let unsigned =
                if let ast::ExprKind::Unary(_, operand) = &tag.kind { operand } else { tag };
            let is_plain = !matches!(
                unsigned.kind,
                ast::ExprKind::Chain(..) | ast::ExprKind::Parenthesized(_)
            );
            if !is_plain && !self.dialect.constant_expressions {
                let text = format!("a tag of `{name}` must be a plain constant");
                self.error(codes::BAD_ARGUMENT, tag.span, text);
                return None;
            }

            let (value, ty) = self.ordinal_constant(tag, codes::BAD_ARGUMENT, "a tag")?;
            let part = next_part
                .filter(|&part| self.model.compatible(self.model.parts[part].tag_type, ty));
            let chosen = part.and_then(|part| {
                Some(VariantRef { part, variant: *self.model.parts[part].variant_for.get(&value)? })
            });
            let Some(chosen) = chosen else {
                if target != TypeId::ERROR {
                    let text = format!(
                        "`{}` selects no variant of {} at this level",
                        self.text(tag.span),
                        self.model.describe(target)
                    );
                    self.error(codes::BAD_ARGUMENT, tag.span, text);
                }
                return None;
            };

            next_part = self.model.parts[chosen.part].variants[chosen.variant as usize].part;
            variants.push(chosen);
        }
        Some(variants)
    }

    /// `pack(unpacked, start, packed)` and `unpack(packed, unpacked, start)`.
    fn transfer(
        &mut self,
        procedure: Builtin,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Standard> {
        let name: &str = procedure.into();
        self.count_arguments(name, 3..=3, arguments, span)?;
        let to_packed = procedure == Builtin::Pack;
        let [unpacked, start, packed] =
            if to_packed { [0, 1, 2] } else { [1, 2, 0] }.map(|at| &arguments[at].value);

        let unpacked = self.array_argument(name, unpacked, false, !to_packed);
        let start = self.expression(start);
        let packed = self.array_argument(name, packed, true, to_packed);
        let (unpacked, packed) = unpacked.zip(packed)?;
        let ((index, element), (_, packed_element)) =
            self.model.array_parts(unpacked.ty).zip(self.model.array_parts(packed.ty))?;

        self.require(&start, index, "the starting index");
        if self.model.has_file(element) {
            self.error(codes::BAD_ARGUMENT, span, format!("`{name}` cannot copy files"));
        } else if !self.model.same(element, packed_element) {
            let (first, second) =
                (self.model.describe(element), self.model.describe(packed_element));
            let text =
                format!("`{name}` needs arrays with one element type, not {first} and {second}");
            let help =
                "each type that is written out is a new one, so name it and use that name in both";
            self.report(Diagnostic::new(codes::BAD_ARGUMENT, span, text).help(help));
        }
        Some(Standard::Transfer { unpacked, start, packed, to_packed })
    }

    fn array_argument(
        &mut self,
        name: &str,
        written: &'a ast::Expr,
        packed: bool,
        is_changed: bool,
    ) -> Option<Place> {
        let access = self.variable_argument(written, &format!("`{name}`"))?;
        let place = if is_changed { self.change(access) } else { access.place };
        if self.model.array_parts(place.ty).is_some()
            && (self.model.is_packed(place.ty) == packed || self.dialect.alike_types_mix)
        {
            return Some(place);
        }
        let needed = if packed { "a packed array here" } else { "an unpacked array here" };
        self.bad_argument(name, needed, place.ty, place.span)
    }
}
