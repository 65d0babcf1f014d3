//! A tree while units move in it: cached costs, pin sums, and room for new modules.

use super::net_sums::NetSums;
use super::occupancy::Occupancy;
use super::tree::{Branch, Tree, Units, rounding};
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate, Totals};
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::sparse::{Accumulator, touch};
use crate::tuning::SPARE_MODULES;

#[derive(Debug, Clone, Copy, Default)]
pub struct Module<R> {
    pub totals: Totals<R>,
    pub boundary: f64,
    pub codebook: f64,
    pub parent: u32,
    /// The units in it, submodules included.
    pub size: u32,
    pub depth: u32,
    /// Whether units may lie directly in it.
    pub open: bool,
}

impl<R: Rate> Module<R> {
    #[inline(always)]
    fn with<C: Criterion<Rate = R>>(&self, totals: Totals<R>, size: u32, graph: &Graph<C>) -> Self {
        let (boundary, codebook) =
            (graph.boundary(&totals), C::codebook(totals.exit, totals.words));
        Self { totals, boundary, codebook, size, ..*self }
    }

    /// The module once a unit that adds `part` to its totals has left.
    #[inline(always)]
    pub fn without<C: Criterion<Rate = R>>(&self, part: Totals<R>, graph: &Graph<C>) -> Self {
        match self.size {
            1 => Self { totals: Totals::default(), boundary: 0.0, codebook: 0.0, size: 0, ..*self },
            size => self.with(self.totals - part, size - 1, graph),
        }
    }

    /// The module with other words, after a move that stays below it.
    #[inline(always)]
    pub fn reworded<C: Criterion<Rate = R>>(&self, words: R) -> Self {
        let codebook = C::index(self.totals.exit, words);
        Self { totals: Totals { words, ..self.totals }, codebook, ..*self }
    }
}

pub struct State<'a, C: Criterion> {
    pub graph: &'a Graph<C>,
    pub modules: ByModule<Module<C::Rate>>,
    pub module_of: Vec<u32>,
    /// Relay sides, summed in each module and in each of its ancestors.
    pub relays: NetSums,
    /// Categories, summed in the modules that hold them directly.
    pub categories: NetSums,
    /// Present in a constrained search.
    pub occupancy: Option<Occupancy<'a>>,
    /// Whether some module has a parent other than the root.
    pub nested: bool,
    pub units: Units,
    /// Smaller gains may be rounding.
    pub least_gain: f64,
    vacant: Vec<u32>,
}

impl<'a, C: Criterion> State<'a, C> {
    pub fn new(graph: &'a Graph<C>, tree: Tree<C>, units: Units) -> Self {
        let (used, root) = (tree.modules.len(), tree.modules[ROOT].totals);
        let spare = 1 + graph.len().saturating_sub(used + 1).min(SPARE_MODULES + used + 1);
        let blank = Module { parent: ROOT, open: true, ..Module::default() };
        let mut modules = ByModule::filled(blank, used + spare);
        modules[ROOT] = Module { totals: root, ..blank }.reworded::<C>(root.words);
        for (&Branch { totals, parent }, at) in tree.modules.below_root().iter().zip(0..) {
            modules[parent].open = units == Units::Modules;
            let module = Module { parent, depth: modules[parent].depth + 1, ..blank };
            modules[at] = module.with(totals, 0, graph);
        }
        tree.module_of.iter().for_each(|&module| modules[module].size += 1);
        for at in (0..used as u32).rev() {
            modules[tree.modules[at].parent].size += modules[at].size;
        }
        let depth = modules.values().iter().map(|module| module.depth as usize).fold(1, usize::max);
        let (room, own) = (modules.len(), |unit: u32| tree.module_of[unit as usize]);
        Self {
            graph,
            modules,
            relays: NetSums::new(&graph.relays, room, depth, |unit| tree.ancestry(own(unit))),
            categories: NetSums::new(&graph.categories.nets, room, 1, |unit| {
                [own(unit)].into_iter()
            }),
            occupancy: graph.limits.as_ref().map(|limits| Occupancy::new(limits, &tree, room)),
            module_of: tree.module_of,
            nested: depth > 1,
            units,
            least_gain: rounding(root.words.sum()),
            vacant: (used as u32..room as u32).rev().collect(),
        }
    }

