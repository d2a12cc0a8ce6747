//! Compiles the predeclared routines, apart from those on files.

use super::places::Purpose;
use super::*;

impl Compiler<'_> {
    pub(super) fn standard_function(
        &mut self,
        function: StandardFunction,
        argument: &Expr,
        call: &Expr,
    ) {
        use StandardFunction as F;
        let is_real = argument.ty == TypeId::REAL;
        let instruction = match function {
            F::Eof | F::Eoln => return self.file_test(function, argument, call.span),
            F::Ord => return self.expression(argument),
            F::Chr | F::Succ | F::Pred => return self.step_function(function, argument, call),
            F::Odd => Odd,
            F::Abs if !is_real => Abs,
            F::Sqr if !is_real => Square,
            _ => Instruction::Service(Service::RealFunction(function)),
        };
        self.unary(argument, instruction, call.span);
    }

    /// The functions whose result may not exist in its type.
    fn step_function(&mut self, function: StandardFunction, argument: &Expr, call: &Expr) {
        let step = match function {
            StandardFunction::Succ => 1,
            StandardFunction::Pred => -1,
            _ => 0,
        };
        self.expression(argument);
        if step != 0 {
            self.at(call.span, Subject::Plain);
            self.emit(Push(step));
            self.emit(Add);
        }
        let (least, greatest) = self.values(argument);
        let values = (least.saturating_add(step), greatest.saturating_add(step));
        self.check_range(values, call.ty, call.span, Subject::Step(function, call.ty));
    }

    pub(super) fn standard_procedure(&mut self, call: &Standard, span: Span) {
        match call {
            Standard::Read { file, targets, line, .. } => self.read(file, targets, *line, span),
            Standard::Write { file, items, line, .. } => self.write(file, items, *line, span),
            Standard::File { routine, file, .. } => self.file_operation(*routine, file, span),
            Standard::New(pointer, variants) => self.new_variable(pointer, variants),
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
                self.bounds_of(unpacked.ty).into_iter().for_each(|bound| self.emit(bound));
                self.expression(start);
                pins += self.address(packed, purpose(packed));
                self.push_length(packed.ty);
                self.at(
                    span,
                    Subject::Transfer { unpacked: unpacked.span, source: source.span, index },
                );
                self.service(Service::Transfer(element, *to_packed));
                self.unpin(pins);
            }
        }
    }

    fn size_class(&mut self, ty: TypeId) -> u32 {
        let next = self.size_classes.len() as u32;
        *self.size_classes.entry(self.model.cells(ty)).or_insert(next)
    }

    fn new_variable(&mut self, pointer: &Place, variants: &[VariantRef]) {
        let target = self.model.pointer_target(pointer.ty).expect("`new` takes a pointer");
        let size_class = self.size_class(target);
        self.emit(New(self.model.cells(target), size_class));
        if !variants.is_empty() {
            self.emit(Duplicate);
            self.emit(Follow);
            variants.iter().for_each(|v| self.service(Service::FixVariant(v.part, v.variant)));
            self.emit(Drop);
        }
        self.store_to(pointer);
    }

    fn dispose(&mut self, pointer: &Expr, variants: &[VariantRef], span: Span) {
        let target = self.model.pointer_target(pointer.ty).unwrap_or(TypeId::ERROR);
        self.expression(pointer);
        if self.out.last() == Some(CheckPointer) {
            // `Dispose` checks the pointer itself, and can say that this is the second time.
            self.out.retract();
        }
        self.at(span, Subject::Disposal(pointer.span));
        let unfixed = match variants.last() {
            Some(last) => self.model.parts[last.part].variants[last.variant as usize].part,
            None => self.model.variant_part(target),
        };
        let Type { has_file, cells, .. } = self.model.types[target];
        if has_file || self.model.variant_part(target).is_some() {
            self.emit(Duplicate);
            self.emit(Follow);
            variants
                .iter()
                .for_each(|v| self.service(Service::CheckFixed(v.part, Some(v.variant))));
            unfixed.into_iter().for_each(|part| self.service(Service::CheckFixed(part, None)));
            if has_file {
                self.service(Service::CloseFiles(cells));
            }
            self.emit(Drop);
        }
        let size_class = self.size_class(target);
        self.emit(Dispose(size_class));
    }
}
