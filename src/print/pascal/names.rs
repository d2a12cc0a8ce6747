//! Chooses a Pascal spelling for each symbol, so that no two collide and none captures another.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{capitalized, readable};
use crate::model::{
    Model, Role, RoutineId, ScopeKind, Symbol, SymbolId, SymbolKind, Table, TypeId, TypeKind,
    Value, Variable,
};
use crate::print::clashes::Clashes;
use crate::source::{Sources, Span};
use crate::syntax::ast::Ident;
use crate::translate::to_pascal::is_standard;
use crate::translate::{Added, Context, Target};

/// How a translation names things.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameStyle {
    /// The source's own names: `first_person` becomes `FirstPerson`.
    #[default]
    Readable,
    /// `N1`, `N2` and so on, in order of declaration.
    Numbered,
}

/// What ISO Pascal reserves, then what Free Pascal does in one mode or another.
const RESERVED: &str = "and array begin case const div do downto else end file for forward function \
    goto if in label mod nil not of or packed procedure program record repeat set then to type until \
    var while with \
    absolute as asm bitpacked class constref constructor cppclass destructor dispinterface except \
    exports finalization finally generic implementation inherited initialization inline interface is \
    library object operator otherwise property raise resourcestring shl shr specialize string \
    threadvar try unit uses xor \
    cvar export external public";

/// What the mode `objfpc` gives a meaning of its own.
const RESERVED_IN_OBJFPC: [&str; 2] = ["out", "result"];

/// The units that Free Pascal adds to every program, whose names a program cannot take.
const UNITS: [&str; 4] = ["system", "iso7185", "fpintres", "objpas"];

pub struct Spellings {
    style: NameStyle,
    /// The spelling of each symbol, which is empty for an import.
    spellings: Table<SymbolId, String>,
    /// The spellings of the names that rewrites have added.
    pub added: Vec<String>,
    /// The types that must get a name when they are hoisted, each with its place in `added`.
    pub unnamed_types: FxHashMap<Span, usize>,
    /// In lower case, every spelling in the program, and every word that none may be.
    taken: FxHashSet<String>,
    /// For each stem, the last number that has been put after it.
    counters: FxHashMap<String, usize>,
}

impl Spellings {
    pub fn choose(cx: &Context, style: NameStyle, target: Target) -> Spellings {
        let model = cx.model;
        let reserved = RESERVED_IN_OBJFPC.into_iter().filter(|_| target == Target::Fpc);
        let mut chosen = Spellings {
            style,
            spellings: first_choices(cx, target),
            added: Vec::new(),
            unnamed_types: FxHashMap::default(),
            taken: RESERVED.split_whitespace().chain(reserved).map(str::to_owned).collect(),
            counters: FxHashMap::default(),
        };

        let needed: FxHashMap<_, _> =
            cx.added.iter().filter_map(|a| a.required_name(&chosen.spellings)).collect();
        let is_declared = |&id: &SymbolId| {
            model.symbols[id].span.is_some()
                && chosen.of(id).is_some()
                && substitute(model, id) == id
        };
        let mut declared: Vec<SymbolId> = model.symbols.ids().filter(is_declared).collect();
        declared.sort_by_key(|&symbol| model.symbols[symbol].span);

        // In the readable style, only the symbols that clash get new names.
        if style == NameStyle::Readable {
            let clashes = Clashes::find(
                model,
                &chosen.spellings,
                &declared,
                &chosen.taken,
                &needed,
                |symbol| substitute(model, symbol),
            );

            // After `case`, Free Pascal takes a type's name for that type, though a colon follows.
            let types = LazyCell::new(|| {
                let types = model
                    .symbols
                    .iter()
                    .filter(|(_, symbol)| matches!(symbol.kind, SymbolKind::Type));
                FxHashSet::from_iter(types.map(|(id, _)| chosen.spellings[id].to_ascii_lowercase()))
            });
            let is_misread = |id: SymbolId| {
                matches!(model.symbols[id].kind, SymbolKind::Field(field) if field.tag_of.is_some())
                    && target == Target::Fpc
                    && types.contains(&chosen.spellings[id].to_ascii_lowercase())
            };
            declared.retain(|&symbol| clashes.contains(&symbol) || is_misread(symbol));
            let spellings = chosen.spellings.values().iter();
            chosen.taken.extend(spellings.map(|spelling| spelling.to_ascii_lowercase()));
        }

        chosen.taken.extend(needed.into_keys());
        for id in declared {
            let symbol = &model.symbols[id];
            let wanted = qualified(cx, symbol).unwrap_or_else(|| chosen.spellings[id].clone());
            chosen.spellings[id] = chosen.invent(&wanted);
        }
        for symbol in model.symbols.ids().filter(|&symbol| substitute(model, symbol) != symbol) {
            chosen.spellings[symbol] = chosen.spellings[substitute(model, symbol)].clone();
        }

        cx.added.iter().for_each(|added| chosen.add(added));
        chosen
    }

    /// Has no spellings, unless the names in the main file are to be numbered.
    /// The constants of an enumeration are left out of that, as they can be read and written.
    pub fn as_written(model: &Model, sources: &Sources, style: NameStyle) -> Spellings {
        let taken = model
            .symbols
            .values()
            .iter()
            .map(|symbol| symbol.spelling.to_ascii_lowercase())
            .collect();
        let (added, unnamed_types, counters) = Default::default();
        let spellings = model.symbols.map(|_| String::new());
        let mut chosen = Spellings { style, spellings, added, unnamed_types, taken, counters };
        let is_numbered = |(_, symbol): &(SymbolId, &Symbol)| {
            style == NameStyle::Numbered
                && is_printed(symbol)
                && symbol.span.is_some_and(|span| sources.file(span).base == 0)
                && !matches!(
                    (&symbol.kind, model.type_kind(symbol.ty)),
                    (SymbolKind::Constant(_), TypeKind::Enumeration(_))
                )
        };
        for (symbol, _) in model.symbols.iter().filter(is_numbered) {
            chosen.spellings[symbol] = chosen.invent("");
        }
        chosen
    }

