//! Perturbation, for tiny graphs. Their trials all end in the same few local optima, since every
//! greedy path is much the same.

use super::refine::numbered;
use crate::objective::Criterion;
use crate::random::Random;
use crate::search::graph::Graph;
use crate::search::partition::tree::Tree;

/// The leaf modules as groups, after one or two forced changes around random units.
pub fn perturbed<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>, random: &mut Random) -> Vec<u32> {
    let mut groups = numbered(&tree.module_of);
    for fresh in (graph.len() as u32..).take(1 + random.below(2)) {
        let unit = random.below(graph.len());
        let mut near: Vec<u32> = graph.neighbours(unit).collect();
        random.shuffle(&mut near);
        let own = groups[unit];
        let other = near.iter().map(|&at| groups[at as usize]).find(|&group| group != own);
        match (random.below(4), other) {
            (0, Some(other)) => groups[unit] = other,
            (1, Some(other)) => {
                groups.iter_mut().filter(|it| **it == own).for_each(|it| *it = other)
            }
            // The unit opens a module with some of its neighbours, or with some of its module.
            (2, _) => {
                near.truncate(random.below(near.len() + 1));
                near.into_iter().chain([unit as u32]).for_each(|at| groups[at as usize] = fresh);
            }
            _ => {
                let half = groups.iter_mut().filter(|it| **it == own && random.below(2) == 0);
                half.for_each(|it| *it = fresh);
            }
        }
    }
    numbered(groups)
}
