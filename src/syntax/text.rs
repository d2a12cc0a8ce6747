//! The text that a grammar reads, and where in the sources each piece of it comes from.

use std::borrow::Cow;
use std::ops::Range;

use crate::source::{CodePage, SourceFile, Span};

/// One file as it is, or what the preprocessor has made of a file and those that it includes.
#[derive(Default)]
pub struct Text<'a> {
    pub characters: Cow<'a, str>,
    /// The pieces are in order, and the first starts the text.
    pieces: Vec<Piece>,
}

/// A run of the text that has the length of a run of one file.
struct Piece {
    start: usize,
    /// The offset that spans give to the piece's start.
    offset: u32,
    /// The offset of the file's start, which tells the files apart.
    file: u32,
    /// What gives a string's letters their bytes.
    code_page: CodePage,
}

impl<'a> Text<'a> {
    pub fn of(file: &'a SourceFile) -> Text<'a> {
        let whole =
            Piece { start: 0, offset: file.base, file: file.base, code_page: CodePage::Utf8 };
        Text { characters: Cow::Borrowed(&file.text), pieces: vec![whole] }
    }

    /// Says that what is added from now on stands for a file from a position on.
    pub fn continue_in(&mut self, file: &SourceFile, position: usize) {
        self.pieces.push(Piece {
            start: self.characters.len(),
            offset: file.base + position as u32,
            file: file.base,
            code_page: file.encoding.charset.code_page(),
        });
    }

    /// The pieces that start at or before a position.
    fn pieces_up_to(&self, position: usize) -> &[Piece] {
        &self.pieces[..self.pieces.partition_point(|piece| piece.start <= position)]
    }

    /// A range that ends in another file than it starts in is cut where it leaves the first.
    pub fn span(&self, range: Range<usize>) -> Span {
        let offset = |piece: &Piece, at: usize| piece.offset + (at - piece.start) as u32;
        if let [only] = &self.pieces[..] {
            return Span::new(offset(only, range.start), offset(only, range.end));
        }
        let first = self.pieces_up_to(range.start).last().expect("a piece starts the text");
        let reached = self.pieces_up_to(range.end.saturating_sub(1).max(range.start));
        let last = reached.iter().rposition(|piece| piece.file == first.file).unwrap_or(0);
        let end = reached.get(last + 1).map_or(range.end, |next| next.start - 1);
        Span::new(offset(first, range.start), offset(&reached[last], end.max(range.start)))
    }

    pub fn code_page_at(&self, position: usize) -> CodePage {
        self.pieces_up_to(position).last().map_or(CodePage::Utf8, |piece| piece.code_page)
    }
}
