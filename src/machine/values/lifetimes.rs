//! The end of variables. A change of variant comes to `destroy`.

use std::ops::Range;

use super::Values;
use super::walk::Variables;
use crate::machine::fault::Fault;
use crate::machine::memory::Budget;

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
        owners
            .into_iter()
            .try_for_each(|Variables { address, ty, count }| self.release(address, ty, count))
    }
}
