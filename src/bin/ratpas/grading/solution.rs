//! Takes the expected outputs from the teacher's own program.

use std::path::Path;

use super::cases::Case;
use super::flags::TrialFlags;
use super::printable;
use super::trial::Bench;
use crate::CommandResult;
use crate::reporter::Reporter;

/// The outputs are kept in the scratch folder. A solution that fails is wrong usage.
pub fn solve(
    path: &Path,
    cases: &mut [Case],
    flags: &TrialFlags,
    scratch_root: &Path,
    reporter: &Reporter,
) -> CommandResult {
    let program = flags.source.analyse(path, reporter)?.into_program();
    let program =
        reporter.accept(program).map_err(|_| reporter.usage("the solution does not compile"))?;
    let bench = Bench::new(flags, scratch_root, &[]);
    for (number, case) in cases.iter_mut().enumerate() {
        let trouble = |error| reporter.cannot("run", path, &error);
        let trial = bench.try_case(&program, case, false).map_err(trouble)?;
        if let Some(failure) = trial.failure {
            let name = printable::name(&case.name);
            return Err(
                reporter.usage(format!("the solution fails on {name}: {}", failure.message))
            );
        }
        let expected = scratch_root.join(format!("{number}.out"));
        std::fs::write(&expected, trial.output).map_err(trouble)?;
        case.expected = Some(expected.into());
    }
    Ok(())
}
