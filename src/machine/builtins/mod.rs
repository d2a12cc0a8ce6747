//! The predeclared routines, as Free Pascal has them. `crate::library` describes them.

mod bits;
mod calendar;
mod call;
mod conversions;
mod crt;
mod files;
mod format;
mod math;
mod random;
mod strings;
mod system;
pub mod time;

pub use super::fault::problem::{Problem, quote};
pub use crt::{Console, is_typed_by_keys, typed_line};

use super::call::Call;
use super::fault::Fault;
use crate::library::{Builtin, Effect, Unit};
use call::{Answer, Reply};

/// What the routines remember from one call to the next.
#[derive(Default)]
pub struct State {
    /// The address of the outermost variables.
    main_frame: usize,
    /// What `paramstr(0)` gives.
    program_name: String,
    generator: random::Generator,
    /// `readkey` has just met the end of the input.
    has_given_enter: bool,
    /// What `halt` was given.
    halt_code: Option<i64>,
}

/// Gives the cell that the call leaves.
pub fn run(call: &mut Call) -> Result<i64, Fault> {
    use Builtin::*;
    let description = call.routine().description();
    let topic = match call.routine() {
        Random | Randomize | RandomRange | RandG => random::run,
        Pos | PosEx | AnsiPos | RPos | NPos | CompareStr | CompareText | AnsiCompareStr
        | AnsiCompareText | SameStr | SameText | AnsiSameText | StartsStr | AnsiStartsStr
        | StartsText | AnsiStartsText | EndsStr | AnsiEndsStr | EndsText | AnsiEndsText
        | ContainsStr | AnsiContainsStr | ContainsText | AnsiContainsText => strings::examine,
        UpCase | UpperCase | AnsiUpperCase | LowerCase | AnsiLowerCase | Copy | LeftStr
        | RightStr | Trim | TrimLeft | TrimRight | QuotedStr | StringReplace => strings::derive,
        Space | StringOfChar | AddChar | AddCharR => strings::fill,
        WordCount | ExtractWord | ExtractDelimited => strings::divide,
        Insert | Delete => strings::edit,
        ExtractFileName
        | ExtractFilePath
        | ExtractFileDir
        | ExtractFileExt
        | ChangeFileExt
        | IncludeTrailingPathDelimiter => strings::divide_path,
        IntToStr | UIntToStr | HexStr | OctStr | BinStr | IntToBin | IntToHex | Dec2Numb
        | IntToRoman | BoolToStr | FloatToStr | FloatToStrF | FormatFloat | Format => {
            conversions::to_text
        }
        StrToInt | StrToInt64 | StrToQWord | StrToFloat | StrToBool | StrToIntDef
        | StrToInt64Def | StrToFloatDef | TryStrToInt | TryStrToInt64 | TryStrToFloat | Hex2Dec
        | Numb2Dec => conversions::from_text,
        Val => conversions::val,
        Str => conversions::str,
        FileExists | DeleteFile | RenameFile => files::by_path,
        Sleep => time::sleep,
        Halt | RunError | Assert | ParamCount | ParamStr | IoResult | SetTextBuf | Int | Frac => {
            system::run
        }
        // What is left of each unit has one topic.
        _ if description.effect == Effect::Files => files::run,
        _ => match description.units[0] {
            Unit::Crt => crt::run,
            Unit::Math => math::run,
            Unit::StrUtils => strings::derive,
            Unit::SysUtils | Unit::DateUtils | Unit::Dos => time::run,
            Unit::System | Unit::Standard | Unit::P4 => bits::run,
        },
    };
    let answer = topic(call)?;
    call.cell_for(answer)
}
