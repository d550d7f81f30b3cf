//! `milner gen`, as a user runs it.

use std::io::Read;
use std::process::{Command, Output, Stdio};

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_milner"));
    command.arg("gen").args(arguments.split_whitespace());
    command
}

fn generate(arguments: &str) -> Output {
    command(arguments).output().unwrap()
}

#[test]
fn a_program_goes_to_standard_output() {
    let output = generate("long-sum --size 2");
    assert_eq!(output.stdout, b"let main x = x\n+ 0\n+ 1\n");
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_place_of_a_fault_goes_to_standard_error() {
    let output = generate("lambdas --size 3 --ill-typed");
    assert!(output.status.success());
    assert!(output.stderr.starts_with(b"5:"), "{output:?}");
}

#[test]
fn the_list_has_a_line_for_each_shape() {
    let list = String::from_utf8(generate("--list").stdout).unwrap();
    let names = list.lines().filter_map(|line| line.split(' ').next());
    assert!(names.eq(milner_gen::Shape::all().map(|shape| shape.name())));
}

#[test]
fn bad_usage_exits_2() {
    for arguments in [
        "",
        "nothing",
        "mixed --size 0",
        "mixed --depth 65",
        "mixed --features x",
        "wrap --depth 2",
    ] {
        let output = generate(arguments);
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(output.stdout.is_empty() && !output.stderr.is_empty(), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = command("mixed --size 1000000000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}
