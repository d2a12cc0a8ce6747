//! The unit `crt`. `console.rs` keeps the screen, and `keys.rs` the keyboard.

pub use crate::machine::files::console::Console;
use crate::machine::files::console::{USUAL_COLORS, Window};
use crate::machine::files::keys::{Edit, Keys};

use super::{Answer, Call, Reply, time};
use crate::library::{Builtin, Global};
use crate::machine::fault::Fault;
use crate::machine::files::Writer;
use crate::machine::{Interrupt, Runtime};

const BRIGHT: u8 = 0x08;
const BACKGROUND: u8 = 0x70;
const BLINK: u8 = 0x80;
const ENTER: u8 = b'\r';

impl<'a> Runtime<'a> {
    /// A program may use `crt` through its variables alone.
    pub(super) fn start_screen(&mut self) -> Result<(), Fault> {
        let variables =
            [Global::TextAttr, Global::WindMax, Global::ScreenWidth, Global::ScreenHeight];
        if variables.iter().any(|global| self.values.model.globals.contains_key(global)) {
            self.console()?;
            self.publish_console()?;
        }
        Ok(())
    }

    /// The console, once it has been given all the output so far.
    fn console(&mut self) -> Result<&mut Console<'a>, Fault> {
        let host = self.files.host;
        if self.files.standard_output().console.is_none() {
            let mut console = Console::new(host.screen, host.keyboard.map(Keys::new));
            if host.screen.is_some() {
                // Listening turns the echo off, before a prompt can be answered.
                console.keys.as_mut().map(Keys::is_pressed).transpose()?;
            }
            self.files.standard_output().console = Some(Box::new(console));
            self.files.needs_care |= host.screen.is_some();
        }
        self.files.standard_output().flush()?;
        self.prepare_screen();
        Ok(self.files.standard_output().console.as_mut().expect("it has just been made"))
    }

    /// Takes note of `textattr`, which a program may assign.
    pub(in crate::machine) fn prepare_screen(&mut self) {
        if let Some(colors) = self.values.global(Global::TextAttr)
            && let Some(console) = &mut self.files.standard_output().console
        {
            console.colors = colors as u8;
        }
    }

    /// Shows what has been written, and says whether `crt` is drawing on a terminal.
    pub(in crate::machine) fn update_screen(&mut self) -> Result<bool, Fault> {
        let output = self.files.standard_output();
        let is_shown = output.console.as_ref().is_some_and(|console| console.is_shown());
        if is_shown {
            output.flush()?;
        }
        Ok(is_shown)
    }

    fn publish_console(&mut self) -> Result<(), Fault> {
        let &mut Console { colors, window, whole, .. } =
            match &mut self.files.standard_output().console {
                Some(console) => &mut **console,
                None => return Ok(()),
            };
        let corner = |column: usize, row: usize| (row.min(255) << 8 | column.min(255)) as i64;
        self.values.set_global(Global::TextAttr, colors.into())?;
        self.values.set_global(Global::WindMin, corner(window.left, window.top))?;
        self.values.set_global(Global::WindMax, corner(window.right - 1, window.bottom - 1))?;
        self.values.set_global(Global::ScreenWidth, whole.right as i64)?;
        self.values.set_global(Global::ScreenHeight, whole.bottom as i64)
    }
}

pub fn run(call: &mut Call) -> Reply {
    use Builtin::*;
    match call.routine() {
        ReadKey | KeyPressed => return key(call),
        Delay if call.host().screen.is_some() => return time::sleep(call),
        Delay | Sound | NoSound | TextMode => return Ok(Answer::None),
        _ => {}
    }
    let routine = call.routine();
    let [a, b, c, d] =
        [0, 1, 2, 3].map(|n| if n < call.count() { call.integer(n) as usize } else { 0 });
    let console = call.runtime.console()?;
    let (colors, color) = (console.colors, a as u8);
    match routine {
        WhereX => return Ok((console.position().0.min(254) as i64 + 1).into()),
        WhereY => return Ok((console.position().1.min(254) as i64 + 1).into()),
        ClrScr => console.clear(),
        ClrEol => console.clear_rest_of_line(),
        InsLine | DelLine => console.shift_lines(routine == InsLine),
        GotoXY | Builtin::Window if a == 0 || b == 0 => {}
        GotoXY => console.move_to(a - 1, b - 1),
        Builtin::Window => {
            console.set_window(self::Window { left: a - 1, top: b - 1, right: c, bottom: d })
        }
        TextColor => {
            console.colors = color & 15 | colors & BACKGROUND | if color > 15 { BLINK } else { 0 }
        }
        TextBackground => console.colors = color << 4 & BACKGROUND | colors & !BACKGROUND,
        HighVideo => console.colors |= BRIGHT,
        LowVideo => console.colors &= !BRIGHT,
        NormVideo => console.colors = USUAL_COLORS,
        _ => console.show_cursor(routine != CursorOff),
    }
    call.runtime.publish_console()?;
    call.runtime.update_screen()?;
    Ok(Answer::None)
}

fn key(call: &mut Call) -> Reply {
    let (waits, interrupt) = (call.routine() == Builtin::ReadKey, call.runtime.files.interrupt);
    if call.host().keyboard.is_some()
        && let Some(keys) = &mut call.runtime.console()?.keys
    {
        return Ok(if waits {
            i64::from(keys.next(interrupt)?).into()
        } else {
            keys.is_pressed()?.into()
        });
    }
    let byte = call.runtime.key_from_input(waits)?;
    // At the end of the input an Enter is waiting, except just after one was read. So both a loop
    // that waits for a key and one that empties the keyboard come to an end.
    let has_given_enter =
        std::mem::replace(&mut call.state().has_given_enter, waits && byte.is_none());
    Ok(if waits { i64::from(byte.unwrap_or(ENTER)).into() } else { (!has_given_enter).into() })
}

/// Whether lines are read key by key, so that the console sees their echo.
pub fn is_typed_by_keys(output: &Writer) -> bool {
    output.console.as_ref().is_some_and(|console| console.is_shown() && console.keys.is_some())
}

/// Lets a line be typed. It is empty only if the user has ended the input.
pub fn typed_line(output: &mut Writer, interrupt: &Interrupt) -> Result<Vec<u8>, Fault> {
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
