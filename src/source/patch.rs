//! Changes parts of a file's text in its bytes, and leaves every other byte as it is.

use std::ops::Range;

use super::{Encoding, LineEnd, SourceFile, encode};

impl SourceFile {
    /// `bytes` are what this file was decoded from. The ranges of `text` are in order, and apart.
    pub fn patch<'a>(
        &self,
        bytes: &[u8],
        changes: impl IntoIterator<Item = (Range<usize>, &'a str)>,
    ) -> Vec<u8> {
        let plain = Encoding { byte_order_mark: false, ..self.encoding };
        let two_part_line_end = encode("\n", plain, LineEnd::CrLf);
        let unit = two_part_line_end.len() / 2;

        // A place in `text`, with the same place in `bytes`.
        let mut place = (0, encode("", self.encoding, LineEnd::Lf).len());
        let mut advance = |to: usize| {
            for piece in self.text[place.0..to].split_inclusive('\n') {
                let line = piece.trim_end_matches('\n');
                place.1 += encode(line, plain, LineEnd::Lf).len();
                if line.len() < piece.len() {
                    place.1 += if bytes[place.1..].starts_with(&two_part_line_end) {
                        2 * unit
                    } else {
                        unit
                    };
                }
            }
            place.0 = to;
            place.1
        };

        let (mut patched, mut copied) = (Vec::with_capacity(bytes.len()), 0);
        for (range, replacement) in changes {
            patched.extend(&bytes[copied..advance(range.start)]);
            patched.extend(encode(replacement, plain, self.line_end));
            copied = advance(range.end);
        }
        patched.extend(&bytes[copied..]);
        patched
    }
}
