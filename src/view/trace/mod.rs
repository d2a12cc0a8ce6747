//! Records a run as the changes between its steps, and puts it into a page that replays them.

mod page;
mod part;
mod picture;
mod streams;

pub use streams::Kept;

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::file_name;
use crate::diagnostic::{Message, MessageFormat};
use crate::machine::inspect::State;
use crate::model::RoutineId;
use crate::print::Printed;
use crate::source::{Sources, Span};
use part::Part;
use picture::{Key, Picture};

pub struct Recorder<'a> {
    /// The translation, unless the source is Pascal itself.
    pascal: Option<&'a Printed>,
    /// Offsets in the source with the line of the Pascal that stands for each, in order.
    pascal_lines: Vec<(u32, usize)>,
    max_steps: usize,
    /// Each is JSON: the file, the line, the Pascal line, the bytes of output, the changes, and
    /// the bytes of input.
    steps: Vec<String>,
    numbers: FxHashMap<Key, usize>,
    shown: FxHashMap<usize, Part>,
    is_full: bool,
}

impl<'a> Recorder<'a> {
    pub fn new(pascal: Option<&'a Printed>, max_steps: usize) -> Recorder<'a> {
        Recorder {
            pascal,
            pascal_lines: pascal.map(lines_by_origin).unwrap_or_default(),
            max_steps,
            steps: Vec::new(),
            numbers: FxHashMap::default(),
            shown: FxHashMap::default(),
            is_full: false,
        }
    }

    pub fn is_full(&self) -> bool {
        self.is_full
    }

    fn pascal_line(&self, at: Span, routine: RoutineId, state: &State) -> usize {
        let declared = &state.program.model.routines[routine];
        let offset = if at == declared.end { declared.span.end } else { at.start };
        // Of several lines for one offset, only the first is the end of the innermost routine.
        let after = self.pascal_lines.partition_point(|&(source, _)| {
            source < offset + u32::from(at != declared.end || routine == RoutineId::MAIN)
        });
        let found = if at == declared.end && routine != RoutineId::MAIN {
            after
        } else {
            after.saturating_sub(1)
        };
        self.pascal_lines.get(found).map_or(0, |&(_, line)| line)
    }

    pub fn into_page(
        self,
        sources: &Sources,
        [input, output]: [String; 2],
        ending: &str,
        error: Option<&Message>,
        is_over: bool,
    ) -> String {
        let files = sources
            .files()
            .iter()
            .map(|file| json!({ "name": file_name(file.span(0..0), sources), "text": file.text }));
        let run = json!({
            "files": files.collect::<Json>(),
            "pascal": self.pascal.map(|pascal| &pascal.text),
            "input": input,
            "output": output,
            "ending": ending,
            "over": is_over,
            "error": error.map(|error| error.render(MessageFormat::Human)),
        });
        let data = format!("{{\"run\":{run},\"steps\":[{}]}}", self.steps.join(","));
        page::assemble(&file_name(sources.files()[0].span(0..0), sources), &data)
    }
}

fn lines_by_origin(pascal: &Printed) -> Vec<(u32, usize)> {
    let line_ends: Vec<usize> = pascal.text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |at: usize| line_ends.partition_point(|&end| end < at) + 1;
    let mut lines: Vec<_> =
        pascal.origins.iter().map(|&(source, at)| (source, line_of(at))).collect();
    lines.sort_unstable();
    lines
}

impl Recorder<'_> {
    /// Records a step, and says whether the run should go on.
    pub fn observe(&mut self, state: &State) -> bool {
        let mut picture = Picture::take(state, &mut self.numbers);
        let mut changes: Vec<(usize, Json)> = self
            .shown
            .keys()
            .filter(|number| !picture.contains_key(number))
            .map(|&gone| (gone, Json::Null))
            .collect();
        changes.extend(
            picture
                .iter()
                .filter(|&(number, part)| self.shown.get(number) != Some(part))
                .map(|(&number, part)| (number, part.json())),
        );
        changes.sort_by_key(|&(number, _)| number);
        std::mem::swap(&mut self.shown, &mut picture);

        let (sources, frame) = (state.program.sources, state.frame(state.depth() - 1));
        let file = sources.files().partition_point(|file| file.base <= frame.at.start) - 1;
        let pascal_line = self.pascal_line(frame.at, frame.routine, state);
        self.steps.push(
            json!([
                file,
                sources.line(frame.at),
                pascal_line,
                state.output_length(),
                changes,
                state.input_length()
            ])
            .to_string(),
        );
        let is_last = frame.at == state.program.model.routines[RoutineId::MAIN].end
            && frame.routine == RoutineId::MAIN;
        self.is_full = self.steps.len() >= self.max_steps && !is_last;
        !self.is_full
    }
}
