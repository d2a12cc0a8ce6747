//! JUnit's XML: a suite for each program, and in it a test for each case.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{Row, by_program};
use crate::grading::batch::Graded;
use crate::grading::verdict::Verdict;

type Xml = Writer<Vec<u8>>;

pub fn render(grades: &[Graded]) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut xml, "testsuites", "ratpas test", grades, |xml| {
        by_program(grades).try_for_each(|grades| {
            group(xml, "testsuite", &Row::of(&grades[0]).program, grades, |xml| {
                grades.iter().try_for_each(|graded| case(xml, graded))
            })
        })
    })?;
    Ok([xml.into_inner(), b"\n".into()].concat())
}

fn group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    grades: &[Graded],
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let failures = grades.iter().filter(|graded| graded.grade.verdict != Verdict::Passed).count();
    let seconds: f64 = grades.iter().map(|graded| graded.grade.seconds).sum();
    let element = xml.create_element(tag).with_attributes([
        ("name", name),
        ("tests", &grades.len().to_string()),
        ("failures", &failures.to_string()),
        ("errors", "0"),
        ("time", &format!("{seconds:.3}")),
    ]);
    element.write_inner_content(content).map(drop)
}

fn case(xml: &mut Xml, graded: &Graded) -> io::Result<()> {
    let Row { program, case, verdict, seconds, message } = Row::of(graded);
    // Jenkins takes what follows the last dot as the name of the class.
    let class = program.trim_start_matches(['.', '/', '\\']).replace('.', "_");
    let element = xml.create_element("testcase").with_attributes([
        ("classname", class.as_str()),
        ("name", &case),
        ("time", &format!("{seconds:.3}")),
    ]);
    if graded.grade.verdict == Verdict::Passed {
        return element.write_empty().map(drop);
    }
    let failure = |xml: &mut Xml| {
        let attributes = [("type", verdict.as_str()), ("message", &message)];
        let failure = xml.create_element("failure").with_attributes(attributes);
        failure.write_text_content(BytesText::new(&graded.grade.details)).map(drop)
    };
    element.write_inner_content(failure).map(drop)
}
