//! The source's comments: which are still to be printed, and how they read in another language.

use std::collections::BTreeSet;

use crate::source::{Language, NOWHERE, Sources, Span};
use crate::syntax::comments::content;

/// Words that may stand between a line's last item and the comment that describes it.
const LINKING_WORDS: [&str; 5] = ["then", "do", "of", "begin", "forward"];

/// What follows the `$` of a comment that is a directive.
pub fn directive(comment: &str) -> Option<&str> {
    content(comment).strip_prefix('$').filter(|_| !comment.starts_with("//"))
}

pub struct Comments<'a> {
    sources: &'a Sources,
    all: Vec<Span>,
    /// The comments still to print, each after the offset at which it is due, which is its own unless it has been deferred.
    unprinted: BTreeSet<(u32, Span)>,
    /// The language to rewrite the comments for. `None` keeps them exactly.
    target: Option<Language>,
    /// Whether a directive is to stay one.
    pub keeps_directives: bool,
}

impl<'a> Comments<'a> {
    pub fn new(sources: &'a Sources, all: Vec<Span>, target: Option<Language>) -> Comments<'a> {
        Comments {
            sources,
            unprinted: all.iter().map(|&comment| (comment.start, comment)).collect(),
            all,
            target,
            keeps_directives: false,
        }
    }

    /// Takes the first unprinted comment that is due in a range.
    pub fn take(&mut self, start: u32, end: u32) -> Option<Span> {
        let first = *self
            .unprinted
            .range((start, Span::default())..)
            .next()
            .filter(|(due, _)| *due < end)?;
        self.unprinted.remove(&first);
        Some(first.1)
    }

    /// Makes the comments in a span due just before a later offset.
    pub fn defer(&mut self, span: Span, before: u32) {
        let comments: Vec<Span> = std::iter::from_fn(|| self.take(span.start, span.end)).collect();
        self.unprinted.extend(comments.into_iter().map(|comment| (before - 1, comment)));
    }

    /// The end of the comments that follow an offset on its line and describe what ends there.
    pub fn trailing_end(&self, offset: u32) -> u32 {
        if offset == NOWHERE.end {
            return 0;
        }
        let mut end = offset;
        for comment in &self.all[self.all.partition_point(|comment| comment.start < offset)..] {
            let file = self.sources.file(*comment);
            if end < file.base || !self.is_only_linking(Span::new(end, comment.start)) {
                break;
            }
            end = comment.end;
        }
        end
    }

    /// The comment that follows an offset after spaces alone, if its row goes on after it.
    pub fn just_after(&self, offset: u32) -> Option<Span> {
        let next = *self.all.get(self.all.partition_point(|comment| comment.start < offset))?;
        let file = self.sources.file(next);
        let rest =
            file.text.get(offset.checked_sub(file.base)? as usize..file.range(next).start)?;
        (rest.bytes().all(|byte| byte == b' ') && !self.ends_line(next)).then_some(next)
    }

    /// The end of the last unprinted comment in a range that ends its row.
    pub fn end_of_rows(&self, start: u32, end: u32) -> Option<u32> {
        let due = self.unprinted.range((start, Span::default())..);
        let inside = due.take_while(|(due, _)| *due < end && end != NOWHERE.start);
        inside.filter(|(_, comment)| self.ends_line(*comment)).last().map(|(_, last)| last.end)
    }

    fn is_only_linking(&self, between: Span) -> bool {
        const MAX_GAP_LENGTH: u32 = 200;
        let is_linking = |word: &str| {
            word.is_empty() || LINKING_WORDS.iter().any(|other| other.eq_ignore_ascii_case(word))
        };
        between.end - between.start <= MAX_GAP_LENGTH && {
            let text = self.sources.text(between);
            !text.contains('\n')
                && text.split(|c: char| c.is_whitespace() || ";:=.{(".contains(c)).all(is_linking)
        }
    }

    /// Whether nothing but white space follows a comment on its line.
    pub fn ends_line(&self, comment: Span) -> bool {
        let file = self.sources.file(comment);
        file.text[file.range(comment).end..]
            .chars()
            .take_while(|&c| c != '\n')
            .all(char::is_whitespace)
    }

    /// A comment as it is to be printed on a line with this indentation.
    pub fn text(&self, comment: Span, indent: usize) -> String {
        let written = self.sources.text(comment);
        let is_kept = self.keeps_directives && directive(written).is_some();
        let Some(target) = self.target.filter(|_| !is_kept) else {
            return written.trim_end().to_owned();
        };

        let inside = content(written).trim();
        let margin = self.sources.file(comment).indentation(comment.start);
        // Later rows stay lined up with the first when the opening delimiter changes its length.
        let (old_padding, new_padding) = (
            if written.starts_with('{') { "" } else { " " },
            if target == Language::Ratpas { " " } else { "" },
        );
        let margin = format!("{margin}{old_padding}");

        let mut rows = inside
            .lines()
            .map(|row| row.strip_prefix(&margin).unwrap_or(row.trim_start()).trim_end());
        let mut inside = rows.next().unwrap_or_default().to_owned();
        for row in rows {
            inside += &format!(
                "\n{:indent$}{row}",
                "",
                indent = if row.is_empty() { 0 } else { indent + new_padding.len() }
            );
        }

        // No text may end the comment early or open another. The space keeps `$` from being a directive.
        let inside = inside.replace("*)", "* )").replace("(*", "( *").replace('\x1a', " ");
        match target {
            Language::Ratpas => format!("(* {inside} *)"),
            _ => format!("{{ {} }}", inside.replace('{', "[").replace('}', "]")),
        }
    }
}
