//! Ties file variables to the states of their files, and ends those.

use std::ops::Range;

use super::names::FileValue;
use super::streams::Reader;
use super::{ERRORS, File, Files, INPUT, Mode, OUTPUT, Opening, Origin, Runtime};
use crate::library::Global;
use crate::machine::fault::{Fault, FileFault, Need, Stop};
use crate::machine::host::ExternalFile;
use crate::machine::memory::Budget;
use crate::machine::values::OpenFiles;
use crate::model::{SymbolId, TypeId};

impl<'a> Runtime<'a> {
    /// Connects the standard files and the bound files to their variables in the main frame.
    pub fn open_outermost_files(
        &mut self,
        bound: Vec<(SymbolId, &'a dyn ExternalFile)>,
    ) -> Result<(), Stop> {
        let (model, bytecode) = (self.values.model, self.values.bytecode);
        let address = |variable| bytecode.address_of_global(variable);
        self.set_file_value(address(SymbolId::INPUT), FileValue::open(0, INPUT))?;
        self.set_file_value(address(SymbolId::OUTPUT), FileValue::open(0, OUTPUT))?;
        if let Some(&variable) = model.globals.get(&Global::StdErr) {
            self.set_file_value(address(variable), FileValue::open(0, ERRORS))?;
        }

        let global = |global| model.globals.get(&global).copied();
        for (variable, external) in bound {
            let ty = model.symbols[variable].ty;
            let file = File::new(Origin::External(external), ty, Mode::Unopened);
            self.add_file(address(variable), file)?;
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
            self.values.budget.charge(2 * size_of::<File>(), Need::ScratchFile)?;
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

    #[inline]
    pub(super) fn file_value(&self, address: usize) -> FileValue {
        FileValue::from_word(self.values.memory.word(address))
    }

    pub(super) fn set_file_value(&mut self, address: usize, value: FileValue) -> Result<(), Fault> {
        self.values.memory.set_word(address, value.word())
    }

    /// The number of the file whose variable is at an address.
    #[inline]
    pub(super) fn file_number(&self, address: usize) -> Result<usize, Fault> {
        self.files.number_in(self.file_value(address)).ok_or_else(|| FileFault::NotOpen.into())
    }

    /// The same, for an operation that changes the file (ISO 6.5.5).
    #[inline]
    pub(super) fn file_to_change(&self, address: usize) -> Result<usize, Fault> {
        self.require_unpinned(address)?;
        self.file_number(address)
    }

    #[inline]
    pub(super) fn require_unpinned(&self, address: usize) -> Result<(), Fault> {
        if self.values.pins.holds(address) { Err(FileFault::BufferInUse.into()) } else { Ok(()) }
    }
}

impl Files<'_> {
    pub(super) fn remove_file(
        &mut self,
        address: usize,
        number: usize,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.by_address.remove(&address);
        self.closed.push(number);
        self.open[number].name = FileValue::FREE;
        self.discard_contents(number, budget)
    }

    /// Leaves a file unopened. One that is not a scratch file keeps what was written to it.
    pub(super) fn discard_contents(
        &mut self,
        number: usize,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        match std::mem::replace(&mut self.open[number].mode, Mode::Unopened) {
            Mode::Reading(Reader { charged, .. }) | Mode::Kept(_, charged) => {
                budget.refund(charged)
            }
            Mode::Writing(writer) => {
                budget.refund(writer.charged);
                writer.finish()?;
            }
            Mode::Unopened | Mode::Direct(_) => {}
        }
        Ok(())
    }
}

impl OpenFiles for Files<'_> {
    #[inline]
    fn close_within(&mut self, bytes: Range<usize>, budget: &mut Budget) -> Result<(), Fault> {
        while !self.by_address.is_empty()
            && let Some((&address, &number)) = self.by_address.range(bytes.clone()).next()
        {
            self.remove_file(address, number, budget)?;
        }
        Ok(())
    }
}
