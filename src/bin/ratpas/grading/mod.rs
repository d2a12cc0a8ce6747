//! Grades programs on cases, for `ratpas test`.
//!
//! `plan` pairs the programs of a `class` with `cases`, and `batch` hands the pairs to `worker`
//! processes, so that nothing a program does can stop the rest. A worker, in `serving`, loads the
//! `submission`. The `judge` gives that a `trial` under a `stopwatch`, and has the `comparison` or
//! a `checker` look at its output. `report` shows the `verdict`s.

mod archive;
mod batch;
mod breakdown;
mod cases;
mod checker;
mod class;
mod clock;
mod comparison;
mod data;
mod difference;
mod flags;
mod judge;
mod plan;
mod printable;
mod prompts;
mod report;
mod serving;
mod solution;
mod stopwatch;
mod submission;
mod trial;
mod verdict;
mod worker;

pub use batch::{Graded, grade_all};
pub use cases::{Case, Listing};
pub use checker::Checker;
pub use flags::TrialFlags;
pub use plan::{Planner, keep_answered};
pub use report::{Format, feedback, grade_book, remedies};
pub use serving::serve;
pub use solution::solve;
pub use verdict::Verdict;
