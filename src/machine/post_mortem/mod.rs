//! The chain of calls at an error, with each one's variables on a line.

mod named;

use std::collections::{BTreeSet, VecDeque};

use super::inspect::{Frame, State};
use crate::diagnostic::CallEntry;

/// Of a longer chain, this many of the innermost and of the outermost calls are shown.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 4;
const MAX_VARIABLES: usize = 40;
const MAX_FOLDED_NAMES: usize = 8;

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

    let shown = elements.chain(variables).map(|(name, object)| (name, state.spell(object)));
    let rest = (all.len() > MAX_VARIABLES)
        .then(|| ("...".to_owned(), format!("{} more", all.len() - MAX_VARIABLES)));
    CallEntry::Call {
        routine: model.routine_name(frame.routine).to_owned(),
        at: frame.at,
        variables: shown.chain(rest).collect(),
    }
}
