//! Messages about files and what was read from them.

use super::Reporter;
use crate::bytecode::{FileName, Subject};
use crate::diagnostic::{Diagnostic, codes};
use crate::machine::fault::{self, BadNumber, FileFault, NumberProblem};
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
            FileFault::StillOpen => misuse("is still open", "`close` it first"),
            FileFault::NoName => misuse("has no name", "give it a path with `assign`, before `reset` or `rewrite`"),
            FileFault::OnlyToRead => misuse("was opened while `filemode` was 0, so it cannot be written", "set `filemode` to 2 before `reset`"),
            FileFault::BadPosition(position) => misuse(&format!("has no position {position}"), "the first component is at 0, and `filesize` is the position after the last"),
            FileFault::BadRecordSize(size) => misuse(&format!("cannot have records of {size} bytes"), "a size of 1 lets any number of bytes be moved"),
            FileFault::Unheeded(code) => self
                .error(codes::FILE_MODE, format!("an operation under `{{$I-}}` has failed with error {code}, and `ioresult` has not been asked since"))
                .help("call `ioresult` straight after each operation that may fail; until then, no file does anything"),
            FileFault::NoNumberLeft => self.error(codes::END_OF_FILE, format!("expected a number, but {file} has ended")).help("test `seekeof` before reading a number"),
            FileFault::StuckAtEnd => self
                .error(codes::END_OF_FILE, format!("the program reads again and again at the end of {file}"))
                .help("the input ended before the value that stops this loop; `eof` tells when it has ended"),
            FileFault::NoFolder(path) => self
                .error(codes::FORBIDDEN_PATH, format!("cannot use {path}: this run has no folder, as with `--no-files`"))
                .help("`--dir PATH` gives the program the files of a folder"),
            FileFault::Outside(path) => self
                .error(codes::FORBIDDEN_PATH, format!("{path} leads outside the program's folder, which `--dir` sets"))
                .help("use a path in the current folder, or run with `--dir PATH` and give the path from there"),
            FileFault::IsSource(path) => self
                .error(codes::FORBIDDEN_PATH, format!("{path} is a source of this program, so it cannot be changed"))
                .help("use another name, or another folder with `--dir PATH`"),
            FileFault::Refused { doing, name, error } => self.error(codes::FILE_ACCESS, format!("cannot {doing} {name}: {error}")).help(
                "a path starts in the current folder, or in that of `--dir`; to go on without the file, use `{$I-}` and `ioresult`, or `fileexists`",
            ),
            FileFault::NeverWritten => misuse(
                "cannot be reset: nothing has been written to it, and it is bound to no file",
                "to read a file from disk, run with `--file NAME=PATH`, where NAME is a file variable of the main program",
            ),
            FileFault::NotReading => misuse("is open for writing, so it cannot be read", "`reset` it first, to read it from its start"),
            FileFault::NotWriting => misuse("is open for reading, so it cannot be written", "`rewrite` it first, which empties it"),
            FileFault::OneWay => misuse("goes one way: `input` is only read, and `output` only written", "use a file variable of your own"),
            FileFault::PastEnd if self.model.dialect.fpc_files => self
                .error(codes::END_OF_FILE, format!("reading past the end of {file}"))
                .help("test `eof` before reading"),
            FileFault::PastEnd => self
                .error(codes::END_OF_FILE, format!("reading past the end of {file}"))
                .help("test `eof` before reading; after a line's last number, `readln` moves past the line's end"),
            FileFault::EolnAtEnd => self.error(codes::END_OF_FILE, format!("`eoln` is used at the end of {file}, where there is no line")).help("test `eof` first"),
            FileFault::EmptyBuffer => self.error(codes::UNDEFINED, format!("what is to be written to {file} has no value")),
            FileFault::BufferInUse => self.error(codes::IN_USE, format!("{file} cannot change while a `var` parameter or a `with` refers to its buffer variable")),
            FileFault::Number(number) => self.bad_number(number, &file),
            FileFault::Damaged(problem) => self.error(codes::FILE_CONTENTS, format!("{file} cannot be read: {problem}")),
            FileFault::Host { doing, name, error } => self.error(codes::FILE_ACCESS, format!("cannot {doing} {name}: {error}")),
        }
    }

    fn bad_number(
        &self,
        BadNumber { found, is_real, problem, line }: &BadNumber,
        file: &str,
    ) -> Diagnostic {
        let wanted = match problem {
            NumberProblem::NoneOf(ty) => &format!("a value of {ty}"),
            _ if *is_real => "a number",
            _ => "an integer",
        };
        let found = fault::quote(found, self.model.code_page);
        let start = format!("expected {wanted} on line {line} of {file}, but found {found}");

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
            NumberProblem::TooLarge => {
                (", which is out of range", "read it into a real variable or a string")
            }
            NumberProblem::BeyondMaxint => {
                (", which is beyond maxint", "read it into a real variable")
            }
            NumberProblem::NoneOf(_) => {
                ("", "write one of the type's names, with white space after it")
            }
            NumberProblem::Malformed if self.model.dialect.fpc_files => (
                "",
                "a number must have white space after it; to take other text apart, read a string and use `val`",
            ),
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

pub fn input_ran_out(at: Span) -> Diagnostic {
    Diagnostic::new(codes::INPUT_RAN_OUT, at, "there was no number left to read, so 0 was taken")
        .help("give more input, or test `seekeof` first: `eof` is false while a line end remains")
}
