//! What a file variable holds. It is a plain value, so that it can be copied as in Free Pascal.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::machine::fault::{Fault, Need};
use crate::machine::memory::Budget;

/// What the tables take for a name, besides its bytes.
const OVERHEAD: usize = 64;

/// Both zeros and no value at all make a file value with no name and no file.
#[derive(Clone, Copy)]
pub struct FileValue {
    /// The path that `assign` gave, by its number in `Names`.
    pub name: u32,
    /// 1 more than the number of the file's state, or 0.
    state: u32,
}

impl FileValue {
    /// The name of a state that is not in use, which no file value has.
    pub const FREE: u32 = u32::MAX;

    pub fn open(name: u32, number: usize) -> FileValue {
        FileValue { name, state: number as u32 + 1 }
    }

    pub fn closed(name: u32) -> FileValue {
        FileValue { name, state: 0 }
    }

    #[inline]
    pub fn from_word(word: i64) -> FileValue {
        FileValue { name: (word >> 32) as u32, state: word as u32 }
    }

    pub fn word(self) -> i64 {
        i64::from(self.name) << 32 | i64::from(self.state)
    }

    #[inline]
    pub fn number(self) -> Option<usize> {
        (self.state as usize).checked_sub(1)
    }
}

/// Every path that has been assigned, numbered from 1.
#[derive(Default)]
pub struct Names {
    paths: Vec<Rc<[u8]>>,
    numbers: FxHashMap<Rc<[u8]>, u32>,
}

impl Names {
    pub fn get(&self, name: u32) -> Option<Rc<[u8]>> {
        self.paths.get((name as usize).checked_sub(1)?).cloned()
    }

    pub fn add(&mut self, path: &[u8], budget: &mut Budget) -> Result<u32, Fault> {
        if let Some(&name) = self.numbers.get(path) {
            return Ok(name);
        }
        budget.charge(path.len() + OVERHEAD, Need::ScratchFile)?;
        let path: Rc<[u8]> = path.into();
        self.paths.push(path.clone());
        self.numbers.insert(path, self.paths.len() as u32);
        Ok(self.paths.len() as u32)
    }
}
