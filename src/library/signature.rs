//! Reads a signature of the table, when a program first calls its routine.
//!
//! Beyond the predeclared type names, `string` takes any text, `file` any file, `file of T` any
//! file but a text file, and `array of const` a list of values in brackets. A `var` parameter with
//! no type takes any variable. Routines that need more than this have code in `check/calls/`, and
//! their signatures are only shown.

/// One way to call a routine.
pub struct Overload {
    pub parameters: Vec<Parameter>,
    pub result: Option<&'static str>,
}

pub struct Parameter {
    pub name: &'static str,
    /// `var`, `out` or `const`, or empty.
    pub passing: &'static str,
    /// The name of the type, which is empty if the parameter is untyped.
    pub ty: &'static str,
    pub default: Option<&'static str>,
}

impl Overload {
    /// How many arguments a call may have.
    pub fn lengths(&self) -> std::ops::RangeInclusive<usize> {
        self.parameters.iter().filter(|parameter| parameter.default.is_none()).count()
            ..=self.parameters.len()
    }

    pub fn parse(signature: &'static str) -> Overload {
        let (list, result) = signature.rsplit_once(')').unwrap_or(("", signature));
        let groups = list.trim_start_matches('(').split("; ").filter(|group| !group.is_empty());
        Overload {
            parameters: groups.flat_map(parameters).collect(),
            result: result.strip_prefix(": "),
        }
    }
}

fn parameters(group: &'static str) -> impl Iterator<Item = Parameter> {
    let (group, default) = group.split_once(" = ").map_or((group, None), |(a, b)| (a, Some(b)));
    let (names, ty) = group.split_once(": ").unwrap_or((group, ""));
    let (passing, names) = match names.split_once(' ') {
        Some((word @ ("var" | "out" | "const"), names)) => (word, names),
        _ => ("", names),
    };
    names.split(", ").map(move |name| Parameter { name, passing, ty, default })
}
