//! Types, values and symbols in the user's own words.

use super::{Model, Record, Role, Signature, SymbolId, SymbolKind, TypeId, TypeKind, Value};

/// A string or character as a Pascal literal.
pub fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// A description leaves out the types that are nested deeper, and the names of a longer list.
const MAX_DEPTH: u8 = 4;
const MAX_NAMES: usize = 5;

impl Model {
    /// A type by its name, or as it would be written if it has none.
    pub fn describe(&self, ty: TypeId) -> String {
        self.describe_within(ty, MAX_DEPTH)
    }

    /// The name of a type with what it stands for: `digit (0..9)`.
    pub fn describe_fully(&self, ty: TypeId) -> String {
        match (self.types[ty].name, self.types[ty].span) {
            (Some(name), Some(_)) => format!("{} ({})", self.spelling(name), self.spell_out(ty)),
            _ => self.describe(ty),
        }
    }

    /// A type as it would be written, even if it has a name.
    pub fn spell_out(&self, ty: TypeId) -> String {
        self.spell_out_within(ty, MAX_DEPTH)
    }

    fn describe_within(&self, ty: TypeId, depth: u8) -> String {
        match self.types[ty].name {
            Some(name) => self.spelling(name).to_owned(),
            None if depth == 0 => "...".to_owned(),
            None => self.spell_out_within(ty, depth),
        }
    }

    fn spell_out_within(&self, ty: TypeId, depth: u8) -> String {
        let inner = |ty| self.describe_within(ty, depth - 1);
        let prefix = |packed: bool| if packed { "packed " } else { "" };
        let some_of = |symbols: &[SymbolId]| {
            let names: Vec<&str> =
                symbols.iter().take(MAX_NAMES).map(|&s| self.spelling(s)).collect();
            names.join(", ") + if symbols.len() > MAX_NAMES { ", ..." } else { "" }
        };

        match *self.type_kind(ty) {
            TypeKind::Error => "...".to_owned(),
            TypeKind::Integer => "integer".to_owned(),
            TypeKind::Real => "real".to_owned(),
            TypeKind::Char => "char".to_owned(),
            TypeKind::Nil => "nil".to_owned(),
            TypeKind::Enumeration(ref constants) => format!("({})", some_of(constants)),
            TypeKind::Subrange { low, high, .. } => self.describe_range(ty, low, high),
            TypeKind::Array { packed, index, element } => {
                format!("{}array [{}] of {}", prefix(packed), inner(index), inner(element))
            }
            TypeKind::Dynamic(element) | TypeKind::Conformant { element, is_open: true, .. } => {
                format!("array of {}", inner(element))
            }
            TypeKind::ShortString(capacity) => format!("string[{capacity}]"),
            TypeKind::String => "string".to_owned(),
            TypeKind::Untyped => "untyped".to_owned(),
            TypeKind::Routine(ref signature) => {
                format!("{} {}", signature.noun(), self.describe_signature(signature))
            }
            TypeKind::File { .. } if ty == TypeId::UNTYPED_FILE => "file".to_owned(),
            TypeKind::Conformant { packed, element, low, high, .. } => {
                let (low, high) = (self.spelling(low), self.spelling(high));
                format!("{}array [{low}..{high}] of {}", prefix(packed), inner(element))
            }
            TypeKind::Record(record) => {
                let Record { packed, fields, .. } = &self.records[record];
                let more = if fields.part.is_some() { " ..." } else { "" };
                format!("{}record {}{more} end", prefix(*packed), some_of(&fields.fixed))
            }
            TypeKind::Set { base: None, .. } => "empty set".to_owned(),
            TypeKind::Set { packed, base: Some(base) } => {
                format!("{}set of {}", prefix(packed == Some(true)), inner(base))
            }
            TypeKind::File { packed, component } => {
                format!("{}file of {}", prefix(packed), inner(component))
            }
            TypeKind::Pointer(target) => format!("^{}", inner(target)),
        }
    }

    pub fn describe_range(&self, ty: TypeId, low: i64, high: i64) -> String {
        format!("{}..{}", self.describe_ordinal(ty, low), self.describe_ordinal(ty, high))
    }

