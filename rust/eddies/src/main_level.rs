//! The main level: the cut through a hierarchy with the highest modularity, without modularity's
//! resolution limit.

use crate::control::Control;
use crate::error::Result;
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::modules::ByModule;
use crate::objective::Objective;

/// Submodules replace their module only if they gain more than this.
const ROUNDING: f64 = 1e-12;
/// Submodules are well separated if at most this share of their flow leaves them in a step.
const WELL_SEPARATED: f64 = 0.15;

impl Flow {
    /// A [cut](Hierarchy::cut) whose modules can lie at different depths. It starts as the coarsest
    /// cut with the highest modularity. Modularity merges small groups in a large network, so the
    /// cut then goes down wherever a module's submodules keep 85% of its flow inside them in a step.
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

        // The stationary walk of a directed flow has jumps, which leave even a separate module.
        let without_jumps = || self.module_flows(&Objective::map_equation(), &split, control);
        let without_jumps = self.is_directed().then(without_jumps).transpose()?;
        let steps = without_jumps.as_ref().unwrap_or(&flows);
        let mut leaving_parts = ByModule::new(0.0, steps.exit[count as usize..].iter().copied());
        let mut is_in_or_below_cut = ByModule::filled(false, 0);
        for (module, &parent) in (0..).zip(parents) {
            leaving_parts[parent] += steps.exit[module as usize];
            is_in_or_below_cut
                .push(is_in_or_below_cut[parent] || term(module) >= best_inside[module] - ROUNDING);
        }
        let is_separated =
            |module: u32| leaving_parts[module] < WELL_SEPARATED * steps.flow[module as usize];
        Ok(hierarchy.highest(|module| is_in_or_below_cut[module] && !is_separated(module)))
    }
}
