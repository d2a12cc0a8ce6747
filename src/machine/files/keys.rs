//! Keys from a terminal, one by one or as a line that is being typed.

use std::collections::VecDeque;
use std::time::Duration;

use super::Writer;
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::host::{Host, Interrupt, Keyboard, PATIENCE};
use crate::source::CodePage;

pub struct Keys<'a> {
    keyboard: &'a dyn Keyboard,
    interrupt: Interrupt,
    is_blocking: bool,
    code_page: CodePage,
    /// The line that is being typed, in UTF-8.
    line: Vec<u8>,
    /// What is left of the last key.
    bytes: VecDeque<u8>,
}

/// What a key does to a line that is being typed.
enum Edit {
    /// A character, or a line end.
    Add(Vec<u8>),
    RubOut,
    EndOfInput,
}

impl<'a> Keys<'a> {
    pub fn of(host: &Host<'a>) -> Option<Keys<'a>> {
        Some(Keys {
            keyboard: host.keyboard?,
            interrupt: host.interrupt.clone(),
            is_blocking: host.is_blocking,
            code_page: host.code_page,
            line: Vec::new(),
            bytes: VecDeque::new(),
        })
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

    /// The next byte for `readkey`, in the program's code page.
    pub fn next(&mut self) -> Result<u8, Stop> {
        let first = self.next_as_typed()?;
        let key: Vec<u8> = std::iter::once(first).chain(self.bytes.iter().copied()).collect();
        match str::from_utf8(&key) {
            Ok(letter) if !first.is_ascii() => self.bytes = self.code_page.encode(letter).into(),
            _ => return Ok(first),
        }
        Ok(self.bytes.pop_front().unwrap_or(first))
    }

    fn next_as_typed(&mut self) -> Result<u8, Stop> {
        loop {
            self.listen(if self.is_blocking { PATIENCE } else { Duration::ZERO })?;
            if self.interrupt.is_raised() {
                return Err(Fault::Interrupted.into());
            }
            match self.bytes.pop_front() {
                Some(byte) => return Ok(byte),
                None if self.is_blocking => {}
                None => return Err(Stop::NeedsInput),
            }
        }
    }

    fn next_edit(&mut self) -> Result<Edit, Stop> {
        loop {
            match self.next_as_typed()? {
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
pub fn typed_line(output: &mut Writer) -> Result<Vec<u8>, Stop> {
    loop {
        output.flush()?;
        let Some(console) = &mut output.console else { return Ok(Vec::new()) };
        let Some(keys) = &mut console.keys else { return Ok(Vec::new()) };
        if keys.line.ends_with(b"\n") {
            return Ok(keys
                .code_page
                .encode(&String::from_utf8_lossy(&std::mem::take(&mut keys.line))));
        }

        let last_character = keys.line.iter().rposition(|byte| byte & 0xC0 != 0x80);
        match (keys.next_edit()?, last_character) {
            (Edit::Add(bytes), _) => {
                keys.line.extend(&bytes);
                console.print(&bytes);
            }
            (Edit::RubOut, Some(start)) => {
                keys.line.truncate(start);
                console.rub_out();
            }
            (Edit::EndOfInput, _) if keys.line.is_empty() => return Ok(Vec::new()),
            (Edit::RubOut | Edit::EndOfInput, _) => {}
        }
    }
}
