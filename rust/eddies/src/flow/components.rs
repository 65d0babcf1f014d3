//! The parts of a flow that no step joins.

use super::Flow;
use crate::control::Control;
use crate::data::count;
use crate::error::Result;
use crate::forest::Forest;

impl Flow {
    /// Each state's weakly connected component, named by its first physical node.
    ///
    /// The states of one node are in one component. Teleportation joins nothing.
    pub fn components(&self, control: &Control) -> Result<Vec<u32>> {
        let (nodes, steps) = (self.nodes(), &self.walk.steps);
        let forest = Forest::new(count(nodes));
        let join = |a: u32, b: u32| forest.merge(nodes[a as usize], nodes[b as usize]);
        for (links, target) in steps.links.iter().zip(0..) {
            control.check()?;
            links.iter().for_each(|link| join(link.index, target));
        }
        for (ins, outs) in steps.ins.iter().zip(steps.outs.iter()) {
            control.check()?;
            if let (Some(first), false) = (ins.first(), outs.is_empty()) {
                ins.iter().chain(outs).for_each(|pin| join(pin.index, first.index));
            }
        }
        Ok(nodes.iter().map(|&node| forest.root(node)).collect())
    }
}
