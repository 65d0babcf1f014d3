//! The extension's allocator on Linux, which takes large blocks straight from the kernel.
//!
//! The C library keeps freed blocks of up to 32 MB for the thread that made them. Each call has
//! threads of its own, so that would nearly double a process's memory over a few calls.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::{copy_nonoverlapping, null_mut};

use libc::{
    MADV_HUGEPAGE, MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, MREMAP_MAYMOVE, PROT_READ, PROT_WRITE,
};

const LARGE: usize = 1 << 20;
/// From this size on, rounding up to a huge page wastes little.
const HUGE: usize = 32 << 20;
const SMALLEST_PAGE: usize = 4096;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn is_mapped(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= SMALLEST_PAGE
}

fn or_null(block: *mut libc::c_void) -> *mut u8 {
    if block == MAP_FAILED { null_mut() } else { block.cast() }
}

/// A block of zeros. Huge pages, where the kernel has them, are quicker to get and to read.
fn map(size: usize) -> *mut u8 {
    // SAFETY: a new anonymous mapping overlaps nothing, and the advice changes no content.
    unsafe {
        let block = libc::mmap(
            null_mut(),
            size,
            PROT_READ | PROT_WRITE,
            MAP_PRIVATE | MAP_ANONYMOUS,
            -1,
            0,
        );
        if block != MAP_FAILED && size >= HUGE {
            libc::madvise(block, size, MADV_HUGEPAGE);
        }
        or_null(block)
    }
}

// SAFETY: a block's layout alone says who made it, and callers give that layout back.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) { map(layout.size()) } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) { map(layout.size()) } else { unsafe { System.alloc_zeroed(layout) } }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_mapped(layout) {
            unsafe { libc::munmap(block.cast(), layout.size()) };
        } else {
            unsafe { System.dealloc(block, layout) };
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            match (is_mapped(old), is_mapped(new)) {
                (false, false) => System.realloc(block, old, size),
                (true, true) => {
                    or_null(libc::mremap(block.cast(), old.size(), size, MREMAP_MAYMOVE))
                }
                _ => {
                    let moved = self.alloc(new);
                    if !moved.is_null() {
                        copy_nonoverlapping(block, moved, size.min(old.size()));
                        self.dealloc(block, old);
                    }
                    moved
                }
            }
        }
    }
}
