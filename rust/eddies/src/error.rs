//! The one error type of the crate.

/// Why a call gave no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data or an option is invalid. The message names the item.
    #[error("{0}")]
    Input(String),
    /// The work cannot fit. The message gives its size and the way out.
    #[error("{0}")]
    TooLarge(String),
    /// The system would not give the memory that the work needs. The message says how much.
    #[error("{0}")]
    OutOfMemory(String),
    /// [`Control::cancel`](crate::Control::cancel) stopped the call.
    #[error("the call was cancelled")]
    Cancelled,
    /// The operating system would not start the worker threads.
    #[error("could not start worker threads: {0}")]
    Threads(String),
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Returns [`Error::Input`] with a formatted message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Input(format!($($message)+)));
        }
    };
}
pub(crate) use require;
