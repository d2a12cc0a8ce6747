//! The unit `crt`. `files/console.rs` keeps the screen, and `files/keys.rs` the keyboard.

use super::Call;
use crate::machine::fault::Stop;
use crate::machine::files::console::{Console, Window};

// The parts of `textattr`.
const FOREGROUND: u8 = 0x0F;
pub const BRIGHT: u8 = 0x08;
const BACKGROUND: u8 = 0x70;
const BLINK: u8 = 0x80;

const ENTER: u8 = b'\r';

/// A routine's arguments, with zeros after them.
type Numbers = [usize; 4];

/// Changes the console, and then shows the change.
pub fn draw(call: &mut Call, change: fn(&mut Console, Numbers)) -> Result<(), Stop> {
    let numbers = std::array::from_fn(|at| if at < call.count() { call.amount(at) } else { 0 });
    change(call.runtime.console()?, numbers);
    call.runtime.publish_console()?;
    call.runtime.update_screen().map(drop)
}

/// A column or a row as a program counts it: from 1, and in a byte.
pub fn coordinate(from_zero: usize) -> u8 {
    u8::try_from(from_zero + 1).unwrap_or(u8::MAX)
}

pub fn go_to(console: &mut Console, [column, row, ..]: Numbers) {
    if column > 0 && row > 0 {
        console.move_to(column - 1, row - 1);
    }
}

pub fn set_window(console: &mut Console, [left, top, right, bottom]: Numbers) {
    if left > 0 && top > 0 {
        console.set_window(Window { left: left - 1, top: top - 1, right, bottom });
    }
}

pub fn set_text_color(console: &mut Console, [color, ..]: Numbers) {
    let blink = if color as u8 > FOREGROUND { BLINK } else { 0 };
    console.colors = color as u8 & FOREGROUND | console.colors & BACKGROUND | blink;
}

pub fn set_background(console: &mut Console, [color, ..]: Numbers) {
    console.colors = (color as u8) << 4 & BACKGROUND | console.colors & !BACKGROUND;
}

/// Without a keyboard, the keys are the bytes of the input. At its end an Enter is waiting, except
/// just after one was read. So a loop that waits for a key ends, and so does one that empties the
/// keyboard.
pub fn read_key(call: &mut Call) -> Result<u8, Stop> {
    if call.host().keyboard.is_some()
        && let Some(keys) = &mut call.runtime.console()?.keys
    {
        return keys.next();
    }
    let byte = call.runtime.key_from_input(true)?;
    call.state.has_given_enter = byte.is_none();
    Ok(byte.unwrap_or(ENTER))
}

pub fn is_key_pressed(call: &mut Call) -> Result<bool, Stop> {
    if call.host().keyboard.is_some()
        && let Some(keys) = &mut call.runtime.console()?.keys
    {
        return keys.is_pressed();
    }
    call.runtime.key_from_input(false)?;
    Ok(!std::mem::take(&mut call.state.has_given_enter))
}
