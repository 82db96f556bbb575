//! Adjacency lists in two flat arrays.

#[derive(Debug)]
pub(crate) struct Links<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Links<T> {
    /// Each vertex's items keep the order in which they are given.
    pub fn new(vertices: usize, links: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; vertices + 2];
        links.clone().for_each(|(vertex, _)| starts[vertex as usize + 2] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut items = vec![T::default(); starts[vertices + 1] as usize];
        for (vertex, item) in links {
            let next = &mut starts[vertex as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { starts, items }
    }

    pub fn of(&self, vertex: u32) -> &[T] {
        &self.items[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