    pub fn into_tree(self) -> Tree<C> {
        let Self { modules, mut module_of, .. } = self;
        let used = modules.ids().filter(|&at| modules[at].size > 0);
        let by_depth = used.map(|at| (modules[at].depth, at));
        let depth = by_depth.clone().map(|(depth, _)| depth).max().unwrap_or(0);
        let order = Rows::group(depth as usize + 1, by_depth).items;
        let mut numbers = ByModule::filled(ROOT, modules.len());
        order.iter().zip(modules.ids()).for_each(|(&at, number)| numbers[at] = number);
        let branch =
            |&at: &u32| Branch { totals: modules[at].totals, parent: numbers[modules[at].parent] };
        module_of.iter_mut().for_each(|module| *module = numbers[*module]);
        Tree { modules: order.iter().map(branch).collect(), module_of }
    }

    #[inline(always)]
    pub fn parent(&self, module: u32) -> u32 {
        self.modules[module].parent
    }

    /// The lowest module that is, or lies above, each of two.
    #[inline(always)]
    pub fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            let (first, second) = (&self.modules[a], &self.modules[b]);
            (a, b) =
                if first.depth > second.depth { (first.parent, b) } else { (a, second.parent) };
        }
        a
    }

    /// Reads the modules of a unit's neighbours, to warm the cache.
    #[inline(always)]
    pub fn touch(&self, unit: usize) -> u64 {
        touch(&self.graph.links[unit], |other| self.modules[self.module_of[other]].size)
    }

    pub fn has_vacancy(&self) -> bool {
        !self.vacant.is_empty()
    }

    /// Opens an empty module, if there is room.
    pub fn open_module(&mut self, parent: u32) -> Option<u32> {
        let (module, depth) = (self.vacant.pop()?, self.modules[parent].depth + 1);
        self.modules[module] = Module { parent, depth, open: true, ..Module::default() };
        Some(module)
    }

    /// Moves a unit. `weights` holds its flow to and from each module that it leaves or enters.
    pub fn relocate(&mut self, unit: usize, target: u32, weights: &Accumulator) {
        let (graph, source) = (self.graph, std::mem::replace(&mut self.module_of[unit], target));
        let (totals, pins) = (&graph.totals[unit], graph.relays.of(unit));
        let ancestor = self.common_ancestor(source, target);
        let left = climb(totals, source, ancestor, weights, |at, part| {
            let module = &mut self.modules[at];
            *module = module.without(part, graph);
            pins.iter().for_each(|pin| self.relays.remove(pin.index, at, pin.value));
            if module.size == 0 {
                self.vacant.push(at);
            }
            module.parent
        });
        let joined = climb(totals, target, ancestor, weights, |at, part| {
            let module = &mut self.modules[at];
            *module = module.with(module.totals + part, module.size + 1, graph);
            pins.iter().for_each(|pin| self.relays.add(pin.index, at, pin.value));
            module.parent
        });
        let ancestor = &mut self.modules[ancestor];
        *ancestor = ancestor.reworded::<C>(ancestor.totals.words - left + joined);
        for pin in graph.categories.nets.of(unit) {
            self.categories.remove(pin.index, source, pin.value);
            self.categories.add(pin.index, target, pin.value);
        }
        if let Some(occupancy) = &mut self.occupancy {
            occupancy.relocate(unit, source, target, |at| self.modules[at].parent);
        }
    }
}

/// Visits the modules from `module` up to below `ancestor`, with what a unit in `module` adds to
/// their totals, and returns what it adds to the words of `ancestor`.
///
/// `weights` holds the unit's flow to and from each module, and `visit` returns the parent.
#[inline(always)]
pub fn climb<R: Rate>(
    unit: &Totals<R>,
    module: u32,
    ancestor: u32,
    weights: &Accumulator,
    mut visit: impl FnMut(u32, Totals<R>) -> u32,
) -> R {
    let (mut at, mut words) = (module, unit.words);
    while at != ancestor {
        let part = Totals { words, ..unit.less(weights.get(at)) };
        (at, words) = (visit(at, part), part.enter);
    }
    words
}
