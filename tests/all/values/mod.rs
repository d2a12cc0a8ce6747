//! How values are held. `tests/values` has programs with what Free Pascal prints for them.

mod allowances;
mod checks;
mod memory;
mod sharing;

use crate::support::{files_in, fpc, read};

#[test]
fn programs_print_what_free_pascal_printed() {
    let programs = files_in("tests/values").into_iter();
    for path in programs.filter(|path| path.extension().is_some_and(|extension| extension == "pas"))
    {
        fpc(&read(&path)).prints(&read(&path.with_extension("out")));
    }
}
