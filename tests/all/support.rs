//! Ways to check, run and translate a program given as text.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ratpas::{
    Analysis, CheckOptions, Ending, Message, NativeCode, Outcome, Program, Progress, Rules,
    RunOptions, Source, Target, TranslateOptions,
};

/// A program with what it imports and reads.
#[derive(Clone)]
pub struct Case {
    pub source: Source,
    imports: Vec<(String, String)>,
    input: Vec<u8>,
    rules: Rules,
}

pub fn file(name: &str, text: impl Into<Vec<u8>>) -> Case {
    Case {
        source: Source::new(name, text),
        imports: Vec::new(),
        input: Vec::new(),
        rules: Rules::Iso,
    }
}

pub fn rat(text: &str) -> Case {
    file("test.rat", text)
}

/// A Pascal program with these declarations and statements.
pub fn pas(declarations: &str, statements: &str) -> Case {
    file(
        "test.pas",
        format!("program test(input, output);\n{declarations}\nbegin\n{statements}\nend.\n"),
    )
}

/// A whole program in everyday Pascal.
pub fn fpc(text: &str) -> Case {
    file("test.pas", text).under_fpc_rules()
}

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn files_in(relative: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project_path(relative)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A file's text with `\n` line ends, however it was checked out.
pub fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The binary, working in a folder.
pub fn command(folder: &Path, arguments: &[&str]) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ratpas"));
    command
        .current_dir(folder)
        .args(arguments)
        .env_remove("CLICOLOR_FORCE")
        .env_remove("RATPAS_RULES");
    command.timeout(std::time::Duration::from_secs(120));
    command
}

/// A temporary folder that holds some files.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// The fenced blocks of some Markdown, each with the word after its opening fence.
pub fn fenced_blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

fn printed(output: &[u8], outcome: Outcome) -> (String, Option<Message>) {
    let failure = match outcome.ending {
        Ending::Failed(message) | Ending::FileFailed(message) => Some(message),
        _ => None,
    };
    (String::from_utf8_lossy(output).into_owned(), failure)
}

/// An input that has nothing yet at every other read. A short one comes byte by byte.
struct Trickle<'a> {
    rest: &'a [u8],
    is_ready: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !std::mem::replace(&mut self.is_ready, true) {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.is_ready = false;
        let piece = (1 + self.rest.len() / 1000).min(buffer.len());
        self.rest.read(&mut buffer[..piece])
    }
}

impl Case {
    pub fn importing(mut self, name: &str, text: &str) -> Case {
        self.imports.push((name.to_owned(), text.to_owned()));
        self
    }

    pub fn reading(self, input: impl Into<Vec<u8>>) -> Case {
        Case { input: input.into(), ..self }
    }

    pub fn under_p4_rules(self) -> Case {
        Case { rules: Rules::P4, ..self }
    }

    pub fn under_fpc_rules(self) -> Case {
        Case { rules: Rules::Fpc, ..self }
    }

    /// Another source with the same input.
    pub fn replaced_by(&self, name: &str, text: impl Into<Vec<u8>>) -> Case {
        Case { source: Source::new(name, text), ..self.clone() }
    }

