//! Names the parts of Free Pascal that a file uses and that are left out, each once.

use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Classes,
    Methods,
    Exceptions,
    Generics,
    Operators,
    Absolute,
    Memory,
    Bitpacked,
    Assembler,
    External,
    NestedRoutineValues,
    Libraries,
    ArrayOfConst,
    Macros,
    WideCharacters,
}

impl Feature {
    /// The feature that a rule of `left_out.pest` reads.
    pub fn of_rule(name: &str) -> Option<Feature> {
        Some(match name {
            "class_type" | "of_object" | "type_test" | "method" => Feature::Classes,
            "record_methods" | "helper_type" => Feature::Methods,
            "try_statement" | "raise_statement" => Feature::Exceptions,
            "generic_definition" | "generic_routine" | "specialized" | "specialized_call" => {
                Feature::Generics
            }
            "operator_routine" | "announced_operator" => Feature::Operators,
            "absolute" => Feature::Absolute,
            "memory_access" | "memory_store" => Feature::Memory,
            "bitpacked" => Feature::Bitpacked,
            "assembler" => Feature::Assembler,
            "external" | "external_variable" => Feature::External,
            "is_nested" => Feature::NestedRoutineValues,
            "library_heading" => Feature::Libraries,
            "any_type" => Feature::ArrayOfConst,
            _ => return None,
        })
    }

    /// Whether a message about this feature also accounts for the uses of another.
    pub fn covers(self, other: Feature) -> bool {
        let has_methods = matches!(self, Feature::Methods | Feature::Generics);
        self == other
            || (has_methods && other == Feature::Classes)
            || (self == Feature::Methods && other == Feature::Operators)
    }

    pub fn message(self, span: Span) -> Diagnostic {
        let (subject, help) = match self {
            Feature::Classes => (
                "classes and objects (`class` and `object`) are",
                "use a record, and routines that take it",
            ),
            Feature::Methods => {
                ("methods of records and other types are", "declare routines that take the value")
            }
            Feature::Exceptions => (
                "exceptions (`try` and `raise`) are",
                "test before the step that can fail; `val` and `ioresult` tell of bad input",
            ),
            Feature::Generics => {
                ("generics are", "write the type or routine for the type that you need")
            }
            Feature::Operators => {
                ("overloaded operators are", "declare a function, and call it by name")
            }
            Feature::Absolute => (
                "`absolute` variables are",
                "copy the bytes with `move`, or use a record with variants",
            ),
            Feature::Memory => (
                "addresses of DOS, as in `mem[segment:offset]`, are",
                "`gettickcount64` of `sysutils` tells the time, and `crt` reaches the screen",
            ),
            Feature::Bitpacked => {
                ("`bitpacked` types are", "write `packed`, which gives each part whole bytes")
            }
            Feature::Assembler => ("assembler is", "write these steps in Pascal"),
            Feature::External => ("`external` routines and variables are", "write them in Pascal"),
            Feature::NestedRoutineValues => (
                "procedural types with `is nested` are",
                "declare the routine at the outermost level",
            ),
            Feature::Libraries => {
                ("a `library` is", "make it a `unit`, and name that after `uses` in a program")
            }
            Feature::ArrayOfConst => {
                ("`array of const` is", "take an open array of one type, such as `array of string`")
            }
            Feature::Macros => ("macros are", "declare a constant or a type"),
            Feature::WideCharacters => {
                ("wide characters, past `#255`, are", "write the character itself between quotes")
            }
        };
        Diagnostic::new(codes::LEFT_OUT, span, format!("{subject} not supported"))
            .note("ratpas runs the procedural part of Turbo Pascal and Free Pascal")
            .help(help)
    }
}
