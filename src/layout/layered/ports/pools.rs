//! Moves things on a line as little as will keep them in their order.

/// Neighbours that push on each other.
struct Pool {
    place: f64,
    weight: f64,
    size: usize,
}

/// For wished places with their weights, the least-squares places that never fall (by pooling adjacent violators). To
/// keep distances too, a caller takes the sum of those before each thing off its wish, and adds it to the answer.
pub(super) fn ascending(wishes: impl Iterator<Item = (f64, f64)>) -> impl Iterator<Item = f64> {
    let mut pools = Vec::<Pool>::with_capacity(wishes.size_hint().0);
    for (place, weight) in wishes {
        let mut pool = Pool { place, weight, size: 1 };
        while let Some(last) = pools.pop_if(|last| last.place > pool.place) {
            let weight = last.weight + pool.weight;
            let place = last.place + (pool.place - last.place) * pool.weight / weight;
            pool = Pool { place, weight, size: last.size + pool.size };
        }
        pools.push(pool);
    }
    pools.into_iter().flat_map(|pool| std::iter::repeat_n(pool.place, pool.size))
}
