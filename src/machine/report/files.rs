//! Messages about files and what was read from them.

use super::super::fault::{BadNumber, FileFault, NumberProblem};
use super::Reporter;
use crate::bytecode::{FileName, Subject};
use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;

impl Reporter<'_> {
    pub(super) fn file_name(&self, file: FileName) -> String {
        match file {
            FileName::Variable(variable) => format!("`{}`", self.model.spelling(variable)),
            FileName::Written(span) => self.quote(span),
        }
    }

    pub(super) fn file(&self, fault: &FileFault) -> Diagnostic {
        let file = match self.site.subject {
            Subject::File(file) | Subject::Item { file, .. } => self.file_name(file),
            _ => "a file".to_owned(),
        };
        let misuse = |problem: &str, help: &str| {
            self.error(codes::FILE_MODE, format!("{file} {problem}")).help(help)
        };
        match fault {
            FileFault::NotOpen => misuse("has not been opened", "`rewrite` opens a file for writing, and `reset` for reading"),
            FileFault::NeverWritten => misuse(
                "cannot be reset: nothing has been written to it, and it is bound to no file",
                "to read a file from disk, run with `--file NAME=PATH`, where NAME is a file variable of the main program",
            ),
            FileFault::NotReading => misuse("is open for writing, so it cannot be read", "`reset` it first, to read it from its start"),
            FileFault::NotWriting => misuse("is open for reading, so it cannot be written", "`rewrite` it first, which empties it"),
            FileFault::OneWay => misuse("goes one way: `input` is only read, and `output` only written", "use a file variable of your own"),
            FileFault::PastEnd => self
                .error(codes::END_OF_FILE, format!("reading past the end of {file}"))
                .help("test `eof` before reading; after a line's last number, `readln` moves past the line's end"),
            FileFault::EolnAtEnd => self.error(codes::END_OF_FILE, format!("`eoln` is used at the end of {file}, where there is no line")).help("test `eof` first"),
            FileFault::EmptyBuffer => self.error(codes::UNDEFINED, format!("what is to be written to {file} has no value")),
            FileFault::BufferInUse => self.error(codes::IN_USE, format!("{file} cannot change while a `var` parameter or a `with` refers to its buffer variable")),
            FileFault::Number(number) => self.bad_number(number, &file),
            FileFault::Damaged(problem) => self.error(codes::FILE_CONTENTS, format!("{file} cannot be read: {problem}")),
            FileFault::OutputClosed => self.error(codes::FILE_ACCESS, format!("nobody reads {file} any more")),
            FileFault::Host { doing, name, error } => self.error(codes::FILE_ACCESS, format!("cannot {doing} {name}: {error}")),
        }
    }

    fn bad_number(
        &self,
        BadNumber { found, is_real, problem, line }: &BadNumber,
        file: &str,
    ) -> Diagnostic {
        let wanted = if *is_real { "a number" } else { "an integer" };
        let start = format!("expected {wanted} on line {line} of {file}, but found `{found}`");
        let (cause, help) = match problem {
            NumberProblem::DecimalComma if *is_real => (
                ", which has a decimal comma",
                "write a decimal point, and separate numbers with spaces",
            ),
            NumberProblem::DecimalComma => (
                ", which has a comma",
                "separate numbers with spaces; an integer has no decimal comma and no grouping",
            ),
            NumberProblem::Fraction => (", which has a fraction", "read it into a real variable"),
            NumberProblem::TooLarge if *is_real => {
                (", which is too large for a real", "the largest real is about 1.8e308")
            }
            NumberProblem::TooLarge => (", which is beyond maxint", "read it into a real variable"),
            NumberProblem::Malformed if *is_real => (
                "",
                "a number is written like 12, -0.5 or 6.02e23, with a digit on each side of the point",
            ),
            NumberProblem::Malformed => (
                "",
                "an integer is digits, perhaps after a sign; read other text into char variables",
            ),
        };
        self.error(codes::BAD_NUMBER, start + cause).help(help)
    }
}

pub fn ignored_comma(number: &str, at: Span) -> Diagnostic {
    let whole = number.split(',').next().unwrap_or(number);
    let text =
        format!("the input `{number}` seems to have a decimal comma, so only {whole} was read");
    Diagnostic::new(codes::DECIMAL_COMMA, at, text)
        .help(format!("write it with a point: {}", number.replace(',', ".")))
}
