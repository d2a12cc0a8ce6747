//! Gives the fields of a record their positions, as Free Pascal does.

use super::{
    Fields, Layout, Model, PartId, PartLayout, Position, RecordId, SELECTOR, SymbolId, SymbolKind,
    TypeFlags,
};

impl Model {
    /// `limit` is the greatest alignment of a field, if the record is packed at all.
    pub(super) fn lay_out_record(&mut self, record: RecordId, limit: Option<u64>) -> Layout {
        let fields = std::mem::take(&mut self.records[record].fields);
        let mut placer = Placer { model: self, limit, parts: Vec::new(), outer_alignment: 1 };
        let padding = placer.alignment(&fields);
        let (end, flags) = placer.place(&fields, Position::default());

        let (Placer { parts, outer_alignment, .. }, mut end) = (placer, end.aligned(padding));
        for part in parts {
            self.parts[part].layout.selector = end.memory;
            end.memory = end.memory.saturating_add(SELECTOR.size() as u64);
        }
        self.records[record].fields = fields;

        let align = if self.has_old_layout { padding } else { outer_alignment };
        let size = end.aligned(padding).memory.max(1);
        let flags = if size == end.image { flags } else { flags | TypeFlags::UNLIKE_IMAGE };
        Layout { size, image_size: end.image, align, flags }
    }
}

struct Placer<'a> {
    model: &'a mut Model,
    limit: Option<u64>,
    parts: Vec<PartId>,
    /// What the record wants as a field of another: the most that one of its own gets to keep.
    outer_alignment: u64,
}

impl Placer<'_> {
    fn layout(&self, field: SymbolId) -> Layout {
        let layout = self.own_layout(field);
        Layout { align: layout.align.min(self.limit.unwrap_or(u64::MAX)), ..layout }
    }

    fn own_layout(&self, field: SymbolId) -> Layout {
        self.model.layout(self.model.symbols[field].ty)
    }

    fn alignment(&self, fields: &Fields) -> u64 {
        let own = self.model.own_fields(fields).map(|field| self.layout(field).align);
        own.chain(fields.part.map(|part| self.variant_alignment(part))).max().unwrap_or(1)
    }

    fn variant_alignment(&self, part: PartId) -> u64 {
        let variants = self.model.parts[part].variants.iter();
        variants.map(|variant| self.alignment(variant)).max().unwrap_or(1)
    }

    /// Gives where the fields end, and what they hold.
    fn place(&mut self, fields: &Fields, mut next: Position) -> (Position, TypeFlags) {
        let mut flags = TypeFlags::NONE;
        for symbol in self.model.own_fields(fields).collect::<Vec<_>>() {
            let layout = self.layout(symbol);
            next = next.aligned(layout.align);
            let kept = 1 << (next.image | self.own_layout(symbol).align).trailing_zeros();
            self.outer_alignment = self.outer_alignment.max(kept);
            if let SymbolKind::Field(field) = &mut self.model.symbols[symbol].kind {
                field.position = next;
            }
            next.memory = next.memory.saturating_add(layout.size);
            next.image = next.image.saturating_add(layout.image_size);
            flags = flags | layout.flags;
        }
        let Some(part) = fields.part else { return (next, flags) };
        let end = self.place_variants(part, next);
        (end, flags | self.model.parts[part].layout.flags | TypeFlags::SELECTORS)
    }

    fn place_variants(&mut self, part: PartId, after: Position) -> Position {
        self.parts.push(part);
        let align = self.variant_alignment(part);
        let start = after.aligned(self.limit.unwrap_or(align));
        let (mut end, mut flags) = (start, TypeFlags::NONE);
        let variants = std::mem::take(&mut self.model.parts[part].variants);
        for variant in &variants {
            let (Position { memory, image }, held) = self.place(variant, start);
            end = Position { memory: end.memory.max(memory), image: end.image.max(image) };
            flags = flags | held;
        }
        let (part, end) = (&mut self.model.parts[part], end.aligned(align));
        part.variants = variants;
        part.layout = PartLayout {
            selector: 0,
            shared: start.memory..end.memory,
            image: start.image..end.image,
            flags,
        };
        end
    }
}
