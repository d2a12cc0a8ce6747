//! A call as the routines see it: its arguments by position, counted from 0.

use super::{Answer, Builtins};
use crate::bytecode::{CELL, Form, LibrarySite};
use crate::diagnostic::codes;
use crate::extended::Extended;
use crate::library::Builtin;
use crate::machine::fault::{Fault, Need, Problem, printable};
use crate::machine::files::Runtime;
use crate::machine::host::Host;
use crate::machine::numerals::Precision;
use crate::machine::values::arrays::Slice;
use crate::machine::values::images::Extent;
use crate::machine::values::{reals, sets, texts};
use crate::model::{Id, Model, TypeId};

pub struct Call<'r, 'a> {
    pub runtime: &'r mut Runtime<'a>,
    pub state: &'r mut Builtins,
    pub site: &'a LibrarySite,
    /// The address of the first argument's cell.
    pub first: usize,
}

impl<'a> Call<'_, 'a> {
    pub fn count(&self) -> usize {
        self.site.arguments.len()
    }

    pub fn ty(&self, position: usize) -> TypeId {
        self.site.arguments[position].ty
    }

    fn cell(&self, position: usize, part: usize) -> i64 {
        let cell = self.site.arguments[position].cell as usize + part;
        self.runtime.values.memory.word(self.first + cell * CELL)
    }

    pub fn integer(&self, position: usize) -> i64 {
        self.cell(position, 0)
    }

    pub fn real(&self, position: usize) -> Extended {
        reals::value_of(self.ty(position), |part| self.cell(position, part))
    }

    /// The address of a variable, or of a set.
    pub fn address(&self, position: usize) -> usize {
        self.cell(position, 0) as usize
    }

    /// The bytes of a text, a character or a string variable.
    pub fn bytes(&self, position: usize) -> Result<&[u8], Fault> {
        self.runtime.values.text(match self.site.arguments[position].form {
            Form::Text => self.cell(position, 0),
            Form::Scalar => texts::of_character(self.integer(position)),
            _ => self.runtime.values.text_at(self.address(position), self.ty(position))?,
        })
    }

    /// The elements of an array that is passed by value.
    pub fn slice(&self, position: usize) -> Slice {
        Slice { address: self.address(position), count: self.cell(position, 1) as usize }
    }

    /// The bytes of a variable that is passed for an untyped parameter.
    pub fn extent(&self, position: usize) -> Extent {
        let element = TypeId::new(self.cell(position, 2) as usize);
        Extent { address: self.address(position), end: self.cell(position, 1) as usize, element }
    }

    /// A number of bytes or elements, of which a negative one is none.
    pub fn amount(&self, position: usize) -> usize {
        usize::try_from(self.integer(position).max(0)).unwrap_or(usize::MAX)
    }

    pub fn character(&self, position: usize) -> u8 {
        self.integer(position) as u8
    }

    /// Whether an argument is an array, where it might have been a string.
    pub fn is_array(&self, position: usize) -> bool {
        self.site.arguments[position].form == Form::Elements
            || self.model().is_dynamic(self.ty(position))
    }

    pub fn routine(&self) -> Builtin {
        self.site.routine
    }

    pub fn model(&self) -> &'a Model {
        self.runtime.values.model
    }

    pub fn host(&self) -> &Host<'a> {
        &self.runtime.files.host
    }

    pub fn is_real(&self, position: usize) -> bool {
        self.model().is_real(self.ty(position))
    }

    pub fn precision(&self, position: usize) -> Precision {
        self.ty(position).into()
    }

    pub fn truth(&self, position: usize) -> bool {
        self.integer(position) != 0
    }

    /// The value of an integer that may be a `qword`.
    pub fn wide_integer(&self, position: usize) -> i128 {
        let bits = self.integer(position);
        if self.ty(position) == TypeId::QWORD { (bits as u64).into() } else { bits.into() }
    }

    /// The members of a set of characters, or of another small type.
    pub fn members(&self, position: usize) -> Vec<u8> {
        let Some(base) = self.model().set_base(self.ty(position)) else { return Vec::new() };
        let words = self.model().set_words(base);
        sets::members(&self.runtime.values.memory, self.address(position), words)
            .map(|member| member as u8)
            .collect()
    }

    pub fn element_type(&self, position: usize) -> TypeId {
        self.model().element(self.ty(position)).unwrap_or(TypeId::INT64)
    }

    /// The elements of an array of numbers. Any integer is an extended real too.
    pub fn elements(&self, position: usize) -> Result<Vec<Extended>, Fault> {
        let (model, values) = (self.model(), &self.runtime.values);
        let (ty, slice) = (self.element_type(position), self.slice(position));
        let element = |index: usize| {
            let address = slice.address + index * model.stride(ty);
            let value = match model.is_real(ty) {
                true => reals::load(model, &values.memory, address, ty),
                false => values.memory.defined(model.scalar(ty), address).map(Extended::from),
            };
            value.ok_or_else(|| self.missing_element(index))
        };
        (0..slice.count).map(element).collect()
    }

    pub fn missing_element(&self, index: usize) -> Fault {
        let name = self.routine().name();
        let text = format!(
            "`{name}` is given an array in which element number {} has no value",
            index + 1
        );
        Problem::new(codes::UNDEFINED, text)
            .help("pass only as much of an array as has been filled")
            .into()
    }

    /// An argument, as an answer.
    pub fn argument(&self, position: usize) -> Result<Answer, Fault> {
        Ok(match self.ty(position) {
            _ if self.is_real(position) => self.real(position).into(),
            ty if self.model().is_text(ty) => self.bytes(position)?.to_vec().into(),
            _ => self.integer(position).into(),
        })
    }

    /// The call with the values of its arguments, for a message.
    pub fn shown(&self) -> String {
        let values = (0..self.count()).map(|position| match self.argument(position) {
            _ if self.site.arguments[position].form == Form::Variable => "...".to_owned(),
            Ok(Answer::Real(number)) => {
                let shown = number.as_f64().map_or(format!("{number:?}"), |x| format!("{x:?}"));
                shown.trim_end_matches(".0").to_owned()
            }
            Ok(Answer::Text(text)) => format!("'{}'", printable(&text, self.host().code_page)),
            _ => self.integer(position).to_string(),
        });
        format!("`{}({})`", self.routine().name(), values.collect::<Vec<_>>().join(", "))
    }

    pub fn set_integer(&mut self, position: usize, value: i64) -> Result<(), Fault> {
        self.set_wide_integer(position, value.into())
    }

    pub fn set_wide_integer(&mut self, position: usize, value: i128) -> Result<(), Fault> {
        let (model, ty) = (self.model(), self.ty(position));
        let (low, high) = model.exact_bounds(ty);
        if !(low..=high).contains(&value) {
            let text = format!(
                "`{}` gives {value}, which is outside the range {low}..{high} of its variable",
                self.routine().name()
            );
            return Err(Problem::new(codes::RANGE, text)
                .help("use a variable of a larger type")
                .into());
        }
        self.set_cell(position, value as i64)
    }

    pub fn set_real(&mut self, position: usize, value: Extended) -> Result<(), Fault> {
        let (model, address, ty) = (self.model(), self.address(position), self.ty(position));
        reals::store(model, &mut self.runtime.values.memory, address, ty, value)
    }

    /// Gives a variable 0, or the nearest value that its type has.
    pub fn set_zero(&mut self, position: usize) -> Result<(), Fault> {
        let (low, high) = self.model().bounds(self.ty(position));
        self.set_cell(position, 0.clamp(low, high))
    }

    fn set_cell(&mut self, position: usize, cell: i64) -> Result<(), Fault> {
        let (scalar, address) = (self.model().scalar(self.ty(position)), self.address(position));
        self.runtime.values.memory.set(scalar, address, cell)
    }

    pub fn set_text(&mut self, position: usize, text: &[u8]) -> Result<(), Fault> {
        self.runtime.values.store_bytes(self.address(position), self.ty(position), text)
    }

    /// Refuses a text that memory could not hold, before it is made.
    pub fn make_room(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.runtime.values.budget.free_bytes() {
            Err(Fault::OutOfMemory(Need::RefCounted))
        } else {
            Ok(())
        }
    }

    /// The cells that the call leaves on the stack.
    pub fn cells_for(&mut self, answer: Answer) -> Result<[i64; 2], Fault> {
        let cell = match answer {
            Answer::None => 0,
            Answer::Integer(number) => number,
            Answer::Real(number) => return reals::cells_as(self.result_type(), number),
            Answer::Text(text) if self.result_type() == TypeId::CHAR => {
                text.first().map_or(0, |&c| c.into())
            }
            Answer::Text(text) => self.runtime.values.new_text(&text)?,
        };
        Ok([cell, 0])
    }

    pub fn result_type(&self) -> TypeId {
        self.site.result.unwrap_or(TypeId::ERROR)
    }
}
