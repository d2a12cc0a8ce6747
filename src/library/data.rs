//! The predeclared types, constants and variables of the units.

use super::Unit::{self, Crt, Dos, Math, P4, StrUtils, SysUtils, System};
use Literal::{Char, Chars, Integer, Real, Text};

/// Each type with its definition. A name that stands for itself is built into the checker.
pub const TYPES: [(Unit, &[(&str, &str)]); 4] = [
    (System, SYSTEM_TYPES),
    (Math, &[("float", "extended")]),
    (SysUtils, SYSUTILS_TYPES),
    (Dos, DOS_TYPES),
];

#[rustfmt::skip]
const SYSTEM_TYPES: &[(&str, &str)] = &[
    ("shortint", "shortint"), ("int8", "shortint"),
    ("byte", "byte"), ("uint8", "byte"),
    ("smallint", "smallint"), ("int16", "smallint"),
    ("word", "word"), ("uint16", "word"),
    ("longint", "longint"), ("int32", "longint"),
    ("longword", "longword"), ("cardinal", "longword"), ("dword", "longword"), ("uint32", "longword"),
    ("int64", "int64"), ("nativeint", "int64"), ("sizeint", "int64"), ("ptrint", "int64"),
    ("qword", "qword"), ("uint64", "qword"), ("nativeuint", "qword"), ("sizeuint", "qword"), ("ptruint", "qword"),
    ("single", "single"), ("double", "real"), ("tdatetime", "real"), ("tdate", "real"), ("ttime", "real"),
    ("extended", "extended"), ("valreal", "extended"),
    ("ansichar", "char"), ("bytebool", "boolean"),
    ("string", "string"), ("shortstring", "shortstring"), ("openstring", "shortstring"),
    ("ansistring", "string"), ("rawbytestring", "string"), ("utf8string", "string"),
    ("textfile", "text"), ("tprocedure", "procedure"),
    ("pointer", "pointer"), ("pbyte", "^byte"), ("pword", "^word"), ("psmallint", "^smallint"),
    ("pinteger", "^longint"), ("plongint", "^longint"), ("plongword", "^longword"), ("pcardinal", "^longword"),
    ("pint64", "^int64"), ("pqword", "^qword"), ("psingle", "^single"), ("pdouble", "^real"),
    ("pboolean", "^boolean"), ("pshortstring", "^shortstring"), ("pansistring", "^string"),
];

const SYSUTILS_TYPES: &[(&str, &str)] = &[
    ("tfloatformat", "(ffgeneral, ffexponent, fffixed, ffnumber, ffcurrency)"),
    ("treplaceflag", "(rfreplaceall, rfignorecase)"),
    ("treplaceflags", "set of treplaceflag"),
    ("tsyscharset", "set of char"),
    ("tbytes", "dynamic array of byte"),
    ("tstringarray", "dynamic array of string"),
];

const DOS_TYPES: &[(&str, &str)] = &[
    ("pathstr", "shortstring"),
    ("dirstr", "shortstring"),
    ("namestr", "shortstring"),
    ("extstr", "shortstring"),
    ("comstr", "shortstring"),
    ("datetime", "record (year, month, day, hour, min, sec): word"),
];

#[derive(Clone, Copy)]
pub enum Literal {
    Integer(i64),
    Real(f64),
    Char(u8),
    Text(&'static str),
    /// A set of characters: all up to a space, and these.
    Chars(&'static str),
}

/// The constants of each unit, apart from `maxint` and those of enumerations.
pub const CONSTANTS: [(Unit, &[(&str, Literal)]); 5] = [
    (System, &SYSTEM),
    (Crt, &CRT),
    (Math, &MATH),
    (SysUtils, &[("emptystr", Text("")), ("pathdelim", Char(b'/'))]),
    (StrUtils, &[("stdworddelims", Chars(",.;/\\:'\"`()[]{}"))]),
];

const SYSTEM: [(&str, Literal); 5] = [
    ("maxlongint", Integer(i32::MAX as i64)),
    ("maxsmallint", Integer(i16::MAX as i64)),
    ("lineending", Char(b'\n')),
    ("slinebreak", Char(b'\n')),
    ("directoryseparator", Char(b'/')),
];

const MATH: [(&str, Literal); 5] = [
    ("maxdouble", Real(f64::MAX)),
    ("mindouble", Real(f64::MIN_POSITIVE)),
    ("infinity", Real(f64::INFINITY)),
    ("neginfinity", Real(f64::NEG_INFINITY)),
    ("nan", Real(f64::NAN)),
];

const CRT: [(&str, Literal); 25] = [
    ("black", Integer(0)),
    ("blue", Integer(1)),
    ("green", Integer(2)),
    ("cyan", Integer(3)),
    ("red", Integer(4)),
    ("magenta", Integer(5)),
    ("brown", Integer(6)),
    ("lightgray", Integer(7)),
    ("darkgray", Integer(8)),
    ("lightblue", Integer(9)),
    ("lightgreen", Integer(10)),
    ("lightcyan", Integer(11)),
    ("lightred", Integer(12)),
    ("lightmagenta", Integer(13)),
    ("yellow", Integer(14)),
    ("white", Integer(15)),
    ("blink", Integer(128)),
    ("bw40", Integer(0)),
    ("co40", Integer(1)),
    ("bw80", Integer(2)),
    ("co80", Integer(3)),
    ("c40", Integer(1)),
    ("c80", Integer(3)),
    ("mono", Integer(7)),
    ("font8x8", Integer(256)),
];

/// A predeclared variable other than `input` and `output`. It takes room only if it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Global {
    Prd,
    Prr,
    StdErr,
    RandSeed,
    ExitCode,
    FileMode,
    TextAttr,
    LastMode,
    WindMin,
    WindMax,
    ScreenWidth,
    ScreenHeight,
    CheckBreak,
}

/// One row of the table of variables.
pub struct GlobalDescription {
    pub unit: Unit,
    pub ty: &'static str,
    /// What it holds when the program starts, unless the machine sets that.
    pub first_value: Option<i64>,
    pub help: &'static str,
}

impl Global {
    pub fn name(self) -> &'static str {
        self.into()
    }

    #[rustfmt::skip]
    pub fn description(self) -> GlobalDescription {
        let (unit, ty, first_value, help) = match self {
            Global::Prd => (P4, "text", None, "A file that is open for reading."),
            Global::Prr => (P4, "text", None, "A file that is open for writing."),
            Global::StdErr => (System, "text", None, "Standard error."),
            Global::RandSeed => (System, "longword", Some(0), "Setting it starts the sequence of `random` anew."),
            Global::ExitCode => (System, "longint", Some(0), "The code that the program ends with, as by `halt`."),
            Global::FileMode => (System, "byte", Some(2), "How `reset` opens a typed file: 0 to read, 2 to read and write."),
            Global::TextAttr => (Crt, "byte", Some(7), "The text's colour, plus 16 times the colour behind it."),
            Global::LastMode => (Crt, "word", Some(3), "The mode for `textmode`."),
            Global::WindMin => (Crt, "word", Some(0), "The window's top left from 0: its row times 256, plus its column."),
            Global::WindMax => (Crt, "word", None, "The window's bottom right, in the form of `windmin`."),
            Global::ScreenWidth => (Crt, "longint", None, "The number of columns."),
            Global::ScreenHeight => (Crt, "longint", None, "The number of rows."),
            Global::CheckBreak => (Crt, "boolean", Some(0), "Has no effect."),
        };
        GlobalDescription { unit, ty, first_value, help }
    }
}
