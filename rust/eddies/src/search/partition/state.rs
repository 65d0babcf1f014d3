//! A tree while units move in it: sizes, pin sums, and room for new modules.

use std::hint::select_unpredictable;

use super::net_sums::{Crossing, NetSums};
use super::occupancy::Occupancy;
use super::tree::{Branch, Tree, Units};
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate, Totals};
use crate::parallel::mapped;
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::sparse::{Accumulator, Entry};

/// Beyond the modules in use, there is room for as many again and this many more. Few are opened.
const SPARE_MODULES: usize = 256;

/// What pricing reads of a module: half a cache line.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
pub struct Module<R> {
    pub totals: Totals<R>,
    pub parent: u32,
    /// The units in it, submodules included.
    pub size: u32,
}

impl<R: Rate> Module<R> {
    #[inline(always)]
    fn add(&mut self, part: Totals<R>) {
        (self.totals, self.size) = (self.totals + part, self.size + 1);
    }

    /// The last unit takes all rounding with it.
    #[inline(always)]
    fn remove(&mut self, part: Totals<R>) {
        self.size -= 1;
        self.totals = select_unpredictable(self.size == 0, Totals::default(), self.totals - part);
    }
}

/// The empty modules that follow those `used` by this many units, placeholders included.
fn spare<R: Rate>(units: usize, used: usize) -> impl Iterator<Item = Module<R>> {
    let count = units.saturating_sub(used).min(used) + units.min(SPARE_MODULES) + 2;
    std::iter::repeat_n(Module { parent: ROOT, ..Module::default() }, count)
}

/// Where a module lies in a nested tree.
#[derive(Debug, Clone, Copy, Default)]
struct Place {
    depth: u16,
    has_submodules: bool,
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
    places: ByModule<Place>,
    /// The modules from this one on have never been used. The last two never are.
    unused: u32,
}

impl<'a, C: Criterion> State<'a, C> {
    pub fn new(graph: &'a Graph<C>, tree: Tree<C>, units: Units) -> Self {
        graph.make_room();
        let used = tree.modules.len();
        let in_use = tree.modules.values().iter();
        let in_use = in_use.map(|&Branch { totals, parent }| Module { totals, parent, size: 0 });
        let mut modules: ByModule<_> = in_use.chain(spare(graph.len(), used)).collect();
        tree.module_of.iter().for_each(|&module| modules[module].size += 1);
        let (room, own) = (modules.len(), |unit: u32| tree.module_of[unit as usize]);

        let (mut places, mut depth) =
            (ByModule::filled(Place { depth: 1, has_submodules: false }, room), 1);
        places[ROOT] = Place { depth: 0, has_submodules: used > 0 };
        let lower = (0..used as u32).filter(|&module| tree.modules[module].parent != ROOT);
        let lower: Vec<(u32, u32)> =
            lower.map(|module| (module, tree.modules[module].parent)).collect();
        for &(module, parent) in &lower {
            (places[module].depth, places[parent].has_submodules) =
                (places[parent].depth + 1, true);
            depth = depth.max(usize::from(places[module].depth));
        }
        lower
            .iter()
            .rev()
            .for_each(|&(module, parent)| modules[parent].size += modules[module].size);
        modules[ROOT].size = graph.len() as u32;
        Self {
            graph,
            modules,
            relays: NetSums::new(&graph.relays, room, depth, |unit| tree.ancestry(own(unit))),
            categories: NetSums::new(&graph.categories.nets, room, 1, |it| [own(it)].into_iter()),
            occupancy: graph.limits.as_ref().map(|limits| Occupancy::new(limits, &tree, room)),
            module_of: tree.module_of,
            nested: depth > 1,
            units,
            places,
            unused: used as u32,
        }
    }

    /// Every unit in a module of its own.
    pub fn of_singletons(graph: &'a Graph<C>, exit: C::Rate) -> Self {
        if graph.num_pins() > 0 || graph.limits.is_some() {
            return Self::new(graph, Tree::singletons(graph, exit), Units::States);
        }
        // Without nets or limits no tree is needed, which would take as much memory again.
        let (mut state, units) = (Self::new(graph, Tree::empty(exit), Units::States), graph.len());
        state.modules[ROOT].totals.words = graph.entering();
        // The units come between the root and the spare modules.
        let others = state.modules.values();
        let module = |rank: usize| match graph.totals.get(rank.wrapping_sub(1)) {
            Some(&totals) => Module { totals, parent: ROOT, size: 1 },
            None => others[rank.saturating_sub(units)],
        };
        state.modules = mapped(units + others.len(), module).into_iter().collect();
        state.places.extend(std::iter::repeat_n(state.places[0], units));
        state.places[ROOT].has_submodules = units > 0;
        Self { module_of: (0..units as u32).collect(), unused: units as u32, ..state }
    }

