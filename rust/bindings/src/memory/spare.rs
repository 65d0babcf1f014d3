//! Freed blocks, which serve the next requests while a call runs.
//!
//! Each new page costs a fault, and one that is read before it is written interrupts the other
//! threads too. Spare blocks go back to the kernel before it is asked for more, so they add little
//! to the peak.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::LARGE;
use super::block::Block;

const SLOTS: usize = 32;

/// Nothing waits for this lock, because after `fork` its holder may be gone.
static SPARE: Mutex<[Option<Block>; SLOTS]> = Mutex::new([const { None }; SLOTS]);
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// Freed blocks are kept for as long as one of these lives.
pub struct Reuse(());

impl Reuse {
    pub fn begin() -> Self {
        CALLS.fetch_add(1, Ordering::Relaxed);
        Self(())
    }
}

impl Drop for Reuse {
    fn drop(&mut self) {
        CALLS.fetch_sub(1, Ordering::Relaxed);
        release(usize::MAX);
    }
}

/// Keeps a block for later, or else drops it.
pub(super) fn keep(block: Block) {
    if block.size() >= LARGE
        && let Ok(mut spare) = SPARE.try_lock()
        && CALLS.load(Ordering::Relaxed) > 0
        && let Some(slot) = spare.iter_mut().find(|slot| slot.is_none())
    {
        *slot = Some(block);
    }
}

/// The smallest spare block that holds `size` bytes, cut to fit, or else the largest.
pub(super) fn take(size: usize) -> Option<Block> {
    let misfit = |block: &Block| (block.size() < size, block.size().abs_diff(size));
    let mut block = {
        let mut spare = SPARE.try_lock().ok()?;
        let filled = spare.iter_mut().filter(|slot| slot.is_some());
        filled.min_by_key(|slot| slot.as_ref().map(misfit))?.take()?
    };
    if let Some(rest) = block.split_off(size) {
        keep(rest);
    }
    Some(block)
}

/// Gives back at least this many bytes, or all.
pub(super) fn release(mut bytes: usize) {
    let Ok(mut spare) = SPARE.try_lock() else { return };
    for slot in spare.iter_mut() {
        if bytes == 0 {
            break;
        }
        bytes = bytes.saturating_sub(slot.take().map_or(0, |block| block.size()));
    }
}
