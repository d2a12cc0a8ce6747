//! What is left out of Free Pascal gets one message, which names it.

use crate::support::fpc;

#[test]
fn each_feature_is_named_once() {
    let programs = [
        ("classes", "type a = class; b = class(TObject) private x: record y: real end; public constructor Create; class function f: b; virtual; end; a = class(b) end;
          constructor b.Create; var i: integer; procedure inner; begin end; begin inherited; case i of 1: end end;
          class function b.f: b; begin result := nil end;
          var v: b; begin v := b.Create; if v is a then (v as a).Free end."),
        ("objects", "type t = object procedure p; end; procedure t.p; begin end; var v: t; begin v.p end."),
        ("methods", "type t = record x: real; function f: real; end; function t.f: real; begin end; var v: t; begin v.f end."),
        ("exceptions", "uses sysutils; begin try try raise Exception.Create('end') finally writeln end except on e: Exception do begin end end; raise EAbort.Create('') end."),
        ("generics", "type generic list<T> = class item: T end; ints = specialize list<integer>; var v: ints; begin v.item := 1 end."),
        ("generics", "generic function add<T>(a, b: T): T; begin end; begin writeln(specialize add<real>(1, 2)) end."),
        ("operators", "type t = record end; operator + (a, b: t) c: t; begin end; operator := (a: real) c: t; begin end; var v: t; begin v := v + 1 end."),
        ("methods", "type t = type helper for integer function f: real; end; function t.f: real; begin end; begin end."),
        ("classes", "type a = class type b = class x: real end; protected y: b end; begin end."),
        ("is nested", "type t = function(x: real): real is nested; begin end."),
        ("external", "var errno: longint; cvar; external; begin end."),
        ("DOS", "var t: longint; memo: array [0..1] of byte; begin t := meml[$40:$6c] - memo[0]; mem[$B800:0] := 1; memo[1] := 0 end."),
        ("absolute", "var a: word; b: byte absolute a; begin b := 1 end."),
        ("assembler", "function f: word; assembler; asm mov ax, 1 end; begin asm @l: jmp @l end end."),
        ("external", "function getpid: longint; cdecl; external 'c' name 'getpid'; begin writeln(getpid) end."),
        ("array of const", "procedure p(a: array of const); begin end; begin p([1, 'a']) end."),
        ("macros", "{$macro on}{$define size := 3} begin writeln(size) end."),
        ("wide characters", "begin writeln(#1071, #$42F) end."),
    ];
    for (feature, program) in programs {
        fpc(&format!("{{$mode objfpc}} {program}")).is_refused("left-out", feature);
    }
}

#[test]
fn pascal_abc_is_named_as_that() {
    for text in [
        "begin\n  var n := 5;\n  writeln(n)\nend.",
        "begin\n  var a, b: integer;\n  read(a, b)\nend.",
        "begin var n := 5 end.",
        "begin for var i := 1 to 3 do writeln(i) end.",
        "begin foreach x in a do writeln(x) end.",
        "begin loop 3 do writeln end.",
        "var a: array of integer; begin a := new integer[5] end.",
        "var a: array [,] of integer; begin end.",
        "function f(x: real) := x * x; begin end.",
        "begin writeln(a.Count(x -> x > 0)) end.",
        "##\nwriteln(1)",
        "var n: integer; begin n := ReadInteger end.",
        "begin Println(1) end.",
    ] {
        let first = &fpc(text).errors()[0];
        assert!(
            first.code() == "left-out" && first.text().contains("PascalABC.NET"),
            "{text}: {first}"
        );
    }
}

#[test]
fn a_unit_is_refused_only_if_a_name_is_missing() {
    fpc("uses classes, fgl, graph; begin write(1) end.").prints("1");
    fpc("uses crt, graph; begin initgraph; closegraph end.").is_refused("left-out", "`graph`");
}
