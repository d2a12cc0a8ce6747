//! `ratpas from-pascal`.

use clap::Args;

use crate::CommandResult;
use crate::output::Output;
use crate::paths::is_standard_stream;
use crate::reporter::Reporter;
use crate::sources::{Language, ProgramFile, Shown};

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas from-pascal sort.pas -o sort.rat")]
pub struct FromPascal {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
}

impl FromPascal {
    pub fn execute(mut self, reporter: &Reporter) -> CommandResult {
        let (path, choice) = (&self.program.path, &mut self.program.flags.language);
        if is_standard_stream(path) {
            choice.lang.get_or_insert(Language::Pascal);
        }
        if choice.of(path).is_some_and(|language| language != ratpas::Language::Pascal) {
            let text = format!("`from-pascal` reads Pascal, and {} is not", path.display());
            return Err(reporter.usage(text));
        }
        let program = self.program.compile(Shown::WrongResults, reporter)?;
        let conversion = reporter.accept(program.conversion())?;
        reporter.judge(&conversion.warnings)?;
        self.output.write(&conversion.text, program.analysis(), reporter)
    }
}
