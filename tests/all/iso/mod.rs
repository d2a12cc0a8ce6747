//! ISO 7185, a test for each rule. A test's name starts with the clause or the Annex D error.

mod declarations;
mod errors;
mod files;
mod old_rules;
mod routines;
mod statements;