    fn add(&mut self, added: &Added) {
        let spelling = match *added {
            Added::Fresh(ref wanted) => self.invent(wanted),
            Added::Symbol(symbol) => self.spellings[symbol].clone(),
            Added::Builtin(builtin) => builtin.name().to_owned(),
            Added::Predeclared(name) => name.to_owned(),
            Added::TypeAt(span) => {
                self.unnamed_types.insert(span, self.added.len());
                String::new()
            }
        };
        self.added.push(spelling);
    }

    pub fn of_name(&self, cx: &Context, name: &Ident) -> Option<&str> {
        match cx.addition(name) {
            Some(addition) => Some(&self.added[addition]),
            None => self.of(cx.model.binding(name)?),
        }
    }

    pub fn of(&self, symbol: SymbolId) -> Option<&str> {
        Some(self.spellings[symbol].as_str()).filter(|spelling| !spelling.is_empty())
    }

    /// A name that nothing else in the program has, as near to `wanted` as the style allows.
    pub fn invent(&mut self, wanted: &str) -> String {
        match self.style {
            NameStyle::Readable => self.unused(&readable(wanted)),
            NameStyle::Numbered => self.numbered("N", 0),
        }
    }

    pub fn program_name<'w>(
        &mut self,
        wanted: &str,
        avoided: impl Iterator<Item = &'w str>,
    ) -> String {
        self.taken.extend(avoided.map(str::to_ascii_lowercase));
        let words: String =
            wanted.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        let name = if words.contains(char::is_alphanumeric) {
            readable(&words)
        } else {
            "main".to_owned()
        };
        let lower = name.to_ascii_lowercase();
        let is_needed = self.taken.contains(&lower)
            || UNITS.contains(&&*lower)
            || self.spellings.values().iter().any(|other| other.eq_ignore_ascii_case(&name));
        self.unused(&if is_needed { capitalized(&name) + "Program" } else { name })
    }

    fn unused(&mut self, wanted: &str) -> String {
        if self.taken.insert(wanted.to_ascii_lowercase()) {
            wanted.to_owned()
        } else {
            self.numbered(wanted, 1)
        }
    }

    fn numbered(&mut self, stem: &str, after: usize) -> String {
        let counter = self.counters.entry(stem.to_ascii_lowercase()).or_insert(after);
        loop {
            *counter += 1;
            let name = format!("{stem}{counter}");
            if self.taken.insert(name.to_ascii_lowercase()) {
                return name;
            }
        }
    }
}

pub fn is_printed(symbol: &Symbol) -> bool {
    !matches!(
        symbol.kind,
        SymbolKind::Import(_) | SymbolKind::Variable(Variable { role: Role::Result, .. })
    )
}

/// An import's name that the main block has twice is named as its users write it: `stacks.init` is `StacksInit`.
fn first_choices(cx: &Context, target: Target) -> Table<SymbolId, String> {
    let model = cx.model;
    let counts = LazyCell::new(|| outermost_counts(model));
    model.symbols.map(|symbol| {
        let own = if symbol.span.is_some() {
            readable(&symbol.spelling)
        } else {
            symbol.spelling.to_string()
        };
        match qualified(cx, symbol) {
            _ if !is_printed(symbol) => String::new(),
            // ISO Pascal has no library, so that takes no name away from the program.
            _ if target == Target::Iso
                && !matches!(symbol.kind, SymbolKind::Variable(_))
                && !is_standard(symbol) =>
            {
                String::new()
            }
            Some(name) if counts.get(&own.to_ascii_lowercase()) > Some(&1) => readable(&name),
            _ => own,
        }
    })
}

/// How many of the outermost declarations would like each spelling, in lower case.
fn outermost_counts(model: &Model) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    for symbol in
        model.symbols.values().iter().filter(|symbol| symbol.span.is_some() && is_printed(symbol))
    {
        let scope = &model.scopes[symbol.scope];
        if scope.routine == RoutineId::MAIN
            && matches!(scope.kind, ScopeKind::Block | ScopeKind::Module)
        {
            *counts.entry(readable(&symbol.spelling).to_ascii_lowercase()).or_default() += 1;
        }
    }
    counts
}

/// The name of a declaration in an imported file's module, after that of the file.
fn qualified(cx: &Context, symbol: &Symbol) -> Option<String> {
    let file = cx.sources.file(symbol.span?);
    let is_imported = file.base > 0 && cx.model.scopes[symbol.scope].kind == ScopeKind::Module;
    let stem = file.path.file_stem().filter(|_| is_imported)?;
    Some(format!("{}_{}", stem.to_string_lossy(), symbol.spelling))
}

/// ISO puts constants before types, so a constant whose value is of an enumeration of its own
/// block cannot be declared. The enumeration's constant is written in its place.
pub fn substitute(model: &Model, symbol: SymbolId) -> SymbolId {
    let Symbol { kind: SymbolKind::Constant(Value::Ordinal(value)), ty, .. } =
        model.symbols[symbol]
    else {
        return symbol;
    };
    match model.type_kind(ty) {
        TypeKind::Enumeration(constants)
            if ty != TypeId::BOOLEAN && model.owner(constants[0]) == model.owner(symbol) =>
        {
            constants[value as usize]
        }
        _ => symbol,
    }
}
