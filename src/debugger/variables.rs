//! The tree of variables that a client unfolds while the program rests.

use std::ops::Range;

use serde_json::{Value as Json, json};

use crate::machine::inspect::{Contents, Frame, Object, Path, State};
use crate::model::{RoutineId, SymbolId};

/// A string is shown up to this length, which is more than a post-mortem has room for.
pub const MAX_VALUE_LENGTH: usize = 10_000;
/// A client that asks for more parts at once gets this many.
const MAX_PARTS: usize = 10_000;

/// A variable or a part of one.
#[derive(Clone)]
pub struct Variable {
    /// An expression for it, if one is known.
    pub name: Option<String>,
    pub path: Path,
}

#[derive(Clone)]
enum Parent {
    /// A frame that the call at a depth can see.
    Frame(Frame, usize),
    Variable(Variable),
}

/// What the client can unfold. The references are good until the program moves.
#[derive(Default)]
pub struct Variables {
    parents: Vec<Parent>,
    /// How many references have been given out before those.
    expired: usize,
}

impl Variable {
    pub fn part(&self, suffix: &str, part: Object, state: &State) -> Variable {
        let name = match &self.name {
            Some(name) => Some(format!("{name}{suffix}")),
            None => suffix.strip_prefix('.').map(str::to_owned),
        };
        Variable { name, path: state.extend(&self.path, part) }
    }

    /// What unfolding shows. For a pointer to a record or an array, it is that.
    fn unfolded(&self, state: &State) -> Variable {
        match state.contents(self.path.object) {
            Contents::Pointer(target)
                if matches!(state.contents(target), Contents::Record(_) | Contents::Array(_)) =>
            {
                self.part("^", target, state)
            }
            _ => self.clone(),
        }
    }
}

impl Variables {
    pub fn expire(&mut self) {
        self.expired += self.parents.drain(..).count();
    }

    fn refer_to(&mut self, parent: Parent) -> usize {
        self.parents.push(parent);
        self.expired + self.parents.len()
    }

    fn parent(&self, reference: usize) -> Result<&Parent, &'static str> {
        let index = reference.checked_sub(self.expired + 1);
        index.and_then(|index| self.parents.get(index)).ok_or("there is no such variable now")
    }

    /// The variables of a call, then those of the routines around it.
    pub fn scopes(&mut self, state: &State, depth: usize) -> Vec<Json> {
        let (model, own) = (state.program.model, state.frame(depth).routine);
        let scope = |frame: Frame| {
            let name = match frame.routine {
                RoutineId::MAIN => "Globals".to_owned(),
                routine if routine == own => "Locals".to_owned(),
                routine => format!("Variables of {}", model.routine_name(routine)),
            };
            let reference = self.refer_to(Parent::Frame(frame, depth));
            let mut scope =
                json!({ "name": name, "variablesReference": reference, "expensive": false });
            if frame.routine == own {
                scope["presentationHint"] = "locals".into();
            }
            scope
        };
        state.frames_around(depth).into_iter().rev().map(scope).collect()
    }

    /// Some of the parts behind a reference, each with its label, and whether they are elements.
    pub fn parts(
        &self,
        reference: usize,
        wanted: Range<usize>,
        state: &State,
    ) -> Result<(Vec<(String, Variable)>, bool), String> {
        let (model, count) = (state.program.model, wanted.len().min(MAX_PARTS));
        let whole = match self.parent(reference)? {
            &Parent::Frame(frame, depth) => {
                // A routine's typed constants are kept with the globals, but belong with its locals.
                let is_own = |&symbol: &SymbolId| {
                    model.scopes[model.symbols[symbol].scope].routine == frame.routine
                };
                let statics = if frame.routine == RoutineId::MAIN {
                    Vec::new()
                } else {
                    state.variables_of(RoutineId::MAIN)
                };
                let symbols = state
                    .variables_of(frame.routine)
                    .into_iter()
                    .chain(statics)
                    .filter(is_own)
                    .chain(model.routines[frame.routine].result);
                let named = |symbol: SymbolId| {
                    let frame =
                        if model.owner(symbol) == frame.routine { frame } else { state.frame(0) };
                    let (name, object) =
                        (model.spelling(symbol).to_owned(), state.variable(frame, symbol));
                    (name.clone(), Variable { name: Some(name), path: Path::new(object, depth) })
                };
                return Ok((symbols.skip(wanted.start).take(count).map(named).collect(), false));
            }
            Parent::Variable(variable) => variable.unfolded(state),
        };

        let contents = state.contents(whole.path.object);
        let parts: Box<dyn Iterator<Item = (String, Object)>> = match &contents {
            &Contents::Pointer(target) => {
                Box::new([("^".to_owned(), target)].into_iter().skip(wanted.start))
            }
            Contents::Record(fields) => Box::new(
                fields
                    .iter()
                    .skip(wanted.start)
                    .map(|&(field, part)| (format!(".{}", model.spelling(field)), part)),
            ),
            &Contents::Array(elements) => {
                Box::new((wanted.start..elements.count).map(move |position| {
                    let index =
                        model.describe_ordinal(elements.index, elements.low + position as i64);
                    (format!("[{index}]"), elements.get(position))
                }))
            }
            _ => Box::new(std::iter::empty()),
        };
        let labelled = |(suffix, part): (String, Object)| {
            (suffix.trim_start_matches('.').to_owned(), whole.part(&suffix, part, state))
        };
        Ok((parts.take(count).map(labelled).collect(), matches!(contents, Contents::Array(_))))
    }

    /// The part that has a label. That of an element tells where to look.
    pub fn part_named(
        &self,
        reference: usize,
        label: &str,
        state: &State,
    ) -> Result<Variable, String> {
        let index = label.trim_matches(['[', ']']).parse::<i64>().ok();
        let mut start = 0;
        if let Some((index, Parent::Variable(whole))) = index.zip(self.parent(reference).ok())
            && let Contents::Array(elements) = state.contents(whole.unfolded(state).path.object)
        {
            start = elements.position_of(index).unwrap_or(0);
        }
        let mut parts = self.parts(reference, start..usize::MAX, state)?.0.into_iter();
        let found = parts.find(|(own, _)| own.eq_ignore_ascii_case(label));
        found.map(|(_, part)| part).ok_or_else(|| format!("there is no `{label}` here"))
    }

    /// The fields that a variable has in common with the result of `evaluate`, and its value.
    pub fn describe(&mut self, variable: &Variable, state: State) -> (Json, String) {
        let (model, object) = (state.program.model, variable.path.object);
        let mut fields = json!({ "type": model.describe(object.ty), "variablesReference": 0 });
        let (kind, count) = match state.contents(variable.unfolded(&state).path.object) {
            Contents::Pointer(_) => ("namedVariables", 1),
            Contents::Record(fields) => ("namedVariables", fields.len()),
            Contents::Array(elements) => ("indexedVariables", elements.count),
            _ => return (fields, state.with_max_length(MAX_VALUE_LENGTH).spell(object)),
        };
        if count > 0 {
            fields["variablesReference"] = self.refer_to(Parent::Variable(variable.clone())).into();
            fields[kind] = count.min(i32::MAX as usize).into();
        }
        (fields, state.spell(object))
    }
}
