//! Laws that hold for every program, tried on generated programs and on damaged samples.
//! The seed is fixed. `PROPTEST_CASES` asks for more cases.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ratpas::{GraphFormat, MessageFormat, RunOptions, SymbolsFormat, TranslateOptions};

use crate::conversion::from_fpc::converted;
use crate::generator::{Dice, Mistakes, program, tangle};
use crate::samples;
use crate::support::{Case, file, fpc, rat};
use crate::translation::to_fpc::for_fpc;

pub fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |asked| asked.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7185),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

const SCRAPS: [&str; 40] = [
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "(*",
    "*)",
    "'",
    "\"",
    ";",
    ":",
    ":=",
    "=",
    ",",
    ".",
    "..",
    "^",
    "-",
    "\n",
    "é",
    "\u{a0}",
    " if ",
    " else ",
    " end ",
    " begin ",
    " record ",
    " module ",
    " export ",
    " var ",
    " val ",
    " case ",
    " for ",
    " with ",
    " then ",
    " return ",
    " 0 ",
    " 99999999999 ",
    " nil ",
    " import ",
];

/// Deletes, inserts, repeats and swaps pieces of a text.
fn mutated(text: &str, dice: &mut Dice) -> String {
    let mut pieces: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for _ in 0..=dice.below(4) {
        let (at, other) = (dice.below(pieces.len()), dice.below(pieces.len()));
        match dice.below(6) {
            0 => drop(pieces.splice(at..(at + dice.below(8)).min(pieces.len()), [" "])),
            1 => pieces.insert(at, dice.pick(&SCRAPS)),
            2 => pieces[at] = dice.pick(&SCRAPS),
            3 => pieces[at] = pieces[other],
            4 => pieces.swap(at, other),
            _ => pieces.truncate(pieces.len() - at / 8),
        }
    }
    pieces.concat()
}

/// Takes a source through every stage. None may panic.
pub fn exercise(case: &Case) {
    let analysis = case.analysis();
    for message in analysis.messages() {
        assert!(message.render(MessageFormat::Human).contains(message.code()));
        assert!(
            serde_json::from_str::<serde_json::Value>(&message.render(MessageFormat::Json)).is_ok()
        );
    }
    assert!(
        analysis.graph(GraphFormat::Dot).is_some()
            && !analysis.symbols(SymbolsFormat::Table).is_empty()
    );
    if let Ok(formatted) = ratpas::format(&case.source) {
        assert_eq!(
            ratpas::format(&file("again.rat", formatted.clone()).source).unwrap(),
            formatted
        );
    }
    let Ok(program) = analysis.into_program() else { return };
    if program.translation(&TranslateOptions::default()).messages.is_empty() {
        case.translated().program();
    }
    assert!(program.disassemble(true).starts_with("main program"));
    let mut options = RunOptions::default();
    (options.timeout, options.max_memory) = (Some(std::time::Duration::from_millis(50)), 16 << 20);
    let failure = case.run_with(&options).1.map(|message| message.render(MessageFormat::Human));
    assert!(!failure.unwrap_or_default().contains("fault of Ratpas"));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_program_prints_the_same_as_its_translation_and_as_that_converted_back(seed: u64) {
        let case = rat(&program(seed, Mistakes::None));
        let output = case.run().0;
        case.prints(&output);
        let converted = case.replaced_by("p.pas", case.pascal()).program().to_ratpas().unwrap();
        prop_assert_eq!(rat(&converted).run().0, output);
    }

    /// `run` itself compares the two machines, post-mortems included.
    #[test]
    fn the_optimiser_and_the_translation_meet_the_same_errors(seed: u64) {
        let case = rat(&program(seed, Mistakes::Some));
        let outcome = |case: &Case| {
            let (output, failure) = case.run();
            (output, failure.map(|message| message.code()))
        };
        prop_assert_eq!(outcome(&case), outcome(&case.translated()));
    }

    #[test]
    fn tangled_declarations_are_refused_or_keep_their_meaning(seed: u64) {
        let mut dice = Dice::new(seed);
        for _ in 0..40 {
            let case = rat(&tangle::program(&mut dice));
            if case.errors().is_empty() {
                exercise(&case);
                if !case.program().translation(&TranslateOptions::default()).messages.is_empty() {
                    continue;
                }
                let translated = case.translated();
                let mut options = RunOptions::default();
                options.max_memory = 1 << 20;
                // Free Pascal starts a variable at zero, so only ISO's translation stops where this does.
                let is_unset = case.run_with(&options).1.is_some_and(|error| error.code() == "undefined");
                if is_unset && case.program().translation(&TranslateOptions::default()).target == ratpas::Target::Fpc {
                    continue;
                }
                // A recursion that never ends writes until its frames fill the memory.
                let start = |case: &Case| case.run_with(&options).0.chars().take(99).collect::<String>();
                prop_assert_eq!(start(&case), start(&translated), "{}", case.text());
            }
        }
    }

    #[test]
    fn damaged_samples_never_panic(seed: u64) {
        let mut dice = Dice::new(seed);
        for (_, case, _) in samples::runnable() {
            let is_translated = dice.below(4) == 0;
            let case = if is_translated { case.translated() } else { case };
            let text = mutated(&String::from_utf8_lossy(&case.source.bytes), &mut dice);
            exercise(&case.replaced_by(case.source.path.to_str().unwrap(), text));
        }
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_program_prints_the_same_as_its_translation_for_fpc_and_as_that_converted_back(seed: u64) {
        let case = rat(&program(seed, Mistakes::None));
        let printed = |case: &Case| case.run_with(&RunOptions::default()).0;
        let translated = fpc(&for_fpc(&case));
        prop_assert_eq!(printed(&translated), printed(&case));
        prop_assert_eq!(printed(&converted(&translated)), printed(&case));
    }
}

/// Recovery looks at the tokens around a mistake, and here there are hardly any.
#[test]
fn any_two_scraps_are_refused_without_a_panic() {
    for (first, second) in SCRAPS.iter().flat_map(|first| SCRAPS.map(|second| (first, second))) {
        for name in ["a.rat", "a.pas", "a.cln"] {
            let case = file(name, format!("{first}{second}"));
            assert!(!case.errors().is_empty(), "{name}: {}", case.text());
        }
    }
}

#[test]
fn a_fair_share_of_tangles_is_accepted() {
    let mut dice = Dice::new(0);
    let accepted = (0..1000).filter(|_| rat(&tangle::program(&mut dice)).errors().is_empty());
    let accepted = accepted.count();
    assert!((50..900).contains(&accepted), "{accepted}");
}

#[test]
fn the_generator_makes_both_failing_and_sound_programs() {
    let failures: Vec<_> = (0..200)
        .filter_map(|seed| rat(&program(seed, Mistakes::Some)).run_with(&RunOptions::default()).1)
        .map(|message| message.code())
        .collect();
    assert!((60..195).contains(&failures.len()), "{}", failures.len());
    for code in ["undefined", "index", "range", "no-result", "no-case"] {
        assert!(failures.contains(&code), "{code}");
    }
}
