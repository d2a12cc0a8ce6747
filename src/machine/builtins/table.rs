//! What each predeclared routine does. The table is exhaustive, so a routine that is added to
//! `crate::library` does not compile until it has a row here.

use std::cmp::Ordering;

use chrono::Datelike;

use super::bits::Bits;
use super::strings::Case::{Exact, Ignored};
use super::{
    Answer, Call, Reply, calendar, conversions, crt, files, lists, math, random, strings, system,
    time, variables,
};
use crate::extended::Extended;
use crate::library::Builtin;
use crate::machine::fault::Fault;
use crate::machine::files::Opening;
use crate::machine::files::console::USUAL_COLORS;
use crate::machine::numerals::{Style, format_float, styled};
use crate::machine::values::substrings;
use crate::model::TypeId;

/// A row is `Names => work,`. The work gives anything that makes an `Answer`, and may use `?`.
macro_rules! implementations {
    ($call:ident; lowered: $($lowered:ident)|+; $($($routine:ident)|+ => $work:expr,)*) => {
        #[allow(unused_variables, reason = "a few routines do nothing")]
        #[allow(clippy::unit_arg, clippy::useless_conversion, reason = "every row is converted")]
        pub fn implementation(routine: Builtin) -> fn(&mut Call) -> Reply {
            match routine {
                $(Builtin::$lowered)|+ => |_| Err(Fault::BadAddress.into()),
                $($(Builtin::$routine)|+ => |$call| Ok(Answer::from($work)),)*
            }
        }
    };
}

