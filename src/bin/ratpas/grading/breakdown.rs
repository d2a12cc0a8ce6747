//! Why a worker has ended itself, which it tells by its exit status.

use std::process::ExitStatus;

use super::verdict::{Grade, Verdict};

#[derive(Clone, Copy, PartialEq, strum::FromRepr)]
#[repr(i32)]
pub enum Breakdown {
    CompilingTooLarge = 122,
    CompilingStuck = 123,
    RunStuck = 124,
}

/// The grade for a task that has ended its worker, and whether it holds for every case of the program.
pub fn grade_of_death(status: Option<ExitStatus>) -> (Grade, bool) {
    let breakdown = status.and_then(|status| Breakdown::from_repr(status.code()?));
    let grade = match breakdown {
        Some(Breakdown::CompilingTooLarge) => {
            Grade::new(Verdict::MemoryLimit, "compiling the program takes too much memory")
        }
        Some(Breakdown::CompilingStuck) => {
            Grade::new(Verdict::TimeLimit, "compiling the program takes too long")
        }
        Some(Breakdown::RunStuck) => {
            Grade::new(Verdict::TimeLimit, "the program did not stop at its time limit")
        }
        None => {
            let cause = status.map_or("no status".to_owned(), |status| status.to_string());
            let text = format!("ratpas itself ended ({cause}); `ratpas run` may show why");
            Grade::new(Verdict::RunTimeError, &text)
        }
    };
    (grade, breakdown.is_some_and(|breakdown| breakdown != Breakdown::RunStuck))
}
