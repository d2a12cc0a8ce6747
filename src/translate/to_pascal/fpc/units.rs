//! The directives and the units that a translation needs.

use strum::VariantArray;

use crate::library::{Builtin, Unit, home_of};
use crate::model::{Symbol, SymbolKind};
use crate::syntax::ast::{Block, Ident};
use crate::translate::Context;

fn library_symbols<'a>(cx: &Context<'a>) -> impl Iterator<Item = &'a Symbol> + use<'a> {
    let model = cx.model;
    model.uses.iter().map(|used| &model.symbols[used.symbol]).filter(|symbol| symbol.span.is_none())
}

pub fn directives(cx: &Context) -> String {
    let asserts = cx.calls(Builtin::Assert);
    let optional = [(cx.model.labels.len() > 0, "{$goto on}"), (asserts, "{$assertions on}")];
    let wanted = optional.into_iter().filter_map(|(is_needed, text)| is_needed.then_some(text));
    ["{$mode objfpc}{$H+}{$R+}{$Q+}"].into_iter().chain(wanted).collect()
}

fn units_in_use(cx: &Context) -> Vec<Unit> {
    let mut units = Vec::new();
    for symbol in library_symbols(cx) {
        match symbol.kind {
            // Each of its units has other types for it.
            SymbolKind::Builtin(Builtin::IfThen) => units.extend([Unit::Math, Unit::StrUtils]),
            SymbolKind::Builtin(builtin) => units.push(builtin.description().units[0]),
            SymbolKind::Constant(_) if let Some(ty) = enumeration_of(cx, symbol) => {
                units.extend(home_of(ty))
            }
            _ => units.extend(home_of(&symbol.spelling)),
        }
    }
    units
}

pub fn needed(cx: &mut Context) -> Vec<Ident> {
    let units = units_in_use(cx);
    let is_named = |unit: &&Unit| {
        units.contains(unit)
            && !matches!(unit, Unit::Standard | Unit::P4 | Unit::System | Unit::Ratpas)
    };
    Unit::VARIANTS.iter().filter(is_named).map(|unit| cx.predeclared(unit.name())).collect()
}

/// Makes `crt` write UTF-8 whole on a terminal, and plain text elsewhere.
pub fn prepare_screen(cx: &mut Context, main: &mut Block) {
    if units_in_use(cx).contains(&Unit::Crt) {
        // The helper declares these again, so the program must not.
        for name in ["gotoxy", "window", "insline", "delline"] {
            cx.predeclared(name);
        }
        main.body.insert(0, cx.helper_statement("PrepareScreen", None));
    }
}

/// The name of the library's enumeration that has this constant.
fn enumeration_of<'a>(cx: &Context<'a>, constant: &Symbol) -> Option<&'a str> {
    cx.model.enumerated(constant.ty, 0)?;
    Some(cx.model.spelling(cx.model.types[constant.ty].name?))
}
