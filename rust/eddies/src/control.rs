//! Threads, cancellation and progress of a long call.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Instant;

use crate::error::{Error, Result, require};
use crate::parallel::serve;

const MAX_THREADS: usize = 1024;

/// Sets how many threads a call uses, and lets another thread watch or stop it.
///
/// Clones share the cancel flag and the progress count. No result depends on the thread count.
///
/// ```
/// let control = eddies::Control::new().threads(2);
/// let handle = control.clone();
/// handle.cancel();
/// assert!(control.is_cancelled());
/// ```
#[derive(Debug, Clone, Default)]
pub struct Control {
    threads: Option<usize>,
    in_current_pool: bool,
    cancelled: Arc<AtomicBool>,
    done: Arc<AtomicU64>,
    /// The finished shares of the steps that are running.
    within: Arc<Mutex<f64>>,
    timers: Option<Arc<Mutex<BTreeMap<&'static str, f64>>>>,
}

impl Control {
    /// Uses every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads, from 1 to 1024.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Runs in the rayon pool of the calling thread, or else in rayon's global one, instead of a
    /// pool of its own. The thread count is then that pool's.
    #[must_use]
    pub fn in_current_pool(mut self) -> Self {
        self.in_current_pool = true;
        self
    }

    /// The control for a call within a running one: it stops with it, but adds no progress.
    pub(crate) fn for_part(&self) -> Self {
        Self { done: Arc::default(), within: Arc::default(), ..self.clone().in_current_pool() }
    }

    /// Makes calls under this control return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Steps finished so far. A search counts trials.
    pub fn progress(&self) -> u64 {
        self.done.load(Ordering::Relaxed)
    }

    /// [`progress`](Self::progress) plus an estimate of how far the running trials have come.
    pub fn estimated_progress(&self) -> f64 {
        self.progress() as f64 + self.within.lock().map_or(0.0, |within| within.max(0.0))
    }

    /// Makes a search time its phases.
    #[doc(hidden)]
    #[must_use]
    pub fn with_timers(self) -> Self {
        Self { timers: Some(Arc::default()), ..self }
    }

    /// The seconds spent in each phase, summed over the trials.
    #[doc(hidden)]
    pub fn timers(&self) -> BTreeMap<&'static str, f64> {
        let timers = self.timers.iter().flat_map(|timers| timers.lock());
        timers.flat_map(|timers| timers.clone()).collect()
    }

    pub(crate) fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let Some(timers) = &self.timers else { return work() };
        let (start, done) = (Instant::now(), work());
        let mut timers = timers.lock().unwrap_or_else(PoisonError::into_inner);
        *timers.entry(phase).or_default() += start.elapsed().as_secs_f64();
        done
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.done.fetch_add(steps, Ordering::Relaxed);
    }

    pub(crate) fn advance_within(&self, share: f64) {
        *self.within.lock().unwrap_or_else(PoisonError::into_inner) += share;
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Runs `work` on a pool of its own, because rayon's global pool hangs after `fork`.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.in_current_pool {
            return self.check().and_then(|()| work());
        }
        let cores = || std::thread::available_parallelism().map_or(1, |n| n.get().min(MAX_THREADS));
        let threads = self.threads.unwrap_or_else(cores);
        require!(
            (1..=MAX_THREADS).contains(&threads),
            "threads must be from 1 to {MAX_THREADS}, not {threads}"
        );
        self.check()?;
        // Threads stay awake until the call ends, if each can have a core.
        let fits = threads > 1 && self.threads.is_none_or(|asked| asked <= cores());
        let call = fits.then(|| Arc::new(()));
        let running = call.as_ref().map_or_else(Weak::new, Arc::downgrade);
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(16 << 20)
            .start_handler(move |_| serve(|| running.strong_count() == 0))
            .build()
            .map_err(|cause| Error::Threads(cause.to_string()))?
            .install(work)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_threads_of_a_call_end_with_it_even_after_a_panic() {
        thread_local!(static HELD: Cell<Option<Sender<()>>> = const { Cell::new(None) });
        for panics in [false, true] {
            let (sender, receiver) = channel();
            let work = move || {
                rayon::broadcast(|_| HELD.set(Some(sender.clone())));
                assert!(!panics);
                Ok(())
            };
            let ended = catch_unwind(AssertUnwindSafe(|| Control::new().threads(2).install(work)));
            assert_eq!(ended.is_err(), panics);
            let heard = receiver.recv_timeout(Duration::from_secs(60));
            assert_eq!(heard, Err(RecvTimeoutError::Disconnected));
        }
    }

    #[test]
    fn only_in_current_pool_uses_the_callers_pool() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let threads = |control: Control| {
            pool.install(|| control.install(|| Ok(rayon::current_num_threads()))).unwrap()
        };
        assert_eq!(threads(Control::new().threads(1)), 1);
        assert_eq!(threads(Control::new().threads(1).in_current_pool()), 3);
    }
}
