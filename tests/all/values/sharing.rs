//! Values that are not copied, because nobody could tell.

use crate::support::fpc;

#[test]
fn a_part_of_a_string_keeps_its_value_while_the_string_changes() {
    let statements = "
        s := 'abcdefgh'; s := copy(s, 3, 9) + copy(s, 1, 2); write(s, ' ');
        s := copy(s, 1, 2) + s; write(s, ' ');
        s := s + copy(s, 2, 3); write(s, ' ');
        s := trim(copy('  ' + s, 1, 6)); write(s, ' ');
        insert(copy(s, 2, 2), s, 2); write(s, ' ');
        t := s; delete(s, 2, 3); write(s, t, ' ');
        show(copy(s, 1, 2), changed); t := copy(s, 1, 2); s[1] := '!'; write(t, ' ');
        delete(s, 0, 1); delete(s, 9, 1); delete(s, 2, -1); insert('<', s, -4); insert('>', s, 99);
        write(s, pos('ew', s), pos('ex', s), pos('', s), length(copy(s, 2, 3)), s > 'a', copy(s, 9, 1) = '')";
    for switch in ["{$H-}", "{$H+}"] {
        fpc(&format!(
            "{switch} uses sysutils; var s, t: string;
            function changed: integer; begin s := 'new'; changed := 0 end;
            procedure show(text: string; n: integer); begin write(text, ' ') end;
            begin {statements} end."
        ))
        .prints("cdefghab cdcdefghab cdcdefghabdcd cdcd cdcdcd ccdcdcdcd cc ne <!ew>3003FALSETRUE");
    }
}

#[test]
fn strings_compare_by_their_own_bytes_alone() {
    fpc("{$H+} var s, t: string; i, j: integer;
        begin
          s := 'abcdefghijkl'; t := 'abcdefghijzl';
          for i := 6 to 12 do for j := i - 1 to i do write(ord(copy(s, 1, i) < copy(t, 1, j)) + 2 * ord(copy(s, 1, i) = copy(t, 1, j)));
          s := 'a'#200; t := 'az'; write(' ', s > t)
        end.")
    .prints("02020202020111 TRUE");
}

#[test]
fn a_structure_that_is_passed_by_value_is_the_one_of_the_call() {
    for body in [
        "g.n := 2",
        "other.n := 2",
        "change",
        "x.n := 1; inc(count)",
        "inc(count)",
        "with g do n := 2",
    ] {
        fpc(&format!(
            "type big = record n: integer; rest: array [1..9] of real end; var g: big; count: integer;
            procedure change; begin g.n := 2 end;
            function first(x: big; var other: big): integer; begin {body}; first := x.n end;
            function raised(x: big): integer; begin with x do inc(n); raised := x.n end;
            begin g.n := 1; write(first(g, g)); g.n := 5; write(raised(g), g.n) end."
        ))
        .prints("165");
    }
}

#[test]
fn a_huge_array_has_no_values_until_it_is_given_them() {
    let huge = |statements: &str| {
        crate::support::rat(&format!(
            "(*$free*) {statements}  a = var array [1..20000000] of integer"
        ))
    };
    for index in [1, 9_999_999, 20_000_000] {
        let case = huge(&format!("a [5000000] := 7  write (a [5000000]:1, a [{index}]:1)"));
        assert_eq!(case.run().0, "7");
        case.traps("undefined", "no value");
    }
    let twice = "a [9000000] := 7  fillchar (a, sizeof (a), 0)  write (a [1]:1, a [9000000]:1, a [20000000]:1)";
    assert_eq!(huge(&[twice, twice].join("  ")).run().0, "000000");
}
