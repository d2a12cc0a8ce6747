//! `ratpas translate`.

use clap::{Args, ValueEnum};
use ratpas::{NameStyle, TranslateOptions};

use crate::Step;
use crate::output::Output;
use crate::reporter::Reporter;
use crate::running::file_variable;
use crate::sources::{ProgramFile, Shown};

/// Print a program as ISO 7185 Pascal
#[derive(Args)]
#[command(after_help = "Example:\n  ratpas translate queens.rat -o queens.pas")]
pub struct Translate {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    /// How the Pascal names things
    #[arg(long, value_name = "STYLE", default_value = "readable")]
    names: Names,
    /// List an outermost file variable in the program heading
    #[arg(long = "file", value_name = "NAME")]
    files: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Names {
    Readable,
    Numbered,
}

impl Translate {
    pub fn execute(self, reporter: &Reporter) -> Step {
        let program = self.program.compile(Shown::All, reporter)?;
        let mut options = TranslateOptions::default();
        options.names = match self.names {
            Names::Readable => NameStyle::Readable,
            Names::Numbered => NameStyle::Numbered,
        };
        let files = self.files.iter().map(|name| file_variable(program, name));
        options.files = files.collect::<Result<_, _>>().map_err(|text| reporter.usage(text))?;
        let translation = program.translation(&options);
        reporter.judge(&translation.messages)?;
        self.output.write(&translation.text, program.analysis(), reporter)
    }
}
