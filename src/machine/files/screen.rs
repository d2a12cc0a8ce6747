//! Sends the standard output through the console once the program uses `crt`, and keeps that
//! unit's variables up to date.

use super::keys::Keys;
use super::{Console, Runtime};
use crate::library::Global;
use crate::machine::fault::{Fault, Stop};

impl<'a> Runtime<'a> {
    /// A program may use `crt` through its variables alone.
    pub fn start_screen(&mut self) -> Result<(), Stop> {
        let variables =
            [Global::TextAttr, Global::WindMax, Global::ScreenWidth, Global::ScreenHeight];
        if variables.iter().any(|global| self.values.model.globals.contains_key(global)) {
            self.console()?;
            self.publish_console()?;
        }
        Ok(())
    }

    /// The console, once it has been given all the output so far.
    pub fn console(&mut self) -> Result<&mut Console<'a>, Stop> {
        let screen = self.files.host.screen;
        if self.files.standard_output().console.is_none() {
            let mut console = Console::new(screen, Keys::of(&self.files.host));
            if screen.is_some() {
                // Listening turns the echo off, before a prompt can be answered.
                console.keys.as_mut().map(Keys::is_pressed).transpose()?;
            }
            self.files.standard_output().console = Some(Box::new(console));
            self.files.needs_care |= screen.is_some();
        }
        self.files.standard_output().flush()?;
        self.prepare_screen();
        Ok(self.files.standard_output().console.as_mut().expect("it has just been made"))
    }

    /// Takes note of `textattr`, which a program may assign.
    pub fn prepare_screen(&mut self) {
        if let Some(colors) = self.values.global(Global::TextAttr)
            && let Some(console) = &mut self.files.standard_output().console
        {
            console.colors = colors as u8;
        }
    }

    /// Shows what has been written, and says whether `crt` is drawing on a terminal.
    pub fn update_screen(&mut self) -> Result<bool, Stop> {
        let output = self.files.standard_output();
        let is_shown = output.console.as_ref().is_some_and(|console| console.is_shown());
        if is_shown {
            output.flush()?;
        }
        Ok(is_shown)
    }

    pub fn publish_console(&mut self) -> Result<(), Fault> {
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
