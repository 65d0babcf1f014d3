//! A hierarchy over the units of a graph, with the totals of its modules.

use crate::data::count;
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT, is_later, rank};
use crate::objective::{Criterion, Totals, quick_plogp};
use crate::parallel;
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::sparse::Accumulator;
use crate::tuning::{CANCELLED, NEGLIGIBLE, ROUNDING};

/// What the units are, which says where they may lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Units {
    /// States or clusters of them, which lie only in modules without submodules.
    States,
    /// Whole modules, which may lie beside other modules.
    Modules,
}

#[derive(Debug, Clone, Copy)]
pub struct Branch<R> {
    pub totals: Totals<R>,
    pub parent: u32,
}

/// The root is its own parent. When the graph is the inside of one module, the root's exit flow
/// stands for all other words in that module's codebook.
#[derive(Debug, Clone)]
pub struct Tree<C: Criterion> {
    pub modules: ByModule<Branch<C::Rate>>,
    /// By unit.
    pub module_of: Vec<u32>,
}

impl<C: Criterion> Default for Tree<C> {
    fn default() -> Self {
        Self { modules: std::iter::empty().collect(), module_of: Vec::new() }
    }
}

impl<C: Criterion> Tree<C> {
    /// A root without modules or units.
    pub fn empty(exit: C::Rate) -> Self {
        let root = Branch { totals: Totals { exit, ..Totals::default() }, parent: ROOT };
        Self { modules: ByModule::new(root, []), module_of: Vec::new() }
    }

    /// Every unit lies directly in the root.
    pub fn undivided(graph: &Graph<C>, exit: C::Rate) -> Self {
        let mut tree = Self { module_of: vec![ROOT; graph.len()], ..Self::empty(exit) };
        let words = graph.totals.iter().fold(C::Rate::default(), |sum, unit| sum + unit.words);
        tree.modules[ROOT].totals.words = words;
        tree
    }

    /// Every unit has a module of its own.
    pub fn singletons(graph: &Graph<C>, exit: C::Rate) -> Self {
        let root = Totals { exit, words: graph.entering(), ..Totals::default() };
        let totals = std::iter::once(root).chain(graph.totals.iter().copied());
        let modules = totals.map(|totals| Branch { totals, parent: ROOT }).collect();
        Self { modules, module_of: (0..graph.len() as u32).collect() }
    }

    /// The tree with these parents and modules, its totals summed from the graph.
    pub fn measured(graph: &Graph<C>, exit: C::Rate, parents: &[u32], module_of: Vec<u32>) -> Self {
        let parents = [ROOT].iter().chain(parents);
        let modules = parents.map(|&parent| Branch { totals: Totals::default(), parent }).collect();
        let mut tree = Self { modules, module_of };
        let (inside, modules) = (tree.inside(graph), &mut tree.modules);
        for (&at, &unit) in tree.module_of.iter().zip(&graph.totals) {
            modules[at].totals = modules[at].totals + unit;
        }
        for at in (0..modules.len() as u32).rev() {
            let Branch { totals: gross, parent } = modules[at];
            modules[at].totals = gross.less(inside[at]);
            let word = Totals { words: modules[at].totals.enter, ..gross };
            modules[parent].totals = modules[parent].totals + word;
        }
        modules[ROOT].totals.exit = exit;
        tree
    }

    /// The same modules over the units of another graph.
    pub fn remeasured(&self, graph: &Graph<C>, module_of: Vec<u32>) -> Self {
        Self::measured(graph, self.modules[ROOT].totals.exit, &self.parents(), module_of)
    }

    /// Each group of units is a module.
    pub fn grouped(graph: &Graph<C>, exit: C::Rate, group_of: Vec<u32>) -> Self {
        Self::measured(graph, exit, &vec![ROOT; count(&group_of)], group_of)
    }

    pub fn parents(&self) -> Vec<u32> {
        self.modules.below_root().iter().map(|module| module.parent).collect()
    }

