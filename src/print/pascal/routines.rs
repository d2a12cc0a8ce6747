//! Prints procedures and functions as Pascal.

use super::notation::Pascal;
use super::plan::Role;
use crate::print::Printer;
use crate::print::items::Item;
use crate::syntax::ast::{Heading, Routine, RoutineBody};
use crate::translate::Target;

impl<'a> Printer<'a, Pascal<'a>> {
    pub(super) fn routine(&mut self, item: Item<'a>, routine: &'a Routine, role: Role<'a>) {
        let heading = &routine.heading;
        // The comments before a routine wait for its body.
        self.page.cursor =
            if matches!(role, Role::Forward) { heading.span.start } else { item.lead };
        self.page.begin(heading.span.start);
        self.routine_name(heading);
        match role {
            Role::BodyOf(forward) => self.repeated_signature(forward),
            _ => self.signature(heading),
        }
        self.text(if heading.overloads { "; overload;" } else { ";" });
        let (RoutineBody::Block(block), Role::Whole | Role::BodyOf(_)) = (&routine.body, role)
        else {
            self.text(" forward;");
            return self.page.end(heading.span.end);
        };
        self.page.end_opening(heading.span.end);
        let mut items = Vec::new();
        let body_lead = self.collect_items(block, self.page.cursor, &mut items);
        self.declarations(block, &items, false);
        self.body(block, body_lead, "");
        self.close_body(item.declaration.span, "end;");
    }

    /// Free Pascal wants the signature again. ISO 7185 forbids that, so there it is a comment.
    fn repeated_signature(&mut self, forward: &Heading) {
        let is_comment = self.notation.tree.target == Target::Iso
            && (forward.result.is_some() || !forward.parameters.is_empty());
        self.text(if is_comment { " { " } else { "" });
        self.without_comments(|printer| printer.signature(forward));
        self.text(if is_comment { " }" } else { "" });
    }
}
