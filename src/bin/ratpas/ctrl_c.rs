//! Catches Ctrl-C.

/// Runs `react` on a thread of its own at the first Ctrl-C. If that cannot be arranged, Ctrl-C
/// still ends the process, only with no message.
#[cfg(unix)]
pub fn catch(react: impl FnOnce() + Send + 'static) {
    use std::sync::Arc;

    use signal_hook::consts::SIGINT;
    use signal_hook::iterator::Signals;

    let Ok(mut signals) = Signals::new([SIGINT]) else { return };
    let wait = move || signals.forever().next().map(|_| react());
    if std::thread::Builder::new().spawn(wait).is_err() {
        let _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into()));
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
