//! Where trials start. The independent ones take turns through one list.

use super::agreement::Agreement;
use super::context::Context;
use super::effort::Effort;
use super::graph::Graph;
use super::input::Input;
use super::partition::tree::{Tree, Units};
use super::phases::beliefs::likeliest_groups;
use super::phases::refine::{leaf_clusters, refined_clusters};
use super::phases::vcycle::{merge_modules, refine_modules};
use super::schedule::Schedule;
use crate::error::Result;
use crate::flow::{Flow, Grouping};
use crate::hierarchy::Hierarchy;
use crate::objective::{Criterion, MapEquation, Rate};
use crate::tuning::{FINER_CODE_TIME, FINER_TIME, LARGE_GRAPH, SELDOM_STAYS, SMALL_GRAPH};

pub enum Start<'a, C: Criterion> {
    /// The user's modules, which are then the only start.
    Given(Tree<C>),
    /// A grouping that the flow suggests, such as the states of each node.
    Groups(&'a Grouping),
    /// The modules of the ordinary map equation on this graph.
    OrdinaryModules(Graph<MapEquation>),
    /// The modules of this view of the graph, in which each visit ends in one step. Where it
    /// ends in more, as above Markov time 1, single moves pile everything into one module.
    OneStep(Graph<C>),
    Singletons,
    /// The modules at a shorter Markov time. At its own, small faint groups are mixed up before
    /// they have formed, or swallowed by a giant module, and no refinement sorts them out.
    Finer,
    /// The groups of [belief propagation](super::phases::beliefs).
    Beliefs,
}

impl<'a, C: Criterion> Start<'a, C> {
    pub fn list(flow: &'a Flow, input: &Input<C>, given: Option<&Hierarchy>) -> Vec<Self> {
        if let Some(given) = given {
            return vec![Self::Given(input.tree(given))];
        }
        let ordinary = C::NEEDS_ORDINARY_START.then(|| Self::OrdinaryModules(input.graph.pooled()));
        let groupings = flow.hints.groupings.iter().map(Self::Groups);
        let (steps, visits) = (input.graph.entering().sum(), input.graph.visits());
        let is_long = C::HIERARCHICAL && SELDOM_STAYS * steps > visits;
        let one_step = is_long.then(|| Self::OneStep(input.graph.undirected()));
        let mut starts = Vec::from_iter(ordinary.into_iter().chain(one_step).chain(groupings));
        starts.push(Self::Singletons);
        if !C::HIERARCHICAL && starts.len() == 1 && input.graph.size() > LARGE_GRAPH {
            starts.push(Self::Finer);
        }
        starts
    }

    /// The starts that follow those of the `list` where the best trials agree this far.
    pub fn further(
        list: &[Self],
        graph: &Graph<C>,
        agreement: Agreement,
        effort: Effort,
    ) -> Vec<Self> {
        let has_finer = matches!(list.last(), Some(Self::Finer));
        let other = if has_finer { Self::Singletons } else { Self::Finer };
        match (agreement, effort) {
            (Agreement::Close | Agreement::Fair, _) => vec![],
            (Agreement::Poor, Effort::Standard) | (_, Effort::Thorough)
                if Self::believes(graph) =>
            {
                vec![other, Self::Singletons, Self::Beliefs]
            }
            _ => vec![other],
        }
    }

    /// Whether belief propagation applies: to stability, on many links.
    pub fn believes(graph: &Graph<C>) -> bool {
        !C::HIERARCHICAL && graph.links.entries() > graph.num_pins().max(SMALL_GRAPH)
    }

    /// Searches from here.
    pub fn search(
        &self,
        input: &Input<C>,
        schedule: Schedule,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let (graph, quick) = (&input.graph, schedule.quick().without_retries());
        let of_states = |groups: &[u32]| input.tree(&Hierarchy::of_groups(groups.to_vec()));
        let of_units = |groups| Tree::grouped(graph, C::Rate::default(), groups);
        let mut tree = match self {
            Self::Singletons => return schedule.search(graph, None, context),
            Self::Given(tree) => {
                let mut tree = schedule.search(graph, Some(tree.clone()), context)?;
                refine_modules(graph, &mut tree, Units::States, context)?;
                return Ok(tree);
            }
            Self::Groups(Grouping::Together(groups)) => of_states(groups),
            Self::Groups(Grouping::Apart(groups)) => {
                of_units(refined_clusters(graph, &of_states(groups), context)?)
            }
            Self::OneStep(short) => of_units(leaf_clusters(&quick.search(short, None, context)?)),
            Self::Finer => {
                let time = if C::HIERARCHICAL { FINER_CODE_TIME } else { FINER_TIME };
                let finer = &graph.at_scaled_time(time);
                // Its units move again at the search's own time, so half the rounds do.
                let budget = context.budget;
                context.budget.rounds = budget.rounds.div_ceil(2);
                let found = quick.search(finer, None, context)?;
                context.budget = budget;
                of_units(leaf_clusters(&found))
            }
            Self::Beliefs => {
                let groups = context.phase("beliefs", |it| {
                    likeliest_groups(&graph.links, &mut it.random, it.control)
                })?;
                return schedule.search(graph, Some(of_units(groups)), context);
            }
            Self::OrdinaryModules(all) => {
                of_units(leaf_clusters(&quick.search(all, None, context)?))
            }
        };
        merge_modules(graph, &mut tree, context)?;
        schedule.finish(graph, schedule.or_undirected(graph, tree, context)?, context)
    }
}
