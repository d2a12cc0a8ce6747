//! Spells values on one line, for post-mortems and the debugger.

use super::{Contents, Object, State};
use crate::machine::values::sets;
use crate::model::{Scalar, TypeId, quote};

/// A list may be this much longer than a string.
const SLACK: usize = 10;
/// About what a range of a set takes.
const CHARACTERS_PER_RANGE: usize = 5;

impl State<'_> {
    /// An object with its parts. Only a pointer that is the object itself is followed.
    pub fn spell(&self, object: Object) -> String {
        let mut text = String::new();
        write_value(self, object, true, &mut text);
        text
    }

    pub(super) fn text(&self, address: usize, ty: TypeId) -> String {
        let text = self.values.text_at(address, ty).and_then(|text| self.values.text(text));
        let bytes = text.unwrap_or_default();
        let shown = self.program.model.code_page.decode(&bytes[..bytes.len().min(self.max_length)]);
        let mut text = String::new();
        for part in shown.split_inclusive(char::is_control) {
            let plain = part.trim_end_matches(char::is_control);
            text.extend((!plain.is_empty()).then(|| quote(plain)));
            text.extend(
                part[plain.len()..].chars().map(|control| format!("#{}", u32::from(control))),
            );
        }
        match bytes.len() {
            0 => quote(""),
            length if length <= self.max_length => text,
            length => format!("{text}... ({length} characters)"),
        }
    }

    /// A string in quotes, if it starts with printable text and has no values after its first gap.
    pub(super) fn string(&self, Object { address, ty, .. }: Object) -> Option<Contents> {
        let (memory, length) =
            (&self.values.memory, self.program.model.string_length(ty)? as usize);
        let looked_at = length.min(self.max_length);
        let bytes: Vec<u8> = (0..looked_at)
            .map_while(|at| memory.defined(Scalar::U8, address + at))
            .map(|code| code as u8)
            .collect();
        let text = self.program.model.code_page.decode(&bytes);
        if bytes.is_empty()
            || text.contains(char::is_control)
            || !memory.is_undefined(address + bytes.len(), looked_at - bytes.len())
        {
            return None;
        }

        let rest = match bytes.len() {
            all if all == length => "",
            all if all == self.max_length => "...",
            _ => ", then undefined",
        };
        Some(Contents::Text(quote(&text) + rest))
    }

    pub(super) fn set(&self, address: usize, base: TypeId) -> String {
        let model = self.program.model;
        let mut ranges: Vec<(i64, i64)> = Vec::new();
        for member in sets::members(&self.values.memory, address, model.set_words(base)) {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == member => *last = member,
                _ => ranges.push((member, member)),
            }
        }

        let max_ranges = self.max_length / CHARACTERS_PER_RANGE;
        let shown = ranges.iter().take(max_ranges).map(|&(first, last)| match last - first {
            0 => model.describe_ordinal(base, first),
            1 => format!(
                "{}, {}",
                model.describe_ordinal(base, first),
                model.describe_ordinal(base, last)
            ),
            _ => model.describe_range(base, first, last),
        });
        let more = (ranges.len() > max_ranges).then(|| "...".to_owned());
        format!("[{}]", shown.chain(more).collect::<Vec<_>>().join(", "))
    }
}

fn write_value(state: &State, object: Object, follows_pointers: bool, text: &mut String) {
    if state.is_undefined(object) {
        return text.push_str("undefined");
    }
    match state.contents(object) {
        Contents::Undefined => text.push_str("undefined"),
        Contents::Text(value) => text.push_str(&value),
        Contents::Nil => text.push_str("nil"),
        Contents::Dangling => text.push_str("dangling"),
        Contents::Pointer(_) if !follows_pointers => text.push_str("^..."),
        Contents::Pointer(target) => {
            text.push('^');
            write_value(state, target, false, text);
        }
        Contents::Record(fields) => {
            write_list(state, text, ['(', ')'], fields.into_iter(), |(field, object), text| {
                text.push_str(state.program.model.spelling(field));
                text.push_str(" = ");
                write_value(state, object, false, text);
            })
        }
        Contents::Array(elements) => {
            write_list(state, text, ['[', ']'], 0..elements.count, |position, text| {
                write_value(state, elements.get(position), false, text);
            })
        }
    }
}

fn write_list<T>(
    state: &State,
    text: &mut String,
    [open, close]: [char; 2],
    items: impl Iterator<Item = T>,
    mut write: impl FnMut(T, &mut String),
) {
    text.push(open);
    for (position, item) in items.enumerate() {
        if position > 0 {
            text.push_str(", ");
        }
        if text.len() >= state.max_length + SLACK {
            text.push_str("...");
            break;
        }
        write(item, text);
    }
    text.push(close);
}
