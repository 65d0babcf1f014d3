//! The phases of a search on one graph, in their order.

use super::context::Context;
use super::graph::Graph;
use super::moving::rounds::local_moving;
use super::moving::sweep::Sweep;
use super::partition::tree::{Tree, Units};
use super::phases::initial::initial_partition;
use super::phases::prune::prune;
use super::phases::submodules::add_submodules;
use super::phases::supermodules::{add_supermodules, add_supermodules_and_refine};
use super::phases::vcycle::{merge_modules, refine_from, refine_while_it_pays, two_level};
use crate::error::Result;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate, Totals};
use crate::tuning::{CANCELLED, LITTLE_MERGED, MAX_DEPTH, NEGLIGIBLE, NESTED_WORK, SELDOM_STAYS};

/// Which phases run.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// The sweep from singletons.
    pub first: Sweep,
    /// Whether levels grow above the first small modules, and not around the best flat partition.
    bottom_up: bool,
    /// Whether [`or_undirected`](Self::or_undirected) may apply.
    retries: bool,
    /// Whether a flat partition is refined in cycles. A nested one has its own.
    refined: bool,
    pub nested: bool,
    pruned: bool,
}

impl Schedule {
    /// All phases.
    pub fn new<C: Criterion>(two_level: bool) -> Self {
        let (nested, pruned) = (C::HIERARCHICAL && !two_level, C::HIERARCHICAL);
        Self {
            first: Sweep::All,
            bottom_up: false,
            retries: pruned,
            refined: !nested,
            nested,
            pruned,
        }
    }

    /// Full moves keep small modules out of a giant one, gentle merges find finer levels, and some
    /// hierarchies are only found from below. Which matters depends on the data, so they take turns.
    pub fn for_turn(self, turn: usize) -> Self {
        let first = if turn % 2 == 1 { Sweep::SingletonsOnly } else { Sweep::All };
        Self { first, bottom_up: self.nested && turn % 4 == 2, ..self }
    }

    /// For a graph that is only one of several views of the flow.
    pub fn brief(self) -> Self {
        Self { refined: false, bottom_up: false, ..self }
    }

    /// A quick trial: Louvain's phases alone.
    pub fn quick(self) -> Self {
        Self { nested: false, pruned: false, ..self.brief() }
    }

    /// For a graph on which another search has already got going.
    pub fn without_retries(self) -> Self {
        Self { retries: false, ..self }
    }

    /// Improves `start`, or else searches from singletons.
    pub fn search<C: Criterion>(
        self,
        graph: &Graph<C>,
        start: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let none = C::Rate::default();
        let tree = match start {
            Some(mut tree) => {
                local_moving(graph, &mut tree, Units::States, Sweep::Boundary, context)?;
                if !self.refined && !self.nested {
                    merge_modules(graph, &mut tree, context)?;
                }
                tree
            }
            None if self.bottom_up && !context.budget.hurried => {
                initial_partition(graph, none, self.first, context)?
            }
            None => {
                self.or_undirected(graph, two_level(graph, none, self.first, context)?, context)?
            }
        };
        self.finish(graph, tree, context)
    }

    /// This two-level partition, or a better one.
    ///
    /// If walkers often stay where they are, as at a Markov time below 1, small modules of a dense
    /// graph cost more than singletons, though large ones may cost less. Nor does any first move gain
    /// where units only send or only receive. So where little has merged, the modules of the
    /// [undirected](Graph::undirected) graph get a try.
    pub fn or_undirected<C: Criterion>(
        self,
        graph: &Graph<C>,
        tree: Tree<C>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        if !self.retries {
            return Ok(tree);
        }
        let (steps, crossing) = (graph.entering().sum(), tree.modules[ROOT].totals.words.sum());
        // Jumps cross however much has merged.
        let jumps = graph.jumps();
        let stays = steps <= SELDOM_STAYS * graph.visits()
            && crossing - jumps > LITTLE_MERGED * (steps - jumps);
        if !stays && (graph.prices.balanced || stranded(graph, &tree) <= NEGLIGIBLE * steps) {
            return Ok(tree);
        }
        let moving = &graph.undirected();
        let small = initial_partition(moving, C::Rate::default(), Sweep::All, context)?;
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
        if self.refined {
            refine_while_it_pays(graph, &mut tree, context)?;
        }
        if self.nested {
            nest(graph, &mut tree, context)?;
        }
        if self.pruned {
            prune(graph, &mut tree, Units::States);
        }
        Ok(tree)
    }
}

/// The first phases of an update: touched and new units move, and then the modules that hold them.
pub fn place_changed<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    local_moving(graph, tree, Units::States, Sweep::Boundary, context)?;
    merge_modules(graph, tree, context)
}

/// How much more flow enters than leaves the modules that have no step inside.
fn stranded<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> f64 {
    let mut into_units = ByModule::filled(0.0, tree.modules.len());
    for (&module, unit) in tree.module_of.iter().zip(&graph.totals) {
        into_units[module] += unit.enter.sum();
    }
    let surplus = |module: u32| {
        let Totals { enter, exit, .. } = tree.modules[module].totals;
        if into_units[module] - enter.sum() < CANCELLED {
            (enter - exit).sum().max(0.0)
        } else {
            0.0
        }
    };
    (0..tree.modules.len() as u32).map(surplus).sum()
}

/// Adds levels above and below the modules, and then improves the whole tree while that pays.
pub fn nest<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    // A component or a number of modules may each put one more level on top.
    let depth = MAX_DEPTH - 2;
    context.phase("supermodules", |it| add_supermodules(graph, tree, depth, it))?;
    let undivided = tree.modules.len();
    context.phase("submodules", |it| add_submodules(graph, tree, Units::States, depth, it))?;
    let mut is_settled = tree.modules.len() == undivided || graph.changes.is_some();
    // Where states share nodes, the gains of further cycles fade slowly.
    let work = if graph.categories.nets.is_empty() { NESTED_WORK } else { 1.0 };
    let cycle = |tree: &mut Tree<C>, context: &mut Context| {
        let above = |it: &mut Context| add_supermodules_and_refine(graph, tree, depth, it);
        let first = match std::mem::take(&mut is_settled) {
            true => None,
            false => context.phase("supermodules", above)?,
        };
        refine_from(graph, tree, Units::States, first, context)?;
        prune(graph, tree, Units::States);
        Ok(())
    };
    context.repeat(graph, tree, |_| work, cycle)
}
