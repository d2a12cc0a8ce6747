//! The recorded page, driven in headless Chromium.
//! This needs `chromium` on the path, so it is ignored unless asked for: `cargo test -- --ignored`.

use std::time::Duration;

use assert_cmd::Command;
use ratpas::RunOptions;
use serde_json::{Value, json};

use crate::support::{Case, file, folder_with, project_path, rat, read};

const PROGRAM: &str = "writeln ('</script><img src=x onerror=alert(1)>é')
new (p)
set_to (p^, 7)
writeln (p^ div 0)
p = var ^integer
set_to (n = var integer, value = val integer) = { n := value }";

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

const PROJECTOR: (u32, u32) = (1366, 768);
const PHONE: (u32, u32) = (390, 844);

/// Leaves what a script saw where the dump of the document shows it.
const REPORT: &str = r#"
const report = Object.assign(document.createElement("script"), { id: "seen", type: "application/json" });
report.textContent = JSON.stringify(window.seen).replaceAll("<", "\\u003c");
document.body.append(report);"#;

/// What a script saw of the page.
fn drive(page: &str, script: &str, (width, height): (u32, u32)) -> Value {
    // Chromium has no window as narrow as a phone.
    let addition = format!(
        "<style>body {{ max-width: {width}px }}</style><script type=\"module\">{script}{REPORT}</script>"
    );
    let driven = page.replace("</body>", &format!("{addition}</body>"));
    let folder = folder_with(&[("page.html", &driven)]);
    let mut browser = Command::new("chromium");
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    browser
        .args(["--disable-component-update", "--disable-sync", "--dump-dom"])
        .args(is_root().then_some("--no-sandbox"));
    browser
        .arg(format!("--window-size={width},{height}"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(folder.path().join("page.html"));
    let dumped = String::from_utf8(
        browser.timeout(Duration::from_secs(600)).output().expect("chromium is installed").stdout,
    )
    .unwrap();
    let seen = dumped
        .rsplit("<script id=\"seen\" type=\"application/json\">")
        .next()
        .unwrap()
        .split("</script>")
        .next()
        .unwrap();
    serde_json::from_str(seen).unwrap_or_else(|_| panic!("the page did not report:\n{dumped}"))
}

fn page_of(case: &Case, input: &str) -> String {
    case.program()
        .trace(&mut input.as_bytes(), &mut std::io::sink(), &RunOptions::default(), 1000)
        .page
}

/// The geometry of the page for a program in `browser/`. The running line and frame are never out of view.
#[track_caller]
fn measure(name: &str, size: (u32, u32)) -> Value {
    let case = file(name, read(&project_path("tests/all/trace_page").join(name)));
    let seen = drive(&page_of(&case, "7 8\n9\n10\n"), include_str!("trace_page/measure.js"), size);
    assert_eq!((&seen["lost"], &seen["overflow"]), (&json!([]), &json!(0)), "{name}");
    seen
}

/// The left, right, top and bottom of each heap variable, in the order of their values.
#[track_caller]
fn whole_heap(seen: &Value) -> Vec<[f64; 4]> {
    let mut boxes = seen["heap"].as_array().unwrap().clone();
    assert!(boxes.iter().all(|found| found["whole"] == true), "{boxes:?}");
    boxes.sort_by_key(|found| found["value"].as_str().unwrap().parse::<u32>().unwrap());
    boxes
        .iter()
        .map(|found| ["left", "right", "top", "bottom"].map(|side| found[side].as_f64().unwrap()))
        .collect()
}

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_both_ways_and_ends_on_its_error() {
    let seen = drive(&page_of(&rat(PROGRAM), ""), include_str!("trace_page/drive.js"), PROJECTOR);
    let printed = "</script><img src=x onerror=alert(1)>é\n";
    assert_eq!(
        (&seen["start"]["line"], &seen["start"]["output"], &seen["start"]["heap"]),
        (&json!("1"), &json!(""), &json!([]))
    );
    assert_eq!(seen["inside"]["pascal"], "  n := value");
    assert_eq!(seen["inside"]["frames"], json!(["the main program", "set_tocall 1"]));
    assert_eq!(seen["inside"]["arrows"], json!(["pointer", "reference"]));
    assert_eq!((&seen["inside"]["heap"], &seen["end"]["heap"]), (&json!(["?"]), &json!(["7"])));
    assert_eq!((&seen["end"]["output"], &seen["end"]["images"]), (&json!(printed), &json!(0)));
    assert!(seen["end"]["status"].as_str().unwrap().contains("division by zero"));
    assert_eq!(seen["slid_back"], seen["inside"]);
    assert_eq!(seen["over"]["line"], "4");
    assert_eq!(seen["home"], seen["start"]);
}

#[test]
#[ignore = "needs chromium"]
fn the_active_frame_stays_in_view_in_deep_recursion() {
    for size in [PROJECTOR, PHONE] {
        assert!(measure("deep.rat", size)["changed"].as_array().unwrap().len() > 120);
    }
}

#[test]
#[ignore = "needs chromium"]
fn a_tree_is_whole_and_drawn_from_the_top_down() {
    for size in [PROJECTOR, PHONE] {
        let nodes = whole_heap(&measure("tree.rat", size));
        assert_eq!(nodes.len(), 15);
        for key in (2..15usize).step_by(2) {
            let reach = 1 << (key.trailing_zeros() - 1);
            let [parent, left, right] = [key, key - reach, key + reach].map(|key| nodes[key - 1]);
            assert!(
                left[2] > parent[3] && right[2] == left[2] && left[1] <= right[0],
                "{key}: {nodes:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn a_list_wraps_and_pascal_needs_no_second_pane() {
    let seen = measure("list.pas", PROJECTOR);
    let nodes = whole_heap(&seen);
    let follows = |pair: &[[f64; 4]]| pair[1][0] > pair[0][1] || pair[1][2] > pair[0][3];
    assert!(nodes.len() == 24 && nodes.windows(2).all(follows) && nodes[23][2] > nodes[0][3]);
    assert_eq!(
        (&seen["panes"], &seen["toggled"]),
        (&json!(["heap-pane"]), &json!(["display-pane", "heap-pane"]))
    );
}

#[test]
#[ignore = "needs chromium"]
fn an_array_is_a_grid_with_indices_and_empty_runs_fold() {
    let seen = measure("grid.rat", PROJECTOR);
    let rows = seen["grids"][0].as_array().unwrap();
    let of_row = |row: &Value, key: &str| {
        row.as_array().unwrap().iter().map(|cell| cell[key].clone()).collect::<Vec<_>>()
    };
    assert_eq!(of_row(&rows[0], "text"), ["", "1", "2", "3", "4", "5", "6"]);
    assert_eq!(of_row(&rows[5], "text"), ["5", "5", "10", "15", "20", "25", "30"]);
    assert!(rows.iter().all(|row| of_row(row, "left") == of_row(&rows[0], "left")));
    assert_eq!(seen["indices"], json!(["1", "2", "3..39", "40", "41..100"]));
    assert_eq!(
        (&seen["panes"], &seen["toggled"]),
        (&json!(["pascal-pane", "input-pane"]), &json!(["display-pane", "input-pane"]))
    );

    let last_four = |key: &str| seen[key].as_array().unwrap().last_chunk::<4>().unwrap().clone();
    assert_eq!(last_four("changed")[1..], [json!(["7", "8"]), json!(["9"]), json!(["30"])]);
    assert_eq!(last_four("input")[..2], [json!(["", "7 8\n9\n10\n"]), json!(["7 8", "\n9\n10\n"])]);
}

#[test]
#[ignore = "needs chromium"]
fn lists_are_drawn_as_they_are_and_a_dozen_calls_fit() {
    let seen = measure("lists.rat", PROJECTOR);
    let lengths: Vec<_> = seen["grids"][0]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row.as_array().unwrap().len() - 1)
        .collect();
    assert_eq!(lengths, [3, 1, 0, 3]);
    // The array that two variables share is there once, and `é` takes two indices.
    assert_eq!((&seen["indices"], &seen["arrows"]), (&json!(["0", "1", "1", "2", "4"]), &json!(1)));
    assert_eq!((&seen["deepest"], &seen["last"]), (&json!(12), &json!([])));
}
