//! The one error type of the crate.

use std::fmt;

/// Why a call gave no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data or an option is invalid. The message names the [item](Self::item).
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

/// The part of the input that an [`Error`] is about. Each is numbered as it was given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields say what they hold")]
pub enum Item {
    /// A node.
    Node(u32),
    /// A state.
    State(u32),
    /// A link, by its position.
    Link(usize),
    /// A link, by its ends.
    LinkBetween { source: u32, target: u32 },
    /// A link between the states of a node in two layers.
    InterLink { from: u32, node: u32, to: u32 },
    /// A hyperedge, by its position.
    Hyperedge(usize),
    /// A node's place in a hyperedge.
    Membership { node: u32, hyperedge: usize },
    /// A path, by its position.
    Path(usize),
    /// An event, by its position.
    Event(usize),
}

impl fmt::Display for Item {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => write!(out, "node {node}"),
            Self::State(state) => write!(out, "state {state}"),
            Self::Link(link) => write!(out, "link {link}"),
            Self::LinkBetween { source, target } => write!(out, "the link ({source}, {target})"),
            Self::InterLink { from, node, to } => {
                write!(out, "the inter-layer link ({from}, {node}, {to})")
            }
            Self::Hyperedge(hyperedge) => write!(out, "hyperedge {hyperedge}"),
            Self::Membership { node, hyperedge } => {
                write!(out, "node {node} in hyperedge {hyperedge}")
            }
            Self::Path(path) => write!(out, "path {path}"),
            Self::Event(event) => write!(out, "event {event}"),
        }
    }
}

impl Error {
    /// The item at fault, if there is one, so that you can name it by your own labels.
    ///
    /// ```
    /// use eddies::{Item, Network};
    ///
    /// let error = Network::undirected([(0, 1, 1.0), (1, 2, -1.0)]).unwrap_err();
    /// assert_eq!(error.item(), Some(Item::LinkBetween { source: 1, target: 2 }));
    /// ```
    pub fn item(&self) -> Option<Item> {
        // Programs match on `Input(message)`, so it can have no other field. Its message begins
        // with the item, and that is read back here.
        let Self::Input(message) = self else { return None };
        let numbers = message.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
        let mut numbers = numbers.map(|digits| digits.parse().unwrap_or(0));
        let [a, b, c]: [usize; 3] = std::array::from_fn(|_| numbers.next().unwrap_or(0));
        let candidates = [
            Item::Membership { node: a as u32, hyperedge: b },
            Item::Node(a as u32),
            Item::State(a as u32),
            Item::Link(a),
            Item::LinkBetween { source: a as u32, target: b as u32 },
            Item::InterLink { from: a as u32, node: b as u32, to: c as u32 },
            Item::Hyperedge(a),
            Item::Path(a),
            Item::Event(a),
        ];
        candidates.into_iter().find(|item| message.starts_with(&format!("{item} ")))
    }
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
