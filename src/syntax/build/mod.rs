//! Builds the syntax tree from pest's pairs, for every grammar that uses the shared rule names.
//! Begin with `files`, which builds a whole file. `Builder` and its cursor `Parts` are here.

mod declarations;
mod expressions;
mod files;
mod imports;
mod literals;
mod routines;
mod statements;
mod types;

use std::cell::{Cell, RefCell};
use std::ops::Range;

use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::PrattParser;

use super::ast::{Block, Expr, Ident, Label, Path, Unit};
use super::grammar::{Grammar, Kind, Token};
use super::names::Names;
use super::patched::PatchedSource;
use crate::diagnostic::{Diagnostic, codes};
use crate::limits;
use crate::source::Span;

/// A part of the tree, or the error that ends the building.
pub type Built<T> = Result<T, Box<Diagnostic>>;

pub fn too_deep(span: Span) -> Box<Diagnostic> {
    let text = format!("the program nests more than {} levels deep here", limits::NESTING);
    let diagnostic = Diagnostic::new(codes::NESTING_TOO_DEEP, span, text);
    Box::new(diagnostic.help("give the inner parts names of their own, and use the names here"))
}

pub struct Builder<'a, R: Grammar> {
    patched: &'a PatchedSource<'a>,
    text: &'a str,
    /// Where in `text` pest began, as a pair's positions count from there.
    offset: usize,
    kinds: Vec<Kind>,
    operators: PrattParser<R>,
    comments: Vec<Range<usize>>,
    names: RefCell<&'a mut Names>,
    depth: Cell<usize>,
    /// What the grammar lets pass, so that it can be explained here.
    mistakes: RefCell<Vec<Diagnostic>>,
    /// The file declares a procedure `import`, so `import x` after a statement is two calls.
    import_is_a_procedure: bool,
}

/// Builds the tree of a patched source, whose comments are given. The caller lists its comments and repairs.
pub fn unit<R: Grammar>(
    pairs: Pairs<R>,
    patched: &PatchedSource,
    comments: Vec<Range<usize>>,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Built<Unit> {
    let mut builder = Builder::new(patched, comments, names);
    builder.import_is_a_procedure = builder.declares_import(&pairs);
    let unit = builder.file(pairs);
    diagnostics.extend(builder.mistakes.take());
    unit
}

/// Builds the sound declarations that a patched source starts with, and gives their length,
/// unless there is anything to report about them.
pub fn sound_block<R: Grammar>(
    patched: &PatchedSource,
    comments: Vec<Range<usize>>,
    names: &mut Names,
) -> Option<(Block, usize)> {
    let (mut builder, mut block) = (Builder::new(patched, comments, names), Block::default());
    for pair in R::sound_declarations(patched.text()) {
        let (length, parts) = (pair.as_str().len(), pair.into_inner());
        builder.report_left_out(parts.clone());
        builder
            .add_parts(&mut block, parts)
            .ok()
            .filter(|_| builder.mistakes.borrow().is_empty())?;
        builder.offset += length;
    }
    Some((block, builder.offset))
}

/// Builds an expression on its own, or gives the first thing to report about it.
pub fn expression<R: Grammar>(
    pair: Pair<R>,
    patched: &PatchedSource,
    names: &mut Names,
) -> Built<Expr> {
    let builder = Builder::new(patched, Vec::new(), names);
    builder.report_left_out(pair.clone().into_inner());
    let built = builder.expression(pair);
    let mistake = builder.mistakes.take().into_iter().find(Diagnostic::is_error);
    mistake.map_or(built, |mistake| Err(Box::new(mistake)))
}

impl<'a, R: Grammar> Builder<'a, R> {
    fn new(
        patched: &'a PatchedSource<'a>,
        comments: Vec<Range<usize>>,
        names: &'a mut Names,
    ) -> Self {
        let kinds = Kind::table::<R>();
        Builder {
            patched,
            text: patched.text(),
            offset: 0,
            operators: expressions::operator_table(&kinds),
            kinds,
            comments,
            names: RefCell::new(names),
            depth: Cell::new(0),
            mistakes: RefCell::default(),
            import_is_a_procedure: false,
        }
    }

    pub fn kind(&self, pair: &Pair<R>) -> Kind {
        self.kinds[pair.as_rule().index()]
    }

    fn report(&self, mistake: Diagnostic) {
        self.mistakes.borrow_mut().push(mistake);
    }

    /// The span of a pair and a cursor over its parts.
    pub fn open<'i>(&self, pair: Pair<'i, R>) -> (Span, Parts<'i, '_, R>) {
        (self.span(&pair), self.parts(pair))
    }

    fn parts<'i>(&self, pair: Pair<'i, R>) -> Parts<'i, '_, R> {
        Parts { pairs: pair.into_inner(), kinds: &self.kinds }
    }

    /// A pair also covers the layout that pest skipped before an optional part that was absent.
    fn span(&self, pair: &Pair<R>) -> Span {
        let Range { start, mut end } = self.range(pair);
        while end > start {
            let last = self.text.as_bytes()[end - 1];
            let may_end_comment = matches!(last, b')' | b'}')
                || matches!(self.text.as_bytes().get(end), None | Some(b'\n'));
            let find_comment = || self.comments.binary_search_by_key(&end, |comment| comment.end);
            if may_end_comment && let Ok(found) = find_comment() {
                end = self.comments[found].start;
            } else if let Some(rest) = self.text[..end].strip_suffix(char::is_whitespace) {
                end = rest.len();
            } else {
                break;
            }
        }
        self.span_of(start..end.max(start))
    }

    fn span_of(&self, range: Range<usize>) -> Span {
        self.patched.span(range)
    }

    fn token_span(&self, pair: &Pair<R>) -> Span {
        self.span_of(self.range(pair))
    }

    /// Where a pair stands in `text`.
    fn range(&self, pair: &Pair<R>) -> Range<usize> {
        let span = pair.as_span();
        self.offset + span.start()..self.offset + span.end()
    }

    /// Builds something one level deeper.
    pub fn nested<T>(&self, span: Span, build: impl FnOnce() -> Built<T>) -> Built<T> {
        if self.depth.get() > limits::NESTING {
            return Err(too_deep(Span::point(span.start)));
        }
        self.depth.set(self.depth.get() + 1);
        let built = build();
        self.depth.set(self.depth.get() - 1);
        built
    }

    pub fn ident(&self, pair: Pair<R>) -> Ident {
        self.names.borrow_mut().ident(pair.as_str(), self.token_span(&pair))
    }

    /// An occurrence of a name that the source implies, which no declaration of the user's hides.
    pub fn implied(&self, spelling: &str, span: Span) -> Ident {
        self.names.borrow_mut().ident(&Names::implied(spelling), span)
    }

    pub fn is_named(&self, ident: &Ident, name: &str) -> bool {
        self.names.borrow().text(ident.name) == name
    }

    fn idents(&self, pair: Pair<R>) -> Vec<Ident> {
        self.parts(pair).map(|name| self.ident(name)).collect()
    }

    fn path(&self, pair: Pair<R>) -> Path {
        let mut parts = self.parts(pair);
        let (mut qualifiers, mut name) = (Vec::new(), self.ident(parts.expect()));
        qualifiers.extend(parts.map(|next| std::mem::replace(&mut name, self.ident(next))));
        Path { qualifiers, name }
    }

    fn label(&self, pair: Pair<R>) -> Label {
        let (text, span) = (pair.as_str(), self.token_span(&pair));
        match text.starts_with(|c: char| c.is_ascii_digit()) {
            true => Label { value: text.parse().unwrap_or(u32::MAX), name: None, span },
            false => Label { value: 0, name: Some(self.names.borrow_mut().intern(text)), span },
        }
    }
}

