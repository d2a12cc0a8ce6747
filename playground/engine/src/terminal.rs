//! The page's terminal as a run sees it: queues that are filled and emptied between two slices.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::num::NonZero;
use std::time::Duration;

use ratpas::{Keyboard, Screen};

/// Turbo Pascal's, which games count on.
const COLUMNS_AND_ROWS: (u16, u16) = (80, 25);
/// Output before so many bytes has left the screen, and the lines that the terminal keeps above it.
const KEPT_BYTES: usize = 1 << 19;

#[derive(Default)]
pub struct Terminal {
    pub input: RefCell<VecDeque<u8>>,
    pub has_input_ended: Cell<bool>,
    pub keys: RefCell<VecDeque<Vec<u8>>>,
    /// The program uses `crt`, and so wants keys in place of lines.
    pub is_taken_over: Cell<bool>,
    /// The last of the output.
    output: RefCell<VecDeque<u8>>,
    /// How much of that the page has not been given.
    pub new_bytes: Cell<usize>,
}

impl Terminal {
    /// Notes what the page has shown by itself, since that has moved the cursor.
    pub fn echo(&self, typed: &str) {
        self.output.borrow_mut().extend(typed.bytes());
    }

    pub fn print(&self, bytes: &[u8]) {
        let mut output = self.output.borrow_mut();
        output.extend(bytes);
        let excess = output.len().saturating_sub(KEPT_BYTES);
        output.drain(..excess);
        self.new_bytes.update(|count| (count + bytes.len()).min(KEPT_BYTES));
    }

    pub fn take_output(&self) -> Vec<u8> {
        let output = self.output.borrow();
        output.range(output.len() - self.new_bytes.take()..).copied().collect()
    }
}

impl Read for &Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.input.borrow_mut().read(buffer)? {
            0 if !self.has_input_ended.get() => Err(ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

impl Write for &Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.print(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Keyboard for Terminal {
    fn key(&self, _: Duration) -> io::Result<Vec<u8>> {
        Ok(self.keys.borrow_mut().pop_front().unwrap_or_default())
    }
}

impl Screen for Terminal {
    fn take_over(&self) -> (u16, u16) {
        self.is_taken_over.set(true);
        COLUMNS_AND_ROWS
    }

    /// A worker cannot wait for the page to answer, so the output is played once more here.
    fn cursor(&self) -> Option<(u16, u16)> {
        let (columns, rows) = COLUMNS_AND_ROWS;
        let mut screen = vt100::Parser::new(NonZero::new(rows)?, NonZero::new(columns)?, 0);
        let output = String::from_utf8_lossy(self.output.borrow_mut().make_contiguous())
            .replace('\n', "\r\n");
        screen.process(output.as_bytes());
        let (row, column) = screen.screen().cursor_position();
        Some((column, row))
    }
}
