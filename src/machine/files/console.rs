//! The screen as `crt` sees it: a cursor, colours and a window. It turns text and commands into
//! what a terminal understands. Without a terminal it only follows the cursor.

use std::fmt::Display;
use std::iter::repeat_n;

use super::keys::Keys;
use crate::machine::host::Screen;

/// Light grey on black, for which the terminal's own colours are used.
pub const USUAL_COLORS: u8 = 7;
const USUAL_SIZE: (u16, u16) = (80, 25);
const ESCAPE: u8 = 0x1B;

/// For each of the PC's colours, its number on a terminal.
const COLORS: [u8; 16] = [0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15];

// ANSI commands, without the `ESC [` that starts each.
const SHOW_CURSOR: &str = "?25h";
const HIDE_CURSOR: &str = "?25l";
const CLEAR_SCREEN: &str = "2J";
const CLEAR_REST_OF_LINE: &str = "K";
const RESET_COLORS: &str = "0m";
const BLINK: &str = "5m";

/// A part of the screen, counted from 0. `right` and `bottom` lie just outside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

#[derive(Clone, Copy)]
struct Glyph {
    /// One character in UTF-8, with zeros after it.
    bytes: [u8; 4],
    colors: u8,
}

pub struct Console<'a> {
    screen: Option<&'a dyn Screen>,
    pub keys: Option<Keys<'a>>,
    pub whole: Window,
    pub window: Window,
    /// What is on the screen, so that a window can scroll.
    rows: Vec<Vec<Glyph>>,
    /// The column and row. They are unknown until the program moves the cursor or asks.
    cursor: Option<(usize, usize)>,
    /// The value of `textattr`.
    pub colors: u8,
    shown_colors: u8,
    /// The program is writing a control sequence of its own.
    is_in_sequence: bool,
    /// What is to be sent to the terminal.
    pub pending: Vec<u8>,
}