    /// The hierarchy over the units. A tree that is only a root gives one module.
    pub fn hierarchy(&self) -> Hierarchy {
        match self.modules.len() {
            0 => Hierarchy::of_groups(vec![0; self.module_of.len()]),
            _ => Hierarchy { module_of: self.module_of.clone(), parents: self.parents() },
        }
    }

    /// Whether all units lie directly in the root, where none can move.
    pub fn is_root_only(&self) -> bool {
        self.modules.len() == 0
    }

    pub fn num_top(&self) -> usize {
        self.modules.below_root().iter().filter(|module| module.parent == ROOT).count()
    }

    /// Whether no flow enters or leaves a module, but for rounding.
    pub fn is_closed(&self, module: u32) -> bool {
        self.modules[module].totals.crossing() < CANCELLED
    }

    /// The flow between the different units below each module.
    fn inside(&self, graph: &Graph<C>) -> ByModule<f64> {
        let (module_of, links) = (&self.module_of[..], &graph.links);
        let (parent, is_flat) =
            (|at: u32| self.modules[at].parent, self.num_top() == self.modules.len());
        let sums =
            parallel::sums(self.modules.len() + 1, graph.len(), links.entries(), |units, sums| {
                for (unit, &own) in units.clone().zip(&module_of[units]) {
                    if is_flat {
                        sums[rank(own) as usize] +=
                            links.row(unit).weight_where(|it| module_of[it as usize] == own) / 2.0;
                        continue;
                    }
                    links.row(unit).for_links(|other, weight| {
                        let (mut a, mut b) = (own, module_of[other as usize]);
                        while a != b {
                            (a, b) = if is_later(a, b) { (parent(a), b) } else { (a, parent(b)) };
                        }
                        sums[rank(a) as usize] += weight / 2.0;
                    });
                }
                Ok(())
            });
        let mut inside: ByModule<f64> = sums.into_iter().flatten().collect();
        for at in (0..self.modules.len() as u32).rev() {
            inside[parent(at)] += inside[at];
        }
        let relayed = self.relayed_inside(graph);
        self.modules.ids().map(|at| inside[at] + relayed[at]).collect()
    }

    /// The part of that flow which passes a relay.
    fn relayed_inside(&self, graph: &Graph<C>) -> ByModule<f64> {
        let mut inside = ByModule::filled(0.0, self.modules.len());
        if graph.relays.is_empty() {
            return inside;
        }
        for (unit, &own) in self.module_of.iter().enumerate() {
            let returning = graph.relays.returning(unit);
            self.ancestry(own).for_each(|at| inside[at] -= returning);
        }
        let mut sums = [(); 2].map(|()| Accumulator::new(self.modules.len()));
        for (members, net) in graph.relays.iter().zip(0usize..) {
            for member in members {
                self.ancestry(self.module_of[member.index as usize])
                    .for_each(|at| sums[net % 2].add(at, member.value));
            }
            if let (1, [ins, outs]) = (net % 2, &mut sums) {
                ins.drain(|sent| inside[sent.index] += sent.value * outs.get(sent.index));
                outs.clear();
            }
        }
        inside
    }

    /// Turns a tree over clusters into the same tree over their units.
    pub fn project(&mut self, cluster_of: &[u32]) {
        self.module_of = cluster_of.iter().map(|&at| self.module_of[at as usize]).collect();
    }

    /// The units that lie directly in the root, and then in each module.
    pub fn members(&self) -> Rows<u32> {
        Rows::group(self.modules.len() + 1, self.module_of.iter().map(|&at| rank(at)).zip(0..))
    }

    /// Whether each module has submodules.
    pub fn inner(&self) -> ByModule<bool> {
        let mut inner = ByModule::filled(false, self.modules.len());
        self.modules.below_root().iter().for_each(|module| inner[module.parent] = true);
        inner
    }

