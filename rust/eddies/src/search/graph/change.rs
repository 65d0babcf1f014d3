//! What an update needs to know of each unit: how the change of the data affects it.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// It is visited only after neighbours have moved.
    None,
    /// The same, but its leaf module is touched, and so may be divided or removed.
    InModule,
    /// Its links have changed.
    Touched,
    /// It has no module to keep, so any gain moves it.
    New,
}

impl Change {
    /// The change of a cluster of units.
    pub fn joined(self, other: Self) -> Self {
        if self == other { self } else { self.max(other).min(Self::Touched) }
    }
}
