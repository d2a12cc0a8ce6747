//! Submissions and cases, as they are handed in.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::{SUM, rows, test, tree_with, verdicts};

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn every_folder_of_a_class_gets_a_row() {
    let folder = tree_with(&[
        ("cases/1.in", "2 3"),
        ("cases/1.out", "5"),
        ("ann/sum.rat.txt", SUM),
        ("bob/sum.docx", ""),
        ("cid/m.rat", "module n = 1 export n"),
        ("eve.zip", "no archive"),
        ("readme.txt", ""),
    ]);
    std::fs::create_dir(folder.path().join("dan")).unwrap();
    let rows = rows(&test(folder.path(), ". --cases cases --format json").1);
    assert!(rows.len() == 5 && rows[0]["verdict"] == "passed", "{rows:?}");
    let reasons =
        ["only sum.docx", "only the module m.rat", "no file", "eve.zip, which cannot be read"];
    for (row, reason) in rows[1..].iter().zip(reasons) {
        assert!(
            row["verdict"] == "no-program" && row["message"].as_str().unwrap().contains(reason),
            "{row}"
        );
    }
}

#[test]
fn a_moodle_download_is_read_with_the_archives_in_it() {
    let folder = tree_with(&[("cases/1.in", "2 3"), ("cases/1.out", "5")]);
    let with_unit = zipped(&[
        ("work/b.pas", b"uses five; begin write(n) end."),
        ("work/FIVE.PAS", b"unit five; interface const n = 5; implementation end."),
        ("__MACOSX/work/b.pas", b"?"),
    ]);
    let bomb = zipped(&[("c.pas", &vec![b' '; 2 << 20])]);
    let download = zipped(&[
        ("Zoé A_1_assignsubmission_file/a.rat", SUM.as_bytes()),
        ("Zoé A_1_assignsubmission_onlinetext/onlinetext.html", b""),
        ("Zoé B_2_assignsubmission_file/work.zip", &with_unit),
        ("Zoé C_3_assignsubmission_file/bomb.zip", &bomb),
        ("../Zoé D_4_assignsubmission_file_d.pdf", b""),
    ]);
    std::fs::write(folder.path().join("class.zip"), download).unwrap();
    let expected = [
        "a 1 passed",
        "b 1 passed",
        "Zoé C_3_assignsubmission_file 1 no-program",
        "Zoé D_4_assignsubmission_file_d 1 no-program",
    ];
    assert_eq!(verdicts(folder.path(), "class.zip --cases cases"), expected);
    assert_eq!(verdicts(folder.path(), ". --cases cases"), expected);
    assert!(test(folder.path(), "class.zip --cases cases").1.contains("larger than 1 MiB"));
}

#[test]
fn cases_have_the_names_that_judges_give_them() {
    let folder = tree_with(&[
        ("p.rat", SUM),
        ("kattis/data/sample/1.in", "1 1"),
        ("kattis/data/sample/1.ans", "2"),
        ("kattis/data/secret/large/1.in", "9 9"),
        ("kattis/data/secret/large/1.ans", "18"),
        ("polygon/tests/01", "1 2"),
        ("polygon/tests/01.a", "3"),
        ("polygon/files/checker-tests/01.a", ""),
        ("school/input2.txt", "1 3"),
        ("school/OUTPUT2.TXT", "4"),
    ]);
    let found = |cases| verdicts(folder.path(), &format!("p.rat --cases {cases}"));
    assert_eq!(found("kattis"), ["p sample/1 passed", "p secret/large/1 passed"]);
    assert_eq!([found("polygon"), found("school")], [["p 01 passed"], ["p 2 passed"]]);
}
