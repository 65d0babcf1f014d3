//! A tree while units move in it: cached costs, bag sums, and room for new modules.

use super::graph::Graph;
use super::tally::Tally;
use super::tree::{Level, Node, ROOT, Tree};
use crate::objective::{Rate, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, touch};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Module<R> {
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
    fn with<T: Terms<Rate = R>>(&self, totals: Totals<R>, size: u32) -> Self {
        let (boundary, codebook) = (T::boundary(&totals), T::codebook(totals.exit, totals.words));
        Self { totals, boundary, codebook, size, ..*self }
    }

    /// The module once a unit that adds `part` to its totals has left.
    #[inline(always)]
    pub fn without<T: Terms<Rate = R>>(&self, part: Totals<R>) -> Self {
        match self.size {
            1 => Self { totals: Totals::default(), boundary: 0.0, codebook: 0.0, size: 0, ..*self },
            size => self.with::<T>(self.totals - part, size - 1),
        }
    }

    /// The module with other words, after a move that stays below it.
    #[inline(always)]
    pub fn reworded<T: Terms<Rate = R>>(&self, words: R) -> Self {
        let codebook = T::index(self.totals.exit, words);
        Self { totals: Totals { words, ..self.totals }, codebook, ..*self }
    }
}

pub(super) struct Layout<'a, T: Terms> {
    pub graph: &'a Graph<T>,
    pub modules: Vec<Module<T::Rate>>,
    pub home: Vec<u32>,
    /// Relay sides, summed in each module and in each of its ancestors.
    pub relays: Tally,
    /// Shared nodes, summed in the modules that hold them directly.
    pub shared: Tally,
    /// Whether some module has a parent other than the root.
    pub nested: bool,
    pub level: Level,
    vacant: Vec<u32>,
}

impl<'a, T: Terms> Layout<'a, T> {
    pub fn new(graph: &'a Graph<T>, tree: Tree<T>, level: Level) -> Self {
        let spare = 1 + graph.len().saturating_sub(tree.nodes.len()).min(256 + tree.nodes.len());
        let capacity = tree.nodes.len() + spare;
        let mut modules: Vec<Module<T::Rate>> = Vec::with_capacity(capacity);
        let blank = Module { open: true, ..Module::default() };
        let root = Module { totals: tree.nodes[0].totals, ..blank };
        modules.push(root.reworded::<T>(root.totals.words));
        for &Node { totals, parent } in &tree.nodes[1..] {
            let above = &mut modules[parent as usize];
            above.open = level == Level::Modules;
            let module = Module { parent, depth: above.depth + 1, ..blank };
            modules.push(module.with::<T>(totals, 0));
        }
        tree.home.iter().for_each(|&home| modules[home as usize].size += 1);
        for (at, node) in tree.nodes.iter().enumerate().skip(1).rev() {
            modules[node.parent as usize].size += modules[at].size;
        }
        let depth = modules.iter().map(|module| module.depth as usize).fold(1, usize::max);
        let home = |unit: u32| tree.home[unit as usize];
        let relays = Tally::new(&graph.relays, capacity, depth, |unit| tree.ancestry(home(unit)));
        let shared = Tally::new(&graph.shared, capacity, 1, |unit| std::iter::once(home(unit)));
        let vacant = (modules.len() as u32..capacity as u32).rev().collect();
        modules.resize(capacity, Module::default());
        Self { graph, modules, home: tree.home, relays, shared, nested: depth > 1, level, vacant }
    }

    pub fn into_tree(self) -> Tree<T> {
        let used = self.modules.iter().zip(0..).filter(|(module, _)| module.size > 0);
        let depth = used.clone().map(|(module, _)| module.depth).max().unwrap_or(0);
        let by_depth = used.map(|(module, at)| (module.depth, at));
        let order = Rows::group(depth as usize + 1, by_depth).items;
        let mut numbers = vec![ROOT; self.modules.len()];
        order.iter().zip(0..).for_each(|(&at, number)| numbers[at as usize] = number);
        let node = |&at: &u32| {
            let module = &self.modules[at as usize];
            Node { totals: module.totals, parent: numbers[module.parent as usize] }
        };
        let mut home = self.home;
        home.iter_mut().for_each(|home| *home = numbers[*home as usize]);
        Tree { nodes: order.iter().map(node).collect(), home }
    }

    #[inline(always)]
    pub fn parent(&self, module: u32) -> u32 {
        self.modules[module as usize].parent
    }

    /// The lowest module that is, or lies above, each of two.
    #[inline(always)]
    pub fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            let (first, second) = (&self.modules[a as usize], &self.modules[b as usize]);
            (a, b) =
                if first.depth > second.depth { (first.parent, b) } else { (a, second.parent) };
        }
        a
    }

    /// Reads the modules of a unit's neighbours, to warm the cache.
    #[inline(always)]
    pub fn touch(&self, unit: usize) -> u64 {
        touch(&self.graph.links[unit], |other| self.modules[self.home[other] as usize].size)
    }

    pub fn has_vacancy(&self) -> bool {
        !self.vacant.is_empty()
    }

    /// Opens an empty module, if there is room.
    pub fn found(&mut self, parent: u32) -> Option<u32> {
        let (module, depth) = (self.vacant.pop()?, self.modules[parent as usize].depth + 1);
        self.modules[module as usize] = Module { parent, depth, open: true, ..Module::default() };
        Some(module)
    }

    /// Moves a unit. `weights` holds its flow to and from each module that it leaves or enters.
    pub fn relocate(&mut self, unit: usize, target: u32, weights: &Accumulator) {
        let source = std::mem::replace(&mut self.home[unit], target);
        let (totals, pins) = (&self.graph.totals[unit], self.graph.relays.of(unit));
        let apex = self.common_ancestor(source, target);
        let left = climb(totals, source, apex, weights, |at, part| {
            let module = &mut self.modules[at as usize];
            *module = module.without::<T>(part);
            pins.iter().for_each(|pin| self.relays.remove(pin.index, at, pin.value));
            if module.size == 0 {
                self.vacant.push(at);
            }
            module.parent
        });
        let joined = climb(totals, target, apex, weights, |at, part| {
            let module = &mut self.modules[at as usize];
            *module = module.with::<T>(module.totals + part, module.size + 1);
            pins.iter().for_each(|pin| self.relays.add(pin.index, at, pin.value));
            module.parent
        });
        let apex = &mut self.modules[apex as usize];
        *apex = apex.reworded::<T>(apex.totals.words - left + joined);
        for pin in self.graph.shared.of(unit) {
            self.shared.remove(pin.index, source, pin.value);
            self.shared.add(pin.index, target, pin.value);
        }
    }
}

/// Visits the modules from `module` up to below `apex`, with what a unit in `module` adds to their
/// totals, and returns what it adds to the words of `apex`.
///
/// `weights` holds the unit's flow to and from each module, and `visit` returns the parent.
#[inline(always)]
pub(super) fn climb<R: Rate>(
    unit: &Totals<R>,
    module: u32,
    apex: u32,
    weights: &Accumulator,
    mut visit: impl FnMut(u32, Totals<R>) -> u32,
) -> R {
    let (mut at, mut words) = (module, unit.words);
    while at != apex {
        let part = Totals { words, ..unit.less(weights.get(at)) };
        (at, words) = (visit(at, part), part.enter);
    }
    words
}
