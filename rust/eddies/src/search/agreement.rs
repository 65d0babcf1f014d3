//! How far the best two trials agree, which says what further work can gain.

use super::effort::Budget;
use super::graph::Graph;
use super::partition::tree::Tree;
use super::recombine::{Ranked, cores};
use crate::hierarchy::Hierarchy;
use crate::objective::Criterion;
use crate::tuning::{
    CLOSE_AGREEMENT, FAIR_AGREEMENT, FEW_MODULES, POOR_AGREEMENT, POOR_RAND_INDEX,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Agreement {
    /// They found the same groups, which refinement would leave as they are.
    Close,
    /// They differ in details, or neither beats one module.
    Fair,
    /// They are much a matter of luck, so another start may find more.
    Loose,
    /// They have found little but noise.
    Poor,
}

impl Agreement {
    /// It is measured by how much of the best trial's gain over one module is left in the second
    /// and in the cores of both, and by their adjusted Rand index.
    pub fn of<C: Criterion>(
        graph: &Graph<C>,
        [best, second]: [Ranked; 2],
        is_nested: bool,
        budget: Budget,
    ) -> Self {
        let cores = Tree::grouped(graph, C::Rate::default(), cores([best.1, second.1].into_iter()));
        let gain = Tree::cost_of_one(graph) - best.0;
        let loss = cores.cost(graph).max(second.0) - best.0;
        let rand_index = || {
            let [a, b, both] = [best.1, second.1, &cores.hierarchy()].map(|it| together(graph, it));
            (both - a * b) / ((a + b) / 2.0 - a * b)
        };
        let has_few_modules =
            || [best.1, second.1].iter().any(|it| together(graph, it) > FEW_MODULES);
        match 1.0 - loss / gain {
            _ if gain <= 0.0 => Self::Fair,
            left if left > CLOSE_AGREEMENT => Self::Close,
            _ if !budget.pays::<C>(loss, 1.0) => Self::Fair,
            // The cores of a code are small, and so keep little even if its modules are clear.
            left if !C::HIERARCHICAL
                && (left < POOR_AGREEMENT || rand_index() < POOR_RAND_INDEX) =>
            {
                Self::Poor
            }
            left if !C::HIERARCHICAL && left < FAIR_AGREEMENT => Self::Loose,
            _ if second.0 - best.0 > (1.0 - POOR_AGREEMENT) * gain => Self::Loose,
            // A hierarchy divides large modules anyway, and in nets another trial takes too long.
            _ if !is_nested && graph.num_pins() == 0 && has_few_modules() => Self::Loose,
            _ => Self::Fair,
        }
    }
}

/// The chance that two visits lie in the same module of a flat partition.
fn together<C: Criterion>(graph: &Graph<C>, modules: &Hierarchy) -> f64 {
    let visits = graph.visits_in(modules);
    visits.iter().map(|it| it * it).sum::<f64>() / visits.iter().sum::<f64>().powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objective::with_criterion;
    use crate::search::Effort;
    use crate::search::input::Input;
    use crate::{Control, Network, NetworkWalk, Objective, Result};

    /// Of two groupings of a ring of 32 cliques with 8 nodes each.
    fn of(objective: Objective, groups: [fn(u32) -> u32; 2], nested: bool) -> Result<Agreement> {
        let cliques = (0..256).flat_map(|a| (a / 8 * 8..a).map(move |b| (a, b, 1.0)));
        let ring = (0..32).map(|clique| (8 * clique, (8 * clique + 9) % 256, 1.0));
        let control = &Control::new();
        let flow =
            Network::undirected(cliques.chain(ring))?.flow(&NetworkWalk::default(), control)?;
        with_criterion!(objective, &flow, |criterion| {
            let walk = objective.dynamics(&criterion, &flow, 0, control)?;
            let graph = &Input::new(&criterion, &walk, 1.0)?.graph;
            let trees = groups
                .map(|of| Tree::grouped(graph, Default::default(), (0..256).map(of).collect()));
            let two = trees.map(|tree| (tree.cost(graph), tree.hierarchy()));
            let two = two.each_ref().map(|it| (it.0, &it.1));
            Ok(Agreement::of(graph, two, nested, Effort::Standard.budget(usize::MAX)))
        })
    }

    #[test]
    fn agreement_falls_as_the_second_trial_cuts_more_cliques() -> Result<()> {
        let with = |second| of(Objective::stability(), [|node| node / 8, second], false);
        assert_eq!(with(|node| node / 8)?, Agreement::Close);
        assert_eq!(with(|node| if node < 4 { 32 } else { node / 8 })?, Agreement::Fair);
        assert_eq!(with(|node| if node < 64 { node / 4 } else { 8 + node / 8 })?, Agreement::Loose);
        assert_eq!(with(|node| node % 8)?, Agreement::Poor);
        Ok(())
    }

    #[test]
    fn a_code_is_loose_if_its_modules_are_few_or_the_second_has_collapsed() -> Result<()> {
        let code = |groups, nested| of(Objective::map_equation(), groups, nested);
        assert_eq!(
            code([|node| node / 64, |node| (node + 4) % 256 / 64], false)?,
            Agreement::Loose
        );
        assert_eq!(code([|node| node / 64, |node| (node + 4) % 256 / 64], true)?, Agreement::Fair);
        assert_eq!(code([|node| node / 8, |node| node / 16], false)?, Agreement::Fair);
        assert_eq!(code([|node| node / 8, |_| 0], true)?, Agreement::Loose);
        Ok(())
    }
}
