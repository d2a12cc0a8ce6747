//! The chain of calls at an error, with each one's variables on a line.

mod named;

use std::collections::{BTreeSet, VecDeque};

use super::inspect::{Contents, Frame, Object, State};
use crate::diagnostic::CallEntry;

/// Of a longer chain, this many of the innermost and of the outermost calls are shown.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 4;
const MAX_VARIABLES: usize = 40;
const MAX_FOLDED_NAMES: usize = 8;
/// A value stops growing at about this many characters.
const LINE: usize = 70;

pub fn calls(state: &State) -> Vec<CallEntry> {
    let mut frames = state.frames();
    let mut entries: Vec<CallEntry> = frames
        .by_ref()
        .take(INNERMOST)
        .zip(0..)
        .map(|(frame, depth)| call(state, frame, Some(depth)))
        .collect();

    let mut outermost = VecDeque::new();
    let (mut count, mut routines, mut last) = (0, BTreeSet::new(), None);
    for frame in frames {
        outermost.push_back(frame);
        if outermost.len() > OUTERMOST
            && let Some(folded) = outermost.pop_front()
        {
            count += 1;
            if last.replace(folded.routine) != Some(folded.routine) {
                routines.insert(folded.routine);
            }
        }
    }

    if count > 0 {
        let names = routines
            .iter()
            .take(MAX_FOLDED_NAMES)
            .map(|&routine| state.program.model.routine_name(routine));
        let others = (routines.len() > MAX_FOLDED_NAMES).then_some("others");
        entries.push(CallEntry::Folded {
            count,
            routines: names.chain(others).map(str::to_owned).collect(),
        });
    }
    entries.extend(outermost.into_iter().map(|frame| call(state, frame, None)));
    entries
}

/// One of the innermost calls, whose `depth` is given, also shows the elements that it names.
fn call(state: &State, frame: Frame, depth: Option<usize>) -> CallEntry {
    let model = state.program.model;
    let all = state.variables_of(frame.routine);
    let variables = all.iter().take(MAX_VARIABLES);
    let variables = variables.map(|&v| (model.spelling(v).to_owned(), state.variable(frame, v)));
    let elements = depth.map(|depth| named::elements(state, frame, depth)).unwrap_or_default();
    let elements = elements.into_iter().filter(|(_, element)| !model.is_scalar(element.ty));

    let shown = elements.chain(variables).map(|(name, object)| {
        let mut text = String::new();
        write_value(state, object, true, &mut text);
        (name, text)
    });
    let rest = (all.len() > MAX_VARIABLES)
        .then(|| ("...".to_owned(), format!("{} more", all.len() - MAX_VARIABLES)));
    CallEntry::Call {
        routine: model.routine_name(frame.routine).to_owned(),
        at: frame.at,
        variables: shown.chain(rest).collect(),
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
            write_list(text, ['(', ')'], fields.into_iter(), |(field, object), text| {
                text.push_str(state.program.model.spelling(field));
                text.push_str(" = ");
                write_value(state, object, false, text);
            })
        }
        Contents::Array(elements) => {
            write_list(text, ['[', ']'], 0..elements.count, |position, text| {
                write_value(state, elements.get(position), false, text);
            })
        }
    }
}

fn write_list<T>(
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
        if text.len() >= LINE {
            text.push_str("...");
            break;
        }
        write(item, text);
    }
    text.push(close);
}
