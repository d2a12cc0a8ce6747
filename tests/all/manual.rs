//! The programs in the README and the docs do what the text says, and are laid out as by `fmt`.
//!
//! After a `rat` block, an `input` block feeds it, an `output` block is what it prints, a `pascal`
//! block is its translation, and a `message` block is its first error. A block named like a file
//! can be imported or read by those after it.

use ratpas::MessageFormat;

use crate::support::{Case, command, fenced_blocks, file, folder_with, project_path, rat, read};

/// The latest program of a page, with what it is given.
#[derive(Default)]
struct Example<'a> {
    text: &'a str,
    input: &'a str,
    files: Vec<(&'a str, &'a str)>,
}

impl Example<'_> {
    fn case(&self) -> Case {
        let case = file("example.rat", self.text).reading(self.input);
        self.files.iter().fold(case, |case, (name, text)| case.importing(name, text))
    }

    fn prints(&self, output: &str) {
        assert_eq!(self.case().codes(), [""; 0], "{}", self.text);
        if !self.text.contains("assign (") {
            return self.case().prints(output);
        }
        let folder = folder_with(&[&self.files[..], &[("example.rat", self.text)]].concat());
        let mut run = command(folder.path(), &["run", "example.rat"]);
        run.write_stdin(self.input).assert().success().stdout(output.to_owned());
    }

    fn fails_with(&self, message: &str) {
        let case = self.case();
        let error = case.errors().into_iter().next().or_else(|| case.run().1).unwrap();
        let rendered = error.render(MessageFormat::Human);
        let [found, shown] =
            [&rendered, message].map(|text| text.lines().map(str::trim_end).collect::<Vec<_>>());
        assert_eq!(found.join("\n"), shown.join("\n"));
    }
}

fn check_page(name: &str) {
    let (page, mut example) = (read(&project_path(name)), Example::default());
    let (mut programs, mut claims) = (0, 0);
    for (kind, text) in fenced_blocks(&page) {
        if kind == "rat" || kind.ends_with(".rat") {
            let formatted = ratpas::format(&rat(text).source).unwrap_or(text.into());
            assert_eq!(String::from_utf8(formatted).unwrap(), text, "{name} is not formatted");
        }
        match kind {
            "rat" => (example.text, example.input) = (text, ""),
            "input" => example.input = text,
            "output" => example.prints(text),
            "pascal" => assert_eq!(example.case().pascal(), text, "{name}"),
            "message" => example.fails_with(text),
            _ if kind.contains('.') => example.files.push((kind, text)),
            _ => {}
        }
        programs += usize::from(kind == "rat");
        claims += usize::from(["output", "pascal", "message"].contains(&kind));
    }
    assert!(programs > 0 && claims >= programs, "{name} has a program that nothing checks");
}

#[test]
fn the_examples_are_true() {
    for page in ["README.md", "docs/translation.md", "docs/language.md"] {
        check_page(page);
    }
}

#[test]
fn the_tutorial_and_the_recipes_are_true() {
    check_page("docs/tutorial.md");
    check_page("docs/recipes.md");
}
