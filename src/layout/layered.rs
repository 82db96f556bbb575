//! The layered layout of one component.

use super::grid::Grid;
use super::net::{self, Net};
use super::phases::Phases;
use super::skeleton::Skeleton;
use super::{Layout, Method, Problem, Progress, TooLarge, order, place, rank, route};

/// With `as_tree`, a component that is a tree is placed as one.
pub(super) fn lay_out(problem: &Problem, as_tree: bool, progress: Progress) -> Result<Layout, TooLarge> {
    let mut phases = Phases::new(progress);
    let mut net = Net::new(problem);
    let mut levels = phases.run("ranks", || rank::assign(&net));
    let legs = net::settle(&mut net, &mut levels)?;
    let legs = Skeleton::new(&net, legs);
    let (links, legs_of_links) = legs.merged(&net);
    let root = as_tree.then(|| place::tree::root(&net, &legs)).flatten();
    let rows = match root {
        Some(root) => {
            phases.run("start order", || order::tree_order(&net, &links, &levels, root == place::tree::Root::Top))
        }
        None => order::reduce_crossings(&net, &links, &levels, &mut phases),
    };
    let grid = phases.run("ports and labels", || Grid::new(&net, &legs, (&links, &legs_of_links), rows));
    let xs = phases
        .run("coordinates", || root.map_or_else(|| place::across(&grid), |root| place::tree::across(&grid, root)));
    let layout =
        phases.run("edges", || route::draw(&grid, &xs, if root.is_some() { Method::Tree } else { Method::Layered }));
    Ok(Layout { phases: phases.done, ..layout })
}
