//! Which moves the constraints allow.

use super::moves::Target;
use crate::modules::ROOT;
use crate::objective::Criterion;
use crate::search::partition::state::State;

impl<C: Criterion> State<'_, C> {
    /// Whether a move keeps every constraint.
    pub fn allows(&self, unit: usize, target: Target) -> bool {
        self.allows_but_for_min_size(unit, target) && self.keeps_min_size(unit, target)
    }

    /// The same for one half of a swap, whose other half may restore the size.
    pub fn allows_but_for_min_size(&self, unit: usize, target: Target) -> bool {
        self.has_room(unit, target)
            && self.keeps_fixed(unit, target)
            && self.keeps_count(unit, target)
    }

    /// Whether a move takes a whole leaf, or else leaves both of its leaves large enough.
    pub fn keeps_min_size(&self, unit: usize, target: Target) -> bool {
        let Some(held) = self.occupancy.as_ref().filter(|held| held.limits.min_size > 0) else {
            return true;
        };
        let (least, source) = (held.limits.min_size, self.module_of[unit]);
        let is_whole = self.modules[source].size == 1;
        let joined = match target {
            Target::Existing(leaf) => held.with(unit, leaf),
            Target::New(_) => held.alone(unit),
        };
        is_whole || held.without(unit, source) >= least && joined >= least
    }

    pub fn has_room(&self, unit: usize, target: Target) -> bool {
        match (&self.occupancy, target) {
            (Some(held), Target::Existing(at)) => held.limits.fits(held.with(unit, at)),
            _ => true,
        }
    }

    /// A fixed group leaves and enters only modules that hold no other. So the groups that shared
    /// a module still do, and no others.
    pub fn keeps_fixed(&self, unit: usize, target: Target) -> bool {
        let Some(held) = self.occupancy.as_ref().filter(|held| held.limits.fixed[unit] > 0) else {
            return true;
        };
        let (source, Target::Existing(at) | Target::New(at)) = (self.module_of[unit], target);
        let ancestor = self.common_ancestor(source, at);
        let holds =
            |at, groups| self.highest(at, ancestor).is_none_or(|at| held.fixed[at] == groups);
        held.limits.fixed[unit] == 1 && holds(source, 1) && holds(at, 0)
    }

    /// Whether a move neither opens nor closes a top module, where that matters.
    pub fn keeps_count(&self, unit: usize, target: Target) -> bool {
        if !self.occupancy.as_ref().is_some_and(|held| held.limits.keeps_count) {
            return true;
        }
        let (Target::Existing(at) | Target::New(at)) = target;
        match (self.highest(self.module_of[unit], ROOT), self.highest(at, ROOT)) {
            (Some(from), Some(to)) => from == to || self.modules[from].size > 1,
            _ => false,
        }
    }

    /// The child of `ancestor` that is or holds a module. `None` for the ancestor itself.
    pub fn highest(&self, module: u32, ancestor: u32) -> Option<u32> {
        let ancestry = std::iter::successors(Some(module), |&at| Some(self.parent(at)));
        ancestry.take_while(|&at| at != ancestor).last()
    }
}
