//! One logical line, and how it is wrapped when it is too long.

use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 80;
/// However deep the indentation, a line may use this many columns.
const MIN_WIDTH: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    /// Starts a part that breaks inside only if it fits on no line by itself.
    Open,
    /// Like `Open`, with each later row starting under the first.
    OpenAligned,
    Close,
    /// The space here may become a line break.
    Gap,
    /// Like `Gap`, but only if what follows then needs no further break.
    WholeGap,
    /// The space here becomes a line break if the line needs any.
    RowGap,
    /// The space here must become a line break.
    Break,
}

#[derive(Default)]
pub struct Line {
    pub text: String,
    /// The hints, each with its position in `text`.
    hints: Vec<(usize, Hint)>,
}

impl Line {
    pub fn hint(&mut self, hint: Hint) {
        self.hints.push((self.text.len(), hint));
        if !matches!(hint, Hint::Open | Hint::OpenAligned | Hint::Close) {
            self.text.push(' ');
        }
    }

    pub fn open_parts(&self) -> usize {
        let count = |wanted| self.hints.iter().filter(|&&(_, hint)| hint == wanted).count();
        count(Hint::Open) + count(Hint::OpenAligned) - count(Hint::Close)
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.hints.clear();
    }

    /// Adds the line to `out`, with each later row indented by `hang` more than the first.
    pub fn write(&self, indent: usize, hang: usize, out: &mut String) {
        let width = WIDTH.saturating_sub(indent).max(MIN_WIDTH);
        out.extend(std::iter::repeat_n(' ', indent));
        if self.text.len() <= width && self.hints.iter().all(|&(_, hint)| hint != Hint::Break) {
            return out.push_str(&self.text);
        }
        let arena = Arena::new();
        let mut wrapper = Wrapper {
            arena: &arena,
            text: &self.text,
            hints: &self.hints,
            taken: 0,
            hang,
            room: width - hang,
        };
        let document = wrapper.part().nest((indent + hang) as isize);
        // The first row's indentation is already written, and must still count towards its width.
        let mut rows = String::new();
        let _ =
            arena.text(" ".repeat(indent)).append(document).render_fmt(width + indent, &mut rows);
        out.push_str(&rows[indent..]);
    }
}

type Document<'a> = DocBuilder<'a, Arena<'a>>;

struct Wrapper<'a> {
    arena: &'a Arena<'a>,
    text: &'a str,
    hints: &'a [(usize, Hint)],
    /// How much of `text` is in the document so far.
    taken: usize,
    hang: usize,
    /// The columns of a later row.
    room: usize,
}

impl<'a> Wrapper<'a> {
    /// The document up to the `Close` that ends this part.
    fn part(&mut self) -> Document<'a> {
        let (mut document, mut next) = self.piece();
        while let Some(gap @ (Hint::Gap | Hint::WholeGap | Hint::RowGap | Hint::Break)) = next {
            self.taken += 1;
            let start = self.taken;
            let (piece, after) = self.piece();
            // A gap breaks if the piece after it does not fit whole on the current row.
            let space = match gap {
                Hint::RowGap | Hint::Break => self.arena.hardline(),
                Hint::WholeGap if self.taken - start > self.room => self.arena.space(),
                _ => self.arena.line(),
            };
            let piece = if self.taken - start > self.room && gap == Hint::Gap {
                piece.nest(self.hang as isize / 2)
            } else {
                piece
            };
            document = document.append(space.append(piece).group());
            next = after;
        }
        document
    }

    /// The document up to the next gap of this part, and the hint that ends it.
    fn piece(&mut self) -> (Document<'a>, Option<Hint>) {
        let mut document = self.arena.nil();
        loop {
            let next = self.hints.split_off_first();
            let end = next.map_or(self.text.len(), |&(at, _)| at);
            document = document.append(self.arena.text(&self.text[self.taken..end]));
            self.taken = end;
            match next.map(|&(_, hint)| hint) {
                Some(Hint::Open) => document = document.append(self.part()),
                Some(Hint::OpenAligned) => document = document.append(self.part().align()),
                other => return (document, other),
            }
        }
    }
}
