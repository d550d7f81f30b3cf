//! Sharing the threads among the files.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;

use rayon::ThreadPoolBuilder;

/// Counting the cores reads several files of the system, which a smaller source never repays.
const WORTH_COUNTING_CORES: u64 = 32 << 10;
/// As much as the main thread usually has.
const WORKER_STACK: usize = 8 << 20;

/// Calls `check` on each file with the number of threads that it may use, and `finish` on the
/// results in the files' order, each as soon as those before it are done.
pub fn for_each_in_order<T: Send>(
    files: &[PathBuf],
    jobs: Option<NonZeroUsize>,
    check: impl Fn(&Path, usize) -> T + Sync,
    mut finish: impl FnMut(T),
) {
    let jobs = jobs.map_or_else(|| default_jobs(files), NonZeroUsize::get);
    let workers = jobs.min(files.len());
    let build = || ThreadPoolBuilder::new().num_threads(workers).stack_size(WORKER_STACK).build();
    // Where threads cannot be started, one is enough.
    let Some(Ok(pool)) = (workers > 1).then(build) else {
        return files.iter().for_each(|path| finish(check(path, jobs)));
    };
    pool.in_place_scope_fifo(|scope| {
        let (sender, results) = channel();
        for (index, path) in files.iter().enumerate() {
            let (sender, check) = (sender.clone(), &check);
            scope.spawn_fifo(move |_| drop(sender.send((index, check(path, jobs / workers)))));
        }
        drop(sender);
        let (mut early, mut next) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&next) {
                finish(result);
                next += 1;
            }
        }
    });
}

fn default_jobs(files: &[PathBuf]) -> usize {
    let is_small = |path: &Path| {
        path.metadata().is_ok_and(|file| file.is_file() && file.len() < WORTH_COUNTING_CORES)
    };
    match files {
        [only] if is_small(only) => 1,
        _ => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
    }
}
