//! The physical nodes and the fixed groups in each module, which constraints are checked against.

use super::net_sums::NetSums;
use super::tree::Tree;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::graph::limits::Limits;
use crate::sparse::Accumulator;

/// The counts of a tree in which units move.
pub struct Occupancy<'a> {
    pub limits: &'a Limits,
    /// The physical nodes directly in each module.
    pub nodes: ByModule<u32>,
    /// The fixed groups in each module, submodules included.
    pub fixed: ByModule<u32>,
    shared: NetSums,
}

impl<'a> Occupancy<'a> {
    /// With room for this many modules.
    pub fn new<C: Criterion>(limits: &'a Limits, tree: &Tree<C>, room: usize) -> Self {
        let (mut nodes, mut fixed) = (tree.nodes(limits, |own| [own]), tree.fixed(limits));
        for counts in [&mut nodes, &mut fixed] {
            counts.extend((counts.len()..room).map(|_| 0));
        }
        let own = |unit: u32| [tree.module_of[unit as usize]].into_iter();
        Self { limits, nodes, fixed, shared: NetSums::new(&limits.shared, room, 1, own) }
    }

    /// The nodes of a unit that are in this many units of a module, or in no other unit at all.
    fn nodes_in(&self, unit: usize, module: u32, units: u32) -> u32 {
        let members = |net| self.shared.get(net, module).map_or(0, |sum| sum.members);
        let shared = self.limits.shared.of(unit).iter().filter(|pin| members(pin.index) == units);
        self.limits.nodes[unit] + shared.count() as u32
    }

    /// The nodes of a module once a unit has joined it.
    pub fn with(&self, unit: usize, module: u32) -> u32 {
        self.nodes[module] + self.nodes_in(unit, module, 0)
    }

    /// The nodes of a unit's module once it has left.
    pub fn without(&self, unit: usize, module: u32) -> u32 {
        self.nodes[module] - self.nodes_in(unit, module, 1)
    }

    /// The nodes of a unit on its own.
    pub fn alone(&self, unit: usize) -> u32 {
        self.limits.nodes[unit] + self.limits.shared.of(unit).len() as u32
    }

    pub fn relocate(&mut self, unit: usize, source: u32, target: u32, parent: impl Fn(u32) -> u32) {
        (self.nodes[source], self.nodes[target]) =
            (self.without(unit, source), self.with(unit, target));
        for pin in self.limits.shared.of(unit) {
            self.shared.remove(pin.index, source, pin.value);
            self.shared.add(pin.index, target, pin.value);
        }
        let groups = self.limits.fixed[unit];
        for (mut at, change) in [(source, -(groups as i32)), (target, groups as i32)] {
            while groups > 0 && at != ROOT {
                self.fixed[at] = self.fixed[at].wrapping_add_signed(change);
                at = parent(at);
            }
        }
    }
}

impl<C: Criterion> Tree<C> {
    /// Each module's physical nodes, if it held the units that `holders` gives it.
    pub fn nodes<I: IntoIterator<Item = u32>>(
        &self,
        limits: &Limits,
        holders: impl Fn(u32) -> I,
    ) -> ByModule<u32> {
        let mut nodes = ByModule::filled(0, self.modules.len());
        for (&own, count) in self.module_of.iter().zip(&limits.nodes) {
            holders(own).into_iter().for_each(|module| nodes[module] += count);
        }
        let mut seen = Accumulator::when(!limits.shared.is_empty(), self.modules.len());
        for pins in limits.shared.iter() {
            let modules = pins.iter().flat_map(|pin| holders(self.module_of[pin.index as usize]));
            modules.for_each(|module| seen.add(module, 1.0));
            seen.drain(|module| nodes[module.index] += 1);
        }
        nodes
    }

    /// Each module's fixed groups, submodules included.
    pub fn fixed(&self, limits: &Limits) -> ByModule<u32> {
        let mut fixed = ByModule::filled(0, self.modules.len());
        self.module_of.iter().zip(&limits.fixed).for_each(|(&own, groups)| fixed[own] += groups);
        for at in (0..self.modules.len() as u32).rev() {
            fixed[self.modules[at].parent] += fixed[at];
        }
        fixed
    }

    /// Whether each module, as a leaf, is small enough and holds one fixed group at most.
    pub fn admissible(&self, limits: &Limits) -> ByModule<bool> {
        let nodes = self.nodes(limits, |own| self.ancestry(own).chain([ROOT]));
        let fixed = self.fixed(limits);
        self.modules.ids().map(|at| limits.fits(nodes[at]) && fixed[at] <= 1).collect()
    }
}
