//! Stops when a variable changes, which the protocol calls a data breakpoint.

use rustc_hash::FxHashMap;

use super::breakpoints::Hits;
use super::expressions::{Expression, Expressions};
use crate::machine::Machine;
use crate::machine::inspect::{Snapshot, State, Watched};
use crate::model::ScopeId;

pub struct Watchpoint {
    pub id: usize,
    pub name: String,
    pub watched: Watched,
    pub condition: Option<String>,
    /// The condition as each scope reads it, in which the variable has changed.
    pub readings: FxHashMap<ScopeId, Option<Expression>>,
    pub hits: Hits,
    pub snapshot: Snapshot,
    /// The value as it is spelt, while the variable exists.
    pub value: Option<String>,
}

pub enum Change {
    /// The variable has come into existence.
    Start(String),
    Value(String),
}

impl Watchpoint {
    pub fn is_unconditional(&self) -> bool {
        self.condition.is_none() && !self.hits.is_needed()
    }

    /// A condition that cannot be worked out where the variable has changed counts as true.
    pub fn holds(&mut self, expressions: &Expressions, machine: &mut Machine) -> bool {
        let Some(text) = &self.condition else { return true };
        let state = machine.state();
        let frame = state.frame(state.depth() - 1);
        let reading = self.readings.entry(state.program.model.scope_at(frame.routine, frame.at));
        let condition = reading
            .or_insert_with(|| expressions.prepare(text, (frame.routine, frame.at), true).ok());
        condition
            .as_mut()
            .is_none_or(|condition| expressions.holds(condition, machine) != Ok(false))
    }

    /// Looks at the variable anew, and describes any change since the last look.
    pub fn update(&mut self, state: &State) -> Option<Change> {
        let (object, snapshot) = state.look_at(&self.watched);
        let is_same = std::mem::replace(&mut self.snapshot, snapshot).value == self.snapshot.value;
        let old = std::mem::replace(&mut self.value, object.map(|object| state.spell(object)));
        let (name, new) = (&self.name, self.value.as_ref()?);
        match old {
            None => Some(Change::Start(format!("{name} starts as {new}"))),
            Some(_) if is_same => None,
            Some(old) => Some(Change::Value(format!("{name} goes from {old} to {new}"))),
        }
    }
}
