//! Compiles the predeclared routines, apart from those on files.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{
    self, Abs, AbsReal, Add, And, CheckPointer, Dispose, Drop, Duplicate, Follow, Jump, JumpIf,
    Multiply, MultiplyReal, New, Push, SquareRoot, ToInteger, ToSingle, Unsigned,
};
use crate::bytecode::{Arithmetic, Output, Rounding, RuntimeCall, Subject};
use crate::library::Builtin;
use crate::model::typed::{Expr, Place, Standard};
use crate::model::{TypeId, VariantRef};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn standard_function(&mut self, function: Builtin, argument: &Expr, call: &Expr) {
        let (is_real, is_wide) = (self.model.is_real(argument.ty), call.ty != TypeId::INTEGER);
        let rounding = match function {
            Builtin::Trunc => Rounding::TowardsZero,
            _ if self.model.dialect.rounds_to_even => Rounding::HalfEven,
            _ => Rounding::HalfAway,
        };
        let instructions: &[Instruction] = match function {
            Builtin::Trunc | Builtin::Round if argument.ty == TypeId::EXTENDED => {
                return self.calculate(argument, Output::Integer(rounding), call.span);
            }
            _ if argument.ty == TypeId::EXTENDED => {
                &[RuntimeCall::ExtendedFunction(function).into()]
            }
            Builtin::Eof | Builtin::Eoln => return self.file_test(function, argument, call.span),
            Builtin::Chr | Builtin::Succ | Builtin::Pred => {
                return self.ordinal_function(function, argument, call);
            }
            Builtin::Ord => &[],
            Builtin::Odd => &[Push(1), And],
            Builtin::Abs if is_real => &[AbsReal],
            Builtin::Abs if argument.ty == TypeId::QWORD => &[],
            Builtin::Abs => &[Abs],
            Builtin::Sqr if is_real => &[Duplicate, MultiplyReal],
            Builtin::Sqr if call.ty == TypeId::QWORD => {
                &[Duplicate, Unsigned(Arithmetic::Multiply)]
            }
            Builtin::Sqr => &[Duplicate, Multiply],
            Builtin::Sqrt => &[SquareRoot],
            Builtin::Trunc | Builtin::Round => &[ToInteger(rounding, is_wide)],
            _ => &[Instruction::Runtime(RuntimeCall::RealFunction(function))],
        };

        self.expression(argument);
        self.at(call.span, Subject::On(argument.span));
        self.emit_all(instructions.iter().copied());
        if call.ty == TypeId::SINGLE {
            self.emit(ToSingle);
        }
    }

    /// The functions whose result may not exist in its type.
    fn ordinal_function(&mut self, function: Builtin, argument: &Expr, call: &Expr) {
        let step = match function {
            Builtin::Succ => 1,
            Builtin::Pred => -1,
            _ => 0,
        };
        self.expression(argument);
        if call.ty == TypeId::QWORD {
            self.at(call.span, Subject::Plain);
            let operator = if step > 0 { Arithmetic::Add } else { Arithmetic::Subtract };
            return self.emit_all([Push(1), Unsigned(operator)]);
        }

        if step != 0 {
            self.at(call.span, Subject::Plain);
            self.emit(Push(step));
            self.emit(Add);
        }
        let values = self.values(argument).plus(step);
        self.check_range(values, call.ty, call.span, Subject::OrdinalFunction(function, call.ty));
    }

    pub(super) fn standard_procedure(&mut self, call: &Standard, span: Span) {
        match call {
            Standard::Read { file, targets, line, checks_io } => {
                self.read(file, targets, *line, *checks_io, span)
            }
            Standard::Write { file, items, line, checks_io } => {
                self.write(file, items, *line, *checks_io, span)
            }
            Standard::File { routine, file, checks_io } => {
                self.file_operation(*routine, file, *checks_io, span)
            }
            Standard::New(pointer, variants) => {
                self.new_variable(pointer.ty, variants);
                self.store_to(pointer)
            }
            Standard::Dispose(pointer, variants) => self.dispose(pointer, variants, span),
            Standard::Transfer { unpacked, start, packed, to_packed } => {
                let (index, element) =
                    self.model.array_parts(unpacked.ty).expect("an array is packed");
                let (source, destination) =
                    if *to_packed { (unpacked, packed) } else { (packed, unpacked) };
                let purpose = |place: &Place| Purpose {
                    may_change: std::ptr::eq(place, destination),
                    ..Purpose::READ.held(true)
                };
                let mut pins = self.address(unpacked, purpose(unpacked));
                self.emit_all(self.bounds_of(unpacked.ty));
                self.expression(start);
                pins += self.address(packed, purpose(packed));
                self.push_length(packed.ty);
                self.at(
                    span,
                    Subject::Transfer { unpacked: unpacked.span, source: source.span, index },
                );
                self.emit(RuntimeCall::Transfer(element, *to_packed));
                self.unpin(pins);
            }
        }
    }

    fn heap_class(&mut self, ty: TypeId) -> u32 {
        *self.heap_classes.entry(ty).or_insert_with(|| {
            self.bytecode.heap_classes.push(ty);
            self.bytecode.heap_classes.len() as u32 - 1
        })
    }

    /// Pushes a pointer to a new variable.
    pub(super) fn new_variable(&mut self, pointer: TypeId, variants: &[VariantRef]) {
        let target = self.model.pointer_target(pointer).expect("`new` takes a pointer");
        let class = self.heap_class(target);
        self.emit(New(self.size(target), class));
        if self.is_ref_counted(target) {
            self.emit_all([Duplicate, Follow]);
            self.emit(RuntimeCall::StartEmpty(target));
        }
        if !variants.is_empty() && !self.model.dialect.variants_overlay {
            self.emit(Duplicate);
            self.emit(Follow);
            variants.iter().for_each(|v| self.emit(RuntimeCall::FixVariant(v.part, v.variant)));
            self.emit(Drop);
        }
    }

    fn dispose(&mut self, pointer: &Expr, variants: &[VariantRef], span: Span) {
        let target = self.model.pointer_target(pointer.ty).unwrap_or(TypeId::ERROR);
        self.expression(pointer);
        if self.out.last() == Some(CheckPointer) {
            // `Dispose` checks the pointer itself, and can say that this is the second time.
            self.out.retract();
        }
        let (is_nil, done) = (self.out.new_target(), self.out.new_target());
        if self.model.dialect.loose_disposal {
            self.emit_all([Duplicate, JumpIf(false, is_nil)]);
        }

        self.at(span, Subject::Disposal(pointer.span));
        let unfixed = match variants.last() {
            Some(last) => self.model.parts[last.part].variants[last.variant as usize].part,
            None => self.model.variant_part(target),
        };
        if self.model.variant_part(target).is_some() && !self.model.dialect.variants_overlay {
            self.emit_all([Duplicate, Follow]);
            variants
                .iter()
                .for_each(|v| self.emit(RuntimeCall::CheckFixed(v.part, Some(v.variant))));
            unfixed.into_iter().for_each(|part| self.emit(RuntimeCall::CheckFixed(part, None)));
            self.emit(Drop);
        }

        if self.must_be_ended(target) {
            self.emit_all([Duplicate, self.follow(), RuntimeCall::EndVariable(target).into()]);
        }
        let class = self.heap_class(target);
        self.emit(Dispose(class));
        if self.model.dialect.loose_disposal {
            self.emit(Jump(done));
            self.out.place(is_nil);
            self.emit(Drop);
            self.out.place(done);
        }
    }
}
