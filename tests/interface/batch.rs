//! `surebound batch`.

use tempfile::tempdir;

use crate::support::{put, run};

#[test]
fn a_bad_file_gets_its_row_and_the_rest_are_solved() {
    let folder = tempdir().unwrap();
    put(&folder, "a, broken.lp", "Minimize\n x\nSubject To\n x >=\nEnd\n");
    put(&folder, "b.lp", "Minimize\n x\nSubject To\n 3 x >= 1\nEnd\n");
    put(&folder, "notes.txt", "not a model");
    let (path, sheet) = (folder.path().to_str().unwrap(), put(&folder, "results.csv", ""));

    let done = run(["batch", path, "--exact", "--csv"]);
    done.assert_refused("1 of 2 models");
    let rows: Vec<_> = csv::Reader::from_reader(done.output.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!([&rows[0][0], &rows[0][1]], ["a, broken.lp", "error"]);
    let solved: Vec<&str> = [0, 1, 2, 3, 6].iter().map(|column| &rows[1][*column]).collect();
    assert_eq!(solved, ["b.lp", "optimal", "0.333333333333333", "0.333333333333334", "1/3"]);

    let table = run(["batch", path, "--csv", &sheet]).output;
    assert!(table.lines().nth(2).unwrap().split_whitespace().take(2).eq(["b.lp", "optimal"]), "{table}");
    assert_eq!(std::fs::read_to_string(sheet).unwrap().lines().count(), 3);
}

#[test]
fn a_folder_with_no_model_is_refused() {
    run(["batch", tempdir().unwrap().path().to_str().unwrap()]).assert_refused("holds no");
    run(["batch", "absent"]).assert_refused("absent");
}

#[test]
fn no_name_in_a_sheet_is_a_formula() {
    let folder = tempdir().unwrap();
    let names = ["+1.mod", "-1.mod", "=1+1.mod", "@SUM(1).mod"];
    names.iter().for_each(|name| drop(put(&folder, name, "var x >= -2; minimize f: x;")));
    let sheet = run(["batch", folder.path().to_str().unwrap(), "--csv"]).success();
    let rows: Vec<_> = csv::Reader::from_reader(sheet.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.iter().map(|row| &row[0]).collect::<Vec<_>>(), names.map(|name| format!("'{name}")));
    assert_eq!(&rows[0][2], "-2");
}