/// The parts of a pair. Iteration passes over keywords and punctuation.
pub struct Parts<'i, 'k, R> {
    pairs: Pairs<'i, R>,
    kinds: &'k [Kind],
}

impl<'i, R: Grammar> Parts<'i, '_, R> {
    /// The next part, which the grammar guarantees.
    pub fn expect(&mut self) -> Pair<'i, R> {
        self.next().expect("the grammar requires another part")
    }

    /// The next part, if it is of this kind.
    fn next_if(&mut self, kind: Kind) -> Option<Pair<'i, R>> {
        let mut ahead = Parts { pairs: self.pairs.clone(), kinds: self.kinds };
        let found = ahead.next().filter(|pair| self.kinds[pair.as_rule().index()] == kind)?;
        self.pairs = ahead.pairs;
        Some(found)
    }

    /// Whether one of the remaining parts is something that is left out.
    fn holds_left_out(&self) -> bool {
        self.pairs
            .clone()
            .any(|pair| matches!(self.kinds[pair.as_rule().index()], Kind::LeftOut(_)))
    }

    /// Whether the given token stands before the next part.
    pub fn at(&self, token: Token) -> bool {
        let kinds = self.pairs.clone().map(|pair| self.kinds[pair.as_rule().index()]);
        kinds.take_while(|kind| matches!(kind, Kind::Token(_))).any(|k| k == Kind::Token(token))
    }
}

impl<'i, R: Grammar> Iterator for Parts<'i, '_, R> {
    type Item = Pair<'i, R>;

    fn next(&mut self) -> Option<Pair<'i, R>> {
        let kinds = self.kinds;
        self.pairs.find(|pair| !matches!(kinds[pair.as_rule().index()], Kind::Token(_)))
    }
}

/// Collects built items without spare capacity, which would dominate the size of a large tree.
fn collect<T>(mut items: impl Iterator<Item = Built<T>>) -> Built<Vec<T>> {
    // Most lists have one item, and then need no shrinking.
    let mut all = match items.next() {
        Some(first) => vec![first?],
        None => return Ok(Vec::new()),
    };
    for item in items {
        all.push(item?);
    }
    all.shrink_to_fit();
    Ok(all)
}
