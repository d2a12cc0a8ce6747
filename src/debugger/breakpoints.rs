//! Breakpoints on lines, with their conditions, hit counts and log messages.

use serde::Deserialize;

use super::expressions::{Expression, Expressions, Value};
use super::lines::Statement;
use super::variables::MAX_VALUE_LENGTH;
use crate::bytecode::SiteId;
use crate::machine::{Guard, Machine, Step};

/// When a breakpoint of any kind takes effect, as the client has it.
#[derive(Clone, Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub struct Terms {
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

pub struct Breakpoint {
    pub id: usize,
    /// The offset of its file.
    pub file: u32,
    pub terms: Terms,
    pub places: Vec<Place>,
    pub hits: Hits,
    /// The last step that has been logged, so that going over it again logs nothing.
    pub logged: Step,
}

/// One of the statements of a breakpoint.
pub struct Place {
    pub site: SiteId,
    condition: Option<Expression>,
    /// A log message: each piece of text, with the expression that follows it.
    log: Vec<(String, Option<Expression>)>,
}

/// Counts how often a breakpoint is reached with its condition true.
#[derive(Default)]
pub struct Hits {
    pub count: u64,
    wanted: Option<(HitTest, u64)>,
}

type HitTest = fn(u64, u64) -> bool;

const HIT_TESTS: [(&str, HitTest); 8] = [
    (">=", |count, given| count >= given),
    ("<=", |count, given| count <= given),
    ("==", |count, given| count == given),
    (">", |count, given| count > given),
    ("<", |count, given| count < given),
    ("=", |count, given| count == given),
    ("%", u64::is_multiple_of),
    ("", |count, given| count == given),
];

/// Clients send an empty text for none.
pub fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}

impl Hits {
    pub fn new(terms: &Terms) -> Result<Hits, String> {
        let Some(text) = given(&terms.hit_condition).map(str::trim) else {
            return Ok(Hits::default());
        };
        let parse = |(sign, test): (&str, HitTest)| {
            Some((test, text.strip_prefix(sign)?.trim().parse().ok()?))
        };
        match HIT_TESTS.into_iter().find_map(parse) {
            None => Err("write a hit count as `5`, `> 5`, `<= 5`, or `% 5` for every fifth".into()),
            wanted => Ok(Hits { count: 0, wanted }),
        }
    }

    /// Whether the count matters, and must be kept up even where nothing stops.
    pub fn is_needed(&self) -> bool {
        self.wanted.is_some()
    }

    /// Counts a hit, and says whether it takes effect.
    pub fn add(&mut self) -> bool {
        self.count += 1;
        self.wanted.is_none_or(|(test, given)| test(self.count, given))
    }
}

impl Place {
    pub fn new(
        statement: &Statement,
        terms: &Terms,
        expressions: &Expressions,
    ) -> Result<Place, String> {
        let prepare = |text, is_condition| {
            expressions.prepare(text, (statement.routine, statement.span), is_condition)
        };
        let condition = given(&terms.condition).map(|text| prepare(text, true)).transpose()?;

        let (mut log, mut rest) = (Vec::new(), given(&terms.log_message));
        while let Some(text) = rest {
            let split = text
                .split_once('{')
                .and_then(|(before, after)| Some((before, after.split_once('}')?)));
            log.push(match split {
                Some((before, (inside, _))) => (before.to_owned(), Some(prepare(inside, false)?)),
                None => (text.to_owned(), None),
            });
            rest = split.map(|(_, (_, after))| after);
        }
        Ok(Place { site: statement.site, condition, log })
    }

    pub fn guard(&self) -> Option<Guard> {
        self.condition.as_ref()?.guard()
    }

    pub fn holds(
        &mut self,
        expressions: &Expressions,
        machine: &mut Machine,
    ) -> Result<bool, String> {
        self.condition.as_mut().map_or(Ok(true), |condition| expressions.holds(condition, machine))
    }

    /// The line that a breakpoint with a log message gives, in place of stopping.
    pub fn message(&mut self, expressions: &Expressions, machine: &mut Machine) -> String {
        let (mut message, depth) = (String::new(), machine.state().depth() - 1);
        for (text, expression) in &mut self.log {
            message += text;
            message += &match expression.as_mut().map(|it| expressions.value(it, machine, depth)) {
                Some(Ok(Value::Variable(variable))) => {
                    machine.state().with_max_length(MAX_VALUE_LENGTH).spell(variable.path.object)
                }
                Some(Ok(Value::Spelt(value, _))) => value,
                Some(Err(reason)) => format!("<{reason}>"),
                None => "\n".to_owned(),
            };
        }
        message
    }
}
