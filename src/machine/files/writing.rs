//! Writes values to text files, in the fields of ISO 7185 or of Free Pascal.

use super::text::TextOut;
use super::{BUFFER, Runtime};
use crate::bytecode::NO_WIDTH;
use crate::extended::Extended;
use crate::machine::fault::{Fault, Stop};
use crate::machine::numerals::{self, ordinals};
use crate::model::TypeId;

/// The field widths that `fpc -Miso` uses when none is given.
const INTEGER_WIDTH: usize = 11;
const BOOLEAN_WIDTH: usize = 5;
const REAL_WIDTH: usize = 24;

fn positive(number: i64, is_places: bool) -> Result<usize, Stop> {
    if number > 0 { Ok(number as usize) } else { Err(Fault::BadFormat(number, is_places).into()) }
}

impl<'a> Runtime<'a> {
    #[inline]
    pub(super) fn text_out(&mut self, file: usize) -> Result<TextOut<'_, 'a>, Stop> {
        let number = self.file_to_change(file)?;
        let writer = self.files.open[number].writer()?;
        if !self.files.is_fpc {
            self.values.memory.undefine(file + BUFFER, 1)?;
        }
        Ok(TextOut {
            writer,
            budget: &mut self.values.budget,
            interrupt: &self.files.host.interrupt,
        })
    }

    pub fn flush(&mut self, file: usize) -> Result<(), Stop> {
        let number = self.file_number(file)?;
        self.files.open[number].writer()?.flush()
    }

    /// `usual` is ISO's width for the value. Free Pascal has none, and takes any number.
    #[inline]
    fn width(&self, given: i64, usual: usize) -> Result<usize, Stop> {
        match given {
            _ if self.files.is_fpc => Ok(given.max(0) as usize),
            NO_WIDTH => Ok(usual),
            _ => positive(given, false),
        }
    }

    #[inline]
    pub(super) fn write_char(
        &mut self,
        file: usize,
        character: u8,
        width: i64,
    ) -> Result<(), Stop> {
        let width = self.width(width, 1)?;
        let mut out = self.text_out(file)?;
        out.repeat(b' ', width.saturating_sub(1))?;
        out.write([character])
    }

    #[inline]
    pub(super) fn write_integer(
        &mut self,
        file: usize,
        number: impl itoa::Integer,
        width: i64,
    ) -> Result<(), Stop> {
        let width = self.width(width, INTEGER_WIDTH)?;
        self.text_out(file)?.right_aligned(itoa::Buffer::new().format(number).as_bytes(), width)
    }

    /// ISO's field cuts off what does not fit.
    #[inline]
    pub(super) fn write_text(&mut self, file: usize, text: &[u8], width: i64) -> Result<(), Stop> {
        let width = self.width(width, text.len())?;
        let shown = if self.files.is_fpc { text } else { &text[..text.len().min(width)] };
        self.text_out(file)?.right_aligned(shown, width)
    }

    pub(super) fn write_enumerated(
        &mut self,
        file: usize,
        ty: TypeId,
        value: i64,
        width: i64,
    ) -> Result<(), Stop> {
        if self.values.model.host(ty) == TypeId::BOOLEAN && !self.files.is_fpc {
            let width = self.width(width, BOOLEAN_WIDTH)? as i64;
            return self.write_text(file, if value != 0 { b"true" } else { b"false" }, width);
        }
        let mut name = Vec::new();
        if ordinals::write(&mut name, self.values.model, ty, value) && self.files.is_fpc {
            self.write_text(file, &name, NO_WIDTH)?;
            return self.write_text(file, b"", width.saturating_sub(name.len() as i64));
        }
        self.write_text(file, &name, width)
    }

    pub(super) fn write_real(
        &mut self,
        file: usize,
        ty: TypeId,
        value: Extended,
        width: i64,
        places: Option<i64>,
    ) -> Result<(), Stop> {
        if self.files.is_fpc {
            return self.with_scratch(|runtime, text| {
                let given = Some(width).filter(|&width| width != NO_WIDTH);
                numerals::write_real(text, value, ty.into(), given, places);
                runtime.write_text(file, text, width)
            });
        }
        let width = self.width(width, REAL_WIDTH)?;
        match places {
            _ if let Some(name) = numerals::name_of_special(value) => {
                self.text_out(file)?.right_aligned(name, width)
            }
            Some(places) => {
                self.text_out(file)?.fixed(value.to_f64(), width, positive(places, true)?)
            }
            None => self.text_out(file)?.floating(value.to_f64(), width),
        }
    }
}