    pub fn analysis(&self) -> Analysis {
        let read = |path: &Path| {
            let found = self.imports.iter().find(|(name, _)| path.ends_with(name));
            found
                .map(|(_, text)| text.clone().into_bytes())
                .ok_or(std::io::ErrorKind::NotFound.into())
        };
        let mut options = CheckOptions::default();
        options.rules = self.rules;
        options.read_import = Some(&read);
        ratpas::check(&self.source, &options)
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.source.bytes).chars().take(4000).collect()
    }

    #[track_caller]
    pub fn program(&self) -> Program {
        self.analysis().into_program().unwrap_or_else(|messages| {
            let lines: Vec<String> = messages.iter().map(Message::to_string).collect();
            panic!("{}\nis refused:\n{}", self.text(), lines.join("\n"))
        })
    }

    pub fn errors(&self) -> Vec<Message> {
        self.analysis().messages().iter().filter(|message| message.is_error()).cloned().collect()
    }

    /// The codes of the checker's messages, in order.
    pub fn codes(&self) -> Vec<&'static str> {
        self.analysis().messages().iter().map(Message::code).collect()
    }

    #[track_caller]
    pub fn pascal(&self) -> String {
        self.program().translate(&TranslateOptions::default())
    }

    /// The output, and the error if the run fails.
    #[track_caller]
    pub fn run_with(&self, options: &RunOptions) -> (String, Option<Message>) {
        let mut output = Vec::new();
        let outcome = self.program().run(&mut &self.input[..], &mut output, options);
        printed(&output, outcome)
    }

    /// The same, pausing after every few steps and before each piece of the input.
    #[track_caller]
    pub fn run_in_slices(&self) -> (String, Option<Message>) {
        let (program, mut output) = (self.program(), Vec::new());
        let input = Trickle { rest: &self.input, is_ready: false };
        let mut run = program.start(input, &mut output, &RunOptions::default());
        let outcome = loop {
            if let Progress::Ended(outcome) = run.resume(300) {
                break outcome;
            }
        };
        drop(run);
        printed(&output, outcome)
    }

    /// Runs as usual, as plainly as can be, all as native code, and in slices. They must agree even
    /// on the post-mortem.
    #[track_caller]
    pub fn run(&self) -> (String, Option<Message>) {
        let (mut plain, mut native) = (RunOptions::default(), RunOptions::default());
        (plain.optimize, plain.native) = (false, NativeCode::Never);
        native.native = NativeCode::Always;
        let (fast, slow) = (self.run_with(&RunOptions::default()), self.run_with(&plain));
        let whole = |(output, failure): &(String, Option<Message>)| {
            (output.clone(), failure.as_ref().map(|m| m.render(ratpas::MessageFormat::Human)))
        };
        assert_eq!(whole(&fast), whole(&slow), "the optimiser changes {}", self.text());
        let native = self.run_with(&native);
        assert_eq!(whole(&native), whole(&slow), "native code changes {}", self.text());
        assert_eq!(whole(&self.run_in_slices()), whole(&slow), "pausing changes {}", self.text());
        fast
    }

    #[track_caller]
    fn prints_directly(&self, expected: &str) {
        let (output, failure) = self.run();
        assert_eq!(
            (output.as_str(), failure.map(|message| message.to_string())),
            (expected, None),
            "{}",
            self.text()
        );
    }

    /// The program prints this, and so does its translation.
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        self.prints_directly(expected);
        if self.rules == Rules::Iso {
            self.translated().prints_directly(expected);
        }
    }

    /// The program's translation, under the rules of its target.
    #[track_caller]
    pub fn translated(&self) -> Case {
        let translation = self.program().translation(&TranslateOptions::default());
        let rules = if translation.target == Target::Iso { Rules::Iso } else { Rules::Fpc };
        Case { rules, ..self.replaced_by("translated.pas", translation.text) }
    }

    /// The checker finds exactly one error, which has this code and holds this text.
    #[track_caller]
    pub fn is_refused(&self, code: &str, text: &str) {
        let errors: Vec<String> = self.errors().iter().map(Message::to_string).collect();
        let is_right = matches!(&errors[..], [only] if only.contains(&format!("[{code}]")) && only.contains(text));
        assert!(
            is_right,
            "wanted one `{code}` with {text:?} for\n{}\nbut got {errors:#?}",
            self.text()
        );
    }

    /// The run stops with an error that has this code and holds this text.
    #[track_caller]
    pub fn traps(&self, code: &str, text: &str) {
        let failure = self.run().1.map(|message| message.to_string());
        let is_right = failure
            .as_ref()
            .is_some_and(|line| line.contains(&format!("[{code}]")) && line.contains(text));
        assert!(
            is_right,
            "wanted `{code}` with {text:?} for\n{}\nbut got {failure:?}",
            self.text()
        );
    }
}
