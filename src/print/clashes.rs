//! Finds the symbols that cannot keep the spelling that they would like.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    Model, RecordId, Routine, RoutineId, ScopeId, ScopeKind, SymbolId, Table, UseKind,
};

/// A Pascal scope. Modules are flattened into their block, and parameters join it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Predeclared,
    Block(RoutineId),
    Record(RecordId),
    /// The parameter list of a routine that is itself a parameter.
    List(ScopeId),
}

pub struct Clashes<'a> {
    model: &'a Model,
    keys: Table<SymbolId, String>,
    records: FxHashMap<ScopeId, RecordId>,
}

impl Clashes<'_> {
    /// `needed` has the names that rewrites have added, each with the symbol that it must mean.
    pub fn find(
        model: &Model,
        spellings: &Table<SymbolId, String>,
        declared: &[SymbolId],
        reserved: &FxHashSet<String>,
        needed: &FxHashMap<String, Option<SymbolId>>,
        substitute: impl Fn(SymbolId) -> SymbolId,
    ) -> FxHashSet<SymbolId> {
        let keys = spellings.map(|spelling| spelling.to_ascii_lowercase());
        let records = model.records.iter().map(|(id, record)| (record.scope, id)).collect();
        let this = Clashes { model, keys, records };

        let mut clashes = FxHashSet::default();
        let mut holders: FxHashMap<(Home, &str), SymbolId> =
            FxHashMap::with_capacity_and_hasher(declared.len(), Default::default());
        let withs =
            model.scopes.iter().filter(|(_, scope)| matches!(scope.kind, ScopeKind::With(..)));
        let opened: FxHashSet<Home> = withs.map(|(id, _)| this.home(id)).collect();
        // A name that the source spelled just so has the first claim.
        let (unchanged, changed): (Vec<_>, Vec<_>) =
            declared.iter().partition(|&&s| spellings[s] == model.spelling(s));
        for symbol in unchanged.into_iter().chain(changed) {
            let (home, key) = (this.home(model.symbols[symbol].scope), this.keys[symbol].as_str());
            let hides_addition = needed.get(key).is_some_and(|&meant| meant != Some(symbol))
                && (!matches!(home, Home::Record(_)) || opened.contains(&home));
            if reserved.contains(key)
                || hides_addition
                || this.is_needed_in(home, key)
                || *holders.entry((home, key)).or_insert(symbol) != symbol
            {
                clashes.insert(symbol);
            }
        }

        // A declaration must not come between a use and the symbol that the use means.
        for used in model.uses.iter().filter(|used| used.kind == UseKind::Open) {
            let symbol = substitute(used.symbol);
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
