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