impl<'a> Console<'a> {
    pub fn new(screen: Option<&'a dyn Screen>, keys: Option<Keys<'a>>) -> Console<'a> {
        let (columns, rows) = screen.map_or(USUAL_SIZE, Screen::take_over);
        let whole =
            Window { left: 0, top: 0, right: columns.max(1).into(), bottom: rows.max(1).into() };
        Console {
            screen,
            keys,
            whole,
            window: whole,
            rows: vec![vec![blank(USUAL_COLORS); whole.right]; whole.bottom],
            cursor: screen.is_none().then_some((0, 0)),
            colors: USUAL_COLORS,
            shown_colors: USUAL_COLORS,
            is_in_sequence: false,
            pending: Vec::new(),
        }
    }

    pub fn is_shown(&self) -> bool {
        self.screen.is_some()
    }

    /// The cursor's column and row in the window. Nothing may be pending.
    pub fn position(&mut self) -> (usize, usize) {
        let Window { left, top, right, bottom } = self.window;
        let (column, row) = *self.cursor.get_or_insert_with(|| {
            let (column, row) = self.screen.and_then(Screen::cursor).unwrap_or_default();
            (usize::from(column).clamp(left, right - 1), usize::from(row).clamp(top, bottom - 1))
        });
        (column - left, row - top)
    }

    /// A place outside the window is ignored.
    pub fn move_to(&mut self, column: usize, row: usize) {
        let (column, row) = (self.window.left + column, self.window.top + row);
        if column < self.window.right && row < self.window.bottom {
            self.place_cursor(column, row);
        }
    }

    /// A window that does not fit on the screen is ignored.
    pub fn set_window(&mut self, window @ Window { left, top, right, bottom }: Window) {
        if left < right && top < bottom && right <= self.whole.right && bottom <= self.whole.bottom
        {
            self.window = window;
            self.move_to(0, 0);
        }
    }

    pub fn show_cursor(&mut self, is_shown: bool) {
        self.send(if is_shown { SHOW_CURSOR } else { HIDE_CURSOR })
    }

    pub fn clear(&mut self) {
        let Window { left, top, right, bottom } = self.window;
        self.rows[top..bottom].iter_mut().for_each(|row| row[left..right].fill(blank(self.colors)));
        if self.window == self.whole {
            self.show_colors(self.colors);
            self.send(CLEAR_SCREEN);
        } else {
            self.redraw_from(top);
        }
        self.move_to(0, 0);
    }

    pub fn clear_rest_of_line(&mut self) {
        self.show_colors(self.colors);
        if self.window.right == self.whole.right {
            self.send(CLEAR_REST_OF_LINE);
        }
        let Some((column, row)) = self.cursor else { return };
        self.rows[row][column..self.window.right].fill(blank(self.colors));
        if self.window.right < self.whole.right {
            self.emit(repeat_n(b' ', self.window.right - column));
            self.place_cursor(column, row);
        }
    }

    /// Puts in an empty line at the cursor, or takes out the line there.
    pub fn shift_lines(&mut self, inserts: bool) {
        let (column, row) = self.position();
        self.shift_rows(self.window.top + row, inserts);
        self.redraw_from(self.window.top + row);
        self.move_to(column, row);
    }

    /// Takes back the character before the cursor, for a line that is being typed.
    pub fn rub_out(&mut self) {
        match self.cursor {
            Some((column, row)) if column == self.window.left && row > self.window.top => {
                self.place_cursor(self.window.right - 1, row - 1);
                self.clear_rest_of_line();
            }
            _ => self.print(b"\x08 \x08"),
        }
    }

    /// The text is UTF-8.
    pub fn print(&mut self, text: &[u8]) {
        if !text.is_empty() && !self.is_in_sequence {
            self.show_colors(self.colors);
        }

        let continues = |before: &u8, byte: &u8| !before.is_ascii() && byte & 0xC0 == 0x80;
        for character in text.chunk_by(continues).flat_map(|run| run.chunks(4)) {
            match (character[0], self.cursor) {
                (byte, _) if byte == ESCAPE || self.is_in_sequence => self.pass_sequence(byte),
                (_, None) => self.emit(character.iter().copied()),
                (b'\n', Some((_, row))) => self.next_line(row),
                (b'\r', Some((_, row))) => self.place_cursor(self.window.left, row),
                (b'\x08', Some((column, row))) => {
                    self.place_cursor(column.saturating_sub(1).max(self.window.left), row)
                }
                (b'\t', Some((column, _))) => (column % 8..8).for_each(|_| self.put(b" ")),
                (control @ ..b' ', _) => self.emit([control]),
                _ => self.put(character),
            }
        }
    }

    /// Only a sequence that sets colours is sure to leave the cursor where it was.
    fn pass_sequence(&mut self, byte: u8) {
        self.emit([byte]);
        self.is_in_sequence = !byte.is_ascii_alphabetic();
        if !self.is_in_sequence && byte != b'm' && self.is_shown() && self.window == self.whole {
            self.cursor = None;
        }
    }

    fn put(&mut self, character: &[u8]) {
        let Some((column, row)) = self.cursor else { return };
        self.emit(character.iter().copied());
        let mut bytes = [0; 4];
        bytes[..character.len()].copy_from_slice(character);
        self.rows[row][column] = Glyph { bytes, colors: self.colors };
        self.cursor = Some((column + 1, row));
        if column + 1 == self.window.right {
            self.next_line(row);
        }
    }

    fn next_line(&mut self, row: usize) {
        let Window { left, top, bottom, .. } = self.window;
        let (scrolls, next) = (row + 1 == bottom, (row + 1).min(bottom - 1));
        if scrolls && self.is_shown() {
            self.shift_rows(top, false);
        }
        if self.window == self.whole {
            self.emit(*b"\r\n");
            self.cursor = Some((left, next));
            return;
        }
        if scrolls {
            self.redraw_from(top);
        }
        self.place_cursor(left, next);
    }

    /// Moves the window's rows from one on down or up, which leaves one of them empty.
    fn shift_rows(&mut self, from: usize, goes_down: bool) {
        let Window { left, right, bottom, .. } = self.window;
        let mut carried = vec![blank(self.colors); right - left];
        let mut exchange = |row: &mut Vec<Glyph>| row[left..right].swap_with_slice(&mut carried);
        let rows = self.rows[from..bottom].iter_mut();
        if goes_down { rows.for_each(exchange) } else { rows.rev().for_each(&mut exchange) }
    }

    fn redraw_from(&mut self, from: usize) {
        let Window { left, right, bottom, .. } = self.window;
        for row in from..bottom {
            self.place_cursor(left, row);
            for column in left..right {
                let Glyph { bytes, colors } = self.rows[row][column];
                self.show_colors(colors);
                self.emit(bytes.into_iter().take_while(|&byte| byte != 0));
            }
        }
        self.show_colors(self.colors);
    }

    fn place_cursor(&mut self, column: usize, row: usize) {
        self.cursor = Some((column, row));
        self.send(format_args!("{};{}H", row + 1, column + 1));
    }

    fn show_colors(&mut self, colors: u8) {
        if std::mem::replace(&mut self.shown_colors, colors) == colors
            || !self.screen.is_some_and(Screen::has_colors)
        {
            return;
        }
        let (text, behind) = (colors & 15, colors >> 4 & 7);
        self.send(RESET_COLORS);
        if text != USUAL_COLORS || behind != 0 {
            self.send(format_args!("38;5;{}m", COLORS[usize::from(text)]));
        }
        if behind != 0 {
            self.send(format_args!("48;5;{}m", COLORS[usize::from(behind)]));
        }
        if colors >= 128 {
            self.send(BLINK);
        }
    }

    fn send(&mut self, command: impl Display) {
        if self.is_shown() {
            self.pending.extend(format!("\x1b[{command}").bytes());
        }
    }

    fn emit(&mut self, bytes: impl IntoIterator<Item = u8>) {
        if self.is_shown() {
            self.pending.extend(bytes);
        }
    }
}

impl Drop for Console<'_> {
    fn drop(&mut self) {
        let (Some(screen), Some((_, cursor))) = (self.screen, self.cursor) else { return };
        // The last corner shows the background, against which even a space may stand out.
        let behind = self.rows[self.whole.bottom - 1][self.whole.right - 1].colors >> 4;
        let is_drawn = |glyph: &Glyph| glyph.bytes[0] != b' ' || glyph.colors >> 4 != behind;
        let last = self.rows.iter().rposition(|row| row.iter().any(is_drawn));
        if let Some(row) = last.filter(|&row| row >= cursor) {
            screen.picture_ends_at(row as u16);
        }
    }
}

fn blank(colors: u8) -> Glyph {
    Glyph { bytes: *b" \0\0\0", colors }
}
