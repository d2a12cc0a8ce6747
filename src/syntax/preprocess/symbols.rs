//! The symbols that `{$define}` makes and `{$ifdef}` asks for.

use rustc_hash::FxHashSet;

/// What Free Pascal 3.2.2 defines for Linux on x86-64, as far as programs ask for it. They are the
/// same on every machine, so that a program means the same everywhere. `ratpas` is added to them.
const PREDEFINED: &str = "console cpu64 cpuamd64 cpux64 cpux86_64 endian_little fpc \
    fpc_has_constref fpc_has_type_double fpc_has_type_extended fpc_has_type_single \
    fpc_little_endian hasunix linux ratpas unix ver3 ver3_2 ver3_2_2";
const NUMBERS: [(&str, i64); 4] =
    [("fpc_version", 3), ("fpc_release", 2), ("fpc_patch", 2), ("fpc_fullversion", 30202)];

/// In lower case.
pub struct Symbols(FxHashSet<String>);

impl Symbols {
    pub fn predefined() -> Symbols {
        Symbols(
            PREDEFINED.split(' ').chain(NUMBERS.map(|(name, _)| name)).map(str::to_owned).collect(),
        )
    }

    pub fn define(&mut self, name: &str) {
        self.0.insert(name.to_ascii_lowercase());
    }

    pub fn undefine(&mut self, name: &str) {
        self.0.remove(&name.to_ascii_lowercase());
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.0.contains(&name.to_ascii_lowercase())
    }

    pub fn value(&self, name: &str) -> Option<i64> {
        NUMBERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
    }
}
