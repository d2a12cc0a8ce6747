//! Explains declarations, or files, that need themselves.

use crate::check::Checker;
use crate::check::declarations::any_order::Placed;
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::order::Cycle;
use crate::source::Span;
use crate::syntax::ast;

impl Checker<'_> {
    pub fn cycle_error(&self, cycle: &Cycle<Span>, definitions: &[Placed]) -> Diagnostic {
        let declarations = || cycle.iter().map(|&(item, _)| definitions[item].1);
        let has = |is: fn(&ast::DeclarationKind) -> bool| declarations().any(|d| is(&d.kind));
        let has_type = has(|kind| matches!(kind, ast::DeclarationKind::Type { .. }));
        let has_constant = has(|kind| matches!(kind, ast::DeclarationKind::Constant { .. }));

        let (what, verb, help) = match (has_type, has_constant) {
            (true, false) if has(holds_growing_array) => (
                "type",
                "contains",
                "a record can hold itself in an array that grows only if that is written in the record: `kids = array of node`",
            ),
            (true, false) => (
                "type",
                "contains",
                "such a value would have no end; make one link a pointer, by writing `^` before the type",
            ),
            (false, true) => {
                ("constant", "is worked out from", "give one of them a value of its own")
            }
            _ => ("declaration", "is defined by", "give one of them a meaning of its own"),
        };

        let names: Vec<&str> =
            declarations().map(|d| self.sources.text(d.names()[0].span)).collect();
        let text = format!("the {what} `{}` {verb} itself: {}", names[0], cycle_path(&names));
        label_links(codes::CYCLE, text, cycle, &names, verb).help(help)
    }
}

fn holds_growing_array(declaration: &ast::DeclarationKind) -> bool {
    matches!(declaration, ast::DeclarationKind::Type { definition, .. }
        if definition.all_types().any(|ty| matches!(ty.kind, ast::TypeExprKind::Dynamic(_))))
}

/// `a -> b -> a`
pub fn cycle_path(names: &[&str]) -> String {
    format!("{} -> {}", names.join(" -> "), names[0])
}

/// A message that points at each link of a cycle.
pub fn label_links(
    code: Code,
    text: String,
    cycle: &Cycle<Span>,
    names: &[&str],
    verb: &str,
) -> Diagnostic {
    let link = |at: usize| format!("`{}` {verb} `{}`", names[at], names[(at + 1) % names.len()]);
    let first = Diagnostic::new(code, cycle[0].1, text).label(link(0));
    (1..cycle.len()).fold(first, |diagnostic, at| diagnostic.related(cycle[at].1, link(at)))
}
