//! Keys from a terminal, one by one or as a line that is being typed.

use std::collections::VecDeque;
use std::time::Duration;

use super::Writer;
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::host::{Interrupt, Keyboard, PATIENCE};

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

    pub fn is_pressed(&mut self) -> Result<bool, Stop> {
        self.listen(Duration::ZERO)
    }

    fn listen(&mut self, patience: Duration) -> Result<bool, Stop> {
        if self.bytes.is_empty() {
            let failed =
                |error| FileFault::Host { doing: "read", name: "the keyboard".into(), error };
            self.bytes.extend(self.keyboard.key(patience).map_err(failed)?);
        }
        Ok(!self.bytes.is_empty())
    }

    pub fn next(&mut self, interrupt: &Interrupt) -> Result<u8, Stop> {
        loop {
            self.listen(PATIENCE)?;
            if interrupt.is_raised() {
                return Err(Fault::Interrupted.into());
            }
            if let Some(byte) = self.bytes.pop_front() {
                return Ok(byte);
            }
        }
    }

    pub fn next_edit(&mut self, interrupt: &Interrupt) -> Result<Edit, Stop> {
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

/// Whether lines are read key by key, so that the console sees their echo.
pub fn is_typed_by_keys(output: &Writer) -> bool {
    output.console.as_ref().is_some_and(|console| console.is_shown() && console.keys.is_some())
}

/// Lets a line be typed. It is empty only if the user has ended the input.
pub fn typed_line(output: &mut Writer, interrupt: &Interrupt) -> Result<Vec<u8>, Stop> {
    let mut line = Vec::new();
    loop {
        output.flush()?;
        let Some(console) = output.console.as_mut().filter(|_| !line.ends_with(b"\n")) else {
            return Ok(line);
        };
        match console
            .keys
            .as_mut()
            .map_or(Ok(Edit::EndOfInput), |keys| keys.next_edit(interrupt))?
        {
            Edit::Add(bytes) => {
                console.print(&bytes);
                line.extend(bytes);
            }
            Edit::RubOut if let Some(start) = line.iter().rposition(|byte| byte & 0xC0 != 0x80) => {
                line.truncate(start);
                console.rub_out();
            }
            Edit::EndOfInput if line.is_empty() => return Ok(line),
            Edit::RubOut | Edit::EndOfInput => {}
        }
    }
}
