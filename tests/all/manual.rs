//! The programs in the README and the docs do what the text says.
//!
//! After a `rat` block, an `input` block feeds it, an `output` block is what it prints, a `pascal`
//! block is its translation, and a `message` block is its first error. A block named like a file
//! can be imported by those after it.

use ratpas::MessageFormat;

use crate::support::*;

fn check_page(name: &str) -> usize {
    let (page, mut checked) = (read(&project_path(name)), 0);
    let (mut case, mut modules) = (None, Vec::new());
    for (kind, text) in fenced_blocks(&page) {
        match (kind, case.clone()) {
            ("rat", _) => {
                case =
                    Some(modules.iter().fold(file("example.rat", text), |case, &(name, text)| {
                        case.importing(name, text)
                    }))
            }
            ("input", Some(program)) => case = Some(program.reading(text)),
            ("output", Some(program)) => program.prints(text),
            ("pascal", Some(program)) => assert_eq!(program.pascal(), text, "{name}"),
            ("message", Some(program)) => {
                let error =
                    program.errors().into_iter().next().or_else(|| program.run().1).unwrap();
                let lines = |text: &str| {
                    text.lines()
                        .map(|line| line.trim_end().to_owned())
                        .collect::<Vec<_>>()
                        .join("\n")
                };
                assert_eq!(lines(&error.render(MessageFormat::Human)), lines(text), "{name}");
            }
            _ if kind.ends_with(".rat") => modules.push((kind, text)),
            _ => continue,
        }
        checked += usize::from(["output", "pascal", "message"].contains(&kind));
    }
    checked
}

#[test]
fn the_examples_are_true() {
    for (page, least) in [
        ("README.md", 1),
        ("docs/tutorial.md", 8),
        ("docs/translation.md", 1),
        ("docs/language.md", 1),
    ] {
        assert!(check_page(page) >= least, "{page}");
    }
}
