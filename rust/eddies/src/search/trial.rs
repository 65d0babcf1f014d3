//! One trial: the phases in their order.

use super::context::Context;
use super::graph::Graph;
use super::moving::sequential::{Sweep, local_moving};
use super::partition::tree::{Tree, Units};
use super::phases::initial::initial_partition;
use super::phases::prune::prune;
use super::phases::submodules::add_submodules;
use super::phases::supermodules::add_supermodules;
use super::phases::vcycle::{merge_modules, refine_modules, two_level};
use crate::error::Result;
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate, Start};
use crate::tuning::{LITTLE_MERGED, SELDOM_STAYS, TWO_LEVEL_CYCLES};

/// Which phases a trial runs.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// The most cycles of refinement before any level is added.
    cycles: usize,
    /// The sweep from singletons.
    first: Sweep,
    /// Whether levels grow above the first small modules, and not around the best flat partition.
    bottom_up: bool,
    /// Whether [`Start::WithoutStays`] is tried.
    without_stays: bool,
    pub nested: bool,
    pruned: bool,
}

impl Schedule {
    pub fn new<C: Criterion>(two_level: bool) -> Self {
        let nested = C::HIERARCHICAL && !two_level;
        Self {
            cycles: if nested { 0 } else { TWO_LEVEL_CYCLES },
            first: Sweep::All,
            bottom_up: false,
            without_stays: C::STARTS.contains(&Start::WithoutStays),
            nested,
            pruned: C::HIERARCHICAL,
        }
    }

    /// Full moves keep small modules out of a giant one, gentle merges find finer levels, and some
    /// hierarchies are only found from below. Which matters depends on the data, so trials take turns.
    pub fn for_trial(self, trial: usize) -> Self {
        let first = if trial.is_multiple_of(2) { Sweep::All } else { Sweep::SingletonsOnly };
        Self { first, bottom_up: self.nested && trial % 4 == 2, ..self }
    }

    /// The schedule for a graph that is only one of several views of the flow.
    pub fn brief(self) -> Self {
        Self { cycles: 0, bottom_up: false, ..self }
    }

    /// The schedule for a graph that only suggests a start.
    pub fn rough(self) -> Self {
        Self { without_stays: false, nested: false, pruned: false, ..self.brief() }
    }

    /// Improves `start`, or else searches from singletons.
    pub fn search<C: Criterion>(
        self,
        graph: &Graph<C>,
        start: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let tree = match start {
            Some(mut tree) => {
                local_moving(graph, &mut tree, Units::States, Sweep::ActiveSet, context)?;
                tree
            }
            None if self.bottom_up && graph.budget().bottom_up => {
                initial_partition(graph, C::Rate::default(), self.first, context)?
            }
            None => self.flat(graph, context)?,
        };
        self.finish(graph, tree, context)
    }

    /// A two-level partition from singletons.
    ///
    /// If walkers often stay where they are, as at a Markov time below 1, small modules of a dense
    /// graph cost more than singletons, though large ones may cost less. So where little has merged,
    /// the modules of walkers that never stay get a try.
    fn flat<C: Criterion>(self, graph: &Graph<C>, context: &mut Context) -> Result<Tree<C>> {
        let none = C::Rate::default();
        let tree = two_level(graph, none, self.first, 0, context)?;
        let visits: f64 = graph.totals.iter().map(|unit| unit.words.sum()).sum();
        let (steps, crossing) = (graph.entering().sum(), tree.modules[ROOT].totals.words.sum());
        if !self.without_stays || steps > SELDOM_STAYS * visits || crossing <= LITTLE_MERGED * steps
        {
            return Ok(tree);
        }
        let moving = &graph.without_stays();
        let small = initial_partition(moving, none, Sweep::All, context)?;
        let mut large = small.clone();
        merge_modules(moving, &mut large, context)?;
        [small, large].into_iter().try_fold(tree, |best, start| {
            let mut tree = start.remeasured(graph, start.module_of.clone());
            merge_modules(graph, &mut tree, context)?;
            Ok(if tree.cost(graph) < best.cost(graph) { tree } else { best })
        })
    }

    /// The phases after the start.
    pub fn finish<C: Criterion>(
        self,
        graph: &Graph<C>,
        mut tree: Tree<C>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        refine_modules(graph, &mut tree, Units::States, self.cycles, context)?;
        if self.nested {
            nest(graph, &mut tree, context)?;
        }
        if self.pruned {
            prune(graph, &mut tree, Units::States);
        }
        Ok(tree)
    }
}

/// Adds levels above and below the modules, and refines the whole tree after each round.
pub fn nest<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    let (budget, mut cost) = (graph.budget(), tree.cost(graph));
    for round in 0..budget.nesting_rounds {
        context.phase("supermodules", |context| add_supermodules(graph, tree, context))?;
        if round < budget.dividing_rounds {
            context.phase("submodules", |it| add_submodules(graph, tree, Units::States, it))?;
        }
        if tree.modules.len() == 0 {
            break;
        }
        refine_modules(graph, tree, Units::States, 1, context)?;
        prune(graph, tree, Units::States);
        let before = std::mem::replace(&mut cost, tree.cost(graph));
        if before - cost < budget.nesting_tolerance {
            break;
        }
    }
    Ok(())
}
