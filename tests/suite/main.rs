//! The tests from outside the crate, as one binary.

mod appearance;
#[cfg(feature = "cli")]
mod command;
mod crossings;
mod fans;
mod fixed;
mod forces;
mod frames;
mod imports;
mod layered;
mod layers;
mod library;
mod meaning;
mod output;
mod pictures;
mod random_dot;
mod random_drawings;
mod random_graphs;
mod round_trip;
mod routing;
mod soundness;
mod sources;
mod stored;
