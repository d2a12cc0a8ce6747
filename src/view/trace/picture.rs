//! What one step shows, as small numbered parts, so that the next step stores only those that differ.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::part::Part;
use crate::machine::inspect::{Contents, Elements, Object, State};
use crate::model::{Model, Role, RoutineId, TypeId, TypeKind};

/// Of deeper recursion, the main program and the innermost calls are shown.
const MAX_FRAMES: usize = 24;
const MAX_HEAP_VARIABLES: usize = 120;
const MAX_ELEMENTS: usize = 100;
/// Runs are sought only among this many elements.
const MAX_SEARCHED_ELEMENTS: usize = 1000;
/// Up to this many rows and columns, nothing in a grid is folded.
const MAX_WHOLE_GRID: (usize, usize) = (12, 32);
/// The shortest runs that are folded, of no value and of one value.
const SHORTEST_RUNS: (usize, usize) = (4, 24);
const MAX_PARTS: usize = 2500;
const DEEPEST_PART: usize = 12;

/// What a part shows. The same thing keeps its number from step to step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Root,
    Frame(usize, RoutineId),
    Object(usize, TypeId),
    /// Folded elements, by the first of them.
    Run(usize, TypeId),
    /// A `var` parameter, by its frame and its position there.
    Reference(usize, usize),
}

/// Where an object stands in its variable.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    /// The object is an element of an array, so if it is an array itself, it is a row of a grid.
    is_row: bool,
}

pub struct Picture<'a> {
    state: &'a State<'a>,
    numbers: &'a mut FxHashMap<Key, usize>,
    parts: FxHashMap<usize, Part>,
    /// The pointers in the picture whose targets have not been looked for yet.
    pointers: VecDeque<(usize, Object)>,
    /// The innermost part at each address, for a pointer whose type is not that of its target.
    at_address: FxHashMap<usize, usize>,
    /// The first array that has the elements at each address. Those that share them point to it.
    blocks: FxHashMap<usize, usize>,
    /// The addresses of folded elements.
    folded: Vec<RangeInclusive<usize>>,
    /// The fields and elements of other parts.
    members: FxHashSet<usize>,
}

