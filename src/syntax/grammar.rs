//! The pest parsers, and the one vocabulary of nodes that their rules share.

use std::str::FromStr;

use pest::RuleType;
use pest::error::Error;
use pest::iterators::{Pair, Pairs};

use super::ast::Block;
use super::build::{Builder, Built};

use super::left_out::Feature;
use super::notation::Notation;
use crate::source::Language;

/// The rules of one language's grammar.
pub trait Grammar: RuleType + 'static {
    const NOTATION: Notation;
    const LANGUAGE: Language = Self::NOTATION.language();
    /// The rule for a whole file.
    const FILE: Self;
    fn rules() -> &'static [Self];
    /// The rule's position in `rules`.
    fn index(self) -> usize;
    fn parse_rule(rule: Self, text: &str) -> Result<Pairs<'_, Self>, Error<Self>>;
    /// The declarations that a text starts with, up to the first that has a mistake.
    /// Each is parsed when it is asked for, as pest's pairs take far more room than their text.
    fn sound_declarations(mut text: &str) -> impl Iterator<Item = Pair<'_, Self>> {
        let rule = Self::rules().iter().find(|rule| format!("{rule:?}") == "sound_declaration");
        std::iter::from_fn(move || {
            let declaration = Self::parse_rule(*rule?, text).ok()?.next()?;
            text = &text[declaration.as_str().len()..];
            Some(declaration)
        })
    }
    /// Builds the outermost block. A language with declarations of its own starts here.
    fn main_block(builder: &Builder<Self>, pair: Pair<Self>) -> Built<Block>;
}

/// Declares a module with the parser for a grammar, which may stand in several files.
macro_rules! grammar {
    ($module:ident, $notation:ident, [$($path:literal),+], $main_block:path) => {
        pub mod $module {
            #[derive(pest_derive::Parser)]
            $(#[grammar = $path])+
            struct Parser;

            impl $crate::syntax::grammar::Grammar for Rule {
                const NOTATION: $crate::syntax::Notation = $crate::syntax::Notation::$notation;
                const FILE: Rule = Rule::file;

                fn rules() -> &'static [Rule] {
                    Rule::all_rules()
                }

                fn main_block(
                    builder: &$crate::syntax::build::Builder<Rule>,
                    pair: pest::iterators::Pair<Rule>,
                ) -> $crate::syntax::build::Built<$crate::syntax::ast::Block> {
                    $main_block(builder, pair)
                }

                fn index(self) -> usize {
                    self as usize
                }

                fn parse_rule(
                    rule: Rule,
                    text: &str,
                ) -> Result<pest::iterators::Pairs<'_, Rule>, pest::error::Error<Rule>> {
                    $crate::limits::with_parser_stack(|| {
                        <Parser as pest::Parser<Rule>>::parse(rule, text)
                    })
                }
            }
        }
    };
}

pub(super) use grammar;

grammar!(ratpas, Ratpas, ["grammar.pest"], super::Builder::block_after_imports);
grammar!(
    iso,
    Iso,
    ["src/syntax/grammars/pascal.pest", "src/syntax/grammars/iso.pest"],
    super::Builder::block
);
grammar!(
    fpc,
    Fpc,
    [
        "src/syntax/grammars/pascal.pest",
        "src/syntax/grammars/fpc.pest",
        "src/syntax/grammars/left_out.pest"
    ],
    super::Builder::block
);

/// What a rule stands for. Rules of the same name mean the same in every grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    ModuleFile,
    #[strum(serialize = "program_heading", serialize = "unit_heading")]
    ProgramHeading,
    Uses,
    Interface,
    Implementation,
    Finalization,
    Block,
    Statements,
    IfStatement,
    Otherwise,
    CaseStatement,
    CaseArm,
    CaseLabels,
    LabelRange,
    DefaultArm,
    WhileStatement,
    RepeatStatement,
    ForStatement,
    ForInStatement,
    WithStatement,
    Group,
    SkipStatement,
    AbortStatement,
    SimpleStatement,
    Update,
    LabelledStatement,
    GotoStatement,
    ReturnStatement,
    EmptyStatement,
    Variables,
    Definition,
    ConstantDefinition,
    TypedConstant,
    ListValue,
    RecordValue,
    FieldValue,
    TypeDefinition,
    #[strum(serialize = "routine", serialize = "announced_routine")]
    Routine,
    FunctionHeading,
    ProcedureHeading,
    Parameters,
    ParameterGroup,
    FormalRoutine,
    ConformantArray,
    Bounds,
    Module,
    Exports,
    Export,
    Import,
    Subrange,
    Enumeration,
    NumberedEnumeration,
    Enumerated,
    PointerType,
    SetType,
    FileType,
    UntypedFile,
    ArrayType,
    #[strum(serialize = "dynamic_array", serialize = "open_array")]
    DynamicArray,
    ShortString,
    DistinctType,
    RoutineType,
    RecordType,
    #[strum(serialize = "fields", serialize = "fixed_fields")]
    Fields,
    FieldGroup,
    VariantPart,
    Variant,
    Constant,
    #[strum(serialize = "expression", serialize = "condition", serialize = "string_operand")]
    Expression,
    #[strum(serialize = "parens", serialize = "constant_parens")]
    Parens,
    TermSign,
    FactorSign,
    SetValue,
    SetMember,
    #[strum(serialize = "designator", serialize = "enclosed", serialize = "constant_call")]
    Designator,
    Selected,
    Address,
    Indices,
    Arguments,
    Argument,
    Path,
    Names,
    Name,
    Number,
    Label,
    String,
    Damaged,
    DamagedParameters,
    #[strum(disabled)]
    LeftOut(Feature),
    /// A keyword or punctuation.
    #[strum(disabled)]
    Token(Token),
}

/// The keywords and punctuation that the tree builder has to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Token {
    And,
    Arrow,
    Div,
    DotDot,
    Downto,
    Equal,
    Greater,
    GreaterEqual,
    In,
    Less,
    LessEqual,
    Minus,
    Mod,
    Nil,
    Not,
    NotEqual,
    Or,
    Packed,
    Plus,
    Slash,
    Star,
    Label,
    Const,
    Type,
    Var,
    Constref,
    Out,
    Overload,
    Function,
    Xor,
    Shl,
    Shr,
    Power,
    SymmetricDifference,
    #[strum(disabled)]
    Other,
}

impl Kind {
    /// The kind of each rule, by `Grammar::index`.
    pub fn table<R: Grammar>() -> Vec<Kind> {
        let size = R::rules().iter().map(|rule| rule.index() + 1).max().unwrap_or(0);
        let mut table = vec![Kind::Token(Token::Other); size];
        for rule in R::rules() {
            let name = format!("{rule:?}");
            let token = || Kind::Token(Token::from_str(&name).unwrap_or(Token::Other));
            let other = || Feature::of_rule(&name).map_or_else(token, Kind::LeftOut);
            table[rule.index()] = Kind::from_str(&name).unwrap_or_else(|_| other());
        }
        table
    }
}
