//! Letters of other alphabets that look like Latin ones.

const LOOK_ALIKE: &str = "аеіјкорсѕухАВЕІЈКМНОРСЅТУХνοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN: &str = "aeijkopcsyxABEIJKMHOPCSTYXvoABEZHIKMNOPTYX";

fn latin_for(letter: char) -> Option<char> {
    LOOK_ALIKE.chars().zip(LATIN.chars()).find(|pair| pair.0 == letter).map(|pair| pair.1)
}

/// A name as it reads to the eye.
pub fn as_latin(name: &str) -> String {
    name.chars().map(|letter| latin_for(letter).unwrap_or(letter)).collect()
}

/// Says which letter of a name only looks Latin.
pub fn disguised_letter(name: &str) -> Option<String> {
    let (letter, latin) = name.chars().find_map(|letter| Some((letter, latin_for(letter)?)))?;
    let alphabet = if letter < '\u{400}' { "Greek" } else { "Cyrillic" };
    Some(format!(
        "`{name}` has the {alphabet} letter `{letter}`, which only looks like the Latin `{latin}`"
    ))
}
