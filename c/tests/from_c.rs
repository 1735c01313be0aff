//! Compiles C and C++ programs against the header and the shared library, and runs them.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

#[track_caller]
fn output_of(command: &mut Command) -> String {
    let done = command.current_dir(HERE).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap()
}

fn compile(compiler: &str, language: [&str; 2], source: &str) -> Command {
    // Cargo puts the library beside this test.
    let libraries = std::env::current_exe().unwrap().parent().unwrap().display().to_string();
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}.{compiler}", source.replace('/', "-")));
    let mut command = Command::new(compiler);
    command.args(language).args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-Iinclude", source, "-o"]).arg(&program);
    output_of(command.args([format!("-L{libraries}"), format!("-Wl,-rpath,{libraries}"), "-lsurebound_c".into()]));
    Command::new(program)
}

#[test]
fn the_example_finds_both_maximizers_as_c_and_as_cpp() {
    for (compiler, language) in [("cc", ["-xc", "-std=c99"]), ("c++", ["-xc++", "-std=c++11"])] {
        let printed = output_of(&mut compile(compiler, language, "examples/circle.c"));
        assert!(printed.starts_with("the maximum is in ["), "{printed}");
        assert!(printed.ends_with("]\nnear x = -1.000, y = -1.000\nnear x = 1.000, y = 1.000\n"), "{printed}");
    }
}

#[test]
fn every_function_works_and_names_bad_input() {
    let mut program = compile("cc", ["-xc", "-std=c99"], "tests/calls.c");
    assert_eq!(output_of(program.arg("../instances/small.lp")), "");
}