    /// By module: whether an update leaves it as it is, because nothing below it has changed. One
    /// that holds all of its parent's units is not, as one of the two has to go.
    pub fn settled(&self, graph: &Graph<C>) -> ByModule<bool> {
        let mut settled = ByModule::filled(graph.changes.is_some(), self.modules.len());
        let Some(changes) = &graph.changes else { return settled };
        let mut units = ByModule::filled(0, self.modules.len());
        for (&module, &change) in self.module_of.iter().zip(changes) {
            settled[module] &= change == Change::None;
            units[module] += 1;
        }
        let upwards = (0..self.modules.len() as u32).rev().map(|it| (it, self.modules[it].parent));
        for (module, parent) in upwards.clone() {
            settled[parent] &= settled[module];
            units[parent] += units[module];
        }
        upwards.for_each(|(module, parent)| settled[module] &= units[module] < units[parent]);
        settled
    }

    /// A module and its ancestors, without the root.
    pub fn ancestry(&self, module: u32) -> impl Iterator<Item = u32> {
        let parent = |&at: &u32| Some(self.modules[at].parent);
        std::iter::successors(Some(module), parent).take_while(|&at| at != ROOT)
    }

    /// What a module would cost with these words in its codebook.
    pub fn term(&self, graph: &Graph<C>, module: u32, words: C::Rate) -> f64 {
        let totals = &self.modules[module].totals;
        match module {
            ROOT => graph.index_cost(totals.exit + words),
            _ => graph.module_cost(Totals { words, ..*totals }) + graph.prices.module,
        }
    }

    /// Whether a step's gain is negligible beside what the tree costs more than one module, and no
    /// constraint forbids that one. It happens on a graph without groups.
    pub fn is_hopeless(&self, graph: &Graph<C>, gain: f64) -> bool {
        graph.limits.is_none() && gain < NEGLIGIBLE * (self.cost(graph) - Self::cost_of_one(graph))
    }

    /// The cost of one module, which has no price.
    pub fn cost_of_one(graph: &Graph<C>) -> f64 {
        let mut root = Self::undivided(graph, C::Rate::default());
        graph.module_cost(std::mem::take(&mut root.modules[ROOT].totals)) + root.cost(graph)
    }

    /// The objective, up to a constant that depends on the graph alone.
    pub fn cost(&self, graph: &Graph<C>) -> f64 {
        let terms =
            self.modules.ids().map(|at| self.term(graph, at, self.modules[at].totals.words));
        terms.sum::<f64>() - self.category_terms(graph, |own| [own]).values().iter().sum::<f64>()
    }

    /// Becomes another tree unless that costs more, and returns what it saves.
    pub fn improve(&mut self, graph: &Graph<C>, other: Self) -> f64 {
        let (before, after) = (self.cost(graph), other.cost(graph));
        if after <= before + rounding(before) {
            *self = other;
        }
        before - after
    }

    /// Each module's terms of the categories, if it held the units that `holders` gives it.
    pub fn category_terms<I: IntoIterator<Item = u32>>(
        &self,
        graph: &Graph<C>,
        holders: impl Fn(u32) -> I,
    ) -> ByModule<f64> {
        let (nets, modules) = (&graph.categories.nets, self.modules.len());
        let mut terms = ByModule::filled(0.0, modules);
        let mut sums = Accumulator::when(!nets.is_empty(), modules);
        for (pins, weight) in nets.iter().zip(&graph.categories.weights) {
            for pin in pins {
                let holders = holders(self.module_of[pin.index as usize]).into_iter();
                holders.for_each(|module| sums.add(module, pin.value));
            }
            sums.drain(|sum| terms[sum.index] += weight * quick_plogp(sum.value));
        }
        terms
    }

    /// Drops modules and hands their contents to their parents, whose words must already say so.
    pub fn retain(&mut self, keep: &ByModule<bool>) {
        let (mut moved, mut kept) = (ByModule::filled(ROOT, self.modules.len()), 0);
        for at in 0..self.modules.len() as u32 {
            let parent = moved[self.modules[at].parent];
            moved[at] = if keep[at] { kept } else { parent };
            if keep[at] {
                self.modules[kept] = Branch { parent, ..self.modules[at] };
                kept += 1;
            }
        }
        self.modules.truncate(kept as usize);
        self.module_of.iter_mut().for_each(|module| *module = moved[*module]);
    }
}

/// Differences below this between costs of this size may be rounding.
pub fn rounding(cost: f64) -> f64 {
    ROUNDING * cost.abs().max(1.0)
}
