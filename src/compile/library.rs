//! Compiles calls of the library. All but a few are one instruction, after their arguments.

use super::Compiler;
use super::files::name_of;
use super::places::Purpose;
use crate::bytecode::Instruction::{
    self, Address, And, Compare, Duplicate, Fetch, FetchHandle, Length, Library, Max, Min, Or,
    Push, ShiftLeft, ShiftRight, Subtract, Truncate, Xor,
};
use crate::bytecode::{
    Control, Destination, Form, LibrarySite, Passed, Relation, RuntimeCall, Slot, Subject, cells_of,
};
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, ExprKind, LibraryCall};
use crate::model::{Scalar, TypeId, TypeKind};

const FILLERS: [Builtin; 5] = [
    Builtin::FillChar,
    Builtin::FillByte,
    Builtin::FillWord,
    Builtin::FillDWord,
    Builtin::FillQWord,
];

/// The one instruction that does for integers what a routine does.
fn instruction_for(routine: Builtin) -> Option<Instruction> {
    Some(match routine {
        Builtin::Min => Min,
        Builtin::Max => Max,
        Builtin::BitAnd => And,
        Builtin::BitOr => Or,
        Builtin::BitXor => Xor,
        Builtin::ShiftLeft => ShiftLeft,
        Builtin::ShiftRight => ShiftRight,
        _ => return None,
    })
}

impl Compiler<'_> {
    pub(super) fn gives_text(&self, call: &LibraryCall, result: TypeId) -> bool {
        self.model.is_string(result) && call.routine != Builtin::Default
    }

    /// Leaves a scalar or a text on the stack. Any other result is in the slot that is given.
    pub(super) fn library_call(
        &mut self,
        call: &LibraryCall,
        result: Option<TypeId>,
    ) -> Option<Slot> {
        let is_stacked = |&ty: &TypeId| self.model.is_scalar(ty) || self.gives_text(call, ty);
        let (stacked, stored) = (result.filter(is_stacked), result.filter(|ty| !is_stacked(ty)));
        let slot = stored.map(|ty| self.temporary(ty));

        match (call.routine, &call.arguments[..], slot.zip(stored)) {
            (Builtin::New, ..) if let Some(pointer) = result => self.new_variable(pointer, &[]),
            (Builtin::Default, _, None) => self.emit(Push(0)),
            (Builtin::Default, _, Some((slot, ty))) => {
                self.emit(Address(slot));
                self.emit(RuntimeCall::Clear(ty));
            }
            (Builtin::Length, [Argument::Value(value)], _) if self.length(value) => {}
            (routine, arguments, _)
                if let Some(instruction) = instruction_for(routine)
                    && stacked
                        .is_some_and(|ty| self.model.is_integer(ty) && ty != TypeId::QWORD) =>
            {
                for position in 0..arguments.len() {
                    self.library_argument(call, position, &mut 0);
                }
                self.emit(instruction);
            }
            (Builtin::UpCase | Builtin::LowerCase, ..) if stacked == Some(TypeId::CHAR) => {
                self.library_argument(call, 0, &mut 0);
                self.change_case(if call.routine == Builtin::UpCase { b'a' } else { b'A' });
            }
            _ if self.string_routine(call) => {}
            (Builtin::Halt, ..) => {
                self.general_call(call, None, None);
                self.emit(Control::Halt);
            }
            (_, _, variable) => self.general_call(call, stacked, variable),
        }
        slot
    }

    /// Turns over the bit for the case of a character, if it is among the 26 letters from `first`.
    fn change_case(&mut self, first: u8) {
        self.emit_all([Duplicate, Push(first.into()), Subtract, Truncate(Scalar::U8)]);
        self.emit_all([Push(26), Compare(Relation::LESS), Push(5), ShiftLeft, Xor]);
    }

    /// Pushes the length of what has it stored, and says whether it did.
    pub(super) fn length(&mut self, value: &Expr) -> bool {
        let is_variable = matches!(value.kind, ExprKind::Variable(_));
        let fetch = match self.model.type_kind(value.ty) {
            TypeKind::Dynamic(_) => &[FetchHandle(0), Length][..],
            TypeKind::String if is_variable => &[FetchHandle(0), Length],
            TypeKind::ShortString(_) if is_variable => &[Fetch(Scalar::U8, 0)],
            TypeKind::Conformant { .. } => {
                self.push_length(value.ty);
                return true;
            }
            _ => return false,
        };

        self.structure(value, Purpose::READ);
        self.at(value.span, Subject::Value(value.ty));
        self.emit_all(fetch.iter().copied());
        true
    }

    fn general_call(
        &mut self,
        call: &LibraryCall,
        result: Option<TypeId>,
        variable: Option<(Slot, TypeId)>,
    ) {
        let (mut arguments, mut cells, mut pins) = (Vec::new(), 0, 0);
        let mut add = |ty, form: Form| {
            arguments.push(Passed { ty, form, cell: cells });
            cells += form.cells();
        };
        for position in 0..call.arguments.len() {
            let (ty, form) = self.library_argument(call, position, &mut pins);
            add(ty, form);
        }
        if let Some((slot, ty)) = variable {
            self.emit(Address(slot));
            add(ty, Form::Variable);
        }

        let LibraryCall { routine, checks_io, span, .. } = *call;
        let site = self.bytecode.library_sites.push(LibrarySite {
            routine,
            arguments,
            result,
            checks_io,
            span,
        });
        let subject = match call.arguments.first() {
            Some(Argument::Reference(file)) if self.model.file_component(file.ty).is_some() => {
                Subject::File(name_of(file))
            }
            _ => Subject::Plain,
        };
        self.at(span, subject);
        self.emit(Library(site, cells, result.map_or(0, cells_of)));
        self.unpin(pins);
    }

    pub(super) fn library_argument(
        &mut self,
        call: &LibraryCall,
        position: usize,
        pins: &mut u32,
    ) -> (TypeId, Form) {
        let (model, parameter) = (self.model, call.parameters[position]);
        let outlives_call = call.arguments[position + 1..].iter().any(Argument::has_call);
        let value = match &call.arguments[position] {
            Argument::Value(value) => value,
            Argument::Reference(place) => {
                let purpose = Purpose::WRITE.held(outlives_call);
                let is_untyped = match call.routine {
                    Builtin::Move | Builtin::CompareByte => true,
                    Builtin::BlockRead | Builtin::BlockWrite => position == 1,
                    routine => FILLERS.contains(&routine),
                };
                *pins += if is_untyped {
                    self.extent(place, purpose)
                } else {
                    self.address(place, purpose)
                };
                return (place.ty, if is_untyped { Form::Extent } else { Form::Variable });
            }
            Argument::Routine(_) => unreachable!("the library takes no routines"),
        };

        let purpose = Purpose::READ.held(outlives_call);
        if model.is_scalar(value.ty) {
            self.fitted(value, parameter, Destination::None);
            (parameter, if parameter == TypeId::EXTENDED { Form::Extended } else { Form::Scalar })
        } else if model.is_text(value.ty) {
            self.lasting_text(value, outlives_call);
            (value.ty, Form::Text)
        } else if model.is_set(value.ty) {
            let slot = self.converted(value, parameter, Destination::None);
            self.emit(Address(slot));
            (parameter, Form::Variable)
        } else {
            *pins += self.structure(value, purpose);
            let count = self.open(value.ty, purpose, pins);
            self.emit_all(count);
            (value.ty, Form::Elements)
        }
    }
}
