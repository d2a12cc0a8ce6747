//! Programs written against the first release's library. They must keep compiling as they are.

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use ratpas::{
    Analysis, CheckOptions, Ending, ExternalFile, FileVariable, GraphFormat, Interrupt, Language,
    Location, Message, MessageFormat, NameStyle, Outcome, Program, Rules, RunOptions, Source,
    SymbolsFormat, Trace, TranslateOptions,
};

fn program(name: &str, text: &str) -> Program {
    ratpas::check(&Source::new(name, text), &CheckOptions::default()).into_program().unwrap()
}

#[test]
fn the_examples_of_its_documentation_still_hold() {
    let double = program("double.rat", "read (n)  writeln (2 * n:1)  n = var integer");
    let mut output = Vec::new();
    let outcome = double.run(&mut "21".as_bytes(), &mut output, &RunOptions::default());
    assert!(matches!(outcome.ending, Ending::Finished));
    assert_eq!(output, b"42\n");
    let pascal = double.translate(&TranslateOptions::default());
    assert!(pascal.contains("\nprogram double(input, output);"));

    let source = Source::new("knot.rat", "skip  a = array [1..2] of b  b = a");
    assert_eq!(
        ratpas::check(&source, &CheckOptions::default()).messages()[0].to_string(),
        "knot.rat:1:27: error[cycle]: the type `a` contains itself: a -> b -> a"
    );

    let source = Source::new("a.rat", "writeln(n+1) n=2");
    assert_eq!(ratpas::format(&source).unwrap(), b"writeln (n + 1)\n\nn = 2\n");
    let pascal = program("p.pas", "program p(output); const n = 3; begin writeln((n)) end.");
    assert_eq!(pascal.to_ratpas().unwrap(), "writeln (n)\n\nn = 3\n");

    let mut options = RunOptions::default();
    options.timeout = Some(Duration::from_millis(10));
    let outcome =
        program("spin.rat", "while true skip").run(&mut io::empty(), &mut io::sink(), &options);
    assert!(matches!(outcome.ending, Ending::Failed(message) if message.code() == "stopped"));

    assert!(ratpas::explain("syntax").is_some_and(|text| text.contains("Wrong:")));
    assert_eq!(ratpas::explain("no-such-code"), None);
}

struct Seven;

impl ExternalFile for Seven {
    fn name(&self) -> String {
        "seven".to_owned()
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new("7\n".as_bytes()))
    }

    fn create(&self) -> io::Result<Box<dyn Write + '_>> {
        Ok(Box::new(io::sink()))
    }
}

#[test]
fn every_option_and_view_is_still_there() {
    let mut source = Source::new(
        "data.txt",
        "reset (f)  read (f, n)  write (n:1)  f = var text  n = var integer",
    );
    source.language = Language::of_path(Path::new("a.rat")).unwrap();
    assert!(source.bytes.len() < ratpas::MAX_SOURCE_BYTES && source.path.ends_with("data.txt"));
    let read = |_: &Path| -> io::Result<Vec<u8>> { Err(io::ErrorKind::NotFound.into()) };
    let mut checking = CheckOptions::default();
    checking.rules = Rules::P4;
    checking.read_import = Some(&read);
    let analysis: Analysis = ratpas::check(&source, &checking);
    assert!(analysis.is_well_formed() && analysis.paths().count() == 1);
    for format in [GraphFormat::Dot, GraphFormat::Mermaid, GraphFormat::Svg] {
        assert!(analysis.graph(format).is_some());
    }
    for format in [SymbolsFormat::Table, SymbolsFormat::Json] {
        assert!(analysis.symbols(format).contains("offset"));
    }

    let program = analysis.into_program().unwrap();
    assert!(program.warnings().is_empty() && program.analysis().messages().is_empty());
    assert!(program.disassemble(true).contains("reset"));
    let file: FileVariable = program.file_variable("F").unwrap();
    let mut translating = TranslateOptions::default();
    (translating.names, translating.files) = (NameStyle::Readable, vec![file]);
    assert!(program.translate(&translating).contains("(input, output, f)"));

    let mut running = RunOptions::default();
    running.files = vec![(file, &Seven)];
    (running.max_memory, running.interrupt) = (1 << 20, Some(Interrupt::default()));
    (running.optimize, running.flush_lines) = (false, true);
    let mut output = Vec::new();
    let Trace { page, outcome: Outcome { ending, warnings, .. }, is_cut_short, .. } =
        program.trace(&mut io::empty(), &mut output, &running.clone(), 100);
    assert!(page.contains("<html") && !is_cut_short && warnings.is_empty());
    assert!(matches!(ending, Ending::Finished) && output == b"7");

    assert!(!ratpas::serve_language(io::empty(), &mut io::sink(), &read).unwrap());
}

#[test]
fn a_message_and_its_code_are_as_they_were() {
    let source = Source::new("old.pas", "program p(output); var s: string; begin end.");
    let messages: Vec<Message> =
        ratpas::check(&source, &CheckOptions::default()).into_program().unwrap_err();
    let message =
        messages.iter().find(|message| message.is_error() && !message.is_advice()).unwrap();
    let Location { path, line, column, .. } = message.location();
    assert_eq!((path, line, column), (Path::new("old.pas"), 1, 27));
    assert!(ratpas::message_codes().any(|code| code == message.code()));
    for format in
        [MessageFormat::Human, MessageFormat::Colored, MessageFormat::Short, MessageFormat::Json]
    {
        assert!(message.render(format).contains(message.text()));
    }
}
