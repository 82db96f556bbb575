//! Makes a problem simpler before a method sees it, and puts the layout together again afterwards: boxes and components
//! are laid out alone, like parallel edges as one, and the leaves of a wide fan as blocks.

pub(super) mod boxes;
pub(super) mod caption;
pub(super) mod components;
pub(super) mod fans;
pub(super) mod identify;
pub(super) mod pack;
mod parts;
pub(super) mod spread;
pub(super) mod tallies;
mod tuck;
