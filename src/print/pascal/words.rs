//! Makes Pascal names of any words.

/// Some compilers ignore what comes later in a name.
const MAX_NAME_LENGTH: usize = 100;

/// A name of ASCII letters and digits. Words that had underscores between them get capitals.
pub fn readable(name: &str) -> String {
    let has_words = name.contains('_');
    let (mut spelling, mut is_capital) = (String::with_capacity(name.len()), has_words);
    for c in deunicode::deunicode_with_tofu_cow(name, "[?]").chars() {
        if c.is_ascii_alphanumeric() {
            spelling.push(if std::mem::take(&mut is_capital) { c.to_ascii_uppercase() } else { c });
        }
        is_capital |= has_words && c == '_';
    }
    if !spelling.starts_with(|c: char| c.is_ascii_alphabetic()) {
        spelling.insert(0, 'N');
    }
    spelling.truncate(MAX_NAME_LENGTH);
    spelling
}

pub fn capitalized(word: &str) -> String {
    let mut word = word.to_owned();
    word.get_mut(..1).map(str::make_ascii_uppercase);
    word
}
