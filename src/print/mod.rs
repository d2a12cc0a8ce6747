//! Prints the syntax tree as Pascal or as Ratpas, with its comments, wrapped near 80 columns.
//! Begin with `pascal` or `ratpas`. They share `Printer` for expressions and types, and write on a `Page`.

mod clashes;
mod comments;
mod expressions;
mod items;
mod line;
mod page;
pub mod pascal;
pub mod ratpas;
mod records;
mod types;

use crate::source::{Language, Sources, Span};
use crate::syntax::ast::{Designator, Expr, ForIn, ForLoop, Ident, Path, TypeExpr};
use page::Page;
pub use page::Printed;

/// What the shared code leaves to each kind of output.
trait Notation {
    const LANGUAGE: Language;

    /// How a name is written. `None` leaves out the name of an import.
    fn spell<'s>(&'s self, ident: &Ident, sources: &'s Sources) -> Option<&'s str>;

    /// Whether parentheses and numbers stay as the source has them.
    fn is_verbatim(&self) -> bool;

    /// Whether a string may give a byte by its number, as `#9` does.
    fn has_character_codes(&self) -> bool {
        false
    }

    /// The name to print in place of a type that is written out.
    fn type_name(&self, _: &TypeExpr) -> Option<&str> {
        None
    }
}

struct Printer<'a, N> {
    sources: &'a Sources,
    notation: N,
    page: Page<'a>,
}

impl<N: Notation> Printer<'_, N> {
    const IS_RATPAS: bool = matches!(N::LANGUAGE, Language::Ratpas);

    fn text(&mut self, text: &str) {
        self.page.text(text);
    }

    /// Whichever of two texts the language being printed uses.
    fn either(&mut self, ratpas: &str, pascal: &str) {
        self.text(if Self::IS_RATPAS { ratpas } else { pascal });
    }

    /// Prints a name, and says whether it had a spelling.
    fn name(&mut self, ident: &Ident) -> bool {
        self.notation.spell(ident, self.sources).map(|spelling| self.page.text(spelling)).is_some()
    }

    fn names(&mut self, idents: &[Ident]) {
        self.list(idents, ",", |ident| ident.span, |printer, ident| _ = printer.name(ident));
    }

    fn path(&mut self, path: &Path) {
        for qualifier in &path.qualifiers {
            if self.name(qualifier) {
                self.text(".");
            }
        }
        self.name(&path.name);
    }

    /// Prints items with a separator. The line may break after each.
    fn list<T>(
        &mut self,
        items: &[T],
        separator: &str,
        span: impl Fn(&T) -> Span,
        print: impl Fn(&mut Self, &T),
    ) {
        self.page.open();
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.page.after(span(&items[position - 1]).end);
                self.text(separator);
                self.page.gap(span(item).start);
            }
            self.page.before(span(item).start);
            print(self, item);
        }
        self.page.close();
    }

    /// Prints something on lines that are indented one step more.
    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.page.indent += 1;
        print(self);
        self.page.indent -= 1;
    }

    /// Prints one line for the source text in a span.
    fn line(&mut self, source: Span, print: impl FnOnce(&mut Self)) {
        self.page.begin(source.start);
        print(self);
        self.page.end(source.end);
    }

    /// Prints a line that opens something.
    fn header(&mut self, source: Span, before: &str, after: &str, print: impl FnOnce(&mut Self)) {
        self.page.begin(source.start);
        self.text(before);
        print(self);
        self.text(after);
        self.page.end_opening(source.end);
    }

    /// Prints a line that opens something with a word and an expression.
    fn test_header(&mut self, word: Span, before: &str, test: &Expr, after: &str) {
        self.page.lift(word.start, test.span.start);
        self.header(word.to(test.span), before, after, |printer| printer.expression(test));
    }

    /// Prints a line of one word that opens something.
    fn word_header(&mut self, source: Span, word: &str) {
        let end = source.start.saturating_add(word.len() as u32);
        self.header(Span::new(source.start, end), word, "", |_| ());
    }

    /// Prints what stands for source text that has been printed before, or will be.
    fn without_comments(&mut self, print: impl FnOnce(&mut Self)) {
        let took_comments = std::mem::replace(&mut self.page.takes_comments, false);
        print(self);
        self.page.takes_comments = took_comments;
    }

    /// Prints a line that closes something.
    fn closing(&mut self, source: Span, word: &str, ending: &str, print: impl FnOnce(&mut Self)) {
        self.page.begin_tight(source.start);
        self.text(word);
        print(self);
        self.text(ending);
        self.page.end(source.end);
    }

    fn assignment(&mut self, target: &Designator, value: &Expr) {
        self.designator(target);
        self.text(" :=");
        self.page.gap_if_needed(value.span.start);
        self.expression(value);
    }

    fn for_in_header(&mut self, whole: Span, for_in: &ForIn, ending: &str) {
        self.header(whole.to(for_in.collection.span), "for ", ending, |printer| {
            printer.page.before(for_in.variable.span.start);
            printer.name(&for_in.variable);
            printer.text(" in ");
            printer.expression(&for_in.collection);
        });
    }

    fn for_header(&mut self, for_loop: &ForLoop) {
        self.text("for ");
        self.page.before(for_loop.variable.span.start);
        self.name(&for_loop.variable);
        self.text(" := ");
        self.expression(&for_loop.first);
        self.page.gap(for_loop.last.span.start);
        self.text(if for_loop.downward { "downto " } else { "to " });
        self.expression(&for_loop.last);
    }
}
