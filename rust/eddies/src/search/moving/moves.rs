//! Where a unit can go, and what it gains there.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Existing(u32),
    /// A new module under this parent.
    New(u32),
}

#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub target: Target,
    pub gain: f64,
    /// If the partition is `PLAIN`: the unit's weight to its own module, and to the target.
    pub weights: [f64; 2],
}
