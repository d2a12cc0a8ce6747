//! Fills memory on Linux by mapping other pages in its place, which are copied only when written to.

#![allow(unsafe_code, reason = "no safe function maps at a given address")]

use std::fs::File;
use std::io::Write;
use std::ops::Range;

use rustix::fs::{MemfdFlags, memfd_create};
use rustix::mm::{Advice, MapFlags, ProtFlags, madvise, mmap, mmap_anonymous};

/// What is mapped at a time: a huge page, and so a multiple of any other.
const STEP: usize = 2 << 20;

/// # Safety
/// The bytes lie in a private mapping that is unmapped only as a whole.
pub unsafe fn fill(bytes: &mut [u8], byte: u8) -> Range<usize> {
    let start = bytes.as_ptr().addr().wrapping_neg() % STEP;
    let steps = bytes.get_mut(start..).unwrap_or_default().chunks_exact_mut(STEP);
    let (access, flags) = (
        ProtFlags::READ | ProtFlags::WRITE,
        MapFlags::PRIVATE | MapFlags::FIXED | MapFlags::NORESERVE,
    );
    let pattern = (byte != 0).then(|| pattern_of(byte));

    let remap = |step: &&mut [u8]| {
        let place = step.as_ptr().cast_mut().cast();
        // SAFETY: the pages are the caller's alone, and stay readable and writable.
        unsafe {
            match &pattern {
                None => mmap_anonymous(place, STEP, access, flags)
                    .map(|_| _ = madvise(place, STEP, Advice::LinuxHugepage))
                    .is_ok(),
                Some(file) => file
                    .as_ref()
                    .is_some_and(|file| mmap(place, STEP, access, flags, file, 0).is_ok()),
            }
        }
    };
    match steps.take_while(remap).count() {
        0 => 0..0,
        count => start..start + count * STEP,
    }
}

fn pattern_of(byte: u8) -> Option<File> {
    let mut file = File::from(memfd_create("ratpas", MemfdFlags::CLOEXEC).ok()?);
    file.write_all(&vec![byte; STEP]).ok().map(|()| file)
}
