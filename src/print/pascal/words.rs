//! Makes Pascal names of any words.

/// Some compilers ignore what comes later in a name.
const MAX_NAME_LENGTH: usize = 100;

/// A name of ASCII letters and digits. Words that had underscores between them get capitals.
pub fn readable(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let words = ascii.split('_').map(|word| word.replace(|c: char| !c.is_ascii_alphanumeric(), ""));
    let mut spelling: String = if name.contains('_') {
        words.map(|word| capitalized(&word)).collect()
    } else {
        words.collect()
    };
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
