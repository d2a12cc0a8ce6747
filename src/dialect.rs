//! What each language and set of rules allows, as one table of switches.
//! Later stages ask a switch for meaning, and the language only for notation and advice.

use crate::source::Language;

/// The rules that a Pascal program is read under.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// ISO 7185: a name's scope is its whole block, and types are compared by name.
    #[default]
    Iso,
    /// The old ETH compilers: scope starts at the declaration, and types are compared by structure.
    P4,
    /// The procedural part of Turbo Pascal, as Free Pascal compiles it.
    Fpc,
}

/// A row of the table. The last four are the modes that `{$mode}` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Mode {
    Iso,
    P4,
    Ratpas,
    Clang,
    Fpc,
    ObjFpc,
    Tp,
    Delphi,
}

/// Makes `Dialect`, with a field for each switch, from the modes that have the switch on.
/// `FreePascal` stands for its four modes.
macro_rules! switches {
    (@pattern FreePascal) => { Mode::Fpc | Mode::ObjFpc | Mode::Tp | Mode::Delphi };
    (@pattern $mode:ident) => { Mode::$mode };
    ($($(#[$doc:meta])* $switch:ident: $($mode:ident)|+;)*) => {
        /// The switches that are in force.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Dialect {
            /// The notation, for reading and printing text and for wording advice.
            pub language: Language,
            /// The row of the table.
            pub mode: Mode,
            $($(#[$doc])* pub $switch: bool,)*
        }

        impl Mode {
            pub const fn dialect(self) -> Dialect {
                Dialect {
                    language: self.language(),
                    mode: self,
                    $($switch: matches!(self, $(switches!(@pattern $mode))|+),)*
                }
            }
        }
    };
}

switches! {
    // Declarations and scope.

    /// A name may hold `_`.
    underscores_in_names: Ratpas | FreePascal;
    /// A name may hold letters beyond ASCII.
    unicode_names: Ratpas;
    /// A block's names are all declared before any is looked up.
    declarations_in_any_order: Ratpas;
    /// A later declaration hides an outer name in the whole block, not only from there on.
    whole_block_scope: Iso | Clang;
    /// `^t` means the `t` known so far, if there is one, rather than a later one.
    pointers_bind_at_once: P4;
    /// The predeclared names can be written in a program.
    predeclared_names: Iso | P4 | Ratpas | FreePascal;
    /// `input` and `output` are declared by listing them in the program heading.
    heading_declares_files: Iso | P4;
    /// The text files `prd` and `prr` are predeclared.
    compiler_files: P4;
    /// What the program heading lists has no meaning.
    heading_is_ignored: FreePascal;
    /// Free Pascal's unit `system` is predeclared, with its routines and its names of types.
    library: Ratpas | FreePascal;
    /// The library's other units are predeclared too, with what ISO 7185 has and Free Pascal lacks.
    whole_library: Ratpas;
    /// A program can use units, choose a `{$mode}`, and qualify a name by its unit or enumeration.
    units_and_modes: FreePascal;
    /// What Free Pascal has and this dialect lacks is reported as left out, not as a mistake.
    names_what_is_left_out: FreePascal;
    /// Where a type is named, a parameter of that name does not hide it.
    parameters_hide_no_types: FreePascal;
    /// Routines may share a name, and the body of a forward routine repeats its heading.
    overloading: FreePascal;
    /// Inside a function, its name is the variable that holds the result, unless it can be a call.
    readable_result: FreePascal;
    /// Inside a function, its name is always the variable that holds the result, never a call.
    function_name_is_variable: Fpc | ObjFpc;

    // Types.

    /// Texts of any lengths can be joined and compared, and a constant one can be indexed.
    strings: Ratpas | FreePascal;
    /// `+` joins arrays that grow.
    array_sums: Ratpas | Delphi;
    /// A type's name can be called, to convert a value or to view a variable as that type.
    type_casts: Ratpas | FreePascal;
    /// A result may have any type without files, and parts can be selected from it.
    structured_results: Ratpas | FreePascal;
    /// An integer literal may exceed `maxint`, up to 64 bits.
    wide_literals: Ratpas | FreePascal;
    /// Types are the same if they have the same structure.
    types_by_structure: P4;
    /// Any array of characters from 1 is a string, packed or not.
    unpacked_strings: P4;
    /// A literal is a string, not an array. Without `{$H+}`, it and `string` hold 255 bytes.
    short_strings: FreePascal;
    /// A literal is padded with spaces to fit an array of characters.
    padded_literals: Ratpas;
    /// A typed constant is a table, which cannot be assigned.
    read_only_tables: Ratpas;
    /// `array of t` as the type of a parameter takes any array of `t`.
    open_arrays: FreePascal;
    /// A file variable can be assigned, and the copy stands for the same file.
    copyable_files: FreePascal;
    /// The labels of a variant part may repeat, or lie outside the tag's type.
    loose_variant_labels: FreePascal;
    /// A tag field, or a variable in parentheses, can be passed for a `var` parameter.
    loose_references: FreePascal;
    /// `f^` is the buffer variable of a file, and `get`, `put` and `page` are predeclared.
    buffer_variables: Iso | P4 | Ratpas | Clang;
    /// The `^` before a field or an index can be left out.
    implicit_dereference: Delphi;
    /// A part of a packed variable can be passed for a `var` parameter.
    packed_parts_by_reference: P4 | FreePascal;
    /// A variant part need not have a variant for every value of its tag.
    partial_variants: P4 | FreePascal;
    /// An expression can stand wherever a constant is needed.
    constant_expressions: Ratpas | FreePascal;
    /// Numbers have Free Pascal's types: `integer` is one of the sized integers, an operator
    /// widens its operands, and constants are worked out before the run.
    sized_arithmetic: FreePascal;
    /// `integer` has 16 bits.
    small_integer: Fpc | Tp;
    /// Arrays of one structure, and pointers to one type, can be assigned and passed for each other.
    alike_types_mix: FreePascal;
    /// `new` is also a function of a pointer type.
    new_as_function: FreePascal;
    /// A routine's name is a procedural value without `@`.
    routine_values_without_at: Tp | Delphi;

    // Values at run time.


    /// The main program's variables start at zero, not with no value.
    zeroed_globals: FreePascal;
    /// Files need names, text is read as its bytes, and values are written with no usual width.
    fpc_files: FreePascal;
    /// `mod` has the sign of its left operand, and takes a negative right one.
    signed_remainder: FreePascal;
    /// `round` takes a half to the even neighbour.
    rounds_to_even: FreePascal;
    /// A `case` that has no arm for its value does nothing.
    case_may_have_no_arm: FreePascal;
    /// A dangling pointer may be copied and compared. `dispose` takes nil, and waits for no `with`.
    loose_disposal: FreePascal;
    /// The variants of a record are views of the same bytes, whatever its tag says.
    variants_overlay: FreePascal;
    /// A long string starts empty, as a dynamic array does, and not with no value.
    strings_start_empty: FreePascal;

    // Statements.

    /// A body is one sequence, one selection or one loop, unless the file says `(*$free*)`.
    discipline: Ratpas;
    /// A `for` loop may count with any whole variable, which keeps its value afterwards.
    loose_for_variable: FreePascal;
    /// The body of a `for` loop may change its variable.
    for_variable_can_change: Tp;
    /// A `goto` may enter a structured statement, and a label need not be used.
    loose_labels: FreePascal;
    /// A function can be called as a statement, and so need not set its result.
    results_can_be_dropped: FreePascal;
    /// `with` can open the result of a function.
    with_on_results: FreePascal;
    /// A field's width, and the number of decimal places, may be less than 1.
    zero_widths: FreePascal;
    /// `read` and `write` take strings and enumerated values from and to a text file.
    textual_transfers: Ratpas | FreePascal;
    /// `read` and `write` can be called with nothing to read or write.
    empty_transfers: FreePascal;
    /// `assert` does nothing unless a directive turns it on.
    optional_assertions: FreePascal;
    /// A `case` on strings needs no default arm.
    partial_string_case: FreePascal;
}

impl Mode {
    const fn language(self) -> Language {
        match self {
            Mode::Ratpas => Language::Ratpas,
            Mode::Clang => Language::Clang,
            _ => Language::Pascal,
        }
    }
}

impl Dialect {
    /// The dialect of a file, before any directive in it.
    pub const fn of(language: Language, rules: Rules) -> Dialect {
        match (language, rules) {
            (Language::Pascal, Rules::Iso) => Mode::Iso.dialect(),
            (Language::Pascal, Rules::P4) => Mode::P4.dialect(),
            (Language::Pascal, Rules::Fpc) => Mode::Fpc.dialect(),
            (Language::Ratpas, Rules::P4) => Mode::Ratpas.dialect().with_types_of_p4(),
            (Language::Ratpas, _) => Mode::Ratpas.dialect(),
            (Language::Clang, Rules::P4) => Mode::Clang.dialect().with_types_of_p4(),
            (Language::Clang, _) => Mode::Clang.dialect(),
        }
    }

    const fn with_types_of_p4(self) -> Dialect {
        Dialect {
            whole_block_scope: false,
            types_by_structure: true,
            unpacked_strings: true,
            packed_parts_by_reference: true,
            partial_variants: true,
            ..self
        }
    }
}

impl Default for Dialect {
    fn default() -> Dialect {
        Mode::Ratpas.dialect()
    }
}
