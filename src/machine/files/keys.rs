//! Keys from a terminal, one by one or as a line that is being typed.

use std::collections::VecDeque;
use std::time::Duration;

use crate::machine::Interrupt;
use crate::machine::builtins::time::PATIENCE;
use crate::machine::fault::{Fault, FileFault};
use crate::machine::host::Keyboard;

pub struct Keys<'a> {
    keyboard: &'a dyn Keyboard,
    /// What is left of the last key.
    bytes: VecDeque<u8>,
}

/// What a key does to a line that is being typed.
pub enum Edit {
    /// A character, or a line end.
    Add(Vec<u8>),
    RubOut,
    EndOfInput,
}

impl<'a> Keys<'a> {
    pub fn new(keyboard: &'a dyn Keyboard) -> Keys<'a> {
        Keys { keyboard, bytes: VecDeque::new() }
    }

    pub fn is_pressed(&mut self) -> Result<bool, Fault> {
        self.listen(Duration::ZERO)
    }

    fn listen(&mut self, patience: Duration) -> Result<bool, Fault> {
        if self.bytes.is_empty() {
            let failed =
                |error| FileFault::Host { doing: "read", name: "the keyboard".into(), error };
            self.bytes.extend(self.keyboard.key(patience).map_err(failed)?);
        }
        Ok(!self.bytes.is_empty())
    }

    pub fn next(&mut self, interrupt: &Interrupt) -> Result<u8, Fault> {
        loop {
            self.listen(PATIENCE)?;
            if interrupt.is_raised() {
                return Err(Fault::Interrupted);
            }
            if let Some(byte) = self.bytes.pop_front() {
                return Ok(byte);
            }
        }
    }

    pub fn next_edit(&mut self, interrupt: &Interrupt) -> Result<Edit, Fault> {
        loop {
            match self.next(interrupt)? {
                0 => self.bytes.clear(),
                4 | 26 => return Ok(Edit::EndOfInput),
                8 => return Ok(Edit::RubOut),
                b'\r' => return Ok(Edit::Add(vec![b'\n'])),
                byte @ (b'\t' | b' '..) => {
                    return Ok(Edit::Add(
                        std::iter::once(byte).chain(self.bytes.drain(..)).collect(),
                    ));
                }
                _ => {}
            }
        }
    }
}