impl Picture<'_> {
    pub fn take(state: &State, numbers: &mut FxHashMap<Key, usize>) -> FxHashMap<usize, Part> {
        let mut picture = Picture {
            state,
            numbers,
            parts: FxHashMap::default(),
            pointers: VecDeque::new(),
            at_address: FxHashMap::default(),
            blocks: FxHashMap::default(),
            folded: Vec::new(),
            members: FxHashSet::default(),
        };
        let root = picture.number(Key::Root);
        let folded = state.depth().saturating_sub(MAX_FRAMES);
        let depths: Vec<usize> = [0].into_iter().chain(folded + 1..state.depth()).collect();
        let mut arguments = Vec::new();
        let frames: Vec<usize> =
            depths.iter().map(|&depth| picture.frame(depth, &mut arguments)).collect();
        let heap = picture.heap();
        arguments.into_iter().for_each(|argument| _ = picture.object(argument, Nesting::default()));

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
        let variables = all.take(MAX_ELEMENTS).map(|(position, variable)| {
            let object = state.variable(frame, variable);
            let number = match model.variable(variable).role {
                Role::VarParameter => {
                    let (number, target) =
                        (self.number(Key::Reference(depth, position)), self.number_of(object));
                    self.parts.insert(number, Part::Reference(target));
                    arguments.push(object);
                    number
                }
                _ => self.object(object, Nesting::default()),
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
        };
        let number = self.number(Key::Frame(depth, frame.routine));
        self.parts.insert(number, part);
        number
    }

    /// Follows the pointers, and gives the heap variables that they reach, nearest first.
    fn heap(&mut self) -> Vec<usize> {
        let newest_frame = self.state.frame(self.state.depth() - 1).address;
        let mut heap = Vec::new();
        while let Some((pointer, target)) = self.pointers.pop_front() {
            let mut number = self.number_of(target);
            let is_folded = target.address < newest_frame
                || self.folded.iter().any(|run| run.contains(&target.address));
            match self.at_address.get(&target.address) {
                _ if self.parts.contains_key(&number) => {}
                Some(&shown) => number = shown,
                None if is_folded || heap.len() == MAX_HEAP_VARIABLES => {}
                None => heap.push(self.object(target, Nesting::default())),
            }
            self.parts.insert(pointer, Part::Pointer(number));
        }
        // A pointer made by `@` may lead to a part of a variable that was reached later.
        heap.retain(|number| !self.members.contains(number));
        heap
    }

    fn object(&mut self, object: Object, nesting: Nesting) -> usize {
        let (model, number) = (self.state.program.model, self.number_of(object));
        self.members.extend((nesting.depth > 0).then_some(number));
        if self.parts.contains_key(&number) {
            return number;
        }

        let has_room = self.parts.len() < MAX_PARTS && nesting.depth < DEEPEST_PART;
        let part = match self.state.contents(object) {
            Contents::Undefined => Part::Word("?"),
            Contents::Nil => Part::Word("nil"),
            Contents::Dangling => Part::Word("dangling"),
            Contents::Text(text) => match self.state.letters(object) {
                Some(letters) if nesting.depth == 0 => Part::Letters(text, letters),
                _ => Part::Text(text),
            },
            Contents::Pointer(target) => {
                self.pointers.push_back((number, target));
                Part::Pointer(self.number_of(target))
            }
            Contents::Record(_) | Contents::Array(_) if !has_room => Part::Word("..."),
            Contents::Record(fields) => {
                let (mut named, mut links) = (Vec::new(), Vec::new());
                for (field, inner) in fields {
                    let name = model.spelling(field).to_owned();
                    links.extend(can_point_to(inner.ty, object.ty, model).then(|| name.clone()));
                    named.push((
                        name,
                        self.object(inner, Nesting { depth: nesting.depth + 1, is_row: false }),
                    ));
                }
                Part::Record(named, links)
            }
            Contents::Array(elements) if model.is_dynamic(object.ty) && elements.count > 0 => {
                match *self.blocks.entry(elements.get(0).address).or_insert(number) {
                    first if first == number => self.array(elements, nesting),
                    first => Part::Pointer(first),
                }
            }
            Contents::Array(elements) => self.array(elements, nesting),
        };

        self.at_address.entry(object.address).or_insert(number);
        self.parts.insert(number, part);
        number
    }

    fn array(&mut self, elements: Elements, Nesting { depth, is_row }: Nesting) -> Part {
        let model = self.state.program.model;
        let index = |at: usize| model.describe_ordinal(elements.index, elements.low + at as i64);
        let has_rows = elements.count > 0
            && matches!(self.state.contents(elements.get(0)), Contents::Array(_));
        let is_whole = has_rows && elements.count <= MAX_WHOLE_GRID.0
            || is_row && elements.count <= MAX_WHOLE_GRID.1;
        let most = if depth == 0 { MAX_ELEMENTS } else { MAX_WHOLE_GRID.1 };

        let (mut shown, mut at) = (Vec::new(), 0);
        while at < elements.count.min(MAX_SEARCHED_ELEMENTS) && shown.len() < most {
            let first = elements.get(at);
            if !is_whole && let Some((length, each)) = self.run(elements, at) {
                let number = self.number(Key::Run(first.address, first.ty));
                self.parts.insert(number, Part::Run(each));
                shown.push((format!("{}..{}", index(at), index(at + length - 1)), number));
                self.folded.push(first.address..=elements.get(at + length - 1).address);
                at += length;
            } else {
                shown.push((
                    index(at),
                    self.object(first, Nesting { depth: depth + 1, is_row: true }),
                ));
                at += 1;
            }
        }
        Part::Array(shown, elements.count - at)
    }

    /// The length of a run that is worth folding, and what each of its elements holds.
    fn run(&self, elements: Elements, start: usize) -> Option<(usize, String)> {
        let rest = (start..elements.count.min(MAX_SEARCHED_ELEMENTS)).map(|at| elements.get(at));
        let poison = rest.clone().take_while(|&element| self.state.is_undefined(element)).count();
        if poison >= SHORTEST_RUNS.0 {
            return Some((poison, "?".to_owned()));
        }
        let mut texts = rest.map_while(|element| match self.state.contents(element) {
            Contents::Text(text) => Some(text),
            Contents::Nil => Some("nil".to_owned()),
            _ => None,
        });
        let each = texts.next()?;
        let length = 1 + texts.take_while(|text| *text == each).count();
        (length >= SHORTEST_RUNS.1).then_some((length, each))
    }
}

/// Whether a type is a pointer to a record, or an array of those.
fn can_point_to(ty: TypeId, record: TypeId, model: &Model) -> bool {
    match *model.type_kind(ty) {
        TypeKind::Pointer(target) => target == record,
        TypeKind::Array { element, .. } => can_point_to(element, record, model),
        _ => false,
    }
}
