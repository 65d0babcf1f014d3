//! The main level: the cut through a hierarchy with the highest modularity.

use crate::control::Control;
use crate::error::Result;
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::modules::ByModule;
use crate::objective::Objective;

/// Submodules replace their module only if they gain more than this.
const ROUNDING: f64 = 1e-12;

impl Flow {
    /// The [cut](Hierarchy::cut) with the highest modularity, whose modules can lie at different
    /// depths. Of equally good cuts, it is the coarsest.
    ///
    /// The top of a hierarchy is often one giant module, and this level is then of more use.
    /// Modularity is that of one step of the stationary walk, whatever a search optimised.
    pub fn main_level(&self, hierarchy: &Hierarchy, control: &Control) -> Result<Hierarchy> {
        Ok(hierarchy.flattened(self.main_modules(hierarchy, control)?))
    }

    /// Each state's module at the main level, by its number in the hierarchy.
    #[doc(hidden)]
    pub fn main_modules(&self, hierarchy: &Hierarchy, control: &Control) -> Result<Vec<u32>> {
        let Hierarchy { module_of, parents } = hierarchy;
        let count = parents.len() as u32;
        // Module `count + m` holds the states that lie directly in module `m`.
        let split = Hierarchy {
            module_of: module_of.iter().map(|&module| count + module).collect(),
            parents: parents.iter().copied().chain(0..count).collect(),
        };
        let flows = self.module_flows(&Objective::linearized_stability(), &split, control)?;
        let term = |at: u32| {
            let flow = flows.flow[at as usize];
            flow - flows.exit[at as usize] - flow * flow
        };
        let mut best_inside = ByModule::new(0.0, (count..2 * count).map(term));
        for module in (0..count).rev() {
            best_inside[parents[module as usize]] += term(module).max(best_inside[module]);
        }
        Ok(hierarchy.highest(|module| term(module) >= best_inside[module] - ROUNDING))
    }
}
