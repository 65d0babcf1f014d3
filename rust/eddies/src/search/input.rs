//! Turns a flow into the finest graph of a search, and trees on that graph into hierarchies.

use std::borrow::Cow;

use super::graph::Graph;
use super::graph::build::GraphBuilder;
use super::partition::tree::Tree;
use crate::cache::{BATCH, warm};
use crate::error::Result;
use crate::flow::Order;
use crate::hierarchy::Hierarchy;
use crate::modules::ByModule;
use crate::objective::{Criterion, Dynamics};
use crate::sparse::{Accumulator, Entry, NONE, entry, touch};
use crate::tuning::MAX_DEPTH;

/// The graph whose units are the states with flow.
pub struct Input<C: Criterion> {
    pub graph: Graph<C>,
    /// By unit: its state.
    pub states: Vec<u32>,
    /// By state: its unit, or [`NONE`].
    pub units: Vec<u32>,
}

/// A builder with the relays, in this order, and the categories. `units` is by state.
fn nets(
    criterion: &impl Criterion,
    walk: &Dynamics,
    relays: &[u32],
    units: &[u32],
    time: f64,
) -> Result<GraphBuilder> {
    let mut builder = GraphBuilder::new(criterion.module_price());
    let mut sums = Accumulator::new(units.len());
    let mut summed = |pins: &[Entry], factor: f64, into: &mut Vec<Entry>| {
        let pins = pins.iter().map(|pin| entry(units[pin.index as usize], pin.value * factor));
        sums.extend(pins.filter(|pin| pin.index != NONE));
        into.clear();
        sums.drain(|pin| into.extend(Some(pin).filter(|pin| pin.value > 0.0)));
    };
    let (mut first, mut second) = (Vec::new(), Vec::new());
    let unit_of = |state: usize| u64::from(units[state]);
    walk.currents.for_relays(relays.iter().copied(), unit_of, walk.control, |ins, outs| {
        summed(ins, time, &mut first);
        summed(outs, 1.0, &mut second);
        builder.relay(first.iter().copied(), second.iter().copied());
    })?;
    criterion.categories(walk, |weight, amounts| {
        summed(amounts, 1.0, &mut first);
        builder.category(weight, first.iter().copied());
    })?;
    Ok(builder)
}

impl<C: Criterion> Input<C> {
    /// The graph of one step of the walk, scaled by `time`. From `ordered` states on, they are
    /// taken in their local order.
    pub fn new(criterion: &C, walk: &Dynamics, time: f64, ordered: usize) -> Result<Self> {
        let Dynamics { flow, control, .. } = walk;
        let order = match flow.num_states() >= ordered {
            true => Cow::Borrowed(control.timed("order", || flow.order(control))?),
            false => Cow::Owned(Order::given(walk.currents.steps)),
        };
        control.timed("graph", || Self::in_order(criterion, walk, time, &order))
    }

    fn in_order(criterion: &C, walk: &Dynamics, time: f64, order: &Order) -> Result<Self> {
        let Dynamics { currents, control, .. } = walk;
        let active = walk.flow.has_flow();
        let states: Vec<u32> =
            order.states.iter().copied().filter(|&at| active[at as usize]).collect();
        let mut units = vec![NONE; active.len()];
        states.iter().zip(0..).for_each(|(&state, unit)| units[state as usize] = unit);

        let (totals, builder) = rayon::join(
            || criterion.totals(walk, time),
            || nets(criterion, walk, &order.relays, &units, time),
        );
        let (totals, builder) = (totals?, builder?);

        let outside = states.len() as u32;
        let to_unit = |link: Entry, factor: f64| {
            entry(units[link.index as usize].min(outside), link.value * factor)
        };
        let symmetric = walk.flow.has_symmetric_links();
        let outgoing = (!symmetric).then(|| currents.steps.links.transposed(active.len()));
        control.check()?;
        let totals = states.iter().map(|&state| totals[state as usize]).collect();
        let sides = || std::iter::once(&currents.steps.links).chain(&outgoing);
        let count = |unit: usize| sides().map(|links| links[states[unit] as usize].len()).sum();
        let links_of = |unit: usize, row: &mut Accumulator| {
            let (state, factor) =
                (states[unit] as usize, if symmetric { 2.0 * time } else { time });
            if unit.is_multiple_of(BATCH) {
                let next = states[unit..].iter().take(BATCH).map(|&state| state as usize);
                let read = |other: usize| {
                    u64::from(units[other]) ^ currents.rates.sources[other].to_bits()
                };
                for links in sides() {
                    warm(units.len(), next.clone().map(|state| links.touch_row(state)));
                    warm(units.len(), next.clone().map(|state| touch(&links[state], read)));
                }
            }
            row.extend(currents.links_into(state).map(|link| to_unit(link, factor)));
            if let Some(outgoing) = &outgoing {
                let rate = time * currents.rates.sources[state];
                row.extend(outgoing[state].iter().map(|&link| to_unit(link, rate)));
            }
        };
        let graph = builder.build(totals, count, links_of, control)?;
        Ok(Self { graph, states, units })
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
