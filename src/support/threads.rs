//! Shares work among threads where there is enough of it. Results do not depend on whether that happens.

/// For a graph with fewer items, waking another thread takes longer than the work.
const LEAST_SIZE: usize = 5000;

/// Both results, for work on `size` items.
pub(crate) fn both<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < LEAST_SIZE { (a(), b()) } else { rayon::join(a, b) }
}

/// Calls `work` on pieces that together are `items`, each with the index at which it starts.
pub(crate) fn in_pieces<T: Send>(items: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
    use rayon::prelude::*;
    if items.len() < LEAST_SIZE {
        return work(0, items);
    }
    items.par_chunks_mut(LEAST_SIZE / 2).enumerate().for_each(|(number, piece)| work(number * (LEAST_SIZE / 2), piece));
}
