//! The real terminal, for `crt`. It is changed only once a program needs that, and is restored
//! however the program ends.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::{Command, cursor, style, terminal};
use ratpas::{Interrupt, Keyboard, Screen};

const USUAL_SIZE: (u16, u16) = (80, 25);
const CTRL_C: u8 = 3;

static HAS_DRAWN: AtomicBool = AtomicBool::new(false);
static READS_KEYS: AtomicBool = AtomicBool::new(false);

/// Restores the terminal when it is dropped.
pub struct Terminal {
    interrupt: Interrupt,
    /// The last row of a picture that the cursor has not left.
    last_row: Cell<Option<u16>>,
}

impl Terminal {
    pub fn new(interrupt: Interrupt) -> Terminal {
        Terminal { interrupt, last_row: Cell::new(None) }
    }

    /// Restores the terminal, and goes to the start of a line below all that the program has shown.
    pub fn make_room_for_messages(self) {
        restore();
        if !io::stdout().is_terminal() || !io::stderr().is_terminal() {
            return;
        }
        let mut text = String::new();
        if let Some(row) = self.last_row.get() {
            let _ = cursor::MoveTo(0, row).write_ansi(&mut text);
            text += "\n";
        } else if let Ok((columns, _)) = terminal::size() {
            // A line's worth of spaces wraps only if the line has begun, so the terminal need not be asked.
            text = " ".repeat(columns.into()) + "\r";
        }
        let _ = io::stdout().flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// Undoes all that a program did to the terminal. Any thread may call it, at any time.
pub fn restore() {
    read_lines();
    if HAS_DRAWN.swap(false, Ordering::AcqRel) {
        let mut text = String::new();
        let _ = (style::ResetColor.write_ansi(&mut text), cursor::Show.write_ansi(&mut text));
        let _ = system::write_past_lock(text.as_bytes());
    }
}

/// Lets the terminal echo and edit lines again.
pub fn read_lines() {
    if READS_KEYS.swap(false, Ordering::AcqRel) {
        let _ = terminal::disable_raw_mode();
    }
}

fn read_keys() -> io::Result<()> {
    if !READS_KEYS.swap(true, Ordering::AcqRel) {
        system::prepare();
        terminal::enable_raw_mode()?;
        system::keep_signals_and_line_ends()?;
    }
    Ok(())
}

impl Screen for Terminal {
    fn take_over(&self) -> (u16, u16) {
        system::prepare();
        HAS_DRAWN.store(true, Ordering::Release);
        terminal::size()
            .ok()
            .filter(|&(columns, rows)| columns > 0 && rows > 0)
            .unwrap_or(USUAL_SIZE)
    }

    fn cursor(&self) -> Option<(u16, u16)> {
        cursor::position().ok()
    }

    fn picture_ends_at(&self, row: u16) {
        self.last_row.set(Some(row));
    }

    fn has_colors(&self) -> bool {
        !style::Colored::ansi_color_disabled_memoized()
    }
}

impl Keyboard for Terminal {
    fn key(&self, patience: Duration) -> io::Result<Vec<u8>> {
        read_keys()?;
        if !event::poll(patience)? {
            return Ok(Vec::new());
        }
        let bytes = match event::read()? {
            Event::Key(key) if key.kind != KeyEventKind::Release => pc_bytes(key),
            _ => Vec::new(),
        };
        if bytes == [CTRL_C] {
            self.interrupt.raise();
        }
        Ok(bytes)
    }
}

/// What the PC's keyboard gave for a key, which is what Pascal programs test for.
fn pc_bytes(key: KeyEvent) -> Vec<u8> {
    let special = match key.code {
        // An Enter that was typed ahead has already been turned into Ctrl-J.
        KeyCode::Char('j') if key.modifiers == KeyModifiers::CONTROL => return vec![b'\r'],
        KeyCode::Char(letter @ 'a'..='z') if key.modifiers == KeyModifiers::CONTROL => {
            return vec![letter as u8 - b'a' + 1];
        }
        // A terminal sends Alt as Escape before the key.
        KeyCode::Char(character) if key.modifiers == KeyModifiers::ALT => {
            return format!("\x1b{character}").into_bytes();
        }
        KeyCode::Char(character) => return character.to_string().into_bytes(),
        KeyCode::Enter => return vec![b'\r'],
        KeyCode::Tab => return vec![b'\t'],
        KeyCode::Backspace => return vec![8],
        KeyCode::Esc => return vec![27],
        KeyCode::BackTab => 15,
        KeyCode::F(number @ 1..=10) => 58 + number,
        KeyCode::F(number @ 11..=12) => 122 + number,
        KeyCode::Home => 71,
        KeyCode::Up => 72,
        KeyCode::PageUp => 73,
        KeyCode::Left => 75,
        KeyCode::Right => 77,
        KeyCode::End => 79,
        KeyCode::Down => 80,
        KeyCode::PageDown => 81,
        KeyCode::Insert => 82,
        KeyCode::Delete => 83,
        _ => return Vec::new(),
    };
    vec![0, special]
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io::{self, Write};
    use std::os::fd::AsFd;
    use std::sync::Once;

    use rustix::termios::{self, LocalModes, OptionalActions, OutputModes, SpecialCodeIndex};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// A signal that ends the process still does so, after the terminal has been restored.
    pub fn prepare() {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| {
            let Ok(mut signals) = Signals::new([SIGHUP, SIGQUIT, SIGTERM]) else { return };
            std::thread::spawn(move || {
                for signal in signals.forever() {
                    super::restore();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
            });
        });
    }

    /// Raw mode goes too far: Ctrl-C must stop a program that no longer asks for keys.
    pub fn keep_signals_and_line_ends() -> io::Result<()> {
        let mut modes = termios::tcgetattr(io::stdin())?;
        modes.local_modes |= LocalModes::ISIG;
        modes.output_modes |= OutputModes::OPOST;
        // Ctrl-Z would leave the shell with this mode. The second line end is never in use.
        modes.special_codes[SpecialCodeIndex::VSUSP] = modes.special_codes[SpecialCodeIndex::VEOL2];
        Ok(termios::tcsetattr(io::stdin(), OptionalActions::Now, &modes)?)
    }

    /// The running program holds the lock on the standard output.
    pub fn write_past_lock(bytes: &[u8]) -> io::Result<()> {
        File::from(io::stdout().as_fd().try_clone_to_owned()?).write_all(bytes)
    }
}

#[cfg(windows)]
mod system {
    use std::fs::File;
    use std::io::{self, Write};
    use std::os::windows::io::{AsHandle, AsRawHandle};

    use windows_sys::Win32::System::Console::{
        ENABLE_PROCESSED_INPUT, GetConsoleMode, SetConsoleMode,
    };

    /// As a side effect, `supports_ansi` makes the console obey ANSI sequences.
    pub fn prepare() {
        crossterm::ansi_support::supports_ansi();
    }

    /// Raw mode goes too far: Ctrl-C must stop a program that no longer asks for keys.
    pub fn keep_signals_and_line_ends() -> io::Result<()> {
        let (console, mut mode) = (io::stdin().as_raw_handle(), 0);
        // SAFETY: the standard input stays open, and only `mode` is written.
        let is_set = unsafe {
            GetConsoleMode(console, &raw mut mode) != 0
                && SetConsoleMode(console, mode | ENABLE_PROCESSED_INPUT) != 0
        };
        if is_set { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    /// The running program holds the lock on the standard output.
    pub fn write_past_lock(bytes: &[u8]) -> io::Result<()> {
        File::from(io::stdout().as_handle().try_clone_to_owned()?).write_all(bytes)
    }
}
