//! How much one input may hold.

use crate::Diagnostic;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub most: usize,
    of: &'static str,
}

/// Decoding at most triples the size, so offsets fit 32 bits.
pub(crate) const BYTES: Limit = Limit { most: 1 << 30, of: "bytes in a file" };
pub(crate) const NODES: Limit = Limit { most: 10_000_000, of: "nodes" };
pub(crate) const EDGES: Limit = Limit { most: 20_000_000, of: "edges" };
pub(crate) const SUBGRAPHS: Limit = Limit { most: 1_000_000, of: "subgraphs" };
pub(crate) const REGIONS: Limit = Limit { most: 100_000, of: "regions" };
pub(crate) const NESTING: Limit = Limit { most: 100_000, of: "levels of nested subgraphs" };
pub(crate) const ATTRIBUTES: Limit = Limit { most: 100_000_000, of: "attributes" };
pub(crate) const REGION_STEPS: Limit = Limit { most: 100_000_000, of: "steps to find the members of regions" };
pub(crate) const MEMBER_STEPS: Limit = Limit { most: 100_000_000, of: "steps to list the members of subgraphs" };
pub(crate) const MULTIPLIED_EDGES: Limit = Limit { most: 2_000_000, of: "edges from all of one set to all of another" };

impl Limit {
    pub fn check(self, count: usize) -> Result<(), Diagnostic> {
        if count <= self.most {
            return Ok(());
        }
        Err(Diagnostic::error(format!("the input exceeds the limit of {} {}", self.most, self.of)))
    }
}
