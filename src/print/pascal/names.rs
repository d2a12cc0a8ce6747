//! Chooses a Pascal spelling for each symbol, so that no two collide and none captures another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::*;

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
    threadvar try unit uses xor";

/// The units that Free Pascal adds to every program, whose names a program cannot take.
const UNITS: [&str; 4] = ["system", "iso7185", "fpintres", "objpas"];

/// Some compilers ignore what comes later in a name.
const LONGEST_NAME: usize = 100;

/// A Pascal scope. Modules are flattened into their block, and parameters join it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Predeclared,
    Block(RoutineId),
    Record(RecordId),
    /// The parameter list of a routine that is itself a parameter.
    List(ScopeId),
}

pub struct Spellings {
    style: NameStyle,
    /// Empty for an import.
    spellings: Table<SymbolId, String>,
    /// In lower case, every spelling in the program, and every word that none may be.
    taken: FxHashSet<String>,
    /// For each stem, the last number that has been put after it.
    counters: FxHashMap<String, usize>,
}

impl Spellings {
    pub fn choose(model: &Model, style: NameStyle) -> Spellings {
        let is_printed = |symbol: &Symbol| {
            !matches!(
                symbol.kind,
                SymbolKind::Import(_) | SymbolKind::Variable(Variable { role: Role::Result, .. })
            )
        };
        let mut chosen = Spellings {
            style,
            spellings: model.symbols.map(|symbol| {
                if is_printed(symbol) { readable(&symbol.spelling) } else { String::new() }
            }),
            taken: RESERVED.split_whitespace().map(str::to_owned).collect(),
            counters: FxHashMap::default(),
        };
        let is_declared = |&id: &SymbolId| {
            model.symbols[id].span.is_some()
                && is_printed(&model.symbols[id])
                && substitute(model, id) == id
        };
        let mut declared: Vec<SymbolId> = model.symbols.ids().filter(is_declared).collect();
        declared.sort_by_key(|&symbol| model.symbols[symbol].span);
        if style == NameStyle::Readable {
            let clashes = Clashes::find(model, &chosen, &declared);
            declared.retain(|symbol| clashes.contains(symbol));
            chosen.taken.extend(
                chosen.spellings.values().iter().map(|spelling| spelling.to_ascii_lowercase()),
            );
        }
        for symbol in declared {
            chosen.spellings[symbol] = chosen.invent(&chosen.spellings[symbol].clone());
        }
        for symbol in model.symbols.ids().filter(|&symbol| substitute(model, symbol) != symbol) {
            chosen.spellings[symbol] = chosen.spellings[substitute(model, symbol)].clone();
        }
        chosen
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

    pub fn program_name(&mut self, wanted: &str) -> String {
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

/// ISO puts constants before types, so a constant whose value is of an enumeration of its own
/// block cannot be declared. The enumeration's constant is written in its place.
pub fn substitute(model: &Model, symbol: SymbolId) -> SymbolId {
    let Symbol { kind: SymbolKind::Constant(Value::Ordinal(value)), ty, .. } =
        model.symbols[symbol]
    else {
        return symbol;
    };
    match model.shape(ty) {
        Shape::Enumeration(constants)
            if ty != TypeId::BOOLEAN && model.owner(constants[0]) == model.owner(symbol) =>
        {
            constants[value as usize]
        }
        _ => symbol,
    }
}

/// A name of ASCII letters and digits. Words that had underscores between them get capitals.
fn readable(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let words = ascii.split('_').map(|word| word.replace(|c: char| !c.is_ascii_alphanumeric(), ""));
    let mut spelling: String = if name.contains('_') {
        words.map(|word| capitalized(&word)).collect()
    } else {
        words.collect()
    };
    if !spelling.starts_with(|c: char| c.is_ascii_alphabetic()) {
        spelling.insert(0, 'N');
    }
    spelling.truncate(LONGEST_NAME);
    spelling
}

fn capitalized(word: &str) -> String {
    let mut word = word.to_owned();
    word.get_mut(..1).map(str::make_ascii_uppercase);
    word
}

/// Finds the symbols that cannot keep their readable spelling.
struct Clashes<'a> {
    model: &'a Model,
    keys: Table<SymbolId, String>,
    records: FxHashMap<ScopeId, RecordId>,
}

impl Clashes<'_> {
    fn find(model: &Model, chosen: &Spellings, declared: &[SymbolId]) -> FxHashSet<SymbolId> {
        let keys = chosen.spellings.map(|spelling| spelling.to_ascii_lowercase());
        let records = model.records.iter().map(|(id, record)| (record.scope, id)).collect();
        let this = Clashes { model, keys, records };
        let mut clashes = FxHashSet::default();
        let mut holders: FxHashMap<(Home, &str), SymbolId> = FxHashMap::default();
        // A name that the source spelled just so has the first claim.
        let (unchanged, changed): (Vec<_>, Vec<_>) =
            declared.iter().partition(|&&s| chosen.spellings[s] == model.spelling(s));
        for symbol in unchanged.into_iter().chain(changed) {
            let (home, key) = (this.home(model.symbols[symbol].scope), this.keys[symbol].as_str());
            if chosen.taken.contains(key)
                || this.is_needed_in(home, key)
                || *holders.entry((home, key)).or_insert(symbol) != symbol
            {
                clashes.insert(symbol);
            }
        }
        for used in model.uses.iter().filter(|used| used.kind == UseKind::Open) {
            let symbol = substitute(model, used.symbol);
            if !clashes.contains(&symbol) {
                let own_home = this.home(model.symbols[symbol].scope);
                let between = model
                    .scope_chain(used.scope)
                    .map(|scope| this.home(scope))
                    .take_while(|&home| home != own_home);
                clashes.extend(
                    between.filter_map(|home| holders.remove(&(home, this.keys[symbol].as_str()))),
                );
            }
        }
        clashes
    }

    /// The program heading names the standard files, and Free Pascal declares a function's name
    /// again inside it.
    fn is_needed_in(&self, home: Home, key: &str) -> bool {
        match home {
            Home::Block(RoutineId::MAIN) => key == "input" || key == "output",
            Home::Block(routine) => {
                let Routine { symbol, result, .. } = self.model.routines[routine];
                result.and(symbol).is_some_and(|function| self.keys[function] == key)
            }
            _ => false,
        }
    }

    fn home(&self, id: ScopeId) -> Home {
        let scope = &self.model.scopes[id];
        match scope.kind {
            ScopeKind::Predeclared => Home::Predeclared,
            ScopeKind::With(_, record) => Home::Record(record),
            ScopeKind::Record => Home::Record(self.records[&id]),
            ScopeKind::Parameters
                if self.model.routines[scope.routine].signature.scope != Some(id) =>
            {
                Home::List(id)
            }
            _ => Home::Block(scope.routine),
        }
    }
}
