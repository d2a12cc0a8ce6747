//! Small pieces of English that messages share.

/// `a`, `a or b`, `a, b or c`.
pub fn list<T: AsRef<str>>(items: &[T], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.as_ref().to_owned(),
        [most @ .., last] => {
            let most: Vec<&str> = most.iter().map(AsRef::as_ref).collect();
            format!("{} {conjunction} {}", most.join(", "), last.as_ref())
        }
    }
}

/// `no arguments`, `1 argument`, `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// The candidate that `word` is most likely a misspelling of, ignoring case.
pub fn near_spelling<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const MAX_WORD_LENGTH: usize = 80;
    // One slip is allowed in every few letters, up to a limit.
    const LETTERS_PER_SLIP: usize = 3;
    const MAX_SLIPS: usize = 3;
    let word = word.to_lowercase();
    let length = word.chars().count();
    if !(LETTERS_PER_SLIP..=MAX_WORD_LENGTH).contains(&length) {
        return None;
    }
    let tolerance = (length / LETTERS_PER_SLIP).min(MAX_SLIPS);
    candidates
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| (1..=tolerance).contains(&distance))
        .min()
        .map(|(_, candidate)| candidate)
}
