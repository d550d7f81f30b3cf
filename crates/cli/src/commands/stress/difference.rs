//! Shrinks a program on which the two checkers differ, and saves it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use milner_gen::Shape;

use super::bench::Bench;
use super::checker::Verdict;
use super::results::ShapeResult;
use crate::exit::Failure;

// What one program's shrinking may take.
const CANDIDATES: usize = 5_000;
const TIME: Duration = Duration::from_secs(60);

pub struct Difference {
    pub shape: &'static Shape,
    /// The size at which it was found.
    pub size: u64,
    pub verdicts: [Verdict; 2],
    pub program: String,
    pub path: PathBuf,
}

pub fn shrink_and_save(bench: &Bench, result: &ShapeResult) -> Result<Option<Difference>, Failure> {
    let Some((found, verdicts)) = result.first_difference() else { return Ok(None) };
    let (shape, size) = (result.shape, found.size);
    bench.progress.set_message(format!("shrinking {}", shape.name()));
    let still_differ = || -> Result<bool, Failure> {
        for (checker, verdict) in bench.checkers.iter().zip(verdicts) {
            if bench.run(checker)?.verdict != verdict {
                return Ok(false);
            }
        }
        Ok(true)
    };

    // A smaller size of the same shape is a far better start than any edit of the text.
    let mut smaller = 1;
    while smaller < size {
        bench.write_program(shape, smaller)?;
        if still_differ()? {
            break;
        }
        smaller = smaller.saturating_mul(2);
    }
    bench.write_program(shape, smaller.min(size))?;

    let (start, mut failure) = (Instant::now(), None);
    let program = milner_gen::shrink(&bench.read_text()?, CANDIDATES, |candidate| {
        if failure.is_some() || start.elapsed() > TIME {
            return false;
        }
        let differ = bench.write_text(candidate).and_then(|()| still_differ());
        differ.unwrap_or_else(|error| {
            failure = Some(error);
            false
        })
    });
    if let Some(failure) = failure {
        return Err(failure);
    }
    let folder = &bench.args.save;
    let path = save(folder, shape.name(), &program)
        .map_err(|error| Failure::file("write in", folder, error))?;
    Ok(Some(Difference { shape, size, verdicts, program, path }))
}

/// Writes a new file, never over an earlier finding. Its name is valid for an OCaml module.
fn save(folder: &Path, shape: &str, program: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let mut number = 1;
    loop {
        let path = folder.join(format!("{}_{number}.ml", shape.replace('-', "_")));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            file => return file?.write_all(program.as_bytes()).map(|()| path),
        }
    }
}
