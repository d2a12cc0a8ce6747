//! What the graph shows, and the geometry of its picture.

use ratpas::{GraphFormat, GraphPart};

use crate::support::{Case, command, file, files_in, folder_with, rat, read};

const LIST: &str = "show
link = ^cell
cell = record next = link end
size = 3
first = var link
show = { walk (first)  walk (here = val link) = { spare := here  spare = var link  few = size } }";

/// The arrows of a graph, by the names at their ends.
fn arrows(dot: &str) -> Vec<String> {
    let name = |id: &str| {
        let label = dot.split(&format!("  {id} [label=\"")).nth(1).unwrap();
        label.split("\\n").next().unwrap()
    };
    let ends = dot.lines().filter_map(|line| line.trim().split_once(" -> "));
    ends.map(|(user, rest)| format!("{} > {}", name(user), name(rest.split(' ').next().unwrap())))
        .collect()
}

#[test]
fn locals_count_as_part_of_their_routine() {
    let dot = rat(LIST).analysis().graph(GraphFormat::Dot).unwrap();
    assert!(!dot.contains("spare") && !dot.contains("few"), "{dot}");
    assert!(
        ["walk > link", "walk > size"]
            .iter()
            .all(|arrow| arrows(&dot).contains(&arrow.to_string()))
    );
    let tangled =
        rat("p  p = { skip  a = b + 1  b = a + 1 }").analysis().graph(GraphFormat::Dot).unwrap();
    assert_eq!(arrows(&tangled), ["main program > p", "a > b", "b > a"]);
}

#[test]
fn only_routines_or_only_types() {
    let folder = folder_with(&[("p.rat", LIST)]);
    let only = |kind| {
        let ran = command(folder.path(), &["graph", "p.rat", "--only", kind]).assert().success();
        arrows(&String::from_utf8_lossy(&ran.get_output().stdout))
    };
    assert_eq!(only("routines"), ["main program > show", "show > walk"]);
    assert_eq!(only("types"), ["link > cell", "cell > link"]);
    let empty = rat("skip").analysis().graph_of(GraphPart::Types, GraphFormat::Svg).unwrap();
    assert!(empty.starts_with("<svg") && !empty.contains("<text"));
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

/// Points along a path of cubic curves.
fn points_of(path: &str) -> Vec<[f64; 2]> {
    let numbers: Vec<f64> =
        path.split(['M', 'C', ' ']).filter_map(|word| word.parse().ok()).collect();
    let curves = numbers.windows(8).step_by(6);
    let points = curves.flat_map(|curve| {
        (0..=40).map(move |step| {
            let (t, s) = (f64::from(step) / 40.0, 1.0 - f64::from(step) / 40.0);
            let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
            [0, 1].map(|axis| (0..4).map(|at| weights[at] * curve[2 * at + axis]).sum())
        })
    });
    points.collect()
}

fn samples() -> impl Iterator<Item = Case> {
    let is_source = |path: &std::path::PathBuf| ratpas::Language::of_path(path).is_some();
    let paths = files_in("samples").into_iter().filter(is_source);
    paths.map(|path| file(path.to_str().unwrap(), read(&path)))
}

#[test]
fn no_arrow_passes_behind_a_node() {
    let mut count = 0;
    for case in samples() {
        let svg = case.analysis().graph(GraphFormat::Svg).unwrap();
        let of_class = |class: &'static str| svg.lines().filter(move |line| line.contains(class));
        let nodes: Vec<[f64; 4]> = of_class("class=\"node\"")
            .map(|node| {
                ["x", "y", "width", "height"].map(|name| attribute(node, name).parse().unwrap())
            })
            .collect();
        for edge in of_class("class=\"edge\"") {
            count += 1;
            for [x, y] in points_of(attribute(edge, "d")) {
                let covers = |&[left, top, width, height]: &[f64; 4]| {
                    (left + 0.5..left + width - 0.5).contains(&x)
                        && (top + 0.5..top + height - 0.5).contains(&y)
                };
                assert!(!nodes.iter().any(covers), "{edge} in {}", case.source.path.display());
            }
        }
    }
    assert!(count > 200, "{count}");
}

#[test]
fn a_result_is_no_recursion_and_an_interface_no_forward_declaration() {
    let unit = "unit sums; interface function sum(n: byte): word;
        implementation const last = 9;
        function sum(n: byte): word; begin sum := last; inc(sum, n); sum += sum end; end.";
    let case = crate::support::fpc("uses sums; begin sum(1) end.").importing("sums.pas", unit);
    let dot = case.analysis().graph(GraphFormat::Dot).unwrap();
    assert_eq!(arrows(&dot), ["main program > sum", "sum > last"]);
    assert!(!dot.contains("forward"), "{dot}");
    let table = case.analysis().symbols(ratpas::SymbolsFormat::Table);
    let visibility = |name| table.lines().find(|row| row.trim().starts_with(name)).unwrap();
    assert!(visibility("sum ").ends_with("exported") && visibility("last").ends_with("hidden"));
}
