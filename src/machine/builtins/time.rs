//! The clock, and the routines on dates and times.

use std::time::Duration;

use chrono::{DateTime, Datelike, Months, NaiveDateTime, TimeDelta, Timelike};

use super::{Call, calendar};
use crate::diagnostic::codes;
use crate::machine::fault::{Fault, Problem, Stop};
use crate::model::Scalar;

/// The call runs twice: it pauses the run, and goes on when that is resumed.
pub fn sleep(call: &mut Call) -> Result<(), Stop> {
    if !std::mem::take(&mut call.state.is_asleep) {
        call.runtime.files.standard_output().flush()?;
        call.state.is_asleep = true;
        return Err(Stop::Sleep(Duration::from_millis(call.integer(0) as u64)));
    }
    if call.host().interrupt.is_raised() { Err(Fault::Interrupted.into()) } else { Ok(()) }
}

pub fn now(call: &Call) -> NaiveDateTime {
    let offset = TimeDelta::seconds(call.host().utc_offset.into());
    DateTime::UNIX_EPOCH.naive_utc() + call.host().platform.now() + offset
}

/// A day of the year and the month that are the first two arguments.
pub fn date(call: &Call, day: i64) -> Option<f64> {
    calendar::encode_date(call.integer(0), call.integer(1), day)
}

pub fn days_later(call: &Call) -> Result<f64, Fault> {
    let later = moment(call, 0)?.checked_add_signed(TimeDelta::days(call.integer(1)));
    existing(call, later.map(calendar::encode))
}

pub fn months_later(call: &Call) -> Result<f64, Fault> {
    let (start, count) = (moment(call, 0)?, call.integer(1));
    let months = Months::new(count.unsigned_abs() as u32);
    let later =
        if count < 0 { start.checked_sub_months(months) } else { start.checked_add_months(months) };
    existing(call, later.map(calendar::encode))
}

pub fn between(call: &Call) -> Result<TimeDelta, Fault> {
    Ok((moment(call, 0)? - moment(call, 1)?).abs())
}

pub fn moment(call: &Call, position: usize) -> Result<NaiveDateTime, Fault> {
    existing(call, calendar::decode(call.real(position).to_f64()))
}

pub fn existing<T>(call: &Call, moment: Option<T>) -> Result<T, Fault> {
    const HELP: &str = "years run from 1 to 9999, months from 1 to 12 and hours from 0 to 23, and the day must be in its month";
    let text = || format!("{} names no date or time", call.shown());
    moment.ok_or_else(|| Problem::new(codes::DOMAIN, text()).help(HELP).into())
}

pub fn date_parts(moment: NaiveDateTime) -> [u32; 4] {
    [moment.year() as u32, moment.month(), moment.day(), moment.weekday().num_days_from_sunday()]
}

pub fn time_parts(moment: NaiveDateTime, parts_of_second: u32) -> [u32; 4] {
    let fraction = moment.nanosecond() / (1_000_000_000 / parts_of_second);
    [moment.hour(), moment.minute(), moment.second(), fraction]
}

/// Sets the arguments from one on.
pub fn set_parts(first: usize, parts: [u32; 4], call: &mut Call) -> Result<(), Fault> {
    let mut pairs = (first..call.count()).zip(parts);
    pairs.try_for_each(|(position, part)| call.set_integer(position, part.into()))
}

/// How each field of a `datetime` lies in a packed time: its first bit, how many it has, the value
/// that 0 stands for, and the step between values.
const PACKED_FIELDS: [(u32, u32, i64, i64); 6] =
    [(25, 7, 1980, 1), (21, 4, 0, 1), (16, 5, 0, 1), (11, 5, 0, 1), (5, 6, 0, 1), (0, 5, 0, 2)];

pub fn pack(call: &mut Call) -> Result<(), Fault> {
    let mut bits = 0;
    for (address, (first, _, zero, step)) in field_addresses(call, 0).zip(PACKED_FIELDS) {
        bits += ((call.runtime.values.memory.fetch(Scalar::U16, address)? - zero) / step) << first;
    }
    call.set_integer(1, (bits as i32).into())
}

pub fn unpack(call: &mut Call) -> Result<(), Fault> {
    for (address, (first, count, zero, step)) in field_addresses(call, 1).zip(PACKED_FIELDS) {
        let value = (call.integer(0) >> first & ((1 << count) - 1)) * step + zero;
        call.runtime.values.memory.set(Scalar::U16, address, value)?;
    }
    Ok(())
}

fn field_addresses(call: &Call, position: usize) -> impl Iterator<Item = usize> + use<> {
    (call.address(position)..).step_by(Scalar::U16.size())
}
