//! Source files and positions in them.
//! Every file of a program has its own range of offsets, so a span also names its file.
//! Begin with `Span` and `Sources`.

mod code_page;
mod decode;
mod detect;
mod output;
mod patch;

use std::ops::Range;
use std::path::{Path, PathBuf};

pub use code_page::CodePage;
pub use decode::{Charset, Decoded, Encoding, LineEnd, decode, decode_in, encode};
pub use output::OutputDecoder;

/// A language that Ratpas reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Ratpas, in `.rat` files.
    Ratpas,
    /// Pascal, in `.pas`, `.p`, `.pp`, `.lpr` and `.dpr` files.
    Pascal,
    /// Clang, a small teaching language, in `.cln` files.
    Clang,
}

impl Language {
    /// The language that the extension of `path` stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "rat" => Some(Language::Ratpas),
            "pas" | "p" | "pp" | "lpr" | "dpr" => Some(Language::Pascal),
            "cln" => Some(Language::Clang),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Language::Ratpas => "Ratpas",
            Language::Pascal => "Pascal",
            Language::Clang => "Clang",
        }
    }
}

/// A range of bytes in one of a program's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// The span of what stands for no source text.
pub const NOWHERE: Span = Span { start: u32::MAX, end: u32::MAX };

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// The span of no length at an offset.
    pub fn point(offset: u32) -> Span {
        Span::new(offset, offset)
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        // With an included file between them, the later one can have the lower offsets.
        Span::new(self.start, last.end.max(self.start))
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A decoded file. Its lines end in `\n`, whatever they ended in on disk.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    pub encoding: Encoding,
    pub line_end: LineEnd,
    /// The offset that spans give to the first byte.
    pub base: u32,
    line_starts: Vec<u32>,
}

impl SourceFile {
    /// The span of a range of `text`.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.base + range.start as u32, self.base + range.end as u32)
    }

    /// The range of `text` that a span covers.
    /// Near a syntax error a span is a guess, so it is cut to whole characters of the file.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.position(span.start);
        start..self.position(span.end).max(start)
    }

    fn position(&self, offset: u32) -> usize {
        self.text.floor_char_boundary(offset.saturating_sub(self.base) as usize)
    }

    /// The line of an offset, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        let position = self.position(offset);
        self.line_starts.partition_point(|&start| start as usize <= position)
    }

    /// The column of an offset in characters, counted from 1.
    pub fn column(&self, offset: u32) -> usize {
        self.text_before(offset).chars().count() + 1
    }

    /// What stands on the line of an offset before it.
    pub fn text_before(&self, offset: u32) -> &str {
        &self.text[self.line_range(self.line(offset)).start..self.position(offset)]
    }

    /// The white space at the start of the line of an offset.
    pub fn indentation(&self, offset: u32) -> &str {
        let before = self.text_before(offset);
        &before[..before.len() - before.trim_start().len()]
    }

    /// Whether only white space stands before an offset on its line.
    pub fn starts_line(&self, offset: u32) -> bool {
        self.text_before(offset).trim_start().is_empty()
    }

    /// Whether `inner` starts its line and is indented further than the line of `outer`.
    pub fn is_indented_under(&self, inner: u32, outer: u32) -> bool {
        let extra = self.indentation(inner).strip_prefix(self.indentation(outer));
        self.starts_line(inner) && extra.is_some_and(|extra| !extra.is_empty())
    }

    /// The range of `text` that a line covers, without its line end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let end = self.line_starts.get(line).map_or(self.text.len(), |&next| next as usize - 1);
        self.line_starts[line - 1] as usize..end
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }
}

/// The files of one program, the main one first.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, path: PathBuf, decoded: Decoded) -> &SourceFile {
        let Decoded { text, encoding, line_end, .. } = decoded;
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let base = self.size() as u32;
        self.files.push(SourceFile { path, text, encoding, line_end, base, line_starts });
        &self.files[self.files.len() - 1]
    }

    /// The number of offsets in use. The end of each file has one of its own.
    pub fn size(&self) -> usize {
        self.files.last().map_or(0, |file| file.base as usize + file.text.len() + 1)
    }

    /// The code page of the first file that has one with a byte to a letter.
    pub fn code_page(&self) -> CodePage {
        let mut pages = self.files.iter().map(|file| file.encoding.charset.code_page());
        pages.find(|page| page.has_one_byte_letters()).unwrap_or_default()
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.base <= span.start) - 1]
    }

    pub fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        &file.text[file.range(span)]
    }

    pub fn line(&self, span: Span) -> usize {
        self.file(span).line(span.start)
    }

    /// The text of a span on one short line, for quoting in a message.
    pub fn excerpt(&self, span: Span) -> String {
        const MAX_LENGTH: usize = 60;
        let words = self.text(span).split_whitespace();
        let mut characters =
            words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
        let mut excerpt: String = characters.by_ref().take(MAX_LENGTH).collect();
        if characters.next().is_some() {
            excerpt.push_str("...");
        }
        excerpt
    }
}
