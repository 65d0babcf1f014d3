//! The extension's allocator on Linux, which takes large blocks straight from the kernel.
//!
//! The C library keeps freed blocks of up to 32 MB for the thread that made them. Each call has
//! threads of its own, so that would nearly double a process's memory over a few calls.

mod block;
mod spare;

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::{copy_nonoverlapping, null_mut};

use self::block::Block;
pub use self::spare::Reuse;

const LARGE: usize = 1 << 20;
const SMALLEST_PAGE: usize = 4096;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn is_mapped(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= SMALLEST_PAGE
}

/// A spare block, or else a new one. Null if the kernel refuses.
fn obtain(size: usize, zeroed: bool) -> *mut u8 {
    let reused = spare::take(size).and_then(|mut block| {
        if zeroed {
            block.fill_with_zeros();
        }
        (block.size() >= size || resize(&mut block, size)).then_some(block)
    });
    reused.or_else(|| Block::new(size)).map_or(null_mut(), Block::into_raw)
}

/// Resizes a block, and gives back as much spare memory as it gains.
fn resize(block: &mut Block, size: usize) -> bool {
    spare::release(size.saturating_sub(block.size()));
    block.resize(size)
}

// SAFETY: a block's layout alone says who made it, and callers give that layout back.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) {
            obtain(layout.size(), false)
        } else {
            unsafe { System.alloc(layout) }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) {
            obtain(layout.size(), true)
        } else {
            unsafe { System.alloc_zeroed(layout) }
        }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        if is_mapped(layout) {
            spare::keep(unsafe { Block::from_raw(start, layout.size()) });
        } else {
            unsafe { System.dealloc(start, layout) };
        }
    }

    unsafe fn realloc(&self, start: *mut u8, old: Layout, size: usize) -> *mut u8 {
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            match (is_mapped(old), is_mapped(new)) {
                (false, false) => System.realloc(start, old, size),
                (true, true) => {
                    let mut block = Block::from_raw(start, old.size());
                    let resized = resize(&mut block, size);
                    // Even after a refusal the caller still owns the block.
                    let start = block.into_raw();
                    if resized { start } else { null_mut() }
                }
                _ => {
                    let moved = self.alloc(new);
                    if !moved.is_null() {
                        copy_nonoverlapping(start, moved, size.min(old.size()));
                        self.dealloc(start, old);
                    }
                    moved
                }
            }
        }
    }
}
