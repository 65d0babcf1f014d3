//! How far the best two trials agree, which says what further work can gain.

use super::effort::Budget;
use super::graph::Graph;
use super::partition::tree::Tree;
use super::recombine::{Ranked, cores};
use crate::hierarchy::Hierarchy;
use crate::objective::{Criterion, Rate};
use crate::tuning::{CLOSE_AGREEMENT, FAIR_AGREEMENT, GIANT_MODULE, POOR_AGREEMENT};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Agreement {
    /// They found the same groups, which refinement would leave as they are.
    Close,
    /// They differ in details, or neither beats one module.
    Fair,
    /// They are much a matter of luck, so another start may find more.
    Loose,
    /// Their stability is mostly that of noise.
    Poor,
}

impl Agreement {
    /// It is measured by how much of the best trial's gain over one module is left in the second,
    /// and in the cores of both.
    pub fn of<C: Criterion>(
        graph: &Graph<C>,
        [best, second]: [Ranked; 2],
        is_nested: bool,
        budget: Budget,
    ) -> Self {
        let cores = Tree::grouped(graph, C::Rate::default(), cores([best.1, second.1].into_iter()));
        let gain = Tree::cost_of_one(graph) - best.0;
        let loss = cores.cost(graph).max(second.0) - best.0;
        let has_giant = |modules: &Hierarchy| {
            let visits = modules.sums(graph.totals.iter().map(|unit| unit.words.sum()));
            visits.into_iter().fold(0.0, f64::max) > GIANT_MODULE * graph.visits()
        };
        match 1.0 - loss / gain {
            _ if gain <= 0.0 => Self::Fair,
            left if left > CLOSE_AGREEMENT => Self::Close,
            _ if !budget.pays::<C>(loss, 1.0) => Self::Fair,
            // The cores of a code are small, and so keep little even if its modules are clear.
            left if !C::HIERARCHICAL && left < POOR_AGREEMENT => Self::Poor,
            left if !C::HIERARCHICAL && left < FAIR_AGREEMENT => Self::Loose,
            _ if second.0 - best.0 > (1.0 - POOR_AGREEMENT) * gain => Self::Loose,
            // A hierarchy divides a giant module anyway, and in nets another trial takes too long.
            _ if !is_nested
                && graph.num_pins() == 0
                && (has_giant(best.1) || has_giant(second.1)) =>
            {
                Self::Loose
            }
            _ => Self::Fair,
        }
    }
}
