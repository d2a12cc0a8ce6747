//! Keeps the tables of `docs/library.md` equal to those here. `UPDATE_MANUAL=1` rewrites them.

use strum::VariantArray;

use super::{Builtin, CONSTANTS, Global, TYPES, Unit, absent_name};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/library.md");

fn section(unit: Unit) -> String {
    let title = match unit {
        Unit::Standard => "ISO 7185".to_owned(),
        Unit::P4 => "Under `--rules p4`".to_owned(),
        Unit::Ratpas => "Only in Ratpas".to_owned(),
        _ => format!("`{}`", unit.name()),
    };

    let mut text = format!("\n## {title}\n\n| Name | Meaning |\n|---|---|\n");
    for routine in Builtin::VARIANTS.iter().filter(|routine| routine.description().units[0] == unit)
    {
        let headings: Vec<String> =
            routine.headings().map(|heading| format!("`{heading}`")).collect();
        text += &format!("| {} | {} |\n", headings.join(", "), routine.description().help);
    }
    for variable in Global::VARIANTS.iter().filter(|variable| variable.description().unit == unit) {
        let description = variable.description();
        text += &format!("| `{}: {}` | {} |\n", variable.name(), description.ty, description.help);
    }

    for (_, types) in TYPES.iter().filter(|(home, _)| *home == unit) {
        let names: Vec<&str> = types.iter().map(|&(name, _)| name).collect();
        text += &format!("| `{}` | Types. |\n", names.join("`, `"));
    }
    for (_, constants) in CONSTANTS.iter().filter(|(home, _)| *home == unit) {
        let names: Vec<&str> = constants.iter().map(|&(name, _)| name).collect();
        text += &format!("| `{}` | Constants. |\n", names.join("`, `"));
    }
    text
}

#[test]
fn the_manual_lists_the_tables() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let introduction = page.split("\n## ").next().unwrap().to_owned();
    let expected = Unit::VARIANTS.iter().fold(introduction, |text, &unit| text + &section(unit));
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        return std::fs::write(PAGE, expected).unwrap();
    }
    assert!(page == expected, "run `UPDATE_MANUAL=1 cargo test --lib manual`");
}

#[test]
fn no_routine_is_also_listed_as_absent() {
    for routine in Builtin::VARIANTS {
        assert_eq!(absent_name(routine.name()), None, "{}", routine.name());
    }
}
