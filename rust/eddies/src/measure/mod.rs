//! Measures of one partition, and comparisons of two.
//!
//! | To learn | Use |
//! |---|---|
//! | how large the modules are, and how much they overlap | [`Measures`] |
//! | how much flow stays in them | [`Flow::persistence`](crate::Flow::persistence) |
//! | how alike two partitions are | [`nmi`] |
//! | how alike two covers or hierarchies are | [`overlapping_nmi`], [`element_similarity`] |
//!
//! ```
//! use eddies::Control;
//! use eddies::measure::{Grouping, element_scores, nmi};
//!
//! assert!((nmi(&[0, 0, 1, 1], &[0, 1, 2, 3])? - 0.5).abs() < 1e-12);
//! let (pair, apart) = (Grouping::cover(3, [[0, 1]])?, Grouping::partition(&[0, 1, 2])?);
//! assert_eq!(element_scores(&pair, &apart, 0.9, &Control::new())?, [0.5, 0.5, 1.0]);
//! # Ok::<(), eddies::Error>(())
//! ```

mod agreement;
mod element_centric;
mod grouping;
mod overlapping;
mod partition;
mod shuffle;

pub use agreement::{agreement, nmi};
pub use element_centric::{element_scores, element_similarity};
pub use grouping::Grouping;
pub use overlapping::overlapping_nmi;
pub use partition::{Measures, perplexity};

/// A whole number with commas between its thousands.
fn with_commas(number: f64) -> String {
    let digits = format!("{number:.0}");
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}
