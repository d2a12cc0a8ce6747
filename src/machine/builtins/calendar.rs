//! Dates and times as Pascal has them: days since 30 December 1899, with the time as a fraction.

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

const DAY: i64 = 24 * 60 * 60 * 1000;
const DAY_ZERO: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).unwrap();
const YEARS: std::ops::RangeInclusive<i32> = 1..=9999;

pub const SHORT_DATE: &[u8] = b"d/m/y";
pub const LONG_TIME: &[u8] = b"hh:nn:ss";

pub fn encode_date(year: i64, month: i64, day: i64) -> Option<f64> {
    let year = i32::try_from(year).ok().filter(|year| YEARS.contains(year))?;
    let date = NaiveDate::from_ymd_opt(year, month.try_into().ok()?, day.try_into().ok()?)?;
    Some((date - DAY_ZERO).num_days() as f64)
}

pub fn encode_time(hour: i64, minute: i64, second: i64, millisecond: i64) -> Option<f64> {
    (hour < 24 && minute < 60 && second < 60 && millisecond < 1000)
        .then(|| (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) as f64 / DAY as f64)
}

/// Before day 0 the days count backwards, but the time of day still counts forwards.
pub fn encode(moment: NaiveDateTime) -> f64 {
    let days = (moment.date() - DAY_ZERO).num_days() as f64;
    let time = (moment.time() - NaiveTime::MIN).num_milliseconds() as f64 / DAY as f64;
    days + time.copysign(days)
}

pub fn decode(moment: f64) -> Option<NaiveDateTime> {
    let milliseconds = (moment * DAY as f64).round() as i64;
    let date = DAY_ZERO.checked_add_signed(TimeDelta::try_days(milliseconds / DAY)?)?;
    let time = NaiveTime::MIN + TimeDelta::milliseconds((milliseconds % DAY).abs());
    YEARS.contains(&date.year()).then(|| date.and_time(time))
}

/// `formatdatetime`, with the settings that Free Pascal starts with.
pub fn format(pattern: &[u8], moment: NaiveDateTime) -> Vec<u8> {
    let mut rest = if pattern.is_empty() { b"c" } else { pattern };
    let unquoted = rest.split(|byte| b"'\"".contains(byte)).step_by(2);
    let has_halves = unquoted
        .flat_map(|part| (0..part.len()).map(|at| &part[at..]))
        .any(|tail| half_of_day(tail, false).is_some());

    let (mut text, mut last_letter) = (Vec::new(), b' ');
    while let Some(&first) = rest.first() {
        let letter = first.to_ascii_lowercase();
        let mut length = 1;
        if let Some((name, taken)) = half_of_day(rest, moment.hour12().0) {
            text.extend_from_slice(name);
            length = taken;
        } else if b"'\"".contains(&first) {
            let quoted = rest[1..].iter().take_while(|&&byte| byte != first);
            length = rest.len().min(quoted.clone().count() + 2);
            text.extend(quoted);
        } else if b"cdfhmnstyz ".contains(&letter) {
            length = rest.iter().take_while(|byte| byte.eq_ignore_ascii_case(&first)).count();
            let meant = if (last_letter, letter) == (b'h', b'm') { b'n' } else { letter };
            text.extend(field(meant, length, has_halves, moment));
            last_letter = letter;
        } else {
            text.push(if first == b'/' { b'-' } else { first.to_ascii_uppercase() });
        }
        rest = &rest[length..];
    }
    text
}

/// If the pattern starts with `am/pm` or its like: what to write, and the length of that.
fn half_of_day(pattern: &[u8], is_afternoon: bool) -> Option<(&[u8], usize)> {
    let starts = |word: &[u8]| {
        pattern.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    if starts(b"ampm") {
        return Some((if is_afternoon { b"PM" } else { b"AM" }, 4));
    }
    let length = [&b"am/pm"[..], b"a/p"].into_iter().find(|word| starts(word))?.len();
    Some((pattern[..length].split(|&byte| byte == b'/').nth(is_afternoon.into())?, length))
}

/// What a run of one letter stands for.
fn field(letter: u8, count: usize, has_halves: bool, moment: NaiveDateTime) -> Vec<u8> {
    let number = |number: u32, digits: usize| {
        std::format!("{number:00$}", if count > 1 { digits } else { 1 }).into_bytes()
    };
    let named = |code| moment.format(code).to_string().into_bytes();
    match (letter, count) {
        (b'y', ..=2) => named("%y"),
        (b'y', _) => named("%Y"),
        (b'm', ..=2) => number(moment.month(), 2),
        (b'm', 3) => named("%b"),
        (b'm', _) => named("%B"),
        (b'd', ..=2) => number(moment.day(), 2),
        (b'd', 3) => named("%a"),
        (b'd', 4) => named("%A"),
        (b'd', 5) => format(SHORT_DATE, moment),
        (b'd', _) => named("%d %B %Y"),
        (b'h', _) => number(if has_halves { moment.hour12().1 } else { moment.hour() }, 2),
        (b'n', _) => number(moment.minute(), 2),
        (b's', _) => number(moment.second(), 2),
        (b'z', _) => number(moment.nanosecond() / 1_000_000, 3),
        (b't', 1) => named("%H:%M"),
        (b't', _) => format(LONG_TIME, moment),
        (b'c', _) if moment.num_seconds_from_midnight() == 0 => format(SHORT_DATE, moment),
        (b'c' | b'f', _) => format(b"ddddd tt", moment),
        _ => vec![letter; count],
    }
}
