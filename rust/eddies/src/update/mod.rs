//! Searches on from an old result when the data has changed.
