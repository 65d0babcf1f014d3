//! Ways to share work between threads so that no result depends on their number.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::error::Result;
use crate::memory::zeros;

/// Work on more links and pins than this is shared between threads.
pub(crate) const PARALLEL_ENTRIES: usize = 1 << 15;
/// Each part of a sum has an array of its own, so there are few.
const MOST_PARTS: usize = 8;
/// A thread stays awake this long for the next task, or for the last ones to end. Rayon's would
/// sleep between any two sub-rounds, and waking an idle core can take as long as a task.
const AWAKE: Duration = Duration::from_millis(1);

/// Scratch space for tasks. Each thread has its own, which so stays in that thread's cache.
#[derive(Debug)]
pub(crate) struct Pool<T>(Vec<Padded<Mutex<Option<T>>>>);

/// Shares no cache line with its neighbours.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Padded<T>(T);

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Padded::default()).collect())
    }

    pub fn lend<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        match self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()].0.try_lock() {
            Ok(mut own) => work(own.get_or_insert_with(make)),
            Err(_) => work(&mut make()),
        }
    }
}

/// Waits a moment. The longer the thread has been `idle`, the more it leaves its core to others.
fn pause(idle: Duration) {
    if idle < AWAKE / 16 {
        std::hint::spin_loop();
    } else if idle < AWAKE {
        thread::yield_now();
    } else {
        thread::sleep(AWAKE.min(idle / 8));
    }
}

/// Runs the tasks of the calling thread's pool until it is `done`.
pub(crate) fn serve(done: impl Fn() -> bool) {
    let mut last = Instant::now();
    while !done() {
        if rayon::yield_now() == Some(rayon::Yield::Executed) {
            last = Instant::now();
        }
        pause(last.elapsed());
    }
}

/// The results of the tasks from 0 to `count`, in order. None starts once one has failed.
pub(crate) fn tasks<T: Send>(
    count: usize,
    task: impl Fn(usize) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    if count < 2 || rayon::current_num_threads() == 1 {
        return (0..count).map(task).collect();
    }
    let ([started, ended], failed) = ([0; 2].map(AtomicUsize::new), AtomicBool::new(false));
    let run = |number| {
        started.fetch_add(1, Relaxed);
        let result = (!failed.load(Relaxed))
            .then(|| task(number).inspect_err(|_| failed.store(true, Relaxed)));
        ended.fetch_add(1, Relaxed);
        // Nothing is left to take, so this thread would go to sleep until the others end.
        if started.load(Relaxed) == count {
            let since = Instant::now();
            while ended.load(Relaxed) < count && since.elapsed() < AWAKE {
                pause(since.elapsed());
            }
        }
        result
    };
    // Collecting straight into a `Result` would allocate a list node for each task.
    let results: Vec<_> = (0..count).into_par_iter().with_max_len(1).map(run).collect();
    results.into_iter().flatten().collect()
}

/// An item for each number below `count`. Even if those cost nothing, threads share the wait for
/// the fresh memory of many.
pub(crate) fn mapped<T: Send>(count: usize, item: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    match count > PARALLEL_ENTRIES && rayon::current_num_threads() > 1 {
        true => (0..count).into_par_iter().with_min_len(PARALLEL_ENTRIES / 4).map(item).collect(),
        false => (0..count).map(item).collect(),
    }
}

/// How many threads should share a job that takes scratch space for each. It is 1 outside a pool.
pub(crate) fn sharing() -> usize {
    rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads().min(MOST_PARTS))
}

/// One of `parts` even ranges of the numbers below `count`.
pub(crate) fn part_of(count: usize, part: usize, parts: usize) -> Range<usize> {
    count * part / parts..count * (part + 1) / parts
}

/// An array of `size` sums, to which `add` adds the terms of any range of the `items`. There are
/// about `terms` in all. The ranges follow from these numbers alone, and so does the rounding.
pub(crate) fn sums(
    size: usize,
    items: usize,
    terms: usize,
    add: impl Fn(Range<usize>, &mut [f64]) -> Result<()> + Sync,
) -> Result<Vec<f64>> {
    let parts = 1 << (terms / (4 * size + PARALLEL_ENTRIES)).clamp(1, MOST_PARTS).ilog2();
    let part = |part| {
        let mut sums = zeros(size);
        add(part_of(items, part, parts), &mut sums).map(|()| sums)
    };
    let added = |mut all: Vec<f64>, more: Vec<f64>| {
        all.iter_mut().zip(more).for_each(|(sum, term)| *sum += term);
        all
    };
    Ok(tasks(parts, part)?.into_iter().reduce(added).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;
    use crate::control::Control;
    use crate::error::Error;

    #[test]
    fn nested_tasks_give_their_results_in_order_or_an_error() {
        let numbers = |failing| {
            let number = |it| if it == failing { Err(Error::Cancelled) } else { Ok(it) };
            tasks(20, |row| tasks(10, |column| number(10 * row + column))).map(|it| it.concat())
        };
        for control in [1, 2, 5].map(|threads| Control::new().threads(threads)) {
            assert_eq!(control.install(|| numbers(200)), Ok(Vec::from_iter(0..200)));
            assert_eq!(control.install(|| numbers(199)), Err(Error::Cancelled));
        }
    }

    #[test]
    fn a_thread_that_has_long_been_idle_still_takes_tasks() {
        let both = Barrier::new(2);
        let leaders = Control::new().threads(2).install(|| {
            thread::sleep(20 * AWAKE);
            tasks(2, |_| Ok(usize::from(both.wait().is_leader())))
        });
        assert_eq!(leaders.map(|leaders| leaders.iter().sum()), Ok(1));
    }
}
