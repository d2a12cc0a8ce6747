//! A look at the machine at rest, in the user's terms: the calls in progress and their variables.

mod spelling;
mod watching;

use super::interpreter::{Interpreter, Observer};
use super::values::{Values, reals, variants};
use crate::bytecode::{
    Bytecode, CELL, Descriptor, Instruction, Keeping, NIL, SavedPlace, Site, SiteId, Slot,
};
use crate::model::typed::{Expr, ProjectionKind};
use crate::model::{
    Fields, Model, Routine, RoutineId, Scalar, SymbolId, SymbolKind, Type, TypeId, TypeKind, WithId,
};
use crate::source::{OutputDecoder, Sources};

pub use super::interpreter::Frame;
pub use super::values::snapshot::{MAX_SNAPSHOT_BYTES, Snapshot};
pub use watching::{Path, Watched};

/// The program to run, in its three forms.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub sources: &'a Sources,
    pub model: &'a Model,
    pub bytecode: &'a Bytecode,
}

pub struct State<'a> {
    pub program: Program<'a>,
    /// A longer string is cut, and other values are cut in proportion.
    pub(super) max_length: usize,
    pub(super) values: &'a Values<'a>,
    pub(super) vm: &'a Interpreter<'a>,
}

/// A variable or a part of one.
#[derive(Clone, Copy)]
pub struct Object {
    pub address: usize,
    pub ty: TypeId,
    /// For a conformant array, the frame that has its bounds.
    frame: usize,
    /// The object is a scalar that takes a whole cell, whatever its type.
    is_cell: bool,
}

/// What an object holds, one level deep.
pub enum Contents {
    Undefined,
    /// A number, character, enumeration, string or set in its own notation, or a file's state.
    Text(String),
    Nil,
    Dangling,
    Pointer(Object),
    /// The fields that exist now.
    Record(Vec<(SymbolId, Object)>),
    Array(Elements),
}

#[derive(Clone, Copy)]
pub struct Elements {
    pub index: TypeId,
    pub low: i64,
    pub count: usize,
    first: Object,
    stride: usize,
}

impl Elements {
    pub fn position_of(self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.low)?).ok().filter(|&position| position < self.count)
    }

    pub fn get(self, position: usize) -> Object {
        Object { address: self.first.address.wrapping_add(position * self.stride), ..self.first }
    }
}

/// How much of a string is shown on a line.
pub const MAX_STRING_LENGTH: usize = 60;