    /// The tree of the modules that hold a unit.
    pub fn into_tree(self) -> Tree<C> {
        let Self { mut module_of, ref modules, ref places, nested, .. } = self;
        let mut order: Vec<u32> = modules.ids().filter(|&it| modules[it].size > 0).collect();
        if nested {
            let by_depth = order.iter().map(|&module| (u32::from(places[module].depth), module));
            let depth = by_depth.clone().map(|(depth, _)| depth).max().unwrap_or(0);
            order = Rows::group(depth as usize + 1, by_depth).items;
        }
        let mut numbers = ByModule::filled(ROOT, modules.len());
        order.iter().zip(modules.ids()).for_each(|(&module, number)| numbers[module] = number);
        let branch = |&module: &u32| {
            let Module { totals, parent, .. } = modules[module];
            Branch { totals, parent: numbers[parent] }
        };
        module_of.iter_mut().for_each(|module| *module = numbers[*module]);
        Tree { modules: order.iter().map(branch).collect(), module_of }
    }

    /// Numbers the modules of a [plain](Self::is_plain) state anew if most have emptied, so that
    /// the rest share the cache.
    pub fn compact(&mut self) {
        let used = self.modules.below_root().iter().filter(|it| it.size > 0).count();
        if 2 * used >= self.unused as usize {
            return;
        }
        let (mut numbers, mut kept) = (ByModule::filled(ROOT, self.unused as usize), 0);
        for number in 0..self.unused {
            let module = self.modules[number];
            (numbers[number], self.modules[kept]) = (kept, module);
            kept += u32::from(module.size > 0);
        }
        self.module_of.iter_mut().for_each(|module| *module = numbers[*module]);
        self.modules.truncate(used);
        self.modules.extend(spare(self.graph.len(), used));
        self.unused = kept;
    }

    /// Whether moves need to know of nothing but links and a flat partition.
    pub fn is_plain(&self) -> bool {
        let is_flat = !self.nested && self.units == Units::States && self.unused > 0;
        is_flat
            && self.graph.num_pins() == 0
            && self.occupancy.is_none()
            && self.graph.changes.is_none()
            && self.graph.prices.module == 0.0
    }

    #[inline(always)]
    pub fn parent(&self, module: u32) -> u32 {
        self.modules[module].parent
    }

    #[inline(always)]
    pub fn has_submodules(&self, module: u32) -> bool {
        self.places[module].has_submodules
    }

    /// Whether units may lie directly in a module below the root.
    #[inline(always)]
    pub fn is_open(&self, module: u32) -> bool {
        module != ROOT && (self.units == Units::Modules || !self.has_submodules(module))
    }

