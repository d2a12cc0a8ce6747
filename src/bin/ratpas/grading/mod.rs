//! Grades programs on cases, for `ratpas test`.
//!
//! `plan` pairs the programs of a `class` with `cases`, and
//! `batch` hands the pairs to `worker` processes, so that
//! nothing a program does can stop the rest. A worker loads the `submission`, gives it a `trial`
//! under a `stopwatch`, and has `comparison` judge its output. `report` shows the `verdict`s.

mod archive;
mod batch;
mod breakdown;
mod cases;
mod class;
mod clock;
mod comparison;
mod data;
mod difference;
mod flags;
mod plan;
mod printable;
mod report;
mod stopwatch;
mod submission;
mod trial;
mod verdict;
mod worker;

pub use batch::grade_all;
pub use cases::{Case, Listing};
pub use flags::TrialFlags;
pub use plan::{Planner, keep_answered};
pub use report::Format;
pub use verdict::Verdict;
pub use worker::serve;
