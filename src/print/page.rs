//! The text being printed. Each line names the source that it stands for, which brings that
//! source's comments and blank lines along, in whatever order the lines are printed.

use super::comments::Comments;
use super::line::{Hint, Line};
use crate::source::{NOWHERE, Sources, Span};

pub struct Page<'a> {
    sources: &'a Sources,
    pub comments: Comments<'a>,
    /// The steps of indentation for the next line.
    pub indent: usize,
    /// Comments from this offset on are printed before the next line that stands after them.
    pub cursor: u32,
    /// Whether comments are printed at the gaps inside a line.
    pub takes_comments: bool,
    step: usize,
    text: String,
    line: Line,
    line_indent: usize,
    line_source: u32,
    blank: Blank,
    /// The offset whose blank line has been printed already.
    led_up_to: Option<u32>,
    /// For each line that stands for source text: that text's offset, and the line's in `text`.
    origins: Vec<(u32, usize)>,
}

/// Whether a blank line comes before the next line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blank {
    Never,
    AsInSource,
    Always,
}

/// Finished text.
pub struct Printed {
    pub text: String,
    /// The offset in the source of each statement or declaration, with its offset in `text`.
    pub origins: Vec<(u32, usize)>,
}

impl<'a> Page<'a> {
    pub fn new(sources: &'a Sources, comments: Comments<'a>, step: usize) -> Page<'a> {
        let (text, line, origins) = (String::new(), Line::default(), Vec::new());
        Page {
            sources,
            comments,
            indent: 0,
            cursor: 0,
            takes_comments: true,
            step,
            text,
            line,
            line_indent: 0,
            line_source: 0,
            blank: Blank::Never,
            led_up_to: None,
            origins,
        }
    }

    pub fn remaining_comments(&mut self) {
        self.indent = 0;
        self.own_lines(0, u32::MAX);
    }

    pub fn finish(mut self) -> Printed {
        self.remaining_comments();
        Printed { text: self.text, origins: self.origins }
    }

    pub fn blank_line(&mut self) {
        self.blank = Blank::Always;
    }

    pub fn no_blank_line(&mut self) {
        self.blank = Blank::Never;
    }

    /// Starts a row, after a blank one if that is due.
    fn separate(&mut self, source: Option<u32>) {
        let follows_blank = |offset: u32| {
            let file = self.sources.file(Span::point(offset));
            let before = file.text[..(offset - file.base) as usize].chars().rev();
            before.take_while(|c| c.is_whitespace()).filter(|&c| c == '\n').nth(1).is_some()
        };
        match std::mem::replace(&mut self.blank, Blank::AsInSource) {
            Blank::Always if !self.text.is_empty() => self.text.push('\n'),
            Blank::AsInSource if source.is_some_and(follows_blank) => self.text.push('\n'),
            _ => {}
        }
    }

    /// Prints the comments from the cursor to an offset, each on its own line.
    pub fn comments_before(&mut self, offset: u32) {
        if offset != NOWHERE.start {
            self.own_lines(self.within_file(self.cursor, offset), offset);
            self.cursor = offset;
        }
    }

    /// Where a range starts if it must lie in one file. An included file is met out of its turn.
    fn within_file(&self, start: u32, end: u32) -> u32 {
        let base = |offset| self.sources.file(Span::point(offset)).base;
        if start == NOWHERE.start || base(start) == base(end) { start } else { base(end) }
    }

    fn own_lines(&mut self, start: u32, end: u32) {
        while let Some(comment) = self.comments.take(start, end) {
            self.separate(Some(comment.start));
            let indent = self.indent * self.step;
            self.text += &format!("{:indent$}{}\n", "", self.comments.text(comment, indent));
        }
    }

    /// Prints the comments in a range, if there are any, apart from what is around them.
    pub fn paragraph(&mut self, start: u32, end: u32) {
        let (length, blank) = (self.text.len(), self.blank);
        self.blank = if blank == Blank::Never { blank } else { Blank::Always };
        self.own_lines(start, end);
        self.blank = if self.text.len() > length { Blank::Always } else { blank };
    }

    /// Prints the comments and the blank line before an offset, though other lines come next.
    pub fn lead_up_to(&mut self, source: u32) {
        if source != NOWHERE.start && self.led_up_to != Some(source) {
            self.comments_before(source);
            self.separate(Some(source));
            self.no_blank_line();
            self.led_up_to = Some(source);
        }
    }

    /// Puts above a line the comments that end a row between its first word and its first operand.
    pub fn lift(&mut self, source: u32, operand: u32) {
        if let Some(end) = self.comments.end_of_rows(source, operand) {
            self.lead_up_to(source);
            self.own_lines(source, end);
        }
    }

    /// Starts a line for the source at an offset.
    pub fn begin(&mut self, source: u32) {
        self.comments_before(source);
        let is_new = source != NOWHERE.start && self.led_up_to != Some(source);
        self.separate(is_new.then_some(source));
        if source != NOWHERE.start {
            self.origins.push((source, self.text.len()));
        }
        (self.line_indent, self.line_source) = (self.indent * self.step, source);
    }

    /// Starts a line that closes or continues something, so no blank line comes before it.
    pub fn begin_tight(&mut self, source: u32) {
        self.indent += 1;
        self.comments_before(source);
        self.indent -= 1;
        self.no_blank_line();
        self.begin(source);
    }

    /// Prints a line that stands for no source text.
    pub fn plain_line(&mut self, text: &str) {
        self.separate(None);
        self.text += &format!("{:indent$}{text}\n", "", indent = self.indent * self.step);
    }

    /// Like `plain_line`, for a line that opens something.
    pub fn opening_line(&mut self, text: &str) {
        self.plain_line(text);
        self.no_blank_line();
    }

    pub fn text(&mut self, text: &str) {
        self.line.text.push_str(text);
    }

    pub fn open(&mut self) {
        self.line.hint(Hint::Open);
    }

    pub fn open_aligned(&mut self) {
        self.line.hint(Hint::OpenAligned);
    }

    pub fn close(&mut self) {
        self.line.hint(Hint::Close);
    }

    /// A space before the source at an offset, where the line may break.
    pub fn gap(&mut self, next: u32) {
        self.gap_of(Hint::Gap, next);
    }

    /// A space where the line breaks only if that spares it a break further on.
    pub fn gap_if_needed(&mut self, next: u32) {
        self.gap_of(Hint::WholeGap, next);
    }

    /// A space where the line breaks if it breaks anywhere.
    pub fn row_gap(&mut self, next: u32) {
        self.gap_of(Hint::RowGap, next);
    }

    fn gap_of(&mut self, mut hint: Hint, next: u32) {
        while hint != Hint::Break
            && let Some(comment) = self.take_before(next)
        {
            self.line.text += &format!(" {}", self.comments.text(comment, self.line_indent));
            if self.comments.ends_line(comment) {
                hint = Hint::Break;
            }
        }
        self.line.hint(hint);
        self.before(next);
    }

    fn take_before(&mut self, next: u32) -> Option<Span> {
        let is_wanted = self.takes_comments && next != NOWHERE.start;
        is_wanted.then(|| self.comments.take(self.line_source, next))?
    }

    /// Prints the comments that follow an item on its row, before the punctuation that comes next.
    pub fn after(&mut self, mut item_end: u32) {
        while let Some(comment) = self.comments.just_after(item_end)
            && let Some(comment) = self.take_before(comment.end)
        {
            self.line.text += &format!(" {}", self.comments.text(comment, self.line_indent));
            item_end = comment.end;
            if self.comments.ends_line(comment) {
                self.line.hint(Hint::Break);
            }
        }
    }

    /// Prints the line's comments that stand before an offset, so that none lands inside what starts there.
    pub fn before(&mut self, next: u32) {
        while let Some(comment) = self.take_before(next) {
            if self.comments.ends_line(comment) && !self.line.text.ends_with(' ') {
                self.text(" ");
            }
            self.line.text += &self.comments.text(comment, self.line_indent);
            self.line.hint(if self.comments.ends_line(comment) { Hint::Break } else { Hint::Gap });
        }
    }

    /// Ends the line, whose source ends at an offset, with the comments in it and just after it.
    pub fn end(&mut self, source_end: u32) {
        self.line.write(self.line_indent, self.step * 2, &mut self.text);
        self.line.clear();
        if self.line_source == NOWHERE.start {
            return self.text.push('\n');
        }
        self.cursor = self.comments.trailing_end(source_end).max(self.line_source);
        let mut separator = "  ".to_owned();
        while let Some(comment) = self.comments.take(self.line_source, self.cursor) {
            let text = self.comments.text(comment, self.line_indent);
            self.text += &format!("{separator}{text}");
            separator = if text.starts_with("//") {
                format!("\n{:1$}", "", self.line_indent)
            } else {
                " ".to_owned()
            };
        }
        self.text.push('\n');
    }

    /// Ends the line in the middle of something, and gives how many of its parts are still open.
    pub fn suspend(&mut self, source_end: u32) -> usize {
        let open_parts = self.line.open_parts();
        self.end_opening(source_end);
        open_parts
    }

    /// Opens those parts again on a new line.
    pub fn resume(&mut self, open_parts: usize) {
        (0..open_parts).for_each(|_| self.open());
    }

    /// Ends a line that opens something.
    pub fn end_opening(&mut self, source_end: u32) {
        self.end(source_end);
        self.no_blank_line();
    }
}
