//! Answers the requests that set breakpoints, on lines and on variables.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::breakpoints::{Breakpoint, Hits, Place, Terms, given};
use super::connection::Answer;
use super::expressions::Value;
use super::lines::Statement;
use super::session::Session;
use super::views::InFrame;
use super::watchpoints::Watchpoint;
use crate::machine::inspect::MAX_SNAPSHOT_BYTES;

#[derive(Deserialize)]
pub struct InSource {
    source: Source,
    breakpoints: Option<Vec<OnLine>>,
}

#[derive(Deserialize)]
struct Source {
    path: Option<PathBuf>,
}

#[derive(Deserialize)]
struct OnLine {
    line: usize,
    column: Option<usize>,
    #[serde(flatten)]
    terms: Terms,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Named {
    name: String,
    variables_reference: Option<usize>,
    #[serde(flatten)]
    frame: InFrame,
}

#[derive(Deserialize)]
pub struct OnVariables {
    breakpoints: Vec<OnVariable>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct OnVariable {
    data_id: String,
    #[serde(flatten)]
    terms: Terms,
}

impl Session<'_> {
    /// Gives each new breakpoint an id, and tells the client which have been made and why not.
    fn make_all<T>(
        &mut self,
        wanted: Vec<T>,
        mut make: impl FnMut(&mut Self, T, usize) -> Answer,
    ) -> Answer {
        let verdicts = wanted.into_iter().map(|one| {
            self.last_breakpoint_id += 1;
            let id = self.last_breakpoint_id;
            let made = match self.setup.settings.no_debug {
                true => Err("the program runs without debugging".to_owned()),
                false => make(self, one, id),
            };
            let is_verified = made.is_ok();
            let mut fields =
                made.unwrap_or_else(|reason| json!({ "message": reason, "reason": "failed" }));
            (fields["id"], fields["verified"]) = (id.into(), is_verified.into());
            fields
        });
        let verdicts: Vec<Json> = verdicts.collect();
        self.driver.arm();
        Ok(json!({ "breakpoints": verdicts }))
    }

    pub fn set_breakpoints(&mut self, InSource { source, breakpoints }: InSource) -> Answer {
        // A file that is included twice is there twice.
        let files = self.setup.program.analysis.sources.files().iter();
        let is_meant =
            |own| source.path.as_ref().is_some_and(|path| (self.setup.is_same_file)(path, own));
        let files: Vec<u32> =
            files.filter(|file| is_meant(&file.path)).map(|file| file.base).collect();
        let old: Vec<_> =
            self.driver.breakpoints.extract_if(.., |it| files.contains(&it.file)).collect();

        self.make_all(breakpoints.unwrap_or_default(), |session, wanted, id| {
            let file = *files.first().ok_or("this file is no part of the program")?;
            let (places, location) = session.places(&files, &wanted)?;
            let (terms, mut hits, mut logged) =
                (wanted.terms.clone(), Hits::new(&wanted.terms)?, 0);
            // A client sends all of a file's breakpoints again when one has changed.
            if let Some(same) =
                old.iter().find(|it| it.terms == terms && it.places[0].site == places[0].site)
            {
                (hits.count, logged) = (same.hits.count, same.logged);
            }
            session.driver.breakpoints.push(Breakpoint { id, file, terms, places, hits, logged });
            Ok(location)
        })
    }

    /// The statements of a breakpoint, of which there is at least one, and where that is.
    fn places(&self, files: &[u32], wanted: &OnLine) -> Result<(Vec<Place>, Json), String> {
        let line = wanted.line.saturating_add((!self.setup.client.lines_start_at1).into());
        let mut statements: Vec<&Statement> = Vec::new();
        for on_line in files.iter().filter_map(|&file| self.lines.from(file, line)) {
            match wanted.column {
                None => statements.extend(on_line.iter().filter(|it| it.starts_line)),
                Some(column) => {
                    let started = on_line.iter().rfind(|it| self.column(it.span) <= column);
                    statements.extend(started.or(on_line.first()));
                }
            }
        }
        let first = statements.first().ok_or("no statement on this line or after it can run")?;

        let mut location = self.location(first.span);
        // With a column, a client would show it as a breakpoint inside the line.
        if let Some(fields) = location.as_object_mut().filter(|_| wanted.column.is_none()) {
            fields.remove("column");
        }

        // The names of a condition may be known in only some of the line's statements.
        let place = |statement| Place::new(statement, &wanted.terms, &self.driver.expressions);
        let places: Vec<_> = statements.iter().copied().map(place).collect();
        match &places[0] {
            Err(reason) if places.iter().all(Result::is_err) => Err(reason.clone()),
            _ => Ok((places.into_iter().flatten().collect(), location)),
        }
    }

    pub fn watchpoint_info(&mut self, named: Named) -> Answer {
        Ok(match self.make_watchable(named) {
            Ok(name) => json!({
                "dataId": (self.watchable.len() - 1).to_string(),
                "description": name,
                "accessTypes": ["write"],
                "canPersist": false,
            }),
            Err(reason) => json!({ "dataId": null, "description": reason }),
        })
    }

    fn make_watchable(
        &mut self,
        Named { name, variables_reference, frame }: Named,
    ) -> Result<String, String> {
        let variable = match variables_reference.filter(|&reference| reference > 0) {
            Some(parent) => {
                self.variables.part_named(parent, &name, &self.driver.timeline.machine().state())?
            }
            None => match self.value_of(&name, frame)? {
                Value::Variable(variable) => variable,
                Value::Spelt(..) => return Err(format!("`{name}` is no variable")),
            },
        };
        let name = variable.name.unwrap_or(name);
        let watched =
            self.driver.timeline.machine().state().watch(&variable.path).ok_or_else(|| {
                format!(
                    "`{name}` may have more than {} KiB; watch a part of it",
                    MAX_SNAPSHOT_BYTES >> 10
                )
            })?;
        self.watchable.push((name.clone(), watched));
        Ok(name)
    }

    pub fn set_watchpoints(&mut self, OnVariables { breakpoints }: OnVariables) -> Answer {
        self.driver.watchpoints.clear();
        self.make_all(breakpoints, |session, OnVariable { data_id, terms }, id| {
            let known = data_id.parse().ok().and_then(|index: usize| session.watchable.get(index));
            let (name, watched) = known.ok_or("this variable is not one of this run")?.clone();
            let mut watchpoint = Watchpoint {
                id,
                name,
                watched,
                condition: given(&terms.condition).map(str::to_owned),
                readings: Default::default(),
                hits: Hits::new(&terms)?,
                snapshot: Default::default(),
                value: None,
            };
            watchpoint.update(&session.driver.timeline.machine().state());
            session.driver.watchpoints.push(watchpoint);
            Ok(json!({}))
        })
    }
}
