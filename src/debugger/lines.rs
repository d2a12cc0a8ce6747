//! Finds the statements at which a breakpoint on a line stops.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::bytecode::{Bytecode, Code, Instruction, SiteId};
use crate::model::RoutineId;
use crate::source::{Sources, Span};

#[derive(Clone, Copy)]
pub struct Statement {
    pub site: SiteId,
    pub span: Span,
    pub routine: RoutineId,
    /// A run comes to the statement from another line, or to repeat a loop on this one.
    pub starts_line: bool,
}

/// The statements of each line, by the offset of its file and its number.
pub struct Lines(BTreeMap<(u32, usize), Vec<Statement>>);

impl Lines {
    pub fn of(bytecode: &Bytecode, sources: &Sources) -> Lines {
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (routine, code) in bytecode.routines.iter() {
            let site = |at: u32| match code.ops[at as usize].instruction {
                Instruction::Observe(site) => Some((site, bytecode.sites[site].span)),
                _ => None,
            };
            let line = |at| site(at).map(|(_, span)| (sources.file(span).base, sources.line(span)));
            let starts = line_starts(code, line);
            for at in 0..code.ops.len() as u32 {
                // The end of a routine may have no text of its own.
                if let Some(((site, span), line)) = site(at).zip(line(at))
                    && span.start < span.end
                {
                    let starts_line = starts.contains(&at);
                    lines.entry(line).or_default().push(Statement {
                        site,
                        span,
                        routine,
                        starts_line,
                    });
                }
            }
        }
        lines.values_mut().for_each(|statements| statements.sort_by_key(|it| it.span.start));
        Lines(lines)
    }

    /// The statements of a line, or else of the next in its file that has any.
    pub fn from(&self, file: u32, line: usize) -> Option<&[Statement]> {
        Some(self.0.range((file, line)..=(file, usize::MAX)).next()?.1)
    }
}

/// The positions of the statements that start a line's turn. `line` knows only statements.
fn line_starts<L: PartialEq>(code: &Code, line: impl Fn(u32) -> Option<L>) -> FxHashSet<u32> {
    let next_statements = |mut pending: Vec<u32>| {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(at) = pending.pop() {
            match line(at) {
                _ if !seen.insert(at) => {}
                Some(_) => found.push(at),
                None => pending.extend(code.successors(at)),
            }
        }
        found
    };

    let mut starts = FxHashSet::from_iter(next_statements(code.entry_points().collect()));
    let mut back_edges = Vec::new();
    for from in (0..code.ops.len() as u32).filter(|&at| line(at).is_some()) {
        for to in next_statements(code.successors(from).collect()) {
            if line(to) != line(from) {
                starts.insert(to);
            } else if to <= from {
                back_edges.push((from, to));
            }
        }
    }

    // The test of a `while` lies after its body, and starts each iteration already.
    back_edges.retain(|(from, _)| !starts.contains(from));
    starts.extend(back_edges.into_iter().map(|(_, to)| to));
    starts
}
