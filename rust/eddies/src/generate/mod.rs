//! Seeded benchmark generators.
