//! Carries out the instructions on files, and keeps the errors that `{$I-}` leaves to `ioresult`.

use super::{Opening, Runtime};
use crate::bytecode::{FileOperation, cells_of};
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::values::operations::Operands;
use crate::model::{TypeId, TypeKind};
use crate::source::Span;

impl Runtime<'_> {
    /// `place` gives the source of the instruction, for the rare operation that must remember it.
    #[inline(always)]
    pub fn perform(
        &mut self,
        operation: FileOperation,
        stack: &mut Operands,
        place: impl FnOnce() -> Span,
    ) -> Result<(), Stop> {
        if self.files.needs_care {
            return self.perform_with_care(operation, stack, place());
        }
        self.operate(operation, stack, place)
    }

    #[inline(never)]
    fn perform_with_care(
        &mut self,
        operation: FileOperation,
        stack: &mut Operands,
        place: Span,
    ) -> Result<(), Stop> {
        if operation == FileOperation::Tolerate {
            return self.operate(operation, stack, || place);
        }

        let checks_io = !std::mem::take(&mut self.files.is_tolerant);
        let (file, written) = (stack.address(0), self.files.output_length());
        self.prepare_screen();
        let is_done = self.may_operate(checks_io)? && {
            let result = self.operate(operation, stack, || place);
            // An operation that pauses starts again, but the `Tolerate` before it does not.
            self.files.is_tolerant = !checks_io && matches!(result, Err(Stop::NeedsInput));
            self.keep_error(checks_io, result)?.is_some()
        };

        match operation {
            _ if is_done => {}
            FileOperation::ReadText(ty) => self.values.store_bytes(stack.address(1), ty, b"")?,
            FileOperation::WriteText => self.values.drop_text(stack.value(1)),
            _ => stack.give(0),
        }

        let finds_prompts = self.files.prompts.is_some();
        if finds_prompts {
            self.note_for_prompts(operation, file, place, written);
        }
        let is_on_screen = self.update_screen()?;
        self.files.needs_care = is_on_screen || finds_prompts || self.files.io_result != 0;
        Ok(())
    }

    /// No file does anything while `ioresult` has an error to tell.
    pub fn may_operate(&self, checks_io: bool) -> Result<bool, Stop> {
        match self.files.io_result {
            0 => Ok(true),
            code if checks_io => Err(FileFault::Unheeded(code).into()),
            _ => Ok(false),
        }
    }

    /// Gives nothing if the operation has failed, and `ioresult` is to tell of that.
    pub fn keep_error<T>(
        &mut self,
        checks_io: bool,
        result: Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match result {
            Err(Stop::Fault(Fault::File(fault)))
                if !checks_io && let Some(code) = fault.io_result() =>
            {
                (self.files.io_result, self.files.needs_care) = (code, true);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    #[inline(always)]
    fn operate(
        &mut self,
        operation: FileOperation,
        stack: &mut Operands,
        place: impl FnOnce() -> Span,
    ) -> Result<(), Stop> {
        use FileOperation::*;
        let (file, value, width) = (stack.address(0), stack.value(1), stack.value(2));
        match operation {
            Tolerate => (self.files.is_tolerant, self.files.needs_care) = (true, true),
            Reset(ty) => self.open_file(file, ty, Opening::Reset, None)?,
            Rewrite(ty) => self.open_file(file, ty, Opening::Rewrite, None)?,
            Get => self.get(file)?,
            Put => self.put(file)?,
            Buffer | BufferToRead => {
                stack.give(self.buffer(file, operation == BufferToRead)? as i64)
            }
            Eof => stack.give(self.is_at_end(file)?),
            Eoln => stack.give(self.is_at_end_of_line(file)?),
            ReadChar => stack.give(self.read_char(file)?),
            ReadInteger(ty) => stack.give(self.read_integer(file, ty, place)?),
            ReadEnumerated(ty) => stack.give(self.read_enumerated(file, ty)?),
            ReadReal(ty) => stack.give_real(ty, self.read_real(file, ty, place)?)?,
            ReadText(ty) => self.read_into(file, stack.address(1), ty)?,
            ReadLine => self.read_line(file)?,
            WriteChar => self.write_char(file, value as u8, width)?,
            WriteInteger => self.write_integer(file, value, width)?,
            WriteUnsigned => self.write_integer(file, value as u64, width)?,
            WriteEnumerated(ty) => self.write_enumerated(file, ty, value, width)?,
            WriteReal(ty) | WriteFixed(ty) => {
                let format = &stack.0[1 + cells_of(ty) as usize..];
                let places = (operation == WriteFixed(ty)).then_some(format[1]);
                self.write_real(file, ty, stack.number(1, ty), format[0], places)?
            }
            WriteString(length) => self.with_scratch(|runtime, text| {
                let memory = &runtime.values.memory;
                text.extend_from_slice(memory.characters(value as usize, length as usize, 0)?);
                runtime.write_text(file, text, width)
            })?,
            WriteText => self.with_scratch(|runtime, text| {
                text.extend_from_slice(runtime.values.text(value)?);
                runtime.write_text(file, text, width)?;
                runtime.values.drop_text(value);
                Ok::<_, Stop>(())
            })?,
            WriteLine => self.text_out(file)?.end_line()?,
            Page => self.text_out(file)?.page()?,
        }
        Ok(())
    }

    fn read_into(&mut self, file: usize, variable: usize, ty: TypeId) -> Result<(), Stop> {
        let most = match *self.values.model.type_kind(ty) {
            TypeKind::String => usize::MAX,
            TypeKind::ShortString(capacity) => capacity.into(),
            _ => self.values.model.size_of(ty) as usize,
        };
        self.with_scratch(|runtime, line| {
            runtime.read_text(file, line, most)?;
            Ok(runtime.values.store_bytes(variable, ty, line)?)
        })
    }

    /// Lends some work an empty buffer, which saves it an allocation.
    #[inline]
    pub(super) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self, &mut Vec<u8>) -> T) -> T {
        let mut scratch = std::mem::take(&mut self.files.scratch);
        scratch.clear();
        let result = work(self, &mut scratch);
        self.files.scratch = scratch;
        result
    }
}
