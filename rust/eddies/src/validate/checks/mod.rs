//! Checks of one result: significance, the bootstrap and consensus.
