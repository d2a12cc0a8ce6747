//! Ends a process that has been told to stop, but is blocked on a file or a full pipe.
//! A program that is not blocked stops by itself, with a message.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use cpu_time::ProcessTime;
use ratpas::Interrupt;

use crate::Status;

/// How long the process may stay blocked.
const GRACE: Duration = Duration::from_secs(3);
/// A process that works for less than this in that time is blocked.
const SIGN_OF_LIFE: Duration = Duration::from_millis(10);

static IS_TIME_LIMIT_LIFTED: AtomicBool = AtomicBool::new(false);

pub fn start(interrupt: Interrupt, timeout: Option<Duration>) {
    crate::ctrl_c::catch(move || {
        interrupt.raise();
        wait_until_blocked();
        end_process()
    });
    if let Some(timeout) = timeout {
        // Without the thread, the limit still stops a program that is not blocked.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(timeout);
            wait_until_blocked();
            if !IS_TIME_LIMIT_LIFTED.load(Ordering::SeqCst) {
                end_process()
            }
        });
    }
}

/// The limit is the program's. What the command writes afterwards may take as long as it needs.
pub fn lift_time_limit() {
    IS_TIME_LIMIT_LIFTED.store(true, Ordering::SeqCst);
}

fn wait_until_blocked() {
    loop {
        let before = ProcessTime::now();
        thread::sleep(GRACE);
        if before.elapsed() < SIGN_OF_LIFE {
            return;
        }
    }
}

fn end_process() -> ! {
    super::terminal::restore();
    std::process::exit(Status::RunTimeError as i32)
}
