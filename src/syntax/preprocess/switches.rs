//! The directives that change a setting. Those with no meaning here are ignored.

use super::first_word;
use crate::dialect::Mode;
use crate::syntax::settings::Settings;

/// Sets a mode by its name, and gives the symbol that it defines.
pub fn set_mode(settings: &mut Settings, name: &str) -> Option<&'static str> {
    let (mode, symbol) = match name.to_ascii_lowercase().as_str() {
        "fpc" | "default" => (Mode::Fpc, "fpc"),
        "objfpc" => (Mode::ObjFpc, "fpc_objfpc"),
        "tp" => (Mode::Tp, "fpc_tp"),
        "delphi" => (Mode::Delphi, "fpc_delphi"),
        _ => return None,
    };
    let is_borlands = matches!(mode, Mode::Tp | Mode::Delphi);
    *settings = Settings {
        mode,
        long_strings: mode == Mode::Delphi,
        result_variable: matches!(mode, Mode::ObjFpc | Mode::Delphi),
        nested_comments: !is_borlands,
        enumeration_size: if is_borlands { 1 } else { 4 },
        set_unit: if is_borlands { Some(1) } else { settings.set_unit },
        ..*settings
    };
    Some(symbol)
}

fn switch<'s>(settings: &'s mut Settings, name: &str) -> Option<&'s mut bool> {
    Some(match name.to_ascii_lowercase().as_str() {
        "b" | "booleval" => &mut settings.complete_booleans,
        "c" | "assertions" => &mut settings.assertions,
        "h" | "longstrings" | "ansistrings" => &mut settings.long_strings,
        "i" | "iochecks" => &mut settings.io_checks,
        "j" | "writeableconst" => &mut settings.writable_constants,
        "q" | "overflowchecks" => &mut settings.overflow_checks,
        "r" | "rangechecks" => &mut settings.range_checks,
        "t" | "typedaddress" => &mut settings.typed_addresses,
        "macro" => &mut settings.macros,
        "nestedcomments" => &mut settings.nested_comments,
        "result" => &mut settings.result_variable,
        _ => return None,
    })
}

fn state(text: &str) -> Option<bool> {
    match (text.trim_start().bytes().next(), first_word(text).to_ascii_lowercase().as_str()) {
        (Some(b'+'), _) | (_, "on") => Some(true),
        (Some(b'-'), _) | (_, "off") => Some(false),
        _ => None,
    }
}

/// Whether a switch is as `{$ifopt}` asks, which writes it like `R+`.
pub fn is_set(mut settings: Settings, wanted: &str) -> bool {
    let name = first_word(wanted);
    let is_on = switch(&mut settings, name).is_some_and(|is_on| *is_on);
    state(&wanted[name.len()..]) == Some(is_on)
}

/// Follows a directive, which may list several switches, as in `{$R+,Q-}`.
pub fn set(settings: &mut Settings, name: &str, rest: &str) {
    let mut items = rest.split(',');
    set_one(settings, name, items.next().unwrap_or_default());
    for item in items.filter(|_| name.len() <= 2).map(str::trim_start) {
        let (name, value) = item.split_at(first_word(item).len());
        set_one(settings, &name.to_ascii_lowercase(), value);
    }
}

fn set_one(settings: &mut Settings, name: &str, value: &str) {
    let size = |text: &str| first_word(text).parse().ok().filter(|n: &u8| n.is_power_of_two());
    match name {
        "modeswitch" => {
            let (name, value) = value.trim_start().split_at(first_word(value).len());
            if let Some(switch) = switch(settings, name) {
                *switch = state(value).unwrap_or(true);
            }
        }
        "packenum" | "minenumsize" => settings.enumeration_size = size(value).unwrap_or(4).min(4),
        "packset" => settings.set_unit = size(value).filter(|&unit| unit <= 8),
        "z1" | "z2" | "z4" => settings.enumeration_size = size(&name[1..]).unwrap_or(4),
        "z" => settings.enumeration_size = if state(value) == Some(false) { 1 } else { 4 },
        "a1" | "a2" | "a4" | "a8" => settings.field_alignment = size(&name[1..]),
        "a" | "align" | "packrecords" => {
            settings.field_alignment = size(value)
                .map(|bytes| bytes.min(16))
                .or(state(value).map(|is_on| if is_on { 4 } else { 1 }));
        }
        _ => {
            if let (Some(switch), Some(state)) = (switch(settings, name), state(value)) {
                *switch = state;
            }
        }
    }
}
