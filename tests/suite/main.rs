//! The tests from outside the crate, as one binary.

#[cfg(feature = "cli")]
mod command;
mod forces;
mod output;
mod random_drawings;
mod random_graphs;
mod round_trip;
mod soundness;
