//! One trial: the phases in their order.

use super::context::Context;
use super::graph::Graph;
use super::moving::sequential::{Sweep, local_moving};
use super::partition::tree::{Tree, Units, rounding};
use super::phases::initial::initial_partition;
use super::phases::perturb::perturbed;
use super::phases::prune::prune;
use super::phases::refine::{Clusters, modules_of_clusters};
use super::phases::submodules::add_submodules;
use super::phases::supermodules::add_supermodules;
use super::phases::vcycle::{merge_modules, refine_modules, two_level};
use crate::error::Result;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate, Start, Totals};
use crate::tuning::{
    CLOSED, FURTHER_CYCLES, LARGE_CYCLE_GAIN, LITTLE_MERGED, ONE_WAY, SELDOM_STAYS, TINY_GRAPH,
};

/// Which phases a trial runs.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// Whether a two-level partition is refined in cycles. A nested one has its own.
    refined: bool,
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
            refined: !nested,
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
        Self { refined: false, bottom_up: false, ..self }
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
            None if self.bottom_up && context.budget.bottom_up => {
                initial_partition(graph, C::Rate::default(), self.first, context)?
            }
            None => {
                let flat = two_level(graph, C::Rate::default(), self.first, 0, context)?;
                self.or_undirected(graph, flat, context)?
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
        let visits: f64 = graph.totals.iter().map(|unit| unit.words.sum()).sum();
        let (steps, crossing) = (graph.entering().sum(), tree.modules[ROOT].totals.words.sum());
        let stays = steps <= SELDOM_STAYS * visits && crossing > LITTLE_MERGED * steps;
        if !self.without_stays || !(stays || stranded(graph, &tree) > ONE_WAY * steps) {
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

    /// Contracts the `cores`, which lie within the modules of `start`, and searches that small
    /// graph both from `start` and afresh. The better result is refined on the whole graph.
    pub fn recombine<C: Criterion>(
        self,
        graph: &Graph<C>,
        start: Tree<C>,
        cores: Vec<u32>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let grouped = Tree::grouped(graph, C::Rate::default(), cores);
        let Clusters { cluster_of, totals, .. } = Clusters::of_modules(graph, &grouped);
        let coarse = &graph.contracted(&cluster_of, totals, context.control)?;
        let module_of = modules_of_clusters(&cluster_of, &start.module_of);
        let continued = self.search(coarse, Some(Tree { module_of, ..start }), context)?;
        let fresh = self.search(coarse, None, context)?;
        let mut tree = if fresh.cost(coarse) < continued.cost(coarse) { fresh } else { continued };
        tree.project(&cluster_of);
        self.search(graph, Some(tree), context)
    }

    /// Iterated local search: disturbs the leaf modules around a random link, finishes from there,
    /// and keeps the result if it is better.
    pub fn perturb<C: Criterion>(
        self,
        graph: &Graph<C>,
        mut tree: Tree<C>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let tiny = graph.len() <= TINY_GRAPH && graph.size() <= TINY_GRAPH.pow(2);
        for _ in 0..if tiny { context.budget.perturbations } else { 0 } {
            let groups = perturbed(graph, &tree, &mut context.random);
            let found =
                self.finish(graph, Tree::grouped(graph, C::Rate::default(), groups), context)?;
            let cost = tree.cost(graph);
            if found.cost(graph) < cost - rounding(cost) {
                tree = found;
            }
        }
        Ok(tree)
    }

    /// The phases after the start.
    pub fn finish<C: Criterion>(
        self,
        graph: &Graph<C>,
        mut tree: Tree<C>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let cycles = if self.refined { context.budget.two_level_cycles } else { 0 };
        let mut gain = refine_modules(graph, &mut tree, Units::States, cycles, context)?;
        for _ in 0..FURTHER_CYCLES {
            if gain < LARGE_CYCLE_GAIN {
                break;
            }
            gain = refine_modules(graph, &mut tree, Units::States, 1, context)?;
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

/// How much more flow enters than leaves the modules that have no step inside.
fn stranded<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> f64 {
    let mut into_units = ByModule::filled(0.0, tree.modules.len());
    for (&module, unit) in tree.module_of.iter().zip(&graph.totals) {
        into_units[module] += unit.enter.sum();
    }
    let surplus = |at: u32| {
        let Totals { enter, exit, .. } = tree.modules[at].totals;
        if into_units[at] - enter.sum() < CLOSED { (enter - exit).sum().max(0.0) } else { 0.0 }
    };
    (0..tree.modules.len() as u32).map(surplus).sum()
}

/// Adds levels above and below the modules, and then improves the whole tree in rounds.
pub fn nest<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    let (budget, mut cost) = (context.budget, tree.cost(graph));
    context.phase("supermodules", |context| add_supermodules(graph, tree, context))?;
    let undivided = tree.modules.len();
    context.phase("submodules", |context| add_submodules(graph, tree, Units::States, context))?;
    for round in 0..budget.nesting_rounds {
        if round > 0 || tree.modules.len() > undivided {
            context.phase("supermodules", |context| add_supermodules(graph, tree, context))?;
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
