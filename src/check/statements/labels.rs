//! Labels and the `goto` statements that may reach them (ISO 6.8.1).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Label, LabelId, RoutineId};
use crate::source::Span;
use crate::syntax::{Name, ast};

const MAX_LABEL: u32 = 9999;

#[derive(Default)]
pub struct Jumps {
    declared: FxHashMap<(RoutineId, u32, Option<Name>), LabelId>,
    sites: FxHashMap<LabelId, Site>,
    gotos: FxHashMap<LabelId, Vec<(Span, RoutineId)>>,
    /// Routines that lost statements to a syntax error, and perhaps labels with them.
    damaged: FxHashSet<RoutineId>,
}

impl Jumps {
    pub fn note_damage(&mut self, routine: RoutineId) {
        self.damaged.insert(routine);
    }
}

/// Where a label is set, and from where it may be reached.
#[derive(Clone, Copy)]
pub struct Site {
    pub label: Span,
    /// The sequence that the statement is directly in, or else the statement itself.
    pub reach: Span,
    /// `reach` is the body of the block.
    pub is_outermost: bool,
}

impl Checker<'_> {
    pub fn declare_labels(&mut self, labels: &[ast::Label]) {
        let routine = self.routine();
        for &ast::Label { value, name, span } in labels {
            if let Some(&earlier) = self.jumps.declared.get(&(routine, value, name)) {
                let text = format!("the label {} is declared twice", self.text(span));
                let diagnostic = Diagnostic::new(codes::DUPLICATE, span, text);
                self.report(
                    diagnostic.related(self.model.labels[earlier].span, "first declared here"),
                );
                continue;
            }
            if value > MAX_LABEL && !self.dialect.loose_labels {
                self.label_too_large(span);
            }
            let label = self.model.labels.push(Label {
                value,
                span,
                routine,
                is_reached_from_inside: false,
            });
            self.jumps.declared.insert((routine, value, name), label);
            self.model.routines[routine].labels.push(label);
        }
    }

    pub fn set_label(
        &mut self,
        ast::Label { value, name, .. }: ast::Label,
        site: Site,
    ) -> Option<LabelId> {
        let Some(&label) = self.jumps.declared.get(&(self.routine(), value, name)) else {
            self.undeclared_label(value, site.label);
            return None;
        };
        if let Some(earlier) = self.jumps.sites.insert(label, site) {
            let text = format!("the label {} marks two statements", self.text(site.label));
            let diagnostic = Diagnostic::new(codes::BAD_LABEL, site.label, text);
            self.report(diagnostic.related(earlier.label, "it already marks this one"));
        }
        Some(label)
    }

    pub fn goto(&mut self, ast::Label { value, name, span }: ast::Label) -> Option<LabelId> {
        let here = self.routine();
        let found = self
            .model
            .routine_chain(here)
            .find_map(|routine| self.jumps.declared.get(&(routine, value, name)));
        let Some(&label) = found else {
            self.undeclared_label(value, span);
            return None;
        };
        self.jumps.gotos.entry(label).or_default().push((span, here));
        let target = &mut self.model.labels[label];
        target.is_reached_from_inside |= target.routine != here;
        Some(label)
    }

    fn label_too_large(&mut self, span: Span) {
        self.error(codes::BAD_LABEL, span, format!("a label is a number from 0 to {MAX_LABEL}"));
    }

    fn undeclared_label(&mut self, value: u32, span: Span) {
        if value > MAX_LABEL && !self.dialect.loose_labels {
            return self.label_too_large(span);
        }
        let value = self.text(span);
        let text = format!("the label {value} is not declared in this block");
        let diagnostic = Diagnostic::new(codes::BAD_LABEL, span, text);
        self.report(diagnostic.help(format!("start the block with `label {value};`")));
    }

    /// At the end of a block: each label marks a statement, and each jump to it is allowed.
    pub fn check_jumps(&mut self) {
        let routine = self.routine();
        for label in self.model.routines[routine].labels.clone() {
            let span = self.model.labels[label].span;
            let value = self.text(span);
            let gotos = self.jumps.gotos.remove(&label).unwrap_or_default();
            if gotos.is_empty() && self.dialect.loose_labels {
                continue;
            }

            let Some(&site) = self.jumps.sites.get(&label) else {
                if !self.jumps.damaged.contains(&routine) {
                    let text = format!(
                        "the label {value} is declared, but marks no statement of this block"
                    );
                    self.error(codes::BAD_LABEL, span, text);
                }
                continue;
            };

            for (goto, from) in gotos {
                let rule = match from == routine {
                    true if !site.reach.contains(goto) && !self.dialect.loose_labels => {
                        "a `goto` may leave a structured statement, but never enter one"
                    }
                    false if !site.is_outermost => {
                        "a `goto` out of a routine must reach one of a block's outermost statements"
                    }
                    _ => continue,
                };
                let text = format!("`goto {value}` jumps into the middle of another statement");
                self.report(
                    Diagnostic::new(codes::BAD_GOTO, goto, text)
                        .related(site.label, "the label is here")
                        .note(rule),
                );
            }
        }
    }
}
