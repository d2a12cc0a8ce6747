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
    text = text.replace(
        "<1000 constants>",
        &(0..1000).map(|n| format!("c{n} = {n}\n")).collect::<String>(),
    );
    text.split("<E9>").map(str::as_bytes).collect::<Vec<_>>().join(&0xE9)
}

/// The codes that the command line reports for one example.
fn codes_of(code: &str, explanation: &str, (language, example): (&str, &str)) -> Vec<String> {
    let blocks = fenced_blocks(explanation);
    let folder = folder_with(&[]);
    let name = format!("example.{language}");
    let files = blocks.iter().copied().filter(|(name, _)| name.contains('.'));
    for (name, text) in files.chain([(name.as_str(), example)]) {
        std::fs::write(folder.path().join(name), expanded(text)).unwrap();
    }
    let mut arguments = match code {
        _ if language == "sh" => example.split_whitespace().skip(1).collect(),
        "unused" => vec!["check", &name],
        "translation-differs" => vec!["translate", &name],
        "not-convertible" => vec!["from-pascal", &name],
        _ => vec!["run", &name, "--max-memory", "16"],
    };
    if let Some((_, flags)) =
        explanation.split_once("With `").filter(|(_, rest)| rest.starts_with("--"))
    {
        arguments.extend(flags.split('`').next().unwrap().split(' '));
    }
    arguments.extend(["--message-format", "json"]);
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

#[test]
fn the_list_has_each_code_once_with_a_line_about_it() {
    let listed = command(folder_with(&[]).path(), &["explain"]).output().unwrap().stdout;
    let listed = String::from_utf8(listed).unwrap();
    let mut seen = std::collections::HashSet::new();
    for line in listed.lines() {
        let (code, about) = line.split_once("  ").unwrap();
        assert!(seen.insert(code) && about.split_whitespace().count() > 2, "{line}");
    }
    assert_eq!(seen.len(), ratpas::message_codes().count());
}
