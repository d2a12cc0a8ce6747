//! Every code has an explanation whose wrong example gives that code, and whose right one gives none.

use crate::support::*;

/// The examples that cannot be shown as they are use these stand-ins.
fn expanded(example: &str) -> Vec<u8> {
    let mut text = example
        .replace("<NUL>", "\0")
        .replace("<(>", &"(".repeat(2000))
        .replace("<)>", &")".repeat(2000));
    if text.contains("<64 MiB>") {
        text = text.replace("<64 MiB>", &" ".repeat(64 << 20));
    }
    text.split("<E9>").map(str::as_bytes).collect::<Vec<_>>().join(&0xE9)
}

/// The codes that the command line reports for one example.
fn codes_of(code: &str, explanation: &str, (language, example): (&str, &str)) -> Vec<String> {
    let blocks = fenced_blocks(explanation);
    let folder = folder_with(
        &blocks.iter().copied().filter(|(name, _)| name.contains('.')).collect::<Vec<_>>(),
    );
    let name = format!("example.{language}");
    std::fs::write(folder.path().join(&name), expanded(example)).unwrap();
    let mut arguments = match code {
        "unused" => vec!["check"],
        "not-convertible" => vec!["from-pascal"],
        _ => vec!["run", "--max-memory", "16"],
    };
    arguments.extend(explanation.split("With `--").skip(1).flat_map(|_| {
        explanation[explanation.find("With `--").unwrap() + "With `".len()..]
            .split('`')
            .next()
            .unwrap()
            .split(' ')
    }));
    arguments.extend([&name, "--message-format", "json"]);
    let input = blocks.iter().find(|(name, _)| *name == "input").map_or("", |(_, text)| text);
    let ran = command(folder.path(), &arguments).write_stdin(input).output().unwrap();
    let messages = String::from_utf8(ran.stderr).unwrap();
    messages
        .lines()
        .map(|line| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["code"]
                .as_str()
                .unwrap()
                .to_owned()
        })
        .collect()
}

#[test]
fn both_examples_of_every_code_do_what_they_say() {
    for code in ratpas::message_codes() {
        let explanation =
            ratpas::explain(code).unwrap_or_else(|| panic!("`{code}` has no explanation"));
        let [.., wrong, right] = fenced_blocks(explanation)[..] else {
            panic!("`{code}` lacks its examples")
        };
        let found = codes_of(code, explanation, wrong);
        assert!(
            found.iter().any(|found| found == code),
            "the wrong example of `{code}` gives {found:?}"
        );
        assert_eq!(codes_of(code, explanation, right), [""; 0], "the right example of `{code}`");
    }
}