    /// The lowest module that is, or lies above, each of two.
    #[inline(always)]
    pub fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            let is_deeper = self.places[a].depth > self.places[b].depth;
            (a, b) = if is_deeper { (self.parent(a), b) } else { (a, self.parent(b)) };
        }
        a
    }

    /// Two empty modules that stand for a new one: beside a unit's own, and at the top.
    #[inline(always)]
    pub fn placeholders(&self) -> [u32; 2] {
        [2, 1].map(|from_end| (self.modules.len() - from_end) as u32)
    }

    #[inline(always)]
    pub fn has_vacancy(&self) -> bool {
        self.unused < self.placeholders()[0]
    }

    /// Opens an empty module, if there is room.
    pub fn open_module(&mut self, parent: u32) -> Option<u32> {
        let module = self.has_vacancy().then_some(self.unused)?;
        (self.modules[module].parent, self.unused) = (parent, module + 1);
        self.places[module].depth = self.places[parent].depth + 1;
        Some(module)
    }

    /// Lists the modules that a unit leaves and enters on its way to `target`, in the order in
    /// which [`weigh`](Self::weigh) asks about them.
    pub fn list_crossings(&self, unit: u32, target: u32, crossings: &mut Vec<Crossing>) {
        let source = self.module_of[unit as usize];
        let ancestor = self.common_ancestor(source, target);
        for (mut module, joins) in [(source, false), (target, true)] {
            while module != ancestor {
                crossings.push(Crossing { unit, module, joins });
                module = self.parent(module);
            }
        }
    }

    /// Adds a unit's weight to each module that it leaves or enters on its way to `target`.
    /// `direct` is that of its links to the units directly in its own module, and in the target.
    /// For a side of a relay and a module, `across` gives the sum of the other side there.
    pub fn weigh(
        &self,
        unit: usize,
        target: u32,
        direct: [f64; 2],
        mut across: impl FnMut(u32, u32) -> f64,
        weights: &mut Accumulator,
    ) {
        let (graph, source) = (self.graph, self.module_of[unit]);
        let ancestor = self.common_ancestor(source, target);
        let returning = [2.0 * graph.relays.returning(unit), 0.0];
        for ((mut module, direct), returning) in
            [source, target].into_iter().zip(direct).zip(returning)
        {
            while module != ancestor {
                let holds = |other: u32| {
                    let (mut own, depth) =
                        (self.module_of[other as usize], self.places[module].depth);
                    while self.places[own].depth > depth {
                        own = self.parent(own);
                    }
                    own == module
                };
                let mut weight = match self.has_submodules(module) {
                    true => graph.links.row(unit).weight_where(holds),
                    false => direct,
                };
                for pin in graph.relays.of(unit) {
                    weight += pin.value * across(pin.index, module);
                }
                weights.add(module, weight - returning);
                module = self.parent(module);
            }
        }
    }

    /// Moves a unit of a [plain](Self::is_plain) state, with these weights to its old module and
    /// to its new one.
    #[inline(always)]
    pub fn relocate_plain(&mut self, unit: usize, target: u32, [old, new]: [f64; 2]) {
        let source = std::mem::replace(&mut self.module_of[unit], target);
        let totals = &self.graph.totals[unit];
        let (left, joined) = (totals.less(old), totals.less(new));
        self.modules[source].remove(left);
        self.modules[target].add(joined);
        let words = &mut self.modules[ROOT].totals.words;
        *words = *words + (joined.enter - left.enter);
    }

    /// Moves a unit, with these `weights` to each module that it leaves or enters. `pins` are
    /// its pins of relays, or none if those have [crossed](NetSums::cross) already.
    #[inline(always)]
    pub fn relocate(&mut self, unit: usize, target: u32, weights: &Accumulator, pins: &[Entry]) {
        let (graph, source) = (self.graph, std::mem::replace(&mut self.module_of[unit], target));
        let (totals, ancestor) = (&graph.totals[unit], self.common_ancestor(source, target));
        let left = climb(totals, source, ancestor, weights, |number, part| {
            let module = &mut self.modules[number];
            module.remove(part);
            pins.iter().for_each(|pin| self.relays.remove(pin.index, number, pin.value));
            module.parent
        });
        let joined = climb(totals, target, ancestor, weights, |number, part| {
            let module = &mut self.modules[number];
            module.add(part);
            pins.iter().for_each(|pin| self.relays.add(pin.index, number, pin.value));
            module.parent
        });
        let words = &mut self.modules[ancestor].totals.words;
        *words = *words + (joined - left);
        for pin in graph.categories.nets.of(unit) {
            self.categories.remove(pin.index, source, pin.value);
            self.categories.add(pin.index, target, pin.value);
        }
        if let Some(occupancy) = &mut self.occupancy {
            occupancy.relocate(unit, source, target, |module| self.modules[module].parent);
        }
    }
}

/// Visits the modules from `module` up to below `ancestor`, with what a unit in `module` adds to
/// their totals, and returns what it adds to the words of `ancestor`.
///
/// `weights` has the unit's weight to each module, and `visit` returns the parent.
#[inline(always)]
pub fn climb<R: Rate>(
    unit: &Totals<R>,
    mut module: u32,
    ancestor: u32,
    weights: &Accumulator,
    mut visit: impl FnMut(u32, Totals<R>) -> u32,
) -> R {
    let mut words = unit.words;
    while module != ancestor {
        let part = Totals { words, ..unit.less(weights.get(module)) };
        (module, words) = (visit(module, part), part.enter);
    }
    words
}
