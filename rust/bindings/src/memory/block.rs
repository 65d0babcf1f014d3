//! Stretches of memory that come straight from the kernel.

use std::ptr::{NonNull, null_mut};

use libc::{
    MADV_HUGEPAGE, MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, MREMAP_MAYMOVE, PROT_READ, PROT_WRITE,
};

/// Sizes are rounded up to this, which is a whole number of pages on every platform.
const GRAIN: usize = 1 << 16;
/// From this size on, rounding up to a huge page wastes little.
const HUGE: usize = 32 << 20;

/// Owns its pages, and gives them back when dropped.
pub(super) struct Block {
    start: NonNull<u8>,
    size: usize,
}

// SAFETY: nothing else points into a block.
unsafe impl Send for Block {}

impl Block {
    /// A block of zeros.
    pub fn new(size: usize) -> Option<Self> {
        let (size, flags) = (size.next_multiple_of(GRAIN), MAP_PRIVATE | MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping overlaps nothing.
        unsafe {
            Self::mapped(libc::mmap(null_mut(), size, PROT_READ | PROT_WRITE, flags, -1, 0), size)
        }
    }

    /// Takes what `mmap` or `mremap` returned. Huge pages, where the kernel has them, are quicker
    /// to read.
    unsafe fn mapped(start: *mut libc::c_void, size: usize) -> Option<Self> {
        if start == MAP_FAILED {
            return None;
        }
        if size >= HUGE {
            // SAFETY: the advice changes no content.
            unsafe { libc::madvise(start, size, MADV_HUGEPAGE) };
        }
        Some(Self { start: NonNull::new(start.cast())?, size })
    }

    pub fn into_raw(self) -> *mut u8 {
        std::mem::ManuallyDrop::new(self).start.as_ptr()
    }

    /// # Safety
    ///
    /// `start` is from [`into_raw`](Self::into_raw) on a block made or cut for `size`, and is not
    /// used again.
    pub unsafe fn from_raw(start: *mut u8, size: usize) -> Self {
        Self { start: unsafe { NonNull::new_unchecked(start) }, size: size.next_multiple_of(GRAIN) }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn fill_with_zeros(&mut self) {
        // SAFETY: the block owns these bytes.
        unsafe { self.start.write_bytes(0, self.size) }
    }

    /// Keeps the content, and adds zeros. If the kernel refuses, the block stays as it is.
    pub fn resize(&mut self, size: usize) -> bool {
        let (start, size) = (self.start.as_ptr().cast(), size.next_multiple_of(GRAIN));
        // SAFETY: the block owns these pages, and forgets their old place if they move.
        let resized =
            unsafe { Self::mapped(libc::mremap(start, self.size, size, MREMAP_MAYMOVE), size) };
        resized.map(|resized| std::mem::forget(std::mem::replace(self, resized))).is_some()
    }

    /// Cuts the block down to `size`, and returns the rest if there is any.
    pub fn split_off(&mut self, size: usize) -> Option<Self> {
        let size = size.next_multiple_of(GRAIN);
        let rest = self.size.checked_sub(size).filter(|&rest| rest > 0)?;
        self.size = size;
        // SAFETY: the cut lies within the block.
        Some(Self { start: unsafe { self.start.add(size) }, size: rest })
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the block owns these pages.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.size) };
    }
}
