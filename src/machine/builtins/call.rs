//! A call as the routines see it: arguments by position, and an answer.

use super::State;
use crate::diagnostic::codes;
use crate::library::Builtin;
use crate::machine::call::Call;
use crate::machine::fault::{Fault, Need, problem};
use crate::machine::host::Host;
use crate::machine::numerals::Precision;
use crate::machine::values::sets;
use crate::model::{Id, Model, Scalar, TypeId};

pub type Reply = Result<Answer, Fault>;

pub enum Answer {
    None,
    /// Any ordinal value.
    Integer(i64),
    Real(f64),
    /// A string or a character.
    Text(Vec<u8>),
}

impl From<i64> for Answer {
    fn from(number: i64) -> Answer {
        Answer::Integer(number)
    }
}

impl From<u32> for Answer {
    fn from(number: u32) -> Answer {
        Answer::Integer(number.into())
    }
}

impl From<bool> for Answer {
    fn from(truth: bool) -> Answer {
        Answer::Integer(truth.into())
    }
}

impl From<f64> for Answer {
    fn from(number: f64) -> Answer {
        Answer::Real(number)
    }
}

impl From<Vec<u8>> for Answer {
    fn from(text: Vec<u8>) -> Answer {
        Answer::Text(text)
    }
}

impl<'a> Call<'_, 'a> {
    pub(super) fn routine(&self) -> Builtin {
        self.site.routine
    }

    pub(super) fn model(&self) -> &'a Model {
        self.runtime.values.model
    }

    pub(super) fn host(&self) -> Host<'a> {
        self.runtime.files.host
    }

    pub(super) fn state(&mut self) -> &mut State {
        &mut self.runtime.library
    }

    pub(super) fn is_real(&self, position: usize) -> bool {
        self.model().is_real(self.ty(position))
    }

    pub(super) fn precision(&self, position: usize) -> Precision {
        self.ty(position).into()
    }

    pub(super) fn truth(&self, position: usize) -> bool {
        self.integer(position) != 0
    }

    /// The value of an integer that may be a `qword`.
    pub(super) fn wide_integer(&self, position: usize) -> i128 {
        let bits = self.integer(position);
        if self.ty(position) == TypeId::QWORD { (bits as u64).into() } else { bits.into() }
    }

    /// The members of a set of characters, or of another small type.
    pub(super) fn members(&self, position: usize) -> Vec<u8> {
        let Some(base) = self.model().set_base(self.ty(position)) else { return Vec::new() };
        let words = self.model().set_words(base);
        sets::members(&self.runtime.values.memory, self.address(position), words)
            .map(|member| member as u8)
            .collect()
    }

    pub(super) fn has_real_elements(&self, position: usize) -> bool {
        self.model().element(self.ty(position)).is_some_and(|element| self.model().is_real(element))
    }

    /// The elements of an array of numbers, as the stack would hold them.
    pub(super) fn elements(&self, position: usize) -> Result<Vec<i64>, Fault> {
        let element = self.model().element(self.ty(position));
        let (scalar, slice) =
            (element.map_or(Scalar::Word, |ty| self.model().scalar(ty)), self.slice(position));
        let element = |index: usize| {
            self.runtime
                .values
                .memory
                .defined(scalar, slice.address + index * scalar.size())
                .ok_or_else(|| {
                    let text = format!(
                        "`{}` is given an array in which element number {} has no value",
                        self.routine().name(),
                        index + 1
                    );
                    super::Problem::new(codes::UNDEFINED, text)
                        .help("pass only as much of an array as has been filled")
                        .into()
                })
        };
        (0..slice.count).map(element).collect()
    }

    pub(super) fn real_elements(&self, position: usize) -> Result<Vec<f64>, Fault> {
        let are_reals = self.has_real_elements(position);
        let real = |cell: i64| if are_reals { f64::from_bits(cell as u64) } else { cell as f64 };
        Ok(self.elements(position)?.into_iter().map(real).collect())
    }

    /// An argument, as an answer.
    pub(super) fn argument(&self, position: usize) -> Reply {
        Ok(match self.ty(position) {
            _ if self.is_real(position) => self.real(position).into(),
            ty if self.model().is_text(ty) => self.bytes(position)?.to_vec().into(),
            _ => self.integer(position).into(),
        })
    }

    /// The call with the values of its arguments, for a message.
    pub(super) fn shown(&self) -> String {
        let values = (0..self.count()).map(|position| match self.argument(position) {
            _ if self.site.arguments[position].form == crate::bytecode::Form::Variable => {
                "...".to_owned()
            }
            Ok(Answer::Real(number)) => format!("{number:?}").trim_end_matches(".0").to_owned(),
            Ok(Answer::Text(text)) => format!("'{}'", problem::printable(&text)),
            _ => self.integer(position).to_string(),
        });
        format!("`{}({})`", self.routine().name(), values.collect::<Vec<_>>().join(", "))
    }

    pub(super) fn set_integer(&mut self, position: usize, value: i64) -> Result<(), Fault> {
        self.set_wide_integer(position, value.into())
    }

    pub(super) fn set_wide_integer(&mut self, position: usize, value: i128) -> Result<(), Fault> {
        let (model, ty) = (self.model(), self.ty(position));
        let (low, high) = model.exact_bounds(ty);
        if !(low..=high).contains(&value) {
            let text = format!(
                "`{}` gives {value}, which is outside the range {low}..{high} of its variable",
                self.routine().name()
            );
            return Err(super::Problem::new(codes::RANGE, text)
                .help("use a variable of a larger type")
                .into());
        }
        self.set_cell(position, value as i64)
    }

    pub(super) fn set_real(&mut self, position: usize, value: f64) -> Result<(), Fault> {
        if self.ty(position) == TypeId::SINGLE && (value as f32).is_infinite() {
            return Err(Fault::RealOverflow);
        }
        self.set_cell(position, value.to_bits() as i64)
    }

    /// Gives a variable 0, or the nearest value that its type has.
    pub(super) fn set_zero(&mut self, position: usize) -> Result<(), Fault> {
        let (low, high) = self.model().bounds(self.ty(position));
        self.set_cell(position, 0.clamp(low, high))
    }

    fn set_cell(&mut self, position: usize, cell: i64) -> Result<(), Fault> {
        let (scalar, address) = (self.model().scalar(self.ty(position)), self.address(position));
        self.runtime.values.memory.set(scalar, address, cell)
    }

    pub(super) fn set_text(&mut self, position: usize, text: &[u8]) -> Result<(), Fault> {
        self.runtime.values.store_bytes(self.address(position), self.ty(position), text)
    }

    /// Refuses a text that memory could not hold, before it is made.
    pub(super) fn make_room(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.runtime.values.budget.free_bytes() {
            Err(Fault::OutOfMemory(Need::RefCounted))
        } else {
            Ok(())
        }
    }

    /// The cell that the call leaves on the stack.
    pub(super) fn cell_for(&mut self, answer: Answer) -> Result<i64, Fault> {
        Ok(match answer {
            Answer::None => 0,
            Answer::Integer(number) => number,
            Answer::Real(number) => number.to_bits() as i64,
            Answer::Text(text) if self.site.result == Some(TypeId::CHAR) => {
                text.first().map_or(0, |&c| c.into())
            }
            Answer::Text(text) => self.runtime.values.new_text(&text)?,
        })
    }
}
