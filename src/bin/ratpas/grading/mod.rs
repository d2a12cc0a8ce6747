//! Grades programs on cases, for `ratpas test`.
//!
//! `plan` pairs programs with cases, and `batch` hands the pairs to `worker` processes, so that
//! nothing a program does can stop the rest. A worker loads the `submission`, gives it a `trial`
//! under a `stopwatch`, and has `comparison` judge its output. `report` shows the `verdict`s.

mod batch;
mod breakdown;
mod clock;
mod comparison;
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
pub use flags::TrialFlags;
pub use plan::plan;
pub use report::Format;
pub use verdict::Verdict;
pub use worker::serve;