    /// An ordinal value in the notation of its type.
    pub fn describe_ordinal(&self, ty: TypeId, value: i64) -> String {
        match self.type_kind(self.host(ty)) {
            TypeKind::Char => match u8::try_from(value) {
                Ok(byte @ b' '..=b'~') => quote(&char::from(byte).to_string()),
                Ok(byte @ 0x80..) if self.code_page.has_one_byte_letters() => {
                    quote(&self.code_page.decode(&[byte]))
                }
                _ => format!("chr({value})"),
            },
            _ if let Some(constant) = self.enumerated(ty, value) => {
                self.spelling(constant).to_owned()
            }
            _ if ty == TypeId::QWORD => (value as u64).to_string(),
            _ => value.to_string(),
        }
    }

    pub fn describe_value(&self, ty: TypeId, value: &Value) -> String {
        match value {
            Value::Ordinal(value) => self.describe_ordinal(ty, *value),
            Value::Real(value) if ty == TypeId::EXTENDED => format!("{value:?}"),
            Value::Real(value) => format!("{:?}", value.to_f64()),
            Value::Text(text) => quote(&self.code_page.decode(text)),
            Value::Nil => "nil".to_owned(),
            Value::Set(runs) => {
                let base = self.set_base(ty).unwrap_or(TypeId::INTEGER);
                let runs = runs.iter().map(|&(low, high)| match low == high {
                    true => self.describe_ordinal(base, low),
                    false => self.describe_range(base, low, high),
                });
                format!("[{}]", runs.collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// What there is to say of a symbol's type: a routine's heading, or a constant's value too.
    pub fn describe_symbol(&self, id: SymbolId) -> String {
        let symbol = &self.symbols[id];
        match (&symbol.kind, self.signature(id)) {
            (_, Some(signature)) => self.describe_signature(signature),
            (SymbolKind::Constant(value), _) => {
                format!("{} = {}", self.describe(symbol.ty), self.describe_value(symbol.ty, value))
            }
            (SymbolKind::Type, _) if self.types[symbol.ty].name == Some(id) => {
                self.spell_out(symbol.ty)
            }
            (SymbolKind::Type | SymbolKind::Variable(_) | SymbolKind::Field(_), _) => {
                self.describe(symbol.ty)
            }
            (SymbolKind::Builtin(routine), _) => routine.description().signatures[0].to_owned(),
            _ => String::new(),
        }
    }

    fn describe_signature(&self, signature: &Signature) -> String {
        let groups = signature.groups.iter().map(|group| {
            let names: Vec<&str> =
                group.iter().map(|&parameter| self.spelling(parameter)).collect();
            let mode = match self.noun(group[0]) {
                noun @ ("var parameter" | "out parameter" | "const parameter") => {
                    noun.trim_end_matches("parameter")
                }
                _ => "",
            };
            format!("{}: {mode}{}", names.join(", "), self.describe_symbol(group[0]))
        });
        let parameters = format!("({})", groups.collect::<Vec<_>>().join("; "));
        signature
            .result
            .map_or(parameters.clone(), |result| format!("{parameters}: {}", self.describe(result)))
    }

    /// What kind of thing a symbol is: `variable`, `procedure` and so on.
    pub fn noun(&self, symbol: SymbolId) -> &'static str {
        match &self.symbols[symbol].kind {
            SymbolKind::Constant(_) => "constant",
            SymbolKind::Type => "type",
            SymbolKind::Variable(variable) => match variable.role {
                Role::Local if variable.is_constant => "table",
                Role::Local => "variable",
                _ if variable.is_constant => "const parameter",
                _ if variable.is_out => "out parameter",
                Role::ValueParameter => "value parameter",
                Role::VarParameter => "var parameter",
                Role::Bound => "bound",
                Role::Result => "result",
            },
            SymbolKind::Field(_) => "field",
            SymbolKind::Routine(routine) => self.routines[*routine].signature.noun(),
            SymbolKind::Formal { signature, .. } => signature.noun(),
            SymbolKind::Builtin(routine) if routine.is_function() => "predeclared function",
            SymbolKind::Builtin(_) => "predeclared procedure",
            SymbolKind::Import(_) => "module",
            SymbolKind::Unknown => "name",
        }
    }
}
