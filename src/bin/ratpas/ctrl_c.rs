//! Catches Ctrl-C.

use signal_hook::consts::SIGINT;

/// Runs `react` on a thread of its own at the first Ctrl-C. If that cannot be arranged, Ctrl-C
/// still ends the process, only with no message.
#[cfg(unix)]
pub fn catch(react: impl FnOnce() + Send + 'static) {
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT]) {
        std::thread::spawn(move || signals.forever().next().map(|_| react()));
    }
}

/// Windows has no way to wait for a signal, so the thread looks at a flag.
#[cfg(not(unix))]
pub fn catch(react: impl FnOnce() + Send + 'static) {
    let is_pressed = std::sync::Arc::default();
    if signal_hook::flag::register(SIGINT, std::sync::Arc::clone(&is_pressed)).is_ok() {
        std::thread::spawn(move || {
            while !is_pressed.load(std::sync::atomic::Ordering::Acquire) {
                std::thread::sleep(std::time::Duration::from_millis(20));
            }
            react()
        });
    }
}
