//! Ties file variables to the states of their files, and ends those.

use std::ops::Range;

use super::names::FileValue;
use super::streams::Reader;
use super::{ERRORS, ExternalFile, File, FileFault, INPUT, Mode, OUTPUT, Opening, Origin};
use crate::library::Global;
use crate::machine::Runtime;
use crate::machine::fault::{Fault, Need};
use crate::model::{SymbolId, TypeId};

impl<'a> Runtime<'a> {
    /// Connects the standard files and the bound files to their variables in the main frame.
    pub(in crate::machine) fn open_outermost_files(
        &mut self,
        frame: usize,
        bound: Vec<(SymbolId, &'a dyn ExternalFile)>,
    ) -> Result<(), Fault> {
        let (model, homes) = (self.model, &self.bytecode.homes);
        let address = |variable| homes[variable].address_in(frame);
        self.set_file_value(address(SymbolId::INPUT), FileValue::open(0, INPUT))?;
        self.set_file_value(address(SymbolId::OUTPUT), FileValue::open(0, OUTPUT))?;
        if let Some(&variable) = model.globals.get(&Global::StdErr) {
            self.set_file_value(address(variable), FileValue::open(0, ERRORS))?;
        }
        let global = |global| model.globals.get(&global).copied();
        for (variable, external) in bound {
            let ty = model.symbols[variable].ty;
            self.add_file(
                address(variable),
                File::new(Origin::External(external), ty, Mode::Unopened),
            )?;
            match variable {
                SymbolId::INPUT => self.open_file(address(variable), ty, Opening::Reset, None)?,
                SymbolId::OUTPUT => {
                    self.open_file(address(variable), ty, Opening::Rewrite, None)?
                }
                _ => {}
            }
        }
        if let Some(prd) = global(Global::Prd).map(address) {
            if self.file_number(prd).is_err() {
                self.open_file(prd, TypeId::TEXT, Opening::Rewrite, None)?;
            }
            self.open_file(prd, TypeId::TEXT, Opening::Reset, None)?;
        }
        let prr = global(Global::Prr).map(address);
        prr.map_or(Ok(()), |prr| self.open_file(prr, TypeId::TEXT, Opening::Rewrite, None))
    }

    pub(super) fn add_file(&mut self, address: usize, file: File<'a>) -> Result<usize, Fault> {
        let (files, name) = (&mut self.files, file.name);
        let number = files.closed.pop().unwrap_or(files.open.len());
        if number == files.open.len() {
            self.budget.charge(2 * size_of::<File>(), Need::ScratchFile)?;
            files.open.push(file);
        } else {
            files.open[number] = file;
        }
        // Free Pascal lets a file variable be copied, so its file lasts until it is closed.
        if !files.is_fpc {
            files.by_address.insert(address, number);
        }
        self.set_file_value(address, FileValue::open(name, number))?;
        Ok(number)
    }

    /// Ends the files whose variables lie in a range, as those variables cease to exist.
    pub(in crate::machine) fn close_files(&mut self, range: Range<usize>) -> Result<(), Fault> {
        while let Some((&address, &number)) = self.files.by_address.range(range.clone()).next() {
            self.remove_file(address, number)?;
        }
        Ok(())
    }

    pub(super) fn remove_file(&mut self, address: usize, number: usize) -> Result<(), Fault> {
        self.files.by_address.remove(&address);
        self.files.closed.push(number);
        self.files.open[number].name = FileValue::FREE;
        self.discard_contents(number)
    }

    /// Leaves a file unopened. One that is not a scratch file keeps what was written to it.
    pub(super) fn discard_contents(&mut self, number: usize) -> Result<(), Fault> {
        match std::mem::replace(&mut self.files.open[number].mode, Mode::Unopened) {
            Mode::Reading(Reader { charged, .. }) | Mode::Kept(_, charged) => {
                self.budget.refund(charged)
            }
            Mode::Writing(mut writer) => {
                self.budget.refund(writer.charged);
                writer.flush()?;
            }
            Mode::Unopened | Mode::Direct(_) => {}
        }
        Ok(())
    }

    #[inline]
    pub(super) fn handle(&self, address: usize) -> FileValue {
        FileValue::from_word(self.memory.word(address))
    }

    pub(super) fn set_file_value(
        &mut self,
        address: usize,
        handle: FileValue,
    ) -> Result<(), Fault> {
        self.memory.set_word(address, handle.word())
    }

    /// The number of the file whose variable is at an address.
    #[inline]
    pub(super) fn file_number(&self, address: usize) -> Result<usize, Fault> {
        self.files.number_in(self.handle(address)).ok_or_else(|| FileFault::NotOpen.into())
    }

    /// The same, for an operation that changes the file (ISO 6.5.5).
    #[inline]
    pub(super) fn file_to_change(&self, address: usize) -> Result<usize, Fault> {
        self.require_unpinned(address)?;
        self.file_number(address)
    }

    #[inline]
    pub(super) fn require_unpinned(&self, address: usize) -> Result<(), Fault> {
        if self.pins.holds(address) { Err(FileFault::BufferInUse.into()) } else { Ok(()) }
    }
}
