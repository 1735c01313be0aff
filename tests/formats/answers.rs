//! The solution files of other solvers.

use std::io::Write;

use surebound::Model;
use surebound::trusted::format::Answer;

const CPLEX: &str = r#"<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   objectiveValue="7"
   solutionStatusString="integer optimal solution"/>
 <linearConstraints><constraint name="x" index="0" slack="9"/></linearConstraints>
 <variables>
  <variable name="x" index="0" value="0.10000000000000000"/>
  <variable name="y&amp;z" index="1" value="-0"/>
  <variable name="n" index="2" value="2"/>
 </variables>
</CPLEXSolution>"#;
const HIGHS: &str = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\nObjective_bound 6\n\
                     # Columns 3\nx 0.1\ny&z 0\nn 2\n# Rows 1\nx 9\n";
const AMPL: &str = "\x08\x08solver: done\n \nmore\n\nOptions\n3\n1\n1\n0\n1\n1\n3\n3\n9\n0.1\n0\n2\nobjno 0 0\n";

/// One of its constraints has the name of a variable.
fn model() -> Model {
    let mut model = Model::new();
    let [x, _, n] = ["x", "y&z", "n"].map(|name| model.continuous(name, ..).unwrap());
    model.constrain(surebound::constraint!(x + n <= 9).named("n")).unwrap();
    model.constrain(surebound::constraint!(x - n <= 9).named("row")).unwrap();
    model
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Answer {
    Answer::read_bytes(file.as_ref(), "test", &model()).unwrap_or_else(|error| panic!("{error}"))
}

fn values(answer: &Answer) -> String {
    answer.values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn refused(file: impl AsRef<[u8]>, expected: &str) {
    let message = Answer::read_bytes(file.as_ref(), "test", &model()).unwrap_err().to_string();
    assert!(message.contains(expected), "expected {expected:?} in {message:?}");
}

fn binary_ampl(options: &[i32], tolerance: &[u8]) -> Vec<u8> {
    let framed =
        |length: usize, bytes: &[u8]| [&(length as i32).to_le_bytes(), bytes, &(length as i32).to_le_bytes()].concat();
    let record = |bytes: &[u8]| framed(bytes.len(), bytes);
    let doubles = |all: &[f64]| record(&all.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>());
    let integers: Vec<u8> = options.iter().chain(&[1, 1, 3, 3]).flat_map(|value| value.to_le_bytes()).collect();
    let options = framed(7 + integers.len(), &[b"Options", &integers[..], tolerance].concat());
    [record(b"binary"), record(b"solver: done"), record(b""), options, doubles(&[9.0]), doubles(&[0.5, 0.0, 2.0])]
        .concat()
}

#[test]
fn scip_numbers_the_variables_of_a_model_with_no_names() {
    let mut nameless = Model::new();
    for name in ["v0", "v1", "v2", "v3"] {
        nameless.continuous(name, ..).unwrap();
    }
    let file = "objective value: 7\ni3 4 (obj:0)\nx0 0.5 (obj:0)\nb2 1 (obj:0)\nnlobjvar 7 (obj:1)\n";
    assert_eq!(values(&Answer::read_bytes(file.as_bytes(), "test", &nameless).unwrap()), "1/2 0 1 4");
    refused(file, "no variable `i3`");
}

#[test]
fn each_format_gives_the_same_point() {
    let sparse =
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns -2\nx 0.1 0\nn 2 2\n";
    let scip = "solution status: optimal solution found\nobjective value:   7\nn   2 \t(obj:3)\nx   1/10 \t(obj:10)\n";
    let cbc = "Stopped on time - objective value 7.00000000\n      0 x   0.1   10\n**       2 n   2   3\n";
    let cbc_with_rows = "Optimal - objective value 7.0\n 0 x 9 0\n 1 row 8 0\n 0 x 0.1 0\n 1 y&z 0 0\n 2 n 2 0\n";
    let gurobi = "# Solution for model m\n# Objective value = 7\nx 1.0000000000000000e-01\ny&z 0\nn 2\n";
    let json =
        r#"{"SolutionInfo": {"ObjVal": "7"}, "Vars": [{"VarName": "x", "X": 1e-01}, {"VarName": "n", "X": "2"}]}"#;
    for (solver, file) in [
        (Some("HiGHS"), HIGHS),
        (Some("HiGHS"), sparse),
        (Some("SCIP"), scip),
        (Some("CBC"), cbc),
        (Some("CBC"), cbc_with_rows),
        (Some("Gurobi"), gurobi),
        (Some("Gurobi"), json),
        (Some("CPLEX"), CPLEX),
        (None, "=obj= 7\nn 2\nx .1\n"),
    ] {
        let answer = read(file);
        assert_eq!((values(&answer).as_str(), answer.solver), ("1/10 0 2", solver), "{file}");
        assert_eq!((answer.objective, answer.warnings), (Some(7.into()), vec![]), "{file}");
    }
    assert_eq!(values(&read("name,solution\nx,0.1\ny&z,0\nn,2\n")), "1/10 0 2");
    assert_eq!(values(&read("Optimal - objective value 7\n 1 row 8 0\n 2 n 2 0\n")), "0 0 2");
}

#[test]
fn an_ampl_file_is_read_by_position_past_its_options_and_duals() {
    assert_eq!(read(AMPL).status.as_deref(), Some("solver: done"));
    assert_eq!(values(&read(AMPL)), "1/10 0 2");
    assert_eq!(values(&read("\nOptions\n5\n1\n3\n0\n1\n0\n3\n3\n0.001\n0.1\n0\n2\n")), "1/10 0 2");
    assert_eq!(values(&read(binary_ampl(&[3, 1, 1, 0], &[]))), "1/2 0 2");
    assert_eq!(values(&read(binary_ampl(&[5, 1, 3, 0], &0.001f64.to_le_bytes()))), "1/2 0 2");

    refused("\nOptions\n0\n0\n0\n2\n2\n1\n1\n", "it has 2 values, and the model has 3 variables");
    let named = crate::read("min\n x + y + n\nend").model;
    assert!(Answer::read_bytes(AMPL.as_bytes(), "test", &named).unwrap_err().cause.contains("give that file"));
}

#[test]
fn any_encoding_and_gzip_are_read() {
    let utf16: Vec<u8> = format!("\u{feff}{CPLEX}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(HIGHS.as_bytes()).unwrap();
    for file in [utf16, packer.finish().unwrap(), format!("\u{feff}{}", HIGHS.replace('\n', "\r\n")).into_bytes()] {
        assert_eq!(values(&read(file)), "1/10 0 2");
    }
}

#[test]
fn a_file_with_counts_or_an_end_mark_never_gives_another_point_when_cut() {
    let longer = |file: &str| file.replace(" 2\n", " 25\n").replace("\n2\n", "\n25\n").into_bytes();
    for file in [longer(HIGHS), longer(AMPL), CPLEX.into(), binary_ampl(&[3, 1, 1, 0], &[])] {
        let whole = read(&file).values;
        for end in 0..file.len() {
            let cut = Answer::read_bytes(&file[..end], "test", &model());
            assert!(
                cut.is_err() || cut.is_ok_and(|cut| cut.values == whole),
                "{:?}",
                String::from_utf8_lossy(&file[..end])
            );
        }
    }
}

#[test]
fn what_is_assumed_gets_a_warning() {
    let pool = format!("<CPLEXSolutions>{0}{0}</CPLEXSolutions>", CPLEX.split_once('\n').unwrap().1);
    for (file, expected) in [
        ("x 1\n", "taken as 0 (`y&z` and 1 more)"),
        ("x 1\ny&z 1\nn 1\nextra 1\n", "passed over (`extra`)"),
        ("objective value: 1\nquadobjvar 1 (obj:1)\n", "passed over (`quadobjvar`)"),
        (&pool, "only the first"),
    ] {
        let warnings = read(file).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{warnings:?}");
    }
}

#[test]
fn a_name_with_blanks_is_found_however_the_solver_spells_it() {
    let mut model = Model::new();
    model.continuous("a b", ..).unwrap();
    for file in ["a b 3", "a_b 3", "ab 3"] {
        assert_eq!(values(&Answer::read_bytes(file.as_bytes(), "test", &model).unwrap()), "3");
    }
}

#[test]
fn a_file_with_no_point_or_a_fault_is_refused() {
    refused("Model status\nInfeasible\n\n# Primal solution values\nNone\n", "no point: its status is `Infeasible`");
    refused("solution status: infeasible\nno solution available\n", "no point: its status is `infeasible`");
    refused(r#"{"SolutionInfo": {"Status": 3}}"#, "no point");
    refused("# infeasible, optimum in [-inf, inf]\n# no point\n", "no point");
    refused("stopped\n\nOptions\n0\n1\n0\n3\n0\nobjno 0 200\n", "no point");
    refused(" \n", "empty");
    refused("x 1\n\nx 2\n", "test:3: `x` is given twice");
    refused("x 1\nw 2\n", "no variable `w`");
    refused("x 1,5\n", "has a comma");
    refused("x nan\n", "test:1: the value of `x`");
    refused("objective value: 1\nx +infinity \t(obj:1)\n", "finite number");
    refused("c Problem:    m\n", "write_solution_style=0");
    refused("<?xml version=\"1.0\"?>\n<html/>", "no CPLEXSolution");
}
