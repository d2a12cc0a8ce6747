//! Keeps track of a variable or a part of one while the program runs, and in a replay of it.

use super::{Object, State};
use crate::bytecode::CELL;
use crate::machine::interpreter::Step;
use crate::machine::values::heap;
use crate::machine::values::snapshot::{MAX_SNAPSHOT_BYTES, Snapshot};

/// An object with the way to it.
#[derive(Clone)]
pub struct Path {
    pub object: Object,
    /// The depth of the call that has named it.
    depth: usize,
    /// The last pointer on the way.
    pointer: Option<i64>,
    /// The dynamic arrays since then, whose elements may move.
    arrays: Vec<Object>,
}

/// An object that can be found again at any step of the run at which it exists.
#[derive(Clone)]
pub struct Watched {
    object: Object,
    lifetime: Lifetime,
    /// The address of the object, or else of the first dynamic array on the way.
    start: usize,
    /// For each of those, the size of an element and where the next lies among the elements.
    offsets: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
enum Lifetime {
    Call {
        depth: usize,
        entered: Step,
    },
    /// As long as this pointer is valid.
    Target(i64),
}

impl Path {
    pub fn new(object: Object, depth: usize) -> Path {
        Path { object, depth, pointer: None, arrays: Vec::new() }
    }
}

impl Watched {
    /// The first step at which the object may exist, if that is known.
    pub fn first_step(&self) -> Option<Step> {
        if let Lifetime::Call { entered, .. } = self.lifetime { Some(entered + 1) } else { None }
    }
}

impl State<'_> {
    /// The path to a field, an element or the target of an object.
    pub fn extend(&self, path: &Path, part: Object) -> Path {
        let (model, whole) = (self.program.model, path.object);
        if model.is_pointer(whole.ty) {
            return Path { pointer: self.scalar(whole), ..Path::new(part, path.depth) };
        }
        let mut path = Path { object: part, ..path.clone() };
        path.arrays.extend(model.is_dynamic(whole.ty).then_some(whole));
        path
    }

    /// Nothing if the object is too large to compare at each statement, or has no fixed size.
    pub fn watch(&self, path: &Path) -> Option<Watched> {
        let (model, object) = (self.program.model, path.object);
        if model.is_conformant(object.ty) || model.stride(object.ty) > MAX_SNAPSHOT_BYTES {
            return None;
        }

        let start = path.arrays.first().unwrap_or(&object).address;
        let inner = path.arrays.iter().skip(1).chain([&object]);
        let offset = |(array, next): (&Object, &Object)| {
            let stride = model.stride(model.element(array.ty)?);
            Some((stride, next.address - self.values.slice_at(array.address).address))
        };
        let offsets = path.arrays.iter().zip(inner).map(offset).collect::<Option<_>>()?;

        // A `var` parameter keeps a part of the heap in existence for as long as its call lasts.
        let is_on_heap = start >= self.values.memory.limit;
        let holder = || (0..self.depth()).rfind(|&depth| self.frame(depth).address <= start);
        let depth = if is_on_heap { path.depth } else { holder()? };
        let lifetime = match path.pointer {
            Some(pointer @ 1..) => Lifetime::Target(pointer),
            _ => Lifetime::Call { depth, entered: self.observer().entered(depth) },
        };
        Some(Watched { object, lifetime, start, offsets })
    }

    /// The object, if it exists now. The snapshot also has all that the way to it depends on.
    pub fn look_at(&self, watched: &Watched) -> (Option<Object>, Snapshot) {
        let mut snapshot = Snapshot::default();
        let found = self.find(watched, &mut snapshot);
        if let Some(Object { address, ty, is_cell, .. }) = found {
            match is_cell {
                true => snapshot.value = self.values.note_bytes(address, CELL, &mut snapshot),
                false => self.values.note_value(address, ty, &mut snapshot),
            }
        }
        (found, snapshot)
    }

    fn find(&self, watched: &Watched, snapshot: &mut Snapshot) -> Option<Object> {
        let exists = match watched.lifetime {
            Lifetime::Call { depth, entered } => {
                depth < self.depth() && self.observer().entered(depth) == entered
            }
            Lifetime::Target(pointer) => {
                self.values.note_bytes(heap::header_of(pointer), heap::HEADER, snapshot);
                self.values.note_bytes(watched.start, CELL, snapshot);
                self.values.target(pointer).is_ok() && !self.values.is_free(pointer)
            }
        };

        let mut address = exists.then_some(watched.start)?;
        for &(stride, offset) in &watched.offsets {
            self.values.note_bytes(address, CELL, snapshot);
            self.values.note_length(address, snapshot);
            let slice = self.values.slice_at(address);
            address = (offset / stride.max(1) < slice.count)
                .then(|| slice.address.wrapping_add(offset))?;
        }
        Some(Object { address, ..watched.object })
    }
}
