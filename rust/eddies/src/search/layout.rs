//! A tree while units move in it: cached costs, bag sums, and room for new modules.

use super::graph::Graph;
use super::tally::Tally;
use super::tree::{Level, Node, ROOT, Tree};
use crate::objective::{Rate, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::Accumulator;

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
    /// What the codebook would cost with this exit flow and these words.
    #[inline(always)]
    pub fn codebook_with<T: Terms<Rate = R>>(&self, exit: R, words: R) -> f64 {
        if self.depth == 0 { T::index(exit, words) } else { T::codebook(exit, words) }
    }

    #[inline(always)]
    fn with<T: Terms<Rate = R>>(self, totals: Totals<R>) -> Self {
        let boundary = if self.depth == 0 { 0.0 } else { T::boundary(&totals) };
        Self {
            totals,
            boundary,
            codebook: self.codebook_with::<T>(totals.exit, totals.words),
            ..self
        }
    }

    /// The module with `change` added to its totals, or taken from them, for one unit.
    #[inline(always)]
    pub fn shifted<T: Terms<Rate = R>>(&self, change: &Totals<R>, joins: bool) -> Self {
        let Totals { enter, exit, words } = self.totals;
        let size = if joins { self.size + 1 } else { self.size - 1 };
        let totals = if joins {
            Totals {
                enter: enter + change.enter,
                exit: exit + change.exit,
                words: words + change.words,
            }
        } else if size > 0 || self.depth == 0 {
            Totals {
                enter: enter - change.enter,
                exit: exit - change.exit,
                words: words - change.words,
            }
        } else {
            return Self {
                parent: self.parent,
                depth: self.depth,
                open: self.open,
                ..Self::default()
            };
        };
        Self { size, ..self.with::<T>(totals) }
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
        let spare = 1 + graph.len().saturating_sub(tree.nodes.len()).min(16 + tree.nodes.len() / 2);
        let capacity = tree.nodes.len() + spare;
        let mut modules: Vec<Module<T::Rate>> = Vec::with_capacity(capacity);
        for (&Node { totals, parent }, inner) in tree.nodes.iter().zip(tree.inner()) {
            let depth = modules.get(parent as usize).map_or(0, |above| above.depth + 1);
            let open = !inner || level == Level::Modules;
            modules.push(Module { parent, depth, open, ..Module::default() }.with::<T>(totals));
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
        let used =
            self.modules.iter().zip(0..).filter(|&(module, at)| module.size > 0 || at == ROOT);
        let depth = used.clone().map(|(module, _)| module.depth).max().unwrap_or(0);
        let order =
            Rows::group(depth as usize + 1, used.map(|(module, at)| (module.depth, at))).items;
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

    pub fn has_vacancy(&self) -> bool {
        !self.vacant.is_empty()
    }

    /// Opens an empty module, if there is room.
    pub fn found(&mut self, parent: u32) -> Option<u32> {
        let (module, depth) = (self.vacant.pop()?, self.modules[parent as usize].depth + 1);
        self.modules[module as usize] = Module { parent, depth, open: true, ..Module::default() };
        Some(module)
    }

    /// Moves a unit. `weights` holds its flow to and from each module.
    pub fn relocate(&mut self, unit: usize, target: u32, weights: &Accumulator) {
        let source = std::mem::replace(&mut self.home[unit], target);
        let totals = &self.graph.totals[unit];
        for (start, joins) in [(source, false), (target, true)] {
            climb(totals, start, weights, |at, change| {
                let module = &mut self.modules[at as usize];
                *module = module.shifted::<T>(change, joins);
                module.parent
            });
        }
        let (mut from, mut to) = (source, target);
        while from != to {
            let (left, right) = (&self.modules[from as usize], &self.modules[to as usize]);
            if left.depth >= right.depth {
                for pin in self.graph.relays.of(unit) {
                    self.relays.remove(pin.index, from, pin.value);
                }
                self.vacant.extend((left.size == 0).then_some(from));
                from = left.parent;
            } else {
                to = right.parent;
            }
        }
        let mut at = target;
        while at != from {
            self.graph
                .relays
                .of(unit)
                .iter()
                .for_each(|pin| self.relays.add(pin.index, at, pin.value));
            at = self.modules[at as usize].parent;
        }
        for pin in self.graph.shared.of(unit) {
            self.shared.remove(pin.index, source, pin.value);
            self.shared.add(pin.index, target, pin.value);
        }
    }
}

/// Visits `module` and all above it with what a unit in `module` adds to their totals.
/// `weights` holds the unit's flow to and from each module, and `visit` returns the parent.
#[inline(always)]
pub(super) fn climb<R: Rate>(
    unit: &Totals<R>,
    module: u32,
    weights: &Accumulator,
    mut visit: impl FnMut(u32, &Totals<R>) -> u32,
) {
    let (mut at, mut words) = (module, unit.words);
    while at != ROOT {
        let inside = weights.get(at);
        let change = Totals { enter: unit.enter.less(inside), exit: unit.exit.less(inside), words };
        (at, words) = (visit(at, &change), change.enter);
    }
    visit(ROOT, &Totals { words, ..Totals::default() });
}
