//! Turns a running program's bytes into letters for people, as they come.

use super::CodePage;

/// The bytes for which the first PC had lines and blocks.
const BOX_BYTES: std::ops::RangeInclusive<u8> = 0xB0..=0xDF;
/// Those of them that start a Cyrillic letter in UTF-8.
const CYRILLIC_STARTS: [u8; 2] = [0xD0, 0xD1];

/// Decodes what a program writes, a piece at a time.
///
/// Under UTF-8 a stray byte is taken as the first PC had it, so `#201#205#187` is the top of a box.
#[derive(Clone, Debug, Default)]
pub struct OutputDecoder {
    page: CodePage,
    /// The start of a letter whose other bytes may follow.
    unfinished: Vec<u8>,
    /// After a stray byte, two pieces of a box are not taken for the one letter that they spell.
    has_met_stray: bool,
}

impl OutputDecoder {
    /// For a program whose strings are in this page.
    pub fn new(page: CodePage) -> OutputDecoder {
        OutputDecoder { page, ..OutputDecoder::default() }
    }

    /// The letters that these bytes complete. `is_last` says that no more will follow.
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        if self.unfinished.is_empty() && bytes.is_ascii() {
            return self.page.decode(bytes).into_owned();
        }
        self.letters(bytes, is_last).into_iter().map(|(letter, _)| letter).collect()
    }

    /// The same, each with the number of its bytes.
    pub(crate) fn letters(&mut self, bytes: &[u8], is_last: bool) -> Vec<(char, usize)> {
        let all = [&self.unfinished, bytes].concat();
        let (mut rest, mut letters) = (&all[..], Vec::new());
        while let Some((letter, length)) = self.first_letter(rest, is_last) {
            letters.push((letter, length));
            rest = &rest[length..];
        }
        self.unfinished = rest.to_vec();
        letters
    }

    fn first_letter(&mut self, bytes: &[u8], is_last: bool) -> Option<(char, usize)> {
        let first = *bytes.first()?;
        let alone = |page: CodePage| page.decode(&[first]).chars().next().map(|letter| (letter, 1));
        if first.is_ascii() || self.page.has_one_byte_letters() {
            return alone(self.page);
        }

        let start = &bytes[..bytes.len().min(first.leading_ones() as usize)];
        let is_box = self.has_met_stray
            && start.iter().all(|byte| BOX_BYTES.contains(byte))
            && !CYRILLIC_STARTS.contains(&first);
        match str::from_utf8(start) {
            Ok(letter) if !is_box => Some((letter.chars().next()?, start.len())),
            Err(error) if error.error_len().is_none() && !is_last => None,
            _ => {
                self.has_met_stray = true;
                alone(CodePage::Dos437)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CodePage, OutputDecoder};

    #[test]
    fn the_letters_are_the_same_however_the_bytes_are_cut() {
        let mixed = [b"\xc9\xcd\xbb ", "né да €🎲 ".as_bytes(), b"\xc8\xcd\xbc\xdb"].concat();
        let samples = [
            (CodePage::Utf8, &mixed[..], "╔═╗ né да €🎲 ╚═╝█"),
            (CodePage::Dos866, b"\xe1\xaf\xa0", "спа"),
        ];
        for (page, bytes, letters) in samples {
            for size in 1..=bytes.len() {
                let mut decoder = OutputDecoder::new(page);
                let text: String =
                    bytes.chunks(size).map(|piece| decoder.decode(piece, false)).collect();
                assert_eq!(text + &decoder.decode(&[], true), letters);
            }
        }
    }
}
