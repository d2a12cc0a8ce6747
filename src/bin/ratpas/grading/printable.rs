//! Makes what a submission is named, or has written, harmless to show.

use std::ffi::OsStr;

use ratpas::CodePage;

/// The most characters that are shown of a line of input or output.
const MAX_LENGTH: usize = 100;

/// What could steer a terminal, reorder a line or break XML.
fn is_harmful(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// What looks like a space, or like nothing.
fn is_invisible(c: char) -> bool {
    c != ' ' && c.is_whitespace() || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}')
}

/// One line, with escapes for what is harmful, invisible or not UTF-8.
pub fn line(text: impl AsRef<[u8]>) -> String {
    let mut shown = String::new();
    for chunk in text.as_ref().utf8_chunks() {
        for c in chunk.valid().chars() {
            if is_harmful(c) || is_invisible(c) {
                shown.extend(c.escape_default())
            } else {
                shown.push(c)
            }
        }
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

pub fn name(name: impl AsRef<OsStr>) -> String {
    line(name.as_ref().as_encoded_bytes())
}

/// The part of a line that is around one of its bytes. What is not UTF-8 is read in the program's page.
pub fn excerpt(text: &[u8], around: usize, page: CodePage) -> String {
    if page != CodePage::Utf8 && str::from_utf8(text).is_err() {
        let around = page.decode(&text[..around.min(text.len())]).len();
        return excerpt(page.decode(text).as_bytes(), around, CodePage::Utf8);
    }

    let starts_character = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let start =
        if around < MAX_LENGTH || text.len() < around { 0 } else { around - MAX_LENGTH / 2 };
    let start = (start..start + 4).find(starts_character).unwrap_or(start).min(text.len());
    let after =
        (start..text.len().min(start + 4 * MAX_LENGTH)).filter(starts_character).nth(MAX_LENGTH);
    let end = after.unwrap_or(text.len().min(start + 4 * MAX_LENGTH));
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{}{}", dots(start > 0), line(&text[start..end]), dots(end < text.len()))
}
