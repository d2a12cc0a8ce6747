//! Chooses a Ratpas spelling for each name of a Pascal program. Most keep their own.

use rustc_hash::{FxHashMap, FxHashSet};
use strum::VariantArray;

use crate::library::Builtin;
use crate::model::{Model, Symbol, SymbolId, SymbolKind, Table, TypeId};
use crate::print::clashes::Clashes;
use crate::print::pascal::is_printed;
use crate::source::Language;
use crate::syntax::ast::Ident;
use crate::syntax::tokens::is_reserved;
use crate::translate::{Added, Context};

/// The types that helpers mention.
const TYPES: [&str; 10] = [
    "int64", "integer", "real", "single", "extended", "string", "text", "char", "boolean",
    "longint",
];

pub struct Spellings {
    symbols: Table<SymbolId, String>,
    added: Vec<String>,
}

impl Spellings {
    pub fn choose(cx: &Context) -> Spellings {
        let model = cx.model;
        let mut symbols = model.symbols.map(own_spelling);
        let key = |spelling: &String| spelling.to_ascii_lowercase();
        let is_declared =
            |&id: &SymbolId| model.symbols[id].span.is_some() && is_printed(&model.symbols[id]);
        let declared: Vec<SymbolId> = model.symbols.ids().filter(is_declared).collect();
        let mut taken: FxHashSet<String> = symbols.values().iter().map(key).collect();
        let reserved =
            taken.iter().filter(|word| is_reserved(word, Language::Ratpas)).cloned().collect();

        // Find the predeclared names that helpers and rewrites rely on.
        let is_predeclared = |word: &&str| {
            TYPES.contains(word) || Builtin::VARIANTS.iter().any(|builtin| builtin.name() == *word)
        };
        let mut needed: FxHashMap<_, _> = cx
            .helpers
            .mentions()
            .filter(is_predeclared)
            .map(|word| (word.to_owned(), None))
            .collect();
        needed.extend(cx.added.iter().filter_map(|added| added.required_name(&symbols)));
        // A name that stands for a predeclared one, as `smallint` does for `integer`, must not be hidden.
        let renamed = model.symbols.iter().filter(|(id, symbol)| symbols[*id] != *symbol.spelling);
        needed.extend(renamed.map(|(id, _)| (key(&symbols[id]), None)));

        let mut clashes =
            Clashes::find(model, &symbols, &declared, &reserved, &needed, |symbol| symbol);
        clashes.extend(declared.iter().filter(|&&symbol| moves_to_main(model, symbol)));
        let own: FxHashSet<String> = declared.iter().map(|&symbol| key(&symbols[symbol])).collect();

        // Rename the symbols that clash, and then spell the names that rewrites have added.
        let mut unused = |names: &mut dyn Iterator<Item = String>| {
            Iterator::find(&mut { names }, |name| taken.insert(key(name))).unwrap_or_default()
        };
        for &symbol in declared.iter().filter(|symbol| clashes.contains(symbol)) {
            let stem = model.spelling(symbol);
            symbols[symbol] = unused(
                &mut [format!("{stem}_")].into_iter().chain((2..).map(|n| format!("{stem}_{n}"))),
            );
        }

        let mut fresh = FxHashSet::default();
        let added = cx.added.iter().map(|added| match added {
            // A predeclared name that the program does not use may be taken.
            Added::Fresh(wanted)
                if !own.contains(&key(wanted))
                    && !is_predeclared(&wanted.as_str())
                    && fresh.insert(key(wanted)) =>
            {
                unused(&mut [wanted.clone()].into_iter());
                wanted.clone()
            }
            Added::Fresh(wanted) => unused(&mut (2..).map(|n| format!("{wanted}_{n}"))),
            Added::Symbol(symbol) => symbols[*symbol].clone(),
            other => other.required_name(&symbols).map(|(name, _)| name).unwrap_or_default(),
        });
        Spellings { added: added.collect(), symbols }
    }

    pub fn of(&self, cx: &Context, name: &Ident) -> Option<&str> {
        match cx.addition(name) {
            Some(addition) => Some(&self.added[addition]),
            None if matches!(cx.kind(name), Some(SymbolKind::Import(_))) => None,
            None => Some(&self.symbols[cx.model.binding(name)?]),
        }
    }
}

/// Some predeclared names mean less in Free Pascal than in Ratpas.
fn own_spelling(symbol: &Symbol) -> String {
    match (symbol.span, &*symbol.spelling, symbol.ty) {
        (None, "integer", TypeId::SMALLINT) => "smallint",
        (None, "integer", TypeId::LONGINT) => "longint",
        (None, "maxint", TypeId::SMALLINT) => "maxsmallint",
        (None, "string", TypeId::SHORT_STRING) => "shortstring",
        (_, spelling, _) => spelling,
    }
    .to_owned()
}

/// Whether a routine's typed constant may end up in the main program, where its name could be taken.
fn moves_to_main(model: &Model, id: SymbolId) -> bool {
    let symbol = &model.symbols[id];
    model.owner(id) != model.scopes[symbol.scope].routine
        && model.symbols.iter().any(|(other, namesake)| other != id && namesake.name == symbol.name)
}
