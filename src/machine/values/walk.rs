//! Finds the parts of a variable that hold something of a kind, such as handles.

use super::variants;
use crate::machine::memory::Memory;
use crate::model::{Fields, Model, TypeFlags, TypeId, TypeKind};

/// Some variables of one type, side by side.
#[derive(Clone, Copy)]
pub struct Variables {
    pub address: usize,
    pub ty: TypeId,
    pub count: usize,
}

/// A walk does not recurse, and borrows nothing, so memory may change between its steps.
pub struct Walk {
    /// `None` asks for every part.
    sought: Option<TypeFlags>,
    pub pending: Vec<Variables>,
}

impl Walk {
    pub fn new(sought: Option<TypeFlags>) -> Walk {
        Walk { sought, pending: Vec::new() }
    }

    pub fn over(sought: TypeFlags, address: usize, ty: TypeId, count: usize) -> Walk {
        let mut walk = Walk::new(Some(sought));
        walk.add(address, ty, count);
        walk
    }

    pub fn add(&mut self, address: usize, ty: TypeId, count: usize) {
        self.pending.push(Variables { address, ty, count });
    }

    /// Adds some fields of the record at an address, and those of the active variants among them.
    pub fn add_fields(&mut self, model: &Model, memory: &Memory, record: usize, fields: &Fields) {
        for fields in variants::present(model, memory, record, fields) {
            model.fields_at(record, fields).for_each(|(address, ty)| self.add(address, ty, 1));
        }
    }

    /// The next part that is no array. A record comes before its fields, and only if selectors
    /// are sought.
    pub fn next(&mut self, model: &Model, memory: &Memory) -> Option<(usize, TypeId)> {
        loop {
            let Variables { address, ty, count } = self.pending.pop()?;
            let layout = model.layout(ty);
            if count == 0 || self.sought.is_some_and(|sought| !layout.flags.intersects(sought)) {
                continue;
            }
            if count > 1 {
                self.add(address + layout.size as usize, ty, count - 1);
            }
            match *model.type_kind(ty) {
                TypeKind::Array { element, .. } => {
                    self.add(address, element, (layout.size / model.layout(element).size) as usize);
                }
                TypeKind::Record(record) => {
                    self.add_fields(model, memory, address, &model.records[record].fields);
                    if self.sought.is_some_and(|sought| sought.intersects(TypeFlags::SELECTORS)) {
                        return Some((address, ty));
                    }
                }
                _ => return Some((address, ty)),
            }
        }
    }

    pub fn collect(mut self, model: &Model, memory: &Memory) -> Vec<(usize, TypeId)> {
        std::iter::from_fn(|| self.next(model, memory)).collect()
    }
}
