//! Grades a program on a case, and finds the flags under which a wrong output would pass.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::{fs, io};

use ratpas::Program;

use super::cases::Case;
use super::checker::Checker;
use super::comparison::{Comparison, Unit};
use super::difference::{compare, input_shown};
use super::printable;
use super::prompts::Answers;
use super::trial::{Bench, Trial};
use super::verdict::{Grade, Verdict};

pub struct Judge<'a> {
    pub bench: Bench<'a>,
    checker: Option<Checker>,
    /// The expected outputs of the whole batch, which are read only if prompts turn up.
    all_expected: Vec<OsString>,
    answers: OnceCell<Answers>,
}

impl<'a> Judge<'a> {
    pub fn new(bench: Bench<'a>, checker: Option<Checker>, all_expected: Vec<OsString>) -> Self {
        Judge { bench, checker, all_expected, answers: OnceCell::new() }
    }

    pub fn grade(&self, program: &Program, case: &Case) -> Grade {
        self.try_to_grade(program, case).unwrap_or_else(|error| {
            Grade::new(
                Verdict::RunTimeError,
                &format!("the case's files cannot be read or copied: {error}"),
            )
        })
    }

    fn try_to_grade(&self, program: &Program, case: &Case) -> io::Result<Grade> {
        let comparison = self.bench.flags.comparison;
        let expected = case.expected.as_ref().map_or(Ok(Vec::new()), fs::read)?;
        let trial = self.bench.try_case(program, case, comparison.ignore_prompts)?;
        let mut grade = self.assess(&trial, &expected, comparison, program)?;
        grade.seconds = trial.seconds;
        if !grade.has_passed() {
            grade.details.insert_str(0, &input_shown(&trial.input, program.code_page()));
        }
        if grade.verdict == Verdict::WrongOutput && trial.failure.is_none() && !comparison.exact {
            grade.remedy = self.remedy(program, case, trial, &expected)?.map(Into::into);
        }
        Ok(grade)
    }

    fn assess(
        &self,
        trial: &Trial,
        expected: &[u8],
        comparison: Comparison,
        program: &Program,
    ) -> io::Result<Grade> {
        if let Some(failure) = &trial.failure {
            return Ok(failure.clone());
        }
        let assess_output = |output: &[u8]| match &self.checker {
            Some(checker) => checker.check(&self.bench, [&trial.input, output, expected]),
            None => compare(comparison, expected, output, program.code_page()),
        };

        let mut grade = assess_output(&trial.output);
        if !grade.has_passed() && comparison.ignore_prompts && !trial.prompts.is_empty() {
            let answers = self.answers.get_or_init(|| Answers::read(&self.all_expected));
            let grades = answers
                .without_prompts(&trial.output, &trial.prompts)
                .map(|output| assess_output(&output));
            grade = grades.into_iter().min_by_key(|grade| grade.verdict).unwrap_or(grade);
        }

        for (file, written) in &trial.files {
            if grade.has_passed() {
                grade =
                    compare(comparison, &fs::read(&file.original)?, written, program.code_page());
                if !grade.has_passed() {
                    grade.message.insert_str(0, &format!("in {}, ", printable::name(&file.place)));
                }
            }
        }
        Ok(grade)
    }

    fn remedy(
        &self,
        program: &Program,
        case: &Case,
        trial: Trial,
        expected: &[u8],
    ) -> io::Result<Option<&'static str>> {
        let given = self.bench.flags.comparison;
        let passes = |trial: &Trial, unit, ignore_prompts| {
            let mut comparison = given;
            (comparison.unit, comparison.ignore_prompts) = (unit, ignore_prompts);
            self.assess(trial, expected, comparison, program).map(|grade| grade.has_passed())
        };
        let may_use_tokens = given.unit == Unit::Line && self.checker.is_none();
        if may_use_tokens && passes(&trial, Unit::Token, given.ignore_prompts)? {
            return Ok(Some("--compare tokens"));
        }
        if given.ignore_prompts {
            return Ok(None);
        }

        let trial = self.bench.try_case(program, case, true)?;
        Ok(if trial.prompts.is_empty() {
            None
        } else if passes(&trial, given.unit, true)? {
            Some("--ignore-prompts")
        } else {
            (may_use_tokens && passes(&trial, Unit::Token, true)?)
                .then_some("--ignore-prompts --compare tokens")
        })
    }
}
