//! A call of a library routine: its arguments on the stack, and the routines on whole variables.

use super::Runtime;
use super::fault::Fault;
use super::values::arithmetic::real;
use super::values::arrays::Slice;
use super::values::images::Extent;
use super::values::texts;
use crate::bytecode::{CELL, Form, LibraryId, LibrarySite};
use crate::library::Builtin;
use crate::model::{Id, TypeId};

pub struct Call<'r, 'a> {
    pub runtime: &'r mut Runtime<'a>,
    pub site: &'a LibrarySite,
    /// The address of the first argument's cell.
    first: usize,
}

impl Runtime<'_> {
    /// Gives the cell that the call leaves: a scalar, a text, or anything if it leaves none.
    pub(super) fn call_library(&mut self, id: LibraryId, first: usize) -> Result<i64, Fault> {
        let site = &self.values.bytecode.library_sites[id];
        let result = Call { runtime: self, site, first }.run()?;
        for argument in site.arguments.iter().filter(|argument| argument.form == Form::Text) {
            self.values
                .drop_text(self.values.memory.word(first + argument.cell as usize * CELL))?;
        }
        Ok(result)
    }
}

impl Call<'_, '_> {
    pub fn count(&self) -> usize {
        self.site.arguments.len()
    }

    pub fn ty(&self, argument: usize) -> TypeId {
        self.site.arguments[argument].ty
    }

    fn cell(&self, argument: usize, part: usize) -> i64 {
        let cell = self.site.arguments[argument].cell as usize + part;
        self.runtime.values.memory.word(self.first + cell * CELL)
    }

    pub fn integer(&self, argument: usize) -> i64 {
        self.cell(argument, 0)
    }

    pub fn real(&self, argument: usize) -> f64 {
        real(self.cell(argument, 0))
    }

    /// Of a variable, or of a set.
    pub fn address(&self, argument: usize) -> usize {
        self.cell(argument, 0) as usize
    }

    /// Of a text, a character or a string variable.
    pub fn bytes(&self, argument: usize) -> Result<&[u8], Fault> {
        self.runtime.values.text(match self.site.arguments[argument].form {
            Form::Text => self.cell(argument, 0),
            Form::Scalar => texts::of_character(self.integer(argument)),
            _ => self.runtime.values.text_at(self.address(argument), self.ty(argument))?,
        })
    }

    /// Of an array that is passed by value.
    pub fn slice(&self, argument: usize) -> Slice {
        Slice { address: self.address(argument), count: self.cell(argument, 1) as usize }
    }

    /// Of a variable that is passed for an untyped parameter.
    pub fn extent(&self, argument: usize) -> Extent {
        let element = TypeId::new(self.cell(argument, 2) as usize);
        Extent { address: self.address(argument), end: self.cell(argument, 1) as usize, element }
    }

    /// A number of bytes or elements, of which a negative one is none.
    fn amount(&self, argument: usize) -> usize {
        usize::try_from(self.integer(argument).max(0)).unwrap_or(usize::MAX)
    }

    fn run(&mut self) -> Result<i64, Fault> {
        let is_dynamic = |argument| self.runtime.values.model.is_dynamic(self.ty(argument));
        match self.site.routine {
            Builtin::Length => return Ok(self.bytes(0)?.len() as i64),
            Builtin::CompareByte => return self.compare_bytes(),
            Builtin::SetLength => self.set_length()?,
            Builtin::Copy if self.site.arguments[0].form == Form::Elements => self.copy_array()?,
            Builtin::Insert if is_dynamic(1) => self.insert_in_array()?,
            Builtin::Delete if is_dynamic(0) => self.delete_from_array()?,
            Builtin::FillChar | Builtin::FillByte => self.fill::<1>()?,
            Builtin::FillWord => self.fill::<2>()?,
            Builtin::FillDWord => self.fill::<4>()?,
            Builtin::FillQWord => self.fill::<8>()?,
            Builtin::Move => {
                let (from, to, count) = (self.extent(0), self.extent(1), self.amount(2));
                self.runtime.values.move_bytes(from, to, count)?;
            }
            _ => return super::builtins::run(self),
        }
        Ok(0)
    }

    fn set_length(&mut self) -> Result<(), Fault> {
        let (variable, ty, length) = (self.address(0), self.ty(0), self.integer(1));
        if self.runtime.values.model.is_string(ty) {
            return self.runtime.values.resize_string(variable, ty, length);
        }
        let lengths: Vec<i64> = (1..self.count()).map(|argument| self.integer(argument)).collect();
        self.runtime.values.resize_all(variable, ty, &lengths)
    }

    /// The result goes to a variable, which is the last argument.
    fn copy_array(&mut self) -> Result<(), Fault> {
        let (result, ty) = (self.address(3), self.ty(3));
        let [_, part, _] =
            self.runtime.values.split(self.slice(0), ty, self.integer(1), self.integer(2));
        self.runtime.values.join_slices(result, ty, &[part])
    }

    fn insert_in_array(&mut self) -> Result<(), Fault> {
        let (part, array, ty) = (self.slice(0), self.address(1), self.ty(1));
        let [before, _, after] =
            self.runtime.values.split(self.runtime.values.slice_at(array), ty, self.integer(2), 0);
        self.runtime.values.join_slices(array, ty, &[before, part, after])
    }

    fn delete_from_array(&mut self) -> Result<(), Fault> {
        let (array, ty, index) = (self.address(0), self.ty(0), self.integer(1));
        let count = if index < 0 { 0 } else { self.integer(2) };
        match self.runtime.values.split(self.runtime.values.slice_at(array), ty, index, count) {
            [_, Slice { count: 0, .. }, _] => Ok(()),
            [before, _, after] => self.runtime.values.join_slices(array, ty, &[before, after]),
        }
    }

    fn fill<const SIZE: usize>(&mut self) -> Result<(), Fault> {
        let (extent, count) = (self.extent(0), self.amount(1).saturating_mul(SIZE));
        let pattern = self.integer(2).to_le_bytes();
        self.runtime.values.write_extent(extent, count, |start, bytes| {
            (start..).zip(bytes).for_each(|(at, byte)| *byte = pattern[at % SIZE]);
        })
    }

    fn compare_bytes(&self) -> Result<i64, Fault> {
        let [left, right] =
            [0, 1].map(|side| self.runtime.values.read_extent(self.extent(side), self.amount(2)));
        Ok(left?.cmp(&right?) as i64)
    }
}
