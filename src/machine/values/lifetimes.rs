//! The end of variables. A return, a `goto` or `halt` out of a routine, `dispose` and a change of
//! variant all come to `destroy`.

use std::ops::Range;

use super::Values;
use super::walk::Variables;
use crate::bytecode::{CELL, CopiedArray};
use crate::machine::fault::Fault;
use crate::machine::memory::Budget;
use crate::model::{RoutineId, TypeId};

/// All that values need of the layer above them: a file ends with its variable.
pub trait OpenFiles {
    /// Closes the files whose variables lie among some bytes.
    fn close_within(&mut self, bytes: Range<usize>, budget: &mut Budget) -> Result<(), Fault>;
}

impl Values<'_> {
    /// Ends the variables among some bytes. `owners` are those of them that may hold handles.
    #[inline]
    pub(super) fn destroy(
        &mut self,
        bytes: Range<usize>,
        owners: impl IntoIterator<Item = Variables>,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        files.close_within(bytes.clone(), &mut self.budget)?;
        self.forget_addresses(bytes);
        for Variables { address, ty, count } in owners {
            self.release(address, ty, count);
        }
        Ok(())
    }

    /// Ends a call of a routine, inlined or not, whose variables start at `frame`.
    pub fn end_scope(
        &mut self,
        frame: usize,
        routine: RoutineId,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        let code = &self.bytecode.routines[routine];
        let address_of = |cell: u32| frame + cell as usize * CELL;

        for &CopiedArray { parameter, descriptor, ty } in &code.owners.copied_arrays {
            let address = self.memory.word(address_of(parameter.offset)) as usize;
            let size = self.memory.descriptor(address_of(descriptor.offset)).bytes();
            let ty = self.model.innermost_element(ty);
            let elements = Variables { address, ty, count: self.count_in(size, ty) };
            self.destroy(address..address.saturating_add(size), [elements], files)?;
        }

        let owners = code.owners.variables.iter();
        let owners =
            owners.map(|&(cell, ty)| Variables { address: address_of(cell), ty, count: 1 });
        self.destroy(frame..address_of(code.frame_cells), owners, files)
    }

    pub(super) fn end_variable(
        &mut self,
        address: usize,
        ty: TypeId,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        let end = address.saturating_add(self.model.stride(ty));
        self.destroy(address..end, [Variables { address, ty, count: 1 }], files)
    }
}
