//! What one step shows, as small numbered parts, so that the next step stores only those that differ.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use crate::machine::inspect::{Contents, Object, State};
use crate::model::{Role, RoutineId, TypeId};

/// Of deeper recursion, the main program and the innermost calls are shown.
const MOST_FRAMES: usize = 24;
const MOST_HEAP_VARIABLES: usize = 120;
const MOST_ELEMENTS: usize = 100;
const MOST_PARTS: usize = 2500;
const DEEPEST_PART: usize = 12;

/// What a part shows. The same thing keeps its number from step to step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Root,
    Frame(usize, RoutineId),
    Object(usize, TypeId),
    /// A `var` parameter, by its frame and its position there.
    Reference(usize, usize),
}

#[derive(PartialEq)]
pub enum Part {
    /// The frames, how many more are left out, the display's frames, and the heap.
    Root {
        frames: Vec<usize>,
        folded: usize,
        display: Vec<Option<usize>>,
        heap: Vec<usize>,
    },
    Frame {
        name: String,
        level: u16,
        variables: Vec<(String, usize)>,
    },
    Text(String),
    /// A word such as `nil`, which is not a value of the user's.
    Word(&'static str),
    Pointer(usize),
    /// A `var` parameter. Its argument is shown in place if it is not shown elsewhere.
    Reference(usize),
    Record(Vec<(String, usize)>),
    /// The elements with their indices, and how many more there are.
    Array(Vec<(String, usize)>, usize),
}

impl Part {
    pub fn json(&self) -> Json {
        match self {
            Part::Root { frames, folded, display, heap } => {
                json!({ "frames": frames, "folded": folded, "display": display, "heap": heap })
            }
            Part::Frame { name, level, variables } => {
                json!({ "name": name, "level": level, "fields": variables })
            }
            Part::Text(text) => json!({ "text": text }),
            Part::Word(word) => json!({ "word": word }),
            Part::Pointer(target) => json!({ "pointer": target }),
            Part::Reference(target) => json!({ "reference": target }),
            Part::Record(fields) => json!({ "fields": fields }),
            Part::Array(elements, more) => json!({ "elements": elements, "more": more }),
        }
    }
}

pub struct Picture<'a> {
    state: &'a State<'a>,
    numbers: &'a mut FxHashMap<Key, usize>,
    parts: FxHashMap<usize, Part>,
    /// Heap variables that a pointer in the picture leads to.
    reached: VecDeque<Object>,
}

impl Picture<'_> {
    pub fn take(state: &State, numbers: &mut FxHashMap<Key, usize>) -> FxHashMap<usize, Part> {
        let mut picture =
            Picture { state, numbers, parts: FxHashMap::default(), reached: VecDeque::new() };
        let root = picture.number(Key::Root);
        let folded = state.depth().saturating_sub(MOST_FRAMES);
        let depths: Vec<usize> = [0].into_iter().chain(folded + 1..state.depth()).collect();
        let mut arguments = Vec::new();
        let frames: Vec<usize> =
            depths.iter().map(|&depth| picture.frame(depth, &mut arguments)).collect();
        let heap = picture.heap();
        arguments.into_iter().for_each(|argument| _ = picture.object(argument, 0));

        let level = state.program.model.routines[state.frame(state.depth() - 1).routine].level;
        let shown_at = |level| {
            depths
                .iter()
                .rposition(|&depth| state.frame(depth).address == state.display(level))
                .map(|at| frames[at])
        };
        let display = (0..=level).map(shown_at).collect();
        picture.parts.insert(root, Part::Root { frames, folded, display, heap });
        picture.parts
    }

    fn number(&mut self, key: Key) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(key).or_insert(next)
    }

    fn number_of(&mut self, object: Object) -> usize {
        self.number(Key::Object(object.address, object.ty))
    }

    fn frame(&mut self, depth: usize, arguments: &mut Vec<Object>) -> usize {
        let (state, model) = (self.state, self.state.program.model);
        let frame = state.frame(depth);
        let routine = &model.routines[frame.routine];
        let all = state.variables_of(frame.routine).into_iter().chain(routine.result).enumerate();
        let variables = all.take(MOST_ELEMENTS).map(|(position, variable)| {
            let object = state.variable(frame, variable);
            let number = match model.variable(variable).role {
                Role::VarParameter => {
                    let (number, target) =
                        (self.number(Key::Reference(depth, position)), self.number_of(object));
                    self.parts.insert(number, Part::Reference(target));
                    arguments.push(object);
                    number
                }
                _ => self.object(object, 0),
            };
            (
                if routine.result == Some(variable) {
                    "(result)"
                } else {
                    model.spelling(variable)
                }
                .to_owned(),
                number,
            )
        });
        let part = Part::Frame {
            variables: variables.collect(),
            name: model.routine_name(frame.routine).to_owned(),
            level: routine.level,
        };
        let number = self.number(Key::Frame(depth, frame.routine));
        self.parts.insert(number, part);
        number
    }

    /// The heap variables that can be reached, nearest first.
    fn heap(&mut self) -> Vec<usize> {
        let mut heap = Vec::new();
        while let Some(variable) =
            self.reached.pop_front().filter(|_| heap.len() < MOST_HEAP_VARIABLES)
        {
            let number = self.number_of(variable);
            if !self.parts.contains_key(&number) {
                heap.push(self.object(variable, 0));
            }
        }
        heap
    }

    fn object(&mut self, object: Object, depth: usize) -> usize {
        let (model, number) = (self.state.program.model, self.number_of(object));
        if self.parts.contains_key(&number) {
            return number;
        }
        let has_room = self.parts.len() < MOST_PARTS && depth < DEEPEST_PART;
        let part = match self.state.contents(object) {
            Contents::Undefined => Part::Word("?"),
            Contents::Nil => Part::Word("nil"),
            Contents::Dangling => Part::Word("dangling"),
            Contents::Text(text) => Part::Text(text),
            Contents::Pointer(target) => {
                self.reached.push_back(target);
                Part::Pointer(self.number_of(target))
            }
            Contents::Record(_) | Contents::Array(_) if !has_room => Part::Word("..."),
            Contents::Record(fields) => Part::Record(
                fields
                    .into_iter()
                    .map(|(field, inner)| {
                        (model.spelling(field).to_owned(), self.object(inner, depth + 1))
                    })
                    .collect(),
            ),
            Contents::Array(elements) => {
                let shown =
                    elements.count.min(if depth == 0 { MOST_ELEMENTS } else { MOST_ELEMENTS / 4 });
                let index = |position: usize| {
                    model.describe_ordinal(elements.index, elements.low + position as i64)
                };
                Part::Array(
                    (0..shown)
                        .map(|at| (index(at), self.object(elements.get(at), depth + 1)))
                        .collect(),
                    elements.count - shown,
                )
            }
        };
        self.parts.insert(number, part);
        number
    }
}
