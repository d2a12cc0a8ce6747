//! How source text is read: Free Pascal's forms and directives, the choice of rules, long files.

mod directives;
mod forms;
mod left_out;
mod long_files;
mod rules_choice;

use crate::support::Case;

/// The line and the code of each error.
fn errors(case: &Case) -> Vec<(usize, &'static str)> {
    case.errors().iter().map(|error| (error.location().line, error.code())).collect()
}
