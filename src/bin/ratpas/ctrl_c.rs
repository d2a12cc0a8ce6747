//! Catches Ctrl-C.

/// Runs `react` on a thread of its own at the first Ctrl-C. If that cannot be arranged, Ctrl-C
/// still ends the process, only with no message.
#[cfg(unix)]
pub fn catch(react: impl FnOnce() + Send + 'static) {
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGINT]) {
        std::thread::spawn(move || signals.forever().next().map(|_| react()));
    }
}

/// Windows starts the thread itself.
#[cfg(windows)]
pub fn catch(react: impl FnOnce() + Send + 'static) {
    use std::sync::Mutex;

    use windows_sys::Win32::System::Console::{CTRL_C_EVENT, SetConsoleCtrlHandler};
    use windows_sys::core::BOOL;

    static REACTION: Mutex<Option<Box<dyn FnOnce() + Send>>> = Mutex::new(None);

    /// Says whether the event has been dealt with. If not, it ends the process.
    extern "system" fn handle(event: u32) -> BOOL {
        let reaction =
            REACTION.lock().ok().filter(|_| event == CTRL_C_EVENT).and_then(|mut slot| slot.take());
        reaction.map(|react| react()).is_some().into()
    }

    if let Ok(mut slot) = REACTION.lock() {
        *slot = Some(Box::new(react));
        // SAFETY: the handler lasts as long as the process.
        unsafe { SetConsoleCtrlHandler(Some(handle), true.into()) };
    }
}
