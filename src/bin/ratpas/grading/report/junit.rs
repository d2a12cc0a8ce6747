//! JUnit's XML: a suite for each program, and in it a test for each case.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{Row, by_program};
use crate::grading::batch::Marked;
use crate::grading::verdict::Verdict;

type Xml = Writer<Vec<u8>>;

pub fn render(marks: &[Marked]) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut xml, "testsuites", "ratpas test", marks, |xml| {
        by_program(marks).try_for_each(|marks| {
            group(xml, "testsuite", &Row::of(&marks[0]).program, marks, |xml| {
                marks.iter().try_for_each(|marked| case(xml, marked))
            })
        })
    })?;
    Ok([xml.into_inner(), b"\n".into()].concat())
}

fn group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    marks: &[Marked],
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let failures = marks.iter().filter(|marked| marked.mark.verdict != Verdict::Passed).count();
    let seconds: f64 = marks.iter().map(|marked| marked.mark.seconds).sum();
    let element = xml.create_element(tag).with_attributes([
        ("name", name),
        ("tests", &marks.len().to_string()),
        ("failures", &failures.to_string()),
        ("errors", "0"),
        ("time", &format!("{seconds:.3}")),
    ]);
    element.write_inner_content(content).map(drop)
}

fn case(xml: &mut Xml, marked: &Marked) -> io::Result<()> {
    let Row { program, case, verdict, seconds, message } = Row::of(marked);
    let element = xml.create_element("testcase").with_attributes([
        ("classname", program.as_str()),
        ("name", &case),
        ("time", &format!("{seconds:.3}")),
    ]);
    if marked.mark.verdict == Verdict::Passed {
        return element.write_empty().map(drop);
    }
    let failure = |xml: &mut Xml| {
        let attributes = [("type", verdict.as_str()), ("message", &message)];
        let failure = xml.create_element("failure").with_attributes(attributes);
        failure.write_text_content(BytesText::new(&marked.mark.details)).map(drop)
    };
    element.write_inner_content(failure).map(drop)
}
