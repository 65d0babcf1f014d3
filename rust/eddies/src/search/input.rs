//! Turns a flow into the finest graph of a search, and trees on that graph into hierarchies.

use super::graph::{Categories, Graph, Prices};
use super::partition::tree::Tree;
use crate::error::Result;
use crate::flow::Symmetric;
use crate::hierarchy::Hierarchy;
use crate::modules::ByModule;
use crate::objective::{Criterion, Dynamics, Totals};
use crate::parallel::mapped;
use crate::sparse::{NONE, entry};
use crate::tuning::MAX_DEPTH;

/// Visits are divided by the scale, so it must not be too close to 0.
const LEAST_SCALE: f64 = 1e-100;

/// The graph whose units are the states with flow.
pub struct Input<'a, C: Criterion> {
    pub graph: Graph<C>,
    /// By unit: its state.
    pub states: &'a [u32],
    /// By state: its unit, or [`NONE`].
    pub units: &'a [u32],
}

impl<'a, C: Criterion> Input<'a, C> {
    /// The graph of one step of the walk, scaled by `time`.
    pub fn new(criterion: &C, walk: &Dynamics<'a>, time: f64) -> Result<Self> {
        let (symmetric, scale) = walk.flow.symmetric(walk.currents, walk.control)?;
        let Symmetric { states, units, links, relays, exit, enter, .. } = symmetric;
        let (scale, visits) = ((scale * time).max(LEAST_SCALE), criterion.visits(walk)?);
        let enter = if enter.is_empty() { exit } else { enter };
        let totals = mapped(states.len(), |unit| {
            let (state, enter, exit) = (states[unit], enter[unit], exit[unit]);
            criterion.totals(state, Totals { enter, exit, words: visits[state as usize] / scale })
        });
        let balanced = totals.iter().all(|unit| unit.enter == unit.exit);
        let prices = Prices { scale, module: criterion.module_price(), balanced };

        let (mut listed, mut placed) = (Ok(()), Vec::new());
        let categories = Categories::new(states.len(), |push| {
            listed = criterion.categories(walk, |weight, amounts| {
                let amounts = amounts.iter().map(|it| entry(units[it.index as usize], it.value));
                placed.clear();
                placed.extend(amounts.filter(|it| it.index != NONE && it.value > 0.0));
                push(weight, &placed);
            });
        });
        let graph = Graph::of_links(totals, links.clone(), prices);
        listed.map(|()| Self {
            graph: Graph { relays: relays.clone(), categories, ..graph },
            states,
            units,
        })
    }

    /// The tree of a hierarchy. States that lie beside submodules get a submodule of their own.
    pub fn tree(&self, hierarchy: &Hierarchy) -> Tree<C> {
        let Hierarchy { module_of, parents } = self.placed(hierarchy);
        Tree::measured(&self.graph, C::Rate::default(), &parents, module_of)
    }

    /// The leaf module of each unit in that tree, or [`NONE`] if the hierarchy gives it none.
    pub fn placed(&self, hierarchy: &Hierarchy) -> Hierarchy {
        let (mut parents, mut depths) = (Vec::new(), ByModule::new(0, []));
        for &parent in &hierarchy.parents {
            let parent =
                if depths[parent] == MAX_DEPTH { parents[parent as usize] } else { parent };
            parents.push(parent);
            depths.push(depths[parent] + 1);
        }
        let mut leaves = ByModule::new(NONE, 0..parents.len() as u32);
        parents.iter().for_each(|&parent| leaves[parent] = NONE);
        let mut leaf = |module: u32| {
            if module != NONE && leaves[module] == NONE {
                leaves[module] = parents.len() as u32;
                parents.push(module);
            }
            leaves[module]
        };
        let module_of = self.states.iter().map(|&at| leaf(hierarchy.module_of[at as usize]));
        Hierarchy { module_of: module_of.collect(), parents }
    }

    /// The hierarchy of a tree.
    pub fn hierarchy(&self, tree: &Tree<C>) -> Hierarchy {
        self.on_states(tree.hierarchy())
    }

    /// Turns a hierarchy over the units into one over the states.
    pub fn on_states(&self, Hierarchy { module_of, parents }: Hierarchy) -> Hierarchy {
        let module = |&unit: &u32| module_of.get(unit as usize).copied().unwrap_or(0);
        Hierarchy { module_of: self.units.iter().map(module).collect(), parents }
    }
}
