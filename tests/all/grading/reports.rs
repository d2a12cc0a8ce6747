//! What a teacher takes away from marking a class.

use tempfile::TempDir;

use super::{SUM, test, tree_with};
use crate::support::read;

fn class() -> TempDir {
    let wrong = SUM.replace("+ b", "- b");
    tree_with(&[
        ("cases/1.in", "2 0"),
        ("cases/1.out", "2"),
        ("cases/2.in", "2 3"),
        ("cases/2.out", "5"),
        ("class/Zoé Ångström_1001_assignsubmission_file/draft.rat", &wrong),
        ("class/Zoé Ångström_1001_assignsubmission_file/sum.rat", SUM),
        (
            "class/Bob_1002_assignsubmission_file/sum.rat",
            "(*$free*) read (a, b)  if b < 1 write (a:1) else write (1 div (b - 3))  a, b = var integer",
        ),
        ("class/Bob_1003_assignsubmission_file/other.rat", &wrong),
        ("class/Cid_1004_assignsubmission_file/sum.pdf", ""),
    ])
}

#[test]
fn the_grade_book_has_a_row_for_each_student() {
    let folder = class();
    test(folder.path(), "class --cases cases --grades marks.csv");
    let book = read(&folder.path().join("marks.csv"));
    let rows: Vec<_> =
        book.lines().map(|row| Vec::from_iter(row.split(',').take(3)).join(" ")).collect();
    assert_eq!(
        rows,
        ["\u{FEFF}student points possible", "Bob 1 2", "Bob 1 2", "Cid 0 2", "Zoé Ångström 2 2"]
    );
    assert_eq!(test(folder.path(), "class --cases cases --grades cases/1.out").0, 2);
}

#[test]
fn each_student_gets_a_page_of_their_own() {
    let folder = class();
    test(folder.path(), "class --cases cases --feedback class/pages");
    let report = test(folder.path(), "class --cases cases --feedback class/pages").1;
    let page = |name| read(&folder.path().join(format!("class/pages/{name}.html")));
    let bob = page("Bob");
    assert!(
        bob.contains("b = 3")
            && bob.contains("b &lt; 1")
            && !bob.contains("Zoé")
            && !bob.contains("1003"),
        "{bob}"
    );
    assert!(
        page("Bob (2)").contains("`-1`")
            && page("Cid").contains("sum.pdf")
            && page("Zoé Ångström").contains("2 of 2")
    );
    assert!(!report.contains("pages"), "{report}");
}

#[test]
fn like_failures_are_told_once_under_short_names() {
    let report = test(class().path(), "class --cases cases").1;
    let told = "wrong-output: Bob/other.rat on 2: line 1 is `-1`, not `5`\n  likewise Zoé Ångström/draft.rat\n";
    assert!(report.contains(told) && report.matches("is `-1`").count() == 1, "{report}");
    assert!(report.contains("\nZoé Ångström/sum.rat    2/2 "), "{report}");
}

#[test]
fn a_junit_class_has_no_dot() {
    let folder = tree_with(&[("a.b.rat", "skip"), ("1.out", "")]);
    assert!(test(folder.path(), ". --format junit").1.contains(r#"classname="a_b_rat""#));
}
