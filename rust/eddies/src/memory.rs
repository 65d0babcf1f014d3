//! Asks the system for memory before work that needs much, since a failed allocation would abort.

use crate::error::{Error, Result};

/// Less than this is not worth asking for.
const SMALL: usize = 1 << 22;

/// Fails unless about this many more bytes can be had. `work` names what they are for.
pub(crate) fn check_memory(bytes: usize, work: &str) -> Result<()> {
    let mut room = Vec::<u8>::new();
    if bytes > SMALL && room.try_reserve_exact(bytes).is_err() {
        return Err(Error::OutOfMemory(format!(
            "{work} needs about {} MB more memory, which the system would not give",
            bytes >> 20
        )));
    }
    std::hint::black_box(room);
    Ok(())
}

/// An array for sums. `vec![0; len]` would leave its pages unwritten. Each would then be mapped once
/// to be read and again to be written, which interrupts the cores of all other threads.
#[cold]
pub(crate) fn zeros<T: Copy + Default>(len: usize) -> Vec<T> {
    std::iter::repeat_n(std::hint::black_box(T::default()), len).collect()
}

/// Hands freed memory back to the system. glibc keeps it apart for each thread, where neither other
/// threads nor large arrays can use it, so it would add a tenth to the peak of a huge search.
pub(crate) fn release_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's signature, and the call is allowed at any time and on any thread.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_memory_that_cannot_be_had_is_refused() {
        assert_eq!(check_memory(2 * SMALL, "a little"), Ok(()));
        let refusal = check_memory(usize::MAX / 4, "too much");
        assert!(
            matches!(refusal, Err(Error::OutOfMemory(why)) if why.starts_with("too much needs"))
        );
    }
}