impl State<'_> {
    pub fn with_max_length(self, max_length: usize) -> Self {
        State { max_length, ..self }
    }

    pub fn has_started(&self) -> bool {
        self.vm.depth() > 0
    }

    /// The site of the instruction that is about to run, or that has failed.
    pub fn site(&self) -> Site {
        self.vm.site()
    }

    pub fn instruction(&self) -> Instruction {
        self.vm.linked.code[self.vm.position].instruction
    }

    /// The statement that observed code has stopped before.
    pub fn statement(&self) -> Option<SiteId> {
        if let Instruction::Observe(site) = self.instruction() { Some(site) } else { None }
    }

    /// The calls in progress, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        (0..self.depth()).rev().flat_map(|depth| self.vm.frames_at(depth))
    }

    /// How many calls have frames of their own, the main program counted.
    pub fn depth(&self) -> usize {
        self.vm.depth()
    }

    /// The call with a frame of its own at a depth. The main program is at 0.
    pub fn frame(&self, depth: usize) -> Frame {
        self.vm.activation(depth)
    }

    /// The address of the frame that the display shows at a level.
    pub fn display(&self, level: u16) -> usize {
        self.vm.display(level)
    }

    /// The frames that the activation at a depth can see, by their levels. Its own is the last.
    pub fn frames_around(&self, depth: usize) -> Vec<Frame> {
        let (own, display) = (self.frame(depth), self.vm.display_at(depth));
        let mut around: Vec<RoutineId> = self.program.model.routine_chain(own.routine).collect();
        around.reverse();
        let frame = |(routine, frame)| Frame { routine, address: self.vm.address(frame), ..own };
        around.into_iter().zip(display).map(frame).collect()
    }

    pub fn observer(&self) -> &Observer {
        &self.vm.observer
    }

    /// How many bytes the program has written to `output`.
    pub fn output_length(&self) -> usize {
        self.vm.runtime.files.output_length()
    }

    /// How many bytes of `input` it has read.
    pub fn input_length(&self) -> usize {
        self.vm.runtime.files.input_length()
    }

    /// A routine's parameters with their bounds, then its variables.
    pub fn variables_of(&self, routine: RoutineId) -> Vec<SymbolId> {
        let model = self.program.model;
        let Routine { signature, locals, .. } = &model.routines[routine];
        let mut variables = Vec::new();
        for group in &signature.groups {
            variables.extend(
                group.iter().filter(|&&p| matches!(model.symbols[p].kind, SymbolKind::Variable(_))),
            );
            let mut ty = model.symbols[group[0]].ty;
            while let TypeKind::Conformant { low, high, element, is_open: false, .. } =
                *model.type_kind(ty)
            {
                variables.extend([low, high]);
                ty = element;
            }
        }
        variables.extend(locals.iter().filter(|&&local| model.symbols[local].span.is_some()));
        variables
    }

    /// What a variable of a frame stands for. For a `var` parameter, that is its argument.
    pub fn variable(&self, frame: Frame, variable: SymbolId) -> Object {
        let model = self.program.model;
        let (home, ty) = (self.program.bytecode.homes[variable], model.symbols[variable].ty);
        let memory = &self.values.memory;
        let address = match (home.keeping, home.address_in(frame.address)) {
            (Keeping::Reference, cell) => memory.word(cell) as usize % memory.size(),
            (_, address) => address,
        };
        Object { address, ty, frame: frame.address, is_cell: home.keeping == Keeping::Cell }
    }

    /// The record that a `with` has opened, given the frames by their levels.
    pub fn opened_record(&self, with: WithId, around: &[Frame]) -> Option<Object> {
        let cell = |slot: Slot| {
            Some(around.get(usize::from(slot.level))?.address + slot.offset as usize * CELL)
        };
        let address = match *self.program.bytecode.withs.get(&with)? {
            SavedPlace::Fixed(slot, bytes) => cell(slot)? + bytes as usize,
            SavedPlace::Kept(slot) => {
                self.values.memory.word(cell(slot)?) as usize % self.values.memory.size()
            }
        };
        Some(Object { address, ty: self.program.model.withs[with], frame: 0, is_cell: false })
    }

    /// The bits of an ordinal or a pointer that has a value.
    pub fn scalar(&self, Object { address, ty, is_cell, .. }: Object) -> Option<i64> {
        let scalar = if is_cell { Scalar::Word } else { self.program.model.scalar(ty) };
        self.values.memory.defined(scalar, address)
    }

    /// The part that a projection leads to, with what stands for that after a name, such as `[3]`.
    /// `index` works out an index.
    pub fn part(
        &self,
        whole: Object,
        projection: &ProjectionKind,
        index: impl FnOnce(&Expr) -> Option<i64>,
    ) -> Option<(String, Object)> {
        let model = self.program.model;
        match (projection, self.contents(whole)) {
            (ProjectionKind::Deref, Contents::Pointer(target)) => Some(("^".to_owned(), target)),
            (&ProjectionKind::Field(field), Contents::Record(fields)) => {
                let &(_, part) = fields.iter().find(|&&(other, _)| other == field)?;
                Some((format!(".{}", model.spelling(field)), part))
            }
            (ProjectionKind::Index(expression), Contents::Array(elements)) => {
                let index = index(expression)?;
                let part = elements.get(elements.position_of(index)?);
                Some((format!("[{}]", model.describe_ordinal(elements.index, index)), part))
            }
            _ => None,
        }
    }

    pub fn contents(&self, object: Object) -> Contents {
        let (model, memory) = (self.program.model, &self.values.memory);
        let Object { address, ty, frame, is_cell } = object;
        let scalar = match model.type_kind(ty) {
            _ if is_cell => Scalar::Word,
            TypeKind::Set { .. } => Scalar::U32,
            TypeKind::ShortString(_) => Scalar::U8,
            _ => model.scalar(ty),
        };

        match (model.type_kind(ty), memory.defined(scalar, address)) {
            (&TypeKind::Array { index, element, .. }, _) => {
                let (first, stride) = (Object { ty: element, ..object }, model.stride(element));
                let count = model.stride(ty) / stride;
                let elements = Elements { index, low: model.bounds(index).0, count, first, stride };
                self.string(object).unwrap_or(Contents::Array(elements))
            }
            (&TypeKind::Conformant { index, element, low, .. }, _) => {
                let bounds = self.program.bytecode.homes[low].address_in(frame);
                let descriptor @ Descriptor { low, stride, .. } = memory.descriptor(bounds);
                let first = Object { ty: element, ..object };
                let (count, stride) = (descriptor.count(), stride as usize);
                Contents::Array(Elements { index, low, count, first, stride })
            }
            (&TypeKind::Record(record), _) => {
                Contents::Record(self.fields(object, &model.records[record].fields))
            }
            (TypeKind::File { .. }, number) => {
                Contents::Text(self.vm.runtime.files.describe(number.unwrap_or(-1)).to_owned())
            }
            (TypeKind::Untyped, _) => Contents::Text("untyped".to_owned()),
            (_, None) => Contents::Undefined,
            (TypeKind::String | TypeKind::ShortString(_), _) => {
                Contents::Text(self.text(address, ty))
            }
            (&TypeKind::Dynamic(element), _) => {
                let (slice, stride) = (self.values.slice_at(address), model.stride(element));
                let first = Object { address: slice.address, ty: element, ..object };
                let (index, count) = (TypeId::INT64, slice.count);
                Contents::Array(Elements { index, low: 0, count, first, stride })
            }
            (TypeKind::Routine(_), Some(NIL)) => Contents::Nil,
            (TypeKind::Routine(_), Some(number)) => {
                Contents::Text(match model.routines.ids().nth(number as usize) {
                    Some(routine) => format!("@{}", model.routine_name(routine)),
                    None => "?".to_owned(),
                })
            }
            (TypeKind::Pointer(_) | TypeKind::Nil, Some(NIL)) => Contents::Nil,
            (&TypeKind::Pointer(ty), Some(pointer)) => {
                self.values.target(pointer).ok().map_or(Contents::Dangling, |address| {
                    Contents::Pointer(Object { address, ty, frame, is_cell: false })
                })
            }
            (&TypeKind::Set { base: Some(base), .. }, _) => Contents::Text(self.set(address, base)),
            (TypeKind::Real, _) if ty == TypeId::EXTENDED => Contents::Text(format!(
                "{:?}",
                reals::load(model, memory, address, ty).unwrap_or_default()
            )),
            (TypeKind::Real, Some(bits)) if ty == TypeId::SINGLE => {
                Contents::Text(format!("{:?}", f64::from_bits(bits as u64) as f32))
            }
            (TypeKind::Real, Some(bits)) => {
                Contents::Text(format!("{:?}", f64::from_bits(bits as u64)))
            }
            (_, Some(value)) => Contents::Text(model.describe_ordinal(ty, value)),
        }
    }

    /// The letters of a short text, each with the index of its first byte.
    pub fn letters(&self, Object { address, ty, .. }: Object) -> Option<Vec<(usize, char)>> {
        let (model, values) = (self.program.model, self.values);
        let bytes = match model.string_length(ty) {
            Some(length) => values.memory.characters(address, length as usize, 0),
            None if model.is_string(ty) => {
                values.text_at(address, ty).and_then(|text| values.text(text))
            }
            None => return None,
        };
        let bytes = bytes.ok().filter(|bytes| (1..=MAX_STRING_LENGTH).contains(&bytes.len()))?;
        let letters = OutputDecoder::new(model.code_page).letters(bytes, true).into_iter();
        let mut next = 1;
        Some(
            letters
                .map(|(letter, length)| {
                    next += length;
                    (next - length, letter)
                })
                .collect(),
        )
    }

    /// Whether no part of an object has a value. A very large one is not searched.
    pub fn is_undefined(&self, object: Object) -> bool {
        const MAX_BYTES: u64 = 1 << 19;
        let model = self.program.model;
        let Type { layout, is_empty, .. } = model.types[object.ty];
        !(model.has_file(object.ty)
            || is_empty
            || object.ty == TypeId::UNTYPED
            || model.is_conformant(object.ty)
            || layout.size > MAX_BYTES)
            && self.values.memory.is_undefined(
                object.address,
                if object.is_cell { CELL } else { layout.size as usize },
            )
    }

    fn fields(&self, record: Object, outermost: &Fields) -> Vec<(SymbolId, Object)> {
        let model = self.program.model;
        let levels = variants::present(model, &self.values.memory, record.address, outermost);
        let fields = levels.flat_map(|fields| model.own_fields(fields));
        let object = |field| Object {
            address: record.address + model.field(field).position.memory as usize,
            ty: model.symbols[field].ty,
            ..record
        };
        fields.map(|field| (field, object(field))).collect()
    }
}
