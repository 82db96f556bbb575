//! What every stage uses, and what knows no stage.

pub(crate) mod bezier;
pub(crate) mod diagnostic;
pub(crate) mod geometry;
pub(crate) mod index;
pub(crate) mod limits;
pub(crate) mod lists;
pub(crate) mod memory;
pub(crate) mod polygon;
pub(crate) mod printable;
pub(crate) mod random;
pub(crate) mod sets;
pub(crate) mod shape;
pub(crate) mod threads;
