//! The alphabets that bytes can stand for.

use std::borrow::Cow;
use std::sync::OnceLock;

use encoding_rs::{
    IBM866, KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};
use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP850, DECODING_TABLE_CP852};
use strum::VariantArray;

/// Which letters the bytes from 128 up stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray, strum::Display)]
#[non_exhaustive]
pub enum CodePage {
    /// Every alphabet, with several bytes to a letter. The other pages have one.
    #[default]
    #[strum(to_string = "UTF-8")]
    Utf8,
    /// Western European.
    #[strum(to_string = "Windows-1252")]
    Windows1252,
    /// Central European.
    #[strum(to_string = "Windows-1250")]
    Windows1250,
    /// Cyrillic.
    #[strum(to_string = "Windows-1251")]
    Windows1251,
    /// Greek.
    #[strum(to_string = "Windows-1253")]
    Windows1253,
    /// Turkish.
    #[strum(to_string = "Windows-1254")]
    Windows1254,
    /// The first PC's, with lines for boxes.
    #[strum(to_string = "CP437")]
    Dos437,
    /// Western European, under DOS.
    #[strum(to_string = "CP850")]
    Dos850,
    /// Central European, under DOS.
    #[strum(to_string = "CP852")]
    Dos852,
    /// Cyrillic, under DOS.
    #[strum(to_string = "CP866")]
    Dos866,
    /// Cyrillic, under Unix.
    #[strum(to_string = "KOI8-R")]
    Koi8R,
}

/// A byte that a page leaves unassigned stands for a private character from here on, so that it is kept.
const UNASSIGNED: u32 = 0xF700;

impl CodePage {
    /// The page with a name such as `cp1251`, `windows-1251`, `866` or `koi8-r`, in any letter case.
    pub fn named(name: &str) -> Option<CodePage> {
        let core = |name: &str| {
            let name = name.to_ascii_lowercase().replace(['-', '_'], "");
            let prefixes = ["windows", "win", "cp", "ibm", "dos", "oem"];
            match prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name) {
                "65001" => "utf8".to_owned(),
                "20866" => "koi8r".to_owned(),
                rest => rest.to_owned(),
            }
        };
        CodePage::all().find(|page| core(&page.to_string()) == core(name))
    }

    /// Every page.
    pub fn all() -> impl Iterator<Item = CodePage> {
        CodePage::VARIANTS.iter().copied()
    }

    /// The letters of some bytes. What is not UTF-8 under that page becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.upper_half() {
            Some(letters) if !bytes.is_ascii() => {
                let letter = |&byte: &u8| {
                    byte.checked_sub(0x80).map_or(byte.into(), |at| letters[usize::from(at)])
                };
                bytes.iter().map(letter).collect::<String>().into()
            }
            _ => String::from_utf8_lossy(bytes),
        }
    }

    /// The bytes of some letters, with `?` for each that the page lacks.
    pub fn encode(self, text: &str) -> Vec<u8> {
        self.encode_or(text, |_| b'?')
    }

    pub(crate) fn encode_or(self, text: &str, lacking: impl Fn(char) -> u8) -> Vec<u8> {
        let Some(letters) = self.upper_half() else { return text.into() };
        let byte = |letter: char| match letter.is_ascii() {
            true => letter as u8,
            false => letters
                .iter()
                .position(|&own| own == letter)
                .map_or_else(|| lacking(letter), |at| at as u8 + 0x80),
        };
        text.chars().map(byte).collect()
    }

    pub(crate) fn has_one_byte_letters(self) -> bool {
        self != CodePage::Utf8
    }

    /// The letters of the bytes from 128 up.
    pub(super) fn upper_half(self) -> Option<&'static [char; 128]> {
        static TABLES: [OnceLock<[char; 128]>; CodePage::VARIANTS.len()] =
            [const { OnceLock::new() }; _];
        let encoding = match self {
            CodePage::Utf8 => return None,
            CodePage::Dos437 => return Some(&DECODING_TABLE_CP437),
            CodePage::Dos850 => return Some(&DECODING_TABLE_CP850),
            CodePage::Dos852 => return Some(&DECODING_TABLE_CP852),
            CodePage::Windows1250 => WINDOWS_1250,
            CodePage::Windows1251 => WINDOWS_1251,
            CodePage::Windows1252 => WINDOWS_1252,
            CodePage::Windows1253 => WINDOWS_1253,
            CodePage::Windows1254 => WINDOWS_1254,
            CodePage::Dos866 => IBM866,
            CodePage::Koi8R => KOI8_R,
        };

        let letter = |at: usize| {
            let byte = [at as u8 + 0x80];
            let text = encoding.decode_without_bom_handling_and_without_replacement(&byte);
            let assigned = text.and_then(|text| text.chars().next());
            assigned.or(char::from_u32(UNASSIGNED + at as u32)).unwrap_or_default()
        };
        Some(TABLES[self as usize].get_or_init(|| std::array::from_fn(letter)))
    }
}

#[cfg(test)]
mod tests {
    use super::CodePage;

    #[test]
    fn every_byte_of_every_page_is_kept() {
        let bytes = Vec::from_iter(0..=u8::MAX);
        for page in CodePage::all().filter(|page| page.has_one_byte_letters()) {
            assert_eq!(page.encode(&page.decode(&bytes)), bytes, "{page}");
            assert_eq!(CodePage::named(&page.to_string()), Some(page));
        }
    }

    #[test]
    fn a_page_has_its_usual_names() {
        for name in ["1251", "CP1251", "win1251", "windows_1251"] {
            assert_eq!(CodePage::named(name), Some(CodePage::Windows1251));
        }
        assert_eq!([CodePage::named("utf8"), CodePage::named("cp")], [Some(CodePage::Utf8), None]);
    }
}
