//! The clock, and the routines on dates and times.

use std::time::{Duration, Instant};

use chrono::{Datelike, Months, NaiveDateTime, TimeDelta, Timelike, Utc};

use super::{Answer, Call, Problem, Reply, calendar};
use crate::diagnostic::codes;
use crate::library::Builtin::*;
use crate::machine::fault::Fault;

/// How long a program that waits may take to notice that it has been stopped.
pub const PATIENCE: Duration = Duration::from_millis(20);

pub fn sleep(call: &mut Call) -> Reply {
    call.runtime.files.standard_output().flush()?;
    let (start, duration) = (Instant::now(), Duration::from_millis(call.integer(0) as u64));
    while let Some(left) = duration.checked_sub(start.elapsed()) {
        std::thread::sleep(left.min(PATIENCE));
        if call.runtime.files.interrupt.is_raised() {
            return Err(Fault::Interrupted);
        }
    }
    Ok(Answer::None)
}

pub fn run(call: &mut Call) -> Reply {
    let offset = TimeDelta::seconds(call.host().utc_offset.into());
    let now = || Utc::now().naive_utc() + offset;
    let integer = |position| call.integer(position);
    let shown =
        |pattern: &[u8], position| Ok(calendar::format(pattern, moment(call, position)?).into());
    let between = |unit: i64| {
        Ok(((moment(call, 0)? - moment(call, 1)?).num_milliseconds().abs() / unit).into())
    };
    let valid = |moment: Option<f64>| moment.map(Answer::from).ok_or_else(|| no_such_moment(call));
    match call.routine() {
        Now => Ok(calendar::encode(now()).into()),
        Date | Today => Ok(calendar::encode(now()).trunc().into()),
        Time => Ok(calendar::encode(now()).fract().into()),
        GetTickCount | GetTickCount64 => {
            let ticks = Utc::now().timestamp_millis();
            Ok(if call.routine() == GetTickCount { ticks % (1 << 31) } else { ticks }.into())
        }
        IsLeapYear => Ok(calendar::encode_date(2000 + integer(0) % 400, 2, 29).is_some().into()),
        EncodeDate => valid(calendar::encode_date(integer(0), integer(1), integer(2))),
        EncodeTime => valid(calendar::encode_time(integer(0), integer(1), integer(2), integer(3))),
        IsValidDate => {
            Ok(calendar::encode_date(integer(0), integer(1), integer(2)).is_some().into())
        }
        DaysInAMonth => {
            let last = (28..=31)
                .rfind(|&day| calendar::encode_date(integer(0), integer(1), day).is_some());
            last.map(Answer::from).ok_or_else(|| no_such_moment(call))
        }
        IncDay => {
            let later = moment(call, 0)?.checked_add_signed(TimeDelta::days(integer(1)));
            valid(later.map(calendar::encode))
        }
        IncMonth => {
            let (start, months) = (moment(call, 0)?, Months::new(integer(1).unsigned_abs() as u32));
            let later = if integer(1) < 0 {
                start.checked_sub_months(months)
            } else {
                start.checked_add_months(months)
            };
            valid(later.map(calendar::encode))
        }
        DayOfWeek => Ok(moment(call, 0)?.weekday().number_from_sunday().into()),
        DayOfTheWeek => Ok(moment(call, 0)?.weekday().number_from_monday().into()),
        YearOf => Ok(date_parts(moment(call, 0)?)[0].into()),
        MonthOf => Ok(moment(call, 0)?.month().into()),
        DayOf => Ok(moment(call, 0)?.day().into()),
        MillisecondsBetween => between(1),
        SecondsBetween => between(1000),
        DaysBetween => between(24 * 60 * 60 * 1000),
        DateToStr => shown(calendar::SHORT_DATE, 0),
        TimeToStr => shown(calendar::LONG_TIME, 0),
        DateTimeToStr => shown(b"c", 0),
        FormatDateTime => shown(call.bytes(0)?, 1),
        DecodeDate => give_parts(call, 1, date_parts(moment(call, 0)?)),
        DecodeTime => give_parts(call, 1, time_parts(moment(call, 0)?, 1000)),
        GetDate => give_parts(call, 0, date_parts(now())),
        GetTime => give_parts(call, 0, time_parts(now(), 100)),
        other => unreachable!("{other:?} is no routine of time"),
    }
}

fn moment(call: &Call, position: usize) -> Result<NaiveDateTime, Fault> {
    calendar::decode(call.real(position)).ok_or_else(|| no_such_moment(call))
}

fn no_such_moment(call: &Call) -> Fault {
    Problem::new(codes::DOMAIN, format!("{} names no date or time", call.shown()))
        .help("years run from 1 to 9999, months from 1 to 12 and hours from 0 to 23, and the day must be in its month")
        .into()
}

fn date_parts(moment: NaiveDateTime) -> [u32; 4] {
    [moment.year() as u32, moment.month(), moment.day(), moment.weekday().num_days_from_sunday()]
}

fn time_parts(moment: NaiveDateTime, parts_of_second: u32) -> [u32; 4] {
    let fraction = moment.nanosecond() / (1_000_000_000 / parts_of_second);
    [moment.hour(), moment.minute(), moment.second(), fraction]
}

/// Sets the arguments from one on.
fn give_parts(call: &mut Call, first: usize, parts: [u32; 4]) -> Reply {
    for (position, part) in (first..call.count()).zip(parts) {
        call.set_integer(position, part.into())?;
    }
    Ok(Answer::None)
}
