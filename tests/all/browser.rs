//! The recorded page, driven in headless Chromium.
//! This needs `chromium` on the path, so it is ignored unless asked for: `cargo test -- --ignored`.

use std::time::Duration;

use assert_cmd::Command;
use ratpas::RunOptions;
use serde_json::{Value, json};

use crate::support::*;

const PROGRAM: &str = "writeln ('</script><img src=x onerror=alert(1)>é')
new (p)
set_to (p^, 7)
writeln (p^ div 0)
p = var ^integer
set_to (n = var integer, value = val integer) = { n := value }";

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

/// What `browser/drive.js` saw after each of its moves.
fn drive(page: &str) -> Value {
    let driven = page.replace(
        "</body>",
        &format!("<script>{}</script></body>", include_str!("browser/drive.js")),
    );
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
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(folder.path().join("page.html"));
    let dumped = String::from_utf8(
        browser.timeout(Duration::from_secs(120)).output().expect("chromium is installed").stdout,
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

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_both_ways_and_ends_on_its_error() {
    let seen = drive(
        &rat(PROGRAM)
            .program()
            .trace(&mut std::io::empty(), &mut std::io::sink(), &RunOptions::default(), 100)
            .page,
    );
    let printed = "</script><img src=x onerror=alert(1)>é\n";
    assert_eq!(
        (&seen["start"]["line"], &seen["start"]["output"], &seen["start"]["heap"]),
        (&json!("1"), &json!(""), &json!([]))
    );
    assert_eq!(seen["inside"]["pascal"], "  n := value");
    assert_eq!(seen["inside"]["frames"], json!(["the main programlevel 0", "set_tolevel 1"]));
    assert_eq!(seen["inside"]["arrows"], json!(["pointer", "reference", "display", "display"]));
    assert_eq!((&seen["inside"]["heap"], &seen["end"]["heap"]), (&json!(["?"]), &json!(["7"])));
    assert_eq!((&seen["end"]["output"], &seen["end"]["images"]), (&json!(printed), &json!(0)));
    assert!(seen["end"]["status"].as_str().unwrap().contains("division by zero"));
    assert_eq!(seen["slid_back"], seen["inside"]);
    assert_eq!(seen["over"]["line"], "4");
    assert_eq!(seen["home"], seen["start"]);
}