implementations! { c;
    // The checker or the compiler turns these into something else, so they are never called.
    lowered: Abs | Sqr | Sin | Cos | Exp | Ln | Sqrt | Arctan | Trunc | Round | Ord | Chr | Succ | Pred | Odd
        | Read | Readln | Write | Writeln | Page | Get | Put | New | Dispose | Pack | Unpack
        | Exit | Break | Continue | Inc | Dec | Include | Exclude | Low | High | SizeOf | Default
        | Addr | Assigned | Slice | WriteStr | Pi | CharInSet | Sort | Exchange | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight
        | Pos | PosEx;

    // The program and its surroundings.
    Halt => system::halt(c)?,
    RunError => system::run_error(c)?,
    Assert => system::assert(c)?,
    ParamCount => c.host().arguments.len() as i64,
    ParamStr => system::parameter(c),
    ReadLikeFpc => c.runtime.files.reads_like_fpc = true,
    SetTextBuf | SetDate | SetTime | Sound | NoSound | TextMode => (),

    // Whole variables.
    Length => c.bytes(0)?.len() as i64,
    SetLength => variables::set_length(c)?,
    Copy => match c.ty(0) {
        _ if c.is_array(0) => variables::copy(c)?.into(),
        // Free Pascal's form for one character takes no index below 1.
        TypeId::CHAR if c.integer(1) < 1 && c.model().dialect.short_strings => Answer::Text(Vec::new()),
        _ => strings::copy(c)?.into(),
    },
    Split => lists::split(c)?,
    Join => lists::join(c)?,
    Letters => lists::letters(c)?,
    Concat => variables::concat(c)?,
    Insert => variables::insert(c)?,
    Delete => variables::delete(c)?,
    FillChar | FillByte => variables::fill::<1>(c)?,
    FillWord => variables::fill::<2>(c)?,
    FillDWord => variables::fill::<4>(c)?,
    FillQWord => variables::fill::<8>(c)?,
    Move => variables::move_bytes(c)?,
    CompareByte => variables::compare_bytes(c)?,

    // Searching and comparing strings.
    AnsiPos => substrings::position(c.bytes(0)?, c.bytes(1)?, 1),
    RPos => strings::last_position(c.bytes(0)?, c.bytes(1)?),
    NPos => strings::nth_position(c.bytes(0)?, c.bytes(1)?, c.integer(2)),
    CompareStr => strings::examine(c, Exact, strings::difference)?.signum(),
    AnsiCompareStr => strings::examine(c, Exact, strings::difference)?,
    CompareText | AnsiCompareText => strings::examine(c, Ignored, strings::difference)?,
    SameStr => strings::examine(c, Exact, |a, b| a == b)?,
    SameText | AnsiSameText => strings::examine(c, Ignored, |a, b| a == b)?,
    StartsStr | AnsiStartsStr => strings::examine(c, Exact, |part, s| s.starts_with(part))?,
    StartsText | AnsiStartsText => strings::examine(c, Ignored, |part, s| s.starts_with(part))?,
    EndsStr | AnsiEndsStr => strings::examine(c, Exact, |part, s| s.ends_with(part))?,
    EndsText | AnsiEndsText => strings::examine(c, Ignored, |part, s| s.ends_with(part))?,
    ContainsStr | AnsiContainsStr => strings::examine(c, Exact, strings::contains)?,
    ContainsText | AnsiContainsText => strings::examine(c, Ignored, strings::contains)?,

    // Making one string from another.
    UpCase | UpperCase | AnsiUpperCase => c.bytes(0)?.to_ascii_uppercase(),
    LowerCase | AnsiLowerCase => c.bytes(0)?.to_ascii_lowercase(),
    AnsiProperCase => strings::capitalized(c.bytes(0)?, &c.members(1)),
    MidStr | AnsiMidStr => strings::copy(c)?,
    LeftStr | AnsiLeftStr => c.bytes(0)?.iter().take(c.amount(1)).copied().collect::<Vec<u8>>(),
    RightStr | AnsiRightStr => strings::last(c.bytes(0)?, c.amount(1)),
    Copy2Space => strings::before(c.bytes(0)?, b' '),
    Copy2Symb => strings::before(c.bytes(0)?, c.character(1)),
    Trim | TrimSet => strings::trim(c, true, true)?,
    TrimLeft | TrimLeftSet => strings::trim(c, true, false)?,
    TrimRight | TrimRightSet => strings::trim(c, false, true)?,
    DelSpace => strings::without(c.bytes(0)?, b' '),
    DelChars => strings::without(c.bytes(0)?, c.character(1)),
    DelSpace1 => c.bytes(0)?.chunk_by(|a, b| [*a, *b] == *b"  ").map(|run| run[0]).collect::<Vec<u8>>(),
    ReverseString | AnsiReverseString => c.bytes(0)?.iter().rev().copied().collect::<Vec<u8>>(),
    DupeString => strings::repeated(c, c.bytes(0)?, c.amount(1))?,
    StringOfChar => strings::repeated(c, &[c.character(0)], c.amount(1))?,
    Space => vec![b' '; c.amount(0)],
    PadLeft => strings::padded(c, 0, b' ', |length, width| width - length)?,
    PadRight => strings::padded(c, 0, b' ', |_, _| 0)?,
    PadCenter => strings::padded(c, 0, b' ', |length, width| width / 2 - length / 2)?,
    AddChar => strings::padded(c, 1, c.character(0), |length, width| width - length)?,
    AddCharR => strings::padded(c, 1, c.character(0), |_, _| 0)?,
    StuffString => strings::spliced(c.bytes(0)?, c.integer(1), c.integer(2), c.bytes(3)?),
    StringReplace => strings::replace_by_flags(c)?,
    ReplaceStr | AnsiReplaceStr => strings::replace(c, Exact, usize::MAX)?,
    ReplaceText | AnsiReplaceText => strings::replace(c, Ignored, usize::MAX)?,
    QuotedStr => strings::quoted(c.bytes(0)?),
    Numb2Usa => c.bytes(0)?.rchunks(3).rev().collect::<Vec<_>>().join(&b','),
    WordCount => strings::fields(c, 0)?.filter(|word| !word.is_empty()).count() as i64,
    ExtractWord => strings::nth(strings::fields(c, 1)?.filter(|word| !word.is_empty()), c.amount(0)),
    ExtractDelimited => strings::nth(strings::fields(c, 1)?, c.amount(0)),

    // Paths.
    ExtractFileName => strings::split_at_name(c.bytes(0)?).1,
    ExtractFilePath => strings::split_at_name(c.bytes(0)?).0,
    ExtractFileDir => strings::folder_of(c.bytes(0)?),
    ExtractFileExt => strings::split_at_extension(c.bytes(0)?).1,
    ChangeFileExt => [strings::split_at_extension(c.bytes(0)?).0, c.bytes(1)?].concat(),
    FSplit => strings::split_path(c)?,
    FExpand => strings::normalized(c.bytes(0)?),
    IncludeTrailingPathDelimiter => strings::with_last_slash(c.bytes(0)?),

    // Values as text.
    Str => conversions::str(c)?,
    Format => conversions::format(c)?,
    IntToStr | UIntToStr => itoa::Buffer::new().format(c.wide_integer(0)).as_bytes(),
    HexStr => conversions::last_digits(c, 4)?,
    OctStr => conversions::last_digits(c, 3)?,
    BinStr | IntToBin => conversions::last_digits(c, 1)?,
    IntToHex => conversions::hexadecimal(c)?,
    Dec2Numb => conversions::in_base(c)?,
    IntToRoman => conversions::roman(c.integer(0)),
    BoolToStr => conversions::truth_as_text(c)?,
    FloatToStr => styled(c.real(0), c.precision(0), Style::General, 15, 0),
    FloatToStrF => conversions::styled_real(c),
    FormatFloat => format_float(c.bytes(0)?, c.real(1)),

    // Text as values.
    Val | ParseNumber => conversions::val(c)?,
    StrToInt => conversions::require(c, conversions::longint, "an integer of 32 bits")?,
    StrToInt64 => conversions::require(c, conversions::int64, "an `int64`")?,
    StrToQWord => conversions::require(c, conversions::qword, "a `qword`")?,
    StrToFloat => conversions::require(c, conversions::real(c), "a number")?,
    StrToBool => conversions::require(c, conversions::truth, "a truth value")?,
    Hex2Dec => conversions::require(c, conversions::from_hexadecimal, "a number in base 16")?,
    Numb2Dec => conversions::from_base(c)?,
    StrToIntDef => conversions::longint(c.bytes(0)?).unwrap_or(c.integer(1)),
    StrToInt64Def => conversions::int64(c.bytes(0)?).unwrap_or(c.integer(1)),
    StrToFloatDef => conversions::real(c)(c.bytes(0)?).unwrap_or(c.real(1)),
    TryStrToInt => conversions::attempt(c, conversions::longint, |c, n| c.set_integer(1, n))?,
    TryStrToInt64 => conversions::attempt(c, conversions::int64, |c, n| c.set_integer(1, n))?,
    TryStrToFloat => conversions::attempt(c, conversions::real(c), |c, x| c.set_real(1, x))?,

    // Bits.
    Lo => Bits::of(c).low_half(),
    Hi => Bits::of(c).high_half(),
    Swap => Bits::of(c).with_halves_swapped(),
    SwapEndian => Bits::of(c).with_bytes_reversed(),
    PopCnt => Bits::of(c).ones(),
    BsfByte | BsfWord | BsfDWord | BsfQWord => Bits::of(c).lowest_one(),
    BsrByte | BsrWord | BsrDWord | BsrQWord => Bits::of(c).highest_one(),
    RolByte | RolWord | RolDWord | RolQWord => Bits::of(c).rotated_left(c.integer(1)),
    RorByte | RorWord | RorDWord | RorQWord => Bits::of(c).rotated_left(-c.integer(1)),
    SarLongint => c.integer(0) >> (c.integer(1) % 32),
    SarInt64 => c.integer(0) >> (c.integer(1) % 64),

    // Comparing and rounding numbers.
    IfThen => c.argument(if c.truth(0) { 1 } else { 2 })?,
    Min => c.argument(math::compare(c, 0, 1).is_gt().into())?,
    Max => c.argument(math::compare(c, 0, 1).is_lt().into())?,
    CompareValue => math::compare(c, 0, 1) as i64,
    InRange => math::compare(c, 0, 1).is_ge() && math::compare(c, 0, 2).is_le(),
    EnsureRange => math::ensure_range(c)?,
    Sign => math::sign(c),
    IsZero => math::is_near(c, Extended::ZERO),
    SameValue => math::is_near(c, c.real(1)),
    IsInfinite => c.real(0).is_infinite(),
    IsNan => c.real(0).is_nan(),
    Int => c.real(0).trunc(),
    Frac => c.real(0).fract(),
    Floor => math::whole(c, Extended::floor, i32::BITS)?,
    Floor64 => math::whole(c, Extended::floor, i64::BITS)?,
    Ceil => math::whole(c, Extended::ceil, i32::BITS)?,
    Ceil64 => math::whole(c, Extended::ceil, i64::BITS)?,
    RoundTo => math::round_to(c)?,
    SimpleRoundTo => math::round_half_away_to(c)?,
    DivMod => math::div_mod(c)?,

    // Functions of reals.
    FMod => math::remainder(c)?,
    Power => math::binary(c, Extended::powf)?,
    IntPower => math::finite(c, c.real(0).powi(c.integer(1)))?,
    Ldexp => math::finite(c, c.real(0) * Extended::from(2.0).powi(c.integer(1)))?,
    Log10 => math::unary(c, Extended::log10)?,
    Log2 => math::unary(c, Extended::log2)?,
    LogN => math::binary(c, math::logarithm)?,
    LnXp1 => math::unary(c, Extended::ln_1p)?,
    Hypot => math::binary(c, Extended::hypot)?,
    Tan => math::unary(c, Extended::tan)?,
    Cotan | Cot => math::unary(c, |x| Extended::ONE / x.tan())?,
    Sec => math::unary(c, |x| Extended::ONE / x.cos())?,
    Csc => math::unary(c, |x| Extended::ONE / x.sin())?,
    SinCos => math::sin_cos(c)?,
    ArcSin => math::unary(c, Extended::asin)?,
    ArcCos => math::unary(c, Extended::acos)?,
    ArcTan2 => math::binary(c, Extended::atan2)?,
    Sinh => math::hyperbolic(c, Extended::sinh, f64::sinh)?,
    Cosh => math::unary(c, Extended::cosh)?,
    Tanh => math::hyperbolic(c, Extended::tanh, f64::tanh)?,
    ArcSinh => math::hyperbolic(c, Extended::asinh, f64::asinh)?,
    ArcCosh => math::unary(c, Extended::acosh)?,
    ArcTanh => math::unary(c, Extended::atanh)?,
    DegToRad => math::unary(c, |x| x * (Extended::PI / 180.0))?,
    RadToDeg => math::unary(c, |x| x * (Extended::from(180.0) / Extended::PI))?,

    // Statistics.
    SumInt => math::total(c, |x| x)?.to_i64().ok_or(Fault::Overflow)?,
    Sum => math::total(c, |x| x)?,
    SumOfSquares => math::sum_of_squares(c)?,
    Norm => math::sum_of_squares(c)?.sqrt(),
    Mean => math::statistic(c, math::mean)?,
    Variance => math::statistic(c, |data| math::variance(data, data.len() - 1))?,
    StdDev => math::statistic(c, |data| math::variance(data, data.len() - 1))?.sqrt(),
    PopnVariance => math::statistic(c, |data| math::variance(data, data.len()))?,
    PopnStdDev => math::statistic(c, |data| math::variance(data, data.len()))?.sqrt(),
    MinValue | MinIntValue => math::extreme(c, Ordering::Less)?,
    MaxValue | MaxIntValue => math::extreme(c, Ordering::Greater)?,

    // Random numbers.
    Randomize => random::randomize(c)?,
    Random => random::random(c)?,
    RandomRange => random::within_range(c)?,
    RandG => random::draw(c, |generator| generator.normal())? * c.real(1) + c.real(0),

    // Files.
    Assign | AssignFile => files::assign(c)?,
    Reset => files::open_untyped(c, Opening::Reset)?,
    Rewrite => files::open_untyped(c, Opening::Rewrite)?,
    Append => files::append(c)?,
    Close | CloseFile => files::operate(c, |c, file| c.runtime.close(file))?,
    Flush => files::operate(c, |c, file| c.runtime.flush(file))?,
    Eof => files::test(c, |c, file| c.runtime.is_at_end(file))?,
    Eoln => files::test(c, |c, file| c.runtime.is_at_end_of_line(file))?,
    SeekEof => files::test(c, |c, file| c.runtime.seek_end(file, true))?,
    SeekEoln => files::test(c, |c, file| c.runtime.seek_end(file, false))?,
    FilePos => files::operate(c, |c, file| Ok(c.runtime.direct(file)?.position() as i64))?,
    FileSize => files::operate(c, |c, file| Ok(c.runtime.direct(file)?.size()? as i64))?,
    Seek => files::seek(c)?,
    Truncate => files::operate(c, |c, file| Ok(c.runtime.direct(file)?.truncate()?))?,
    BlockRead => files::move_block(c, files::read_block)?,
    BlockWrite => files::move_block(c, files::write_block)?,
    Rename => files::operate(c, files::rename)?,
    Erase => files::operate(c, files::erase)?,
    IoResult => std::mem::take(&mut c.runtime.files.io_result),
    FileExists => files::by_path(c, |c, path| c.runtime.in_folder("find", path, |folder, path| folder.has_file(path)))?,
    DeleteFile => files::by_path(c, |c, path| files::delete(c, path).map(|()| true))?,
    RenameFile => files::by_path(c, files::rename_path)?,

    // The screen and the keyboard.
    ClrScr => crt::draw(c, |console, _| console.clear())?,
    ClrEol => crt::draw(c, |console, _| console.clear_rest_of_line())?,
    InsLine => crt::draw(c, |console, _| console.shift_lines(true))?,
    DelLine => crt::draw(c, |console, _| console.shift_lines(false))?,
    GotoXY => crt::draw(c, crt::go_to)?,
    Window => crt::draw(c, crt::set_window)?,
    WhereX => crt::coordinate(c.runtime.console()?.position().0),
    WhereY => crt::coordinate(c.runtime.console()?.position().1),
    TextColor => crt::draw(c, crt::set_text_color)?,
    TextBackground => crt::draw(c, crt::set_background)?,
    HighVideo => crt::draw(c, |console, _| console.colors |= crt::BRIGHT)?,
    LowVideo => crt::draw(c, |console, _| console.colors &= !crt::BRIGHT)?,
    NormVideo => crt::draw(c, |console, _| console.colors = USUAL_COLORS)?,
    CursorOn | CursorBig => crt::draw(c, |console, _| console.show_cursor(true))?,
    CursorOff => crt::draw(c, |console, _| console.show_cursor(false))?,
    ReadKey => crt::read_key(c)?,
    KeyPressed => crt::is_key_pressed(c)?,
    Delay => if c.host().screen.is_some() { time::sleep(c)? },

    // The clock, dates and times.
    Sleep => time::sleep(c)?,
    GetTickCount64 | GetMsCount => c.host().platform.now().as_millis() as i64,
    GetTickCount => c.host().platform.now().as_millis() as i64 % (1 << 31),
    Now => calendar::encode(time::now(c)),
    Date | Today => calendar::encode(time::now(c)).trunc(),
    Time => calendar::encode(time::now(c)).fract(),
    GetDate => time::set_parts(0, time::date_parts(time::now(c)), c)?,
    GetTime => time::set_parts(0, time::time_parts(time::now(c), 100), c)?,
    PackTime => time::pack(c)?,
    UnpackTime => time::unpack(c)?,
    DecodeDate => time::set_parts(1, time::date_parts(time::moment(c, 0)?), c)?,
    DecodeTime => time::set_parts(1, time::time_parts(time::moment(c, 0)?, 1000), c)?,
    EncodeDate => time::existing(c, time::date(c, c.integer(2)))?,
    EncodeTime => time::existing(c, calendar::encode_time(c.integer(0), c.integer(1), c.integer(2), c.integer(3)))?,
    IsValidDate => time::date(c, c.integer(2)).is_some(),
    IsLeapYear => calendar::encode_date(2000 + c.integer(0) % 400, 2, 29).is_some(),
    DaysInAMonth => time::existing(c, (28..=31i64).rfind(|&day| time::date(c, day).is_some()))?,
    IncDay => time::days_later(c)?,
    IncMonth => time::months_later(c)?,
    DayOfWeek => time::moment(c, 0)?.weekday().number_from_sunday(),
    DayOfTheWeek => time::moment(c, 0)?.weekday().number_from_monday(),
    YearOf => time::moment(c, 0)?.year() as u32,
    MonthOf => time::moment(c, 0)?.month(),
    DayOf => time::moment(c, 0)?.day(),
    MillisecondsBetween => time::between(c)?.num_milliseconds(),
    SecondsBetween => time::between(c)?.num_seconds(),
    DaysBetween => time::between(c)?.num_days(),
    DateToStr => calendar::format(calendar::SHORT_DATE, time::moment(c, 0)?),
    TimeToStr => calendar::format(calendar::LONG_TIME, time::moment(c, 0)?),
    DateTimeToStr => calendar::format(b"c", time::moment(c, 0)?),
    FormatDateTime => calendar::format(c.bytes(0)?, time::moment(c, 1)?),
}
