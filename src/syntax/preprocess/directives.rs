//! The directives that choose text: conditions, symbols and included files.

use std::path::{Component, Path};

use super::{Preprocessor, conditions, switches};
use crate::diagnostic::{Diagnostic, codes};
use crate::limits;
use crate::source::Span;
use crate::syntax::comments::content;
use crate::syntax::left_out::Feature;

/// An `{$if}` or its kin whose `{$endif}` is still to come.
pub struct Conditional {
    opener: Span,
    branch: Branch,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken so far.
    Sought,
    /// One has been taken before, or the whole lies in text that is left out.
    Passed,
}

/// The name of a directive in lower case, and what follows it.
pub fn directive(comment: &str) -> Option<(String, &str)> {
    let body = content(comment).strip_prefix('$').filter(|_| !comment.starts_with("//"))?;
    let length = body.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(body.len());
    Some((body[..length].to_ascii_lowercase(), &body[length..]))
}

pub fn first_word(text: &str) -> &str {
    let mut words = text.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.next().unwrap_or_default()
}

impl Preprocessor<'_, '_> {
    pub(super) fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|inner| inner.branch == Branch::Taken)
    }

    fn refuse(&mut self, span: Span, text: impl Into<String>) {
        self.report(Diagnostic::new(codes::DIRECTIVE, span, text));
    }

    /// Does what a comment says, if it is a directive. Gives the file that it includes, if any.
    pub(super) fn follow(&mut self, comment: &str, span: Span) -> Option<usize> {
        let (name, rest) = directive(comment)?;

        match name.as_str() {
            _ if self.is_past_end && self.conditionals.is_empty() => {}
            "if" | "ifdef" | "ifndef" | "ifopt" => {
                let branch =
                    if self.is_active() { self.branch(&name, rest, span) } else { Branch::Passed };
                self.conditionals.push(Conditional { opener: span, branch });
            }
            "else" | "elseif" | "endif" | "ifend" => self.leave_branch(&name, rest, span),
            _ if !self.is_active() => {}
            "define" if rest.contains(":=") && self.settings.macros => {
                self.settings.macros = false;
                self.report(Feature::Macros.message(span));
            }
            "define" => self.symbols.define(first_word(rest)),
            "undef" => self.symbols.undefine(first_word(rest)),
            "error" | "fatal" | "stop" => {
                self.refuse(span, format!("the program refuses to be compiled: {}", rest.trim()));
            }
            "i" | "include" if !rest.starts_with(['+', '-']) => {
                return self.include(rest.trim(), span);
            }
            _ => self.change_settings(&name, rest, span),
        }
        None
    }

    fn change_settings(&mut self, name: &str, rest: &str, span: Span) {
        match name {
            "push" => self.saved_settings.push(self.settings),
            "pop" => self.settings = self.saved_settings.pop().unwrap_or(self.settings),
            "mode" => match switches::set_mode(&mut self.settings, first_word(rest)) {
                Some(symbol) => self.symbols.define(symbol),
                None => self.report(unknown_mode(first_word(rest), span)),
            },
            _ => switches::set(&mut self.settings, name, rest),
        }
        self.map.set_from(span.end, self.settings);
    }

    fn branch(&mut self, name: &str, rest: &str, span: Span) -> Branch {
        let holds = match name {
            "ifdef" => Some(self.symbols.is_defined(first_word(rest))),
            "ifndef" => Some(!self.symbols.is_defined(first_word(rest))),
            "ifopt" => Some(switches::is_set(self.settings, rest.trim())),
            "else" => Some(true),
            _ => conditions::holds(rest, &self.symbols),
        };
        if holds.is_none() {
            let text = "this condition cannot be worked out before the program is read";
            let help = "use `defined(NAME)`, `FPC_FULLVERSION`, numbers, comparisons, `not`, `and` and `or`";
            self.report(Diagnostic::new(codes::DIRECTIVE, span, text).help(help));
        }
        if holds == Some(false) { Branch::Sought } else { Branch::Taken }
    }

    fn leave_branch(&mut self, name: &str, rest: &str, span: Span) {
        let Some(Conditional { opener, branch }) = self.conditionals.pop() else {
            return self.refuse(
                span,
                format!("this `{{${name}}}` belongs to no `{{$ifdef}}` or `{{$if}}`"),
            );
        };
        if name.starts_with("else") {
            let branch = if branch == Branch::Sought {
                self.branch(name, rest, span)
            } else {
                Branch::Passed
            };
            self.conditionals.push(Conditional { opener, branch });
        }
    }

    /// At the end of a file, reports the conditionals that it has opened and not closed.
    pub(super) fn close_conditionals(&mut self, kept: usize) {
        for Conditional { opener, .. } in
            self.conditionals.split_off(kept.min(self.conditionals.len()))
        {
            let text = "this condition is never closed with `{$endif}`";
            self.files.diagnostics.push(Diagnostic::new(codes::DIRECTIVE, opener, text));
        }
    }

    fn include(&mut self, written: &str, span: Span) -> Option<usize> {
        let name = written.trim_matches(['\'', '"']).replace('\\', "/");
        let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        let reason = if self.is_past_end || self.is_incomplete {
            return None;
        } else if name.starts_with('%') {
            "facts about the compiler cannot be included".to_owned()
        } else if name.is_empty() || !Path::new(&name).components().all(stays_inside) {
            "an included file lies in the program's folder or below it".to_owned()
        } else if self.include_depth == limits::INCLUDE_DEPTH {
            format!("files include one another more than {} deep", limits::INCLUDE_DEPTH)
        } else if self.files.sources.files().len() >= limits::SOURCE_FILES {
            format!("a program has at most {} files", limits::SOURCE_FILES)
        } else {
            let folder = self.files.sources.file(span).path.parent().unwrap_or(Path::new(""));
            match self.files.seek(folder, &name, &["", "inc", "pp", "pas"]) {
                Ok((path, bytes)) => return self.files.add(path, &bytes),
                Err(reason) => reason,
            }
        };
        self.refuse(span, format!("cannot include `{written}`: {reason}"));
        self.is_incomplete = true;
        None
    }
}

fn unknown_mode(name: &str, span: Span) -> Diagnostic {
    let text = format!(
        "the mode `{name}` is not supported; the modes are `fpc`, `objfpc`, `tp` and `delphi`"
    );
    let diagnostic = Diagnostic::new(codes::LEFT_OUT, span, text);
    match name.eq_ignore_ascii_case("iso") {
        true => diagnostic.help("`--rules iso` reads a program as ISO 7185"),
        false => diagnostic,
    }
}
