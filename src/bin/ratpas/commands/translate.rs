//! `ratpas translate`.

use clap::{Args, ValueEnum};
use ratpas::{NameStyle, Target, TranslateOptions};

use crate::CommandResult;
use crate::output::Output;
use crate::reporter::Reporter;
use crate::running::file_variable;
use crate::sources::{ProgramFile, Shown};

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas translate queens.rat -o queens.pas")]
pub struct Translate {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    /// The kind of Pascal [default: iso, unless the program needs more]
    #[arg(long, value_name = "TARGET")]
    to: Option<To>,
    /// How the Pascal names things
    #[arg(long, value_name = "STYLE", default_value = "readable")]
    names: Names,
    /// Bind an outermost file variable to an argument of the compiled program
    #[arg(long = "file", value_name = "NAME")]
    files: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum To {
    Iso,
    Fpc,
}

#[derive(Clone, Copy, ValueEnum)]
enum Names {
    Readable,
    Numbered,
}

impl Translate {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let program = self.program.compile(Shown::All, reporter)?;
        let mut options = TranslateOptions::default();
        options.names = match self.names {
            Names::Readable => NameStyle::Readable,
            Names::Numbered => NameStyle::Numbered,
        };
        options.target = self.to.map(|to| match to {
            To::Iso => Target::Iso,
            To::Fpc => Target::Fpc,
        });
        let files = self.files.iter().map(|name| file_variable(program, name));
        options.files = files.collect::<Result<_, _>>().map_err(|text| reporter.usage(text))?;
        let translation = program.translation(&options);
        reporter.judge(&translation.messages)?;
        self.output.write(&translation.text, program.analysis(), reporter)
    }
}
