//! Modules and imports.

use crate::support::*;

#[test]
fn a_module_sees_its_surroundings_and_shows_only_its_exports() {
    rat("write (inner:1)  outer = 1  module module inner = outer + hidden export inner  hidden = 2 export inner").prints("3");
    rat("write (deep)  module module deep = 1 export deep  top = deep export top")
        .is_refused("hidden", "`deep`");
    rat("skip  module a = 1 export b").is_refused("undeclared", "does not declare");
    rat("write (a)  a = 1  module a = 2 export a").is_refused("duplicate", "`a`");
}

#[test]
fn exporting_an_enumeration_exports_its_constants() {
    rat("write (ord (green):1)  module colour = (red, green) export colour").prints("1");
    rat("write (ord (green):1)  module shown = colour  colour = (red, green) export shown")
        .prints("1");
    rat("write (ord (red))  module colour = (red, green) export green")
        .is_refused("hidden", "`red`");
}

#[test]
fn a_field_is_visible_with_its_declaration_or_by_itself() {
    let module = |exports: &str| {
        format!(
            "p = var link  module link = ^cell  cell = record a, b = integer end export {exports}"
        )
    };
    rat(&format!("new (p)  p^.a := 1  {}", module("link"))).is_refused("hidden", "`a`");
    rat(&format!("with p^ a := 1  {}", module("link"))).is_refused("hidden", "`a`");
    rat(&format!("new (p)  p^.b := 1  {}", module("link, cell"))).prints("");
    rat(&format!("new (p)  p^.a := 1  {}", module("link, a"))).prints("");
    rat(&format!("new (p)  p^.b := 1  {}", module("link, a"))).is_refused("hidden", "`b`");
    rat(&format!("new (p)  p^.a := 1  {}", module("link, a-"))).is_refused("read-only", "`p^.a`");
}

#[test]
fn a_read_only_export_cannot_be_changed_in_any_way() {
    let module = "change (n = var integer) = { n := 1 }
        module n = var integer  r = var record x = integer end  p = var ^integer  f = var text  start = { new (p) n := 1 } export n-, r-, p-, f-, start";
    for threat in [
        "n := 1",
        "read (n)",
        "change (n)",
        "r.x := 1",
        "with r x := 1",
        "new (p)",
        "rewrite (f)",
        "write (f, 1)",
    ] {
        rat(&format!("{threat}  {module}")).is_refused("read-only", "read-only");
    }
    rat(&format!("start  p^ := n  write (p^:1)  {module}")).prints("1");
}

const COUNTER: &str = "module count = var integer  step = 2  unit = (one, two)
    clear = { count := 0 }  bump = { count := count + step } export count-, clear, bump, unit";

#[test]
fn an_import_is_qualified_and_loaded_once() {
    rat("counter.clear  twice.go  write (counter.count:1, ord (u):1)  import counter  import twice  u = counter.two")
        .importing("counter.rat", COUNTER)
        .importing("twice.rat", "module import counter  go = { counter.bump counter.bump } export go")
        .prints("41");
}

#[test]
fn imported_files_keep_their_order_in_the_translation() {
    let module = |name: &str| format!("module {name} = 1 export {name}");
    let pascal = rat("skip  import a  import b  import c")
        .importing("a.rat", &module("first"))
        .importing("b.rat", "module import d  third = 1 export third")
        .importing("c.rat", &module("fourth"))
        .importing("d.rat", &module("second"))
        .pascal();
    assert!(pascal.contains("first = 1;\n  second = 1;\n  third = 1;\n  fourth = 1;"), "{pascal}");
}

#[test]
fn an_import_keeps_its_secrets() {
    let using = |statement: &str| {
        rat(&format!("{statement}  import counter")).importing("counter.rat", COUNTER)
    };
    using("clear").is_refused("undeclared", "`counter.clear`");
    using("write (counter.step)").is_refused("hidden", "counter.rat");
    using("counter.count := 1").is_refused("read-only", "counter.count");
    using("counter.bmup").is_refused("undeclared", "did you mean `bump`");
}

#[test]
fn an_imported_file_sees_only_predeclared_names() {
    rat("m.go  import m  limit = 1")
        .importing("m.rat", "module go = { write (limit) } export go")
        .is_refused("undeclared", "m.rat:1:22");
    rat("m.go  write  import m  write = { skip }")
        .importing("m.rat", "module go = { write ('m') } export go")
        .prints("m");
}

#[test]
fn failed_imports_say_why() {
    file("lesson/main.rat", "gone.go  import gone").is_refused("import-not-found", "gone.rat");
    rat("skip  import a")
        .importing("a.rat", "module import b export b")
        .importing("b.rat", "module import a x = 1 export x")
        .is_refused("import-cycle", "a -> b -> a");
    rat("skip  import a").importing("a.rat", "skip").is_refused("not-a-module", "`a`");
}

#[test]
fn a_run_time_error_names_the_imported_file() {
    rat("counter.bump  import counter")
        .importing("counter.rat", COUNTER)
        .traps("undefined", "counter.rat:2:");
}

#[test]
fn a_module_file_is_checked_alone_but_does_not_run() {
    assert_eq!(rat(COUNTER).codes(), [""; 0]);
    assert_eq!(rat(COUNTER).analysis().into_program().unwrap_err()[0].code(), "not-a-program");
}
