//! `milner check`, `infer` and `repl`, as a user runs them.

mod check;
mod examples;
mod infer;
mod json;
mod repl;
mod saved_files;
mod several_files;

use std::fmt;
use std::io::{Seek, Write};
use std::process::Command;

use tempfile::TempDir;

/// A folder of files that `milner` runs in.
struct Project(TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_milner"));
        command.args(arguments).current_dir(&self.0);
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        self.run_on(arguments, "")
    }

    fn run_on(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
        let output = self.command(arguments).stdin(file).output().unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        let is_raw = |character: char| character.is_control() && !"\n\t".contains(character);
        assert!(!out.contains(is_raw) && !errors.contains(is_raw), "{out:?} {errors:?}");
        Run { code: output.status.code().unwrap(), out, errors }
    }
}

fn milner(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Project::new(&[]).run_on(arguments, input)
}

/// Standard output, then standard error with `!` before each line, then the exit code.
impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.out)?;
        self.errors.lines().try_for_each(|line| writeln!(formatter, "! {line}"))?;
        writeln!(formatter, "exit {}", self.code)
    }
}
