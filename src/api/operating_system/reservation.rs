//! A program's memory on Windows, which sets room aside for every page that is committed, touched
//! or not. So the pages are only reserved, and each run of them is committed when it is first touched.
//!
//! The system's own reads and writes do not fault, so files are never given these bytes directly.

#![allow(unsafe_code, reason = "the standard library cannot reserve without committing")]

use std::io::{self, Write};
use std::ops::Range;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use windows_sys::Win32::Foundation::EXCEPTION_ACCESS_VIOLATION;
use windows_sys::Win32::System::Diagnostics::Debug::{
    AddVectoredExceptionHandler, EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH,
    EXCEPTION_POINTERS,
};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_DECOMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};

/// How many bytes are committed at once.
const STEP: usize = 1 << 20;
/// The exit status of a run-time error.
const OUT_OF_MEMORY: i32 = 3;

pub struct Reservation(*mut [u8]);

/// The addresses of a reservation, and of the runs in it that have been filled, the latest last.
struct Reserved {
    addresses: Range<usize>,
    fills: Vec<(Range<usize>, u8)>,
}

/// Every reservation. None has a page touched for the first time while this is locked.
fn reserved() -> MutexGuard<'static, Vec<Reserved>> {
    static RESERVED: Mutex<Vec<Reserved>> = Mutex::new(Vec::new());
    RESERVED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes back the pages of the whole steps among some bytes, to be filled when they are touched.
///
/// # Safety
/// The bytes lie in a reservation.
pub unsafe fn fill(bytes: &mut [u8], byte: u8) -> Range<usize> {
    let (first, mut reserved) = (bytes.as_ptr().addr(), reserved());
    let Some(own) = reserved.iter_mut().find(|it| it.addresses.contains(&first)) else {
        return 0..0;
    };
    let start = own.addresses.start.wrapping_sub(first) % STEP;
    let length = bytes.len().saturating_sub(start) / STEP * STEP;
    // SAFETY: the pages are the caller's alone, and come back when they are touched.
    if length == 0
        || unsafe { VirtualFree(bytes[start..].as_mut_ptr().cast(), length, MEM_DECOMMIT) } == 0
    {
        return 0..0;
    }
    own.fills.push((first + start..first + start + length, byte));
    start..start + length
}

impl Reservation {
    pub fn new(bytes: usize) -> Option<Reservation> {
        // SAFETY: the handler lasts as long as the process.
        static HAS_HANDLER: LazyLock<bool> = LazyLock::new(|| unsafe {
            !AddVectoredExceptionHandler(1, Some(commit_on_touch)).is_null()
        });
        HAS_HANDLER.then_some(())?;

        // SAFETY: the system chooses addresses that are not in use.
        let start = unsafe { VirtualAlloc(std::ptr::null(), bytes, MEM_RESERVE, PAGE_READWRITE) };
        (!start.is_null()).then(|| {
            reserved().push(Reserved {
                addresses: start.addr()..start.addr() + bytes,
                fills: Vec::new(),
            });
            Reservation(std::ptr::slice_from_raw_parts_mut(start.cast(), bytes))
        })
    }
}

impl AsMut<[u8]> for Reservation {
    fn as_mut(&mut self) -> &mut [u8] {
        // SAFETY: the bytes are this value's own, and each is there, as zero, once it is touched.
        unsafe { &mut *self.0 }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        reserved().retain(|it| it.addresses.start != self.0.addr());
        // SAFETY: nothing borrows the bytes any more.
        unsafe { VirtualFree(self.0.cast(), 0, MEM_RELEASE) };
    }
}

unsafe extern "system" fn commit_on_touch(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system passes a record that is valid during this call.
    let record = unsafe { &*(*exception).ExceptionRecord };
    if record.ExceptionCode != EXCEPTION_ACCESS_VIOLATION {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    let touched = record.ExceptionInformation[1];
    let reserved = reserved();
    let Some(Reserved { addresses, fills }) =
        reserved.iter().find(|it| it.addresses.contains(&touched))
    else {
        return EXCEPTION_CONTINUE_SEARCH;
    };

    let start = touched - (touched - addresses.start) % STEP;
    let (address, bytes) = (std::ptr::without_provenance(start), STEP.min(addresses.end - start));
    // SAFETY: the pages lie in a reservation, and those that are committed already keep their bytes.
    let pages = unsafe { VirtualAlloc(address, bytes, MEM_COMMIT, PAGE_READWRITE) };
    if pages.is_null() {
        // The instruction that touched the page can neither go on nor fail.
        let _ =
            io::stderr().write_all(b"error: the computer has no more memory for this program\n");
        std::process::exit(OUT_OF_MEMORY);
    }
    if let Some(&(_, byte @ 1..)) = fills.iter().rfind(|(run, _)| run.contains(&touched)) {
        // SAFETY: the step has just been committed, and none of it was before.
        unsafe { pages.cast::<u8>().write_bytes(byte, bytes) };
    }
    EXCEPTION_CONTINUE_EXECUTION
}

#[cfg(test)]
mod tests {
    use windows_sys::Win32::System::Memory::{MEMORY_BASIC_INFORMATION, VirtualQuery};

    use super::{MEM_COMMIT, MEM_RESERVE, Reservation, STEP};

    #[test]
    fn only_what_is_touched_is_committed() {
        let mut reservation = Reservation::new(8 << 30).unwrap();
        let bytes = reservation.as_mut();
        bytes[5 * STEP + 1] += 7;
        let state = |at: usize| {
            let mut found = MEMORY_BASIC_INFORMATION::default();
            // SAFETY: only `found` is written, at its size.
            unsafe {
                VirtualQuery(bytes[at..].as_ptr().cast(), &raw mut found, size_of_val(&found))
            };
            found.State
        };
        assert_eq!([0, 5 * STEP, 6 * STEP].map(state), [MEM_RESERVE, MEM_COMMIT, MEM_RESERVE]);
        assert_eq!((bytes[5 * STEP + 1], bytes[bytes.len() - 1]), (7, 0));
    }
}
