//! Finds the prompts in the standard output: constant text, with nothing else between it and a read.

use std::ops::Range;

use super::{INPUT, OUTPUT, Runtime};
use crate::bytecode::FileOperation;
use crate::model::Model;
use crate::model::typed::{ExprKind, Standard, StatementKind, WriteItem};
use crate::source::Span;

pub struct Prompts {
    /// The `write` statements that have only constants, in order.
    constant_writes: Vec<Span>,
    /// What such statements have written since the last other output or read.
    candidates: Vec<(Span, Range<usize>)>,
    found: Vec<Range<usize>>,
}

impl Prompts {
    pub fn new(model: &Model) -> Prompts {
        let is_constant =
            |item: &WriteItem| matches!(item.value.kind, ExprKind::Text(_) | ExprKind::Ordinal(_));
        let writes = model.statements().filter(|statement| {
            let StatementKind::Standard(call) = &statement.kind else { return false };
            matches!(&**call, Standard::Write { items, .. } if items.iter().all(is_constant))
        });
        let mut constant_writes: Vec<Span> = writes.map(|statement| statement.span).collect();
        constant_writes.sort_by_key(|span| span.start);
        Prompts { constant_writes, candidates: Vec::new(), found: Vec::new() }
    }

    fn note_write(&mut self, place: Span, bytes: Range<usize>) {
        let earlier = &self.constant_writes
            [..self.constant_writes.partition_point(|it| it.start <= place.start)];
        match (
            earlier.last().filter(|statement| statement.contains(place)),
            self.candidates.last_mut(),
        ) {
            (None, _) => self.candidates.clear(),
            (Some(statement), Some((last, text))) if statement == last => text.end = bytes.end,
            (Some(&statement), _) => self.candidates.push((statement, bytes)),
        }
    }

    pub(super) fn note_read(&mut self) {
        self.found.extend(self.candidates.drain(..).map(|(_, bytes)| bytes));
    }
}

impl Runtime<'_> {
    pub fn look_for_prompts(&mut self) {
        self.files.prompts = Some(Box::new(Prompts::new(self.values.model)));
        self.files.needs_care = true;
    }

    pub fn take_prompts(&mut self) -> Vec<Range<usize>> {
        self.files.prompts.take().map(|prompts| prompts.found).unwrap_or_default()
    }

    /// `written` is how long the output was before the operation on the file at that address.
    pub(super) fn note_for_prompts(
        &mut self,
        operation: FileOperation,
        file: usize,
        place: Span,
        written: usize,
    ) {
        use FileOperation::*;
        let (number, bytes) = (self.file_number(file).ok(), written..self.files.output_length());
        let Some(prompts) = &mut self.files.prompts else { return };
        match operation {
            _ if number == Some(OUTPUT) && !bytes.is_empty() => prompts.note_write(place, bytes),
            Get | ReadChar | ReadInteger(_) | ReadEnumerated(_) | ReadReal(_) | ReadText(_)
            | ReadLine
                if number == Some(INPUT) =>
            {
                prompts.note_read()
            }
            _ => {}
        }
    }
}
