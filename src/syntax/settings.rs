//! What compiler directives such as `{$mode}` and `{$R-}` have set, at each place of a program.

use std::collections::BTreeMap;

use crate::dialect::Mode;
use crate::source::Span;

/// The state of the directives at one place. The default is that of `fpc -Cr -Co`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub mode: Mode,
    /// `{$H+}`: `string` is `ansistring`.
    pub long_strings: bool,
    /// `{$I+}`: a failed file operation ends the program.
    pub io_checks: bool,
    /// `{$R+}`
    pub range_checks: bool,
    /// `{$Q+}`
    pub overflow_checks: bool,
    /// `{$B+}`: `and` and `or` evaluate both operands.
    pub complete_booleans: bool,
    /// `{$C+}`
    pub assertions: bool,
    /// `{$J+}`: a typed constant can be assigned.
    pub writable_constants: bool,
    /// `{$T+}`: `@x` points to the type of `x`.
    pub typed_addresses: bool,
    /// `Result` stands for a function's result.
    pub result_variable: bool,
    pub nested_comments: bool,
    /// `{$macro on}`
    pub macros: bool,
    /// `{$packenum}`: the least size of an enumeration, in bytes.
    pub enumeration_size: u8,
    /// `{$packrecords}`: the greatest alignment of a field, if one is set.
    pub field_alignment: Option<u8>,
    /// `{$packset}`: the unit of a set's size in bytes, if one is set.
    pub set_unit: Option<u8>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            mode: Mode::Fpc,
            long_strings: false,
            io_checks: true,
            range_checks: true,
            overflow_checks: true,
            complete_booleans: false,
            assertions: false,
            writable_constants: true,
            typed_addresses: false,
            result_variable: false,
            nested_comments: true,
            macros: false,
            enumeration_size: 4,
            field_alignment: None,
            set_unit: None,
        }
    }
}

/// The settings of every place in a program.
#[derive(Clone, Debug, Default)]
pub struct SettingsMap {
    /// The settings from each offset on.
    changes: BTreeMap<u32, Settings>,
}

impl SettingsMap {
    /// The settings where a span starts.
    pub fn at(&self, span: Span) -> Settings {
        let last_change = self.changes.range(..=span.start).next_back();
        last_change.map_or_else(Settings::default, |(_, settings)| *settings)
    }

    pub fn set_from(&mut self, offset: u32, settings: Settings) {
        self.changes.insert(offset, settings);
    }
}
