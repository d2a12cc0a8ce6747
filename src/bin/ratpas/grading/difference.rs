//! Says briefly how an output differs from the expected one.

use ratpas::CodePage;
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::comparison::{Comparison, lines, normalize};
use super::printable::excerpt;
use super::verdict::{Grade, Verdict};

const LINES_BEFORE: usize = 2;
/// Only so many lines are aligned, which keeps the work small for any output.
const LINES_ALIGNED: usize = 200;
const LINES_SHOWN: usize = 12;
const INPUT_LINES_SHOWN: usize = 6;

pub fn compare(comparison: Comparison, expected: &[u8], actual: &[u8], page: CodePage) -> Grade {
    let [expected, actual] = [expected, actual].map(|text| comparison.prepare(text));
    let Some(first) = comparison.first_difference(&expected, &actual) else {
        return Grade::new(Verdict::Passed, "");
    };

    let skipped = first.saturating_sub(LINES_BEFORE);
    let [wanted, mut found] = [&expected, &actual]
        .map(|text| lines(text).skip(skipped).take(LINES_ALIGNED).collect::<Vec<_>>());
    for (wanted, found) in wanted.iter().zip(&mut found) {
        if comparison.accepts(wanted, found) {
            *found = wanted;
        }
    }

    let pair = [&wanted, &found].map(|lines| lines.get(first - skipped).copied());
    let [left, right] = pair.map(Option::unwrap_or_default);
    let column = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let show = |line: &[u8]| match line.strip_suffix(b"\n") {
        Some(text) if !comparison.exact => excerpt(text, column, page),
        _ => excerpt(line, column, page),
    };

    let (unit, number) = (comparison.unit, first + 1);
    let message = match pair.map(|line| line.map(show)) {
        [Some(wanted), Some(found)] if wanted == found && page != CodePage::Utf8 => {
            format!(
                "{unit} {number}, `{found}`, has the right letters, but the program writes {page} and the case does not"
            )
        }
        [Some(wanted), Some(found)] => format!("{unit} {number} is `{found}`, not `{wanted}`"),
        [Some(wanted), None] => format!("the output ends before {unit} {number}, `{wanted}`"),
        [None, extra] => {
            format!("{unit} {number}, `{}`, is one too many", extra.unwrap_or_default())
        }
    };
    // Where only blanks differ, they must be seen to be counted.
    let [left, right] =
        [left, right].map(|line| line.iter().filter(|byte| !byte.is_ascii_whitespace()));
    let differs_in_blanks = left.eq(right);
    let show =
        |line: &[u8]| if differs_in_blanks { show(line).replace(' ', "·") } else { show(line) };
    let heading = format!("from {unit} {} (- expected, + printed):", skipped + 1);
    Grade::new(Verdict::WrongOutput, &message)
        .with_details(&heading)
        .with_details(&shorten(changes(&wanted, &found, show), LINES_SHOWN))
}

/// A long run of changed lines is cut, so that both sides of it are seen.
fn changes(
    wanted: &[&[u8]],
    found: &[&[u8]],
    show: impl Fn(&[u8]) -> String,
) -> impl Iterator<Item = String> {
    let operations = capture_diff_slices(Algorithm::Myers, wanted, found);
    let runs = operations.iter().flat_map(|operation| operation.iter_slices(wanted, found));
    let texts = runs.map(|(tag, run)| {
        let sign = match tag {
            ChangeTag::Equal => ' ',
            ChangeTag::Delete => '-',
            ChangeTag::Insert => '+',
        };
        shorten(run.iter().map(|line| format!("  {sign} {}", show(line))), LINES_SHOWN / 4)
    });
    texts.collect::<String>().lines().map(str::to_owned).collect::<Vec<_>>().into_iter()
}

/// The start of a case's input, under a heading.
pub fn input_shown(input: &[u8], page: CodePage) -> String {
    let text = normalize(&input[..input.len().min(1 << 16)]);
    let shown = lines(&text).map(|line| format!("    {}", excerpt(line.trim_ascii_end(), 0, page)));
    if input.is_empty() {
        String::new()
    } else {
        "input:\n".to_owned() + &shorten(shown, INPUT_LINES_SHOWN)
    }
}

fn shorten(mut lines: impl Iterator<Item = String>, most: usize) -> String {
    let shown: String = lines.by_ref().take(most).map(|line| line + "\n").collect();
    if lines.next().is_some() { shown + "    ...\n" } else { shown }
}
