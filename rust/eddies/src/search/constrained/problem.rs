//! The constraints that users give, checked against each other and put on a graph.

use std::collections::BTreeSet;

use super::size::shortfall;
use crate::data::count;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::modules::ROOT;
use crate::nets::Nets;
use crate::objective::{Criterion, Dynamics};
use crate::random::Random;
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::search::graph::limits::Limits;
use crate::search::input::Input;
use crate::search::partition::tree::Tree;
use crate::search::phases::refine::{modules_of_clusters, numbered};
use crate::sparse::{NONE, Sparse, entry};
use crate::tuning::MAX_DEPTH;

/// Modules for some of the states: `states[i]` is where the hierarchy puts `i`.
#[derive(Debug, Clone, PartialEq)]
pub struct Partial {
    pub states: Vec<u32>,
    pub modules: Hierarchy,
}

impl Partial {
    /// The hierarchy over all states, with [`NONE`] for those that are left out.
    pub fn spread(&self, option: &str, flow: &Flow) -> Result<Hierarchy> {
        let (Self { states, modules }, all) = (self, flow.num_states());
        let (listed, placed) = (states.len(), modules.module_of.len());
        require!(listed == placed, "{option} lists {listed} states, but has modules for {placed}");
        let mut module_of = vec![NONE; all];
        for (&state, &module) in states.iter().zip(&modules.module_of) {
            require!(
                (state as usize) < all,
                "{option} names state {state}, but there are only {all}"
            );
            require!(module_of[state as usize] == NONE, "{option} names state {state} twice");
            module_of[state as usize] = module;
        }
        Ok(Hierarchy { module_of, parents: modules.parents.clone() })
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Constraints {
    pub num_modules: Option<usize>,
    pub max_size: Option<usize>,
    pub min_size: Option<usize>,
    pub fixed: Option<Partial>,
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// What all trials of a constrained search share.
pub struct Problem<'a, C: Criterion> {
    /// The input's graph with its limits, and one unit for each fixed group.
    pub graph: Graph<C>,
    /// By unit of the input: its unit here.
    pub unit_of: Vec<u32>,
    /// The limits on the units of the input.
    pub limits: Limits,
    /// The number of top modules, which the data allows.
    pub count: Option<usize>,
    /// If fixed groups must share modules: the hierarchy that says which, by unit.
    pub levels: Option<Hierarchy>,
    /// By unit: its module in a partition into the fewest modules, if sizes limit those.
    pub packed: Option<Vec<u32>>,
    /// By unit: the leaf that it is fixed in, or [`NONE`].
    fixed: Hierarchy,
    pub walk: &'a Dynamics<'a>,
    pub nested: bool,
}

impl<'a, C: Criterion> Problem<'a, C> {
    pub fn new(
        constraints: &Constraints,
        walk: &'a Dynamics<'a>,
        input: &Input<C>,
        nested: bool,
    ) -> Result<Self> {
        let &Constraints { num_modules, max_size, min_size, .. } = constraints;
        require!(num_modules != Some(0), "num_modules must be 1 or more");
        require!(max_size != Some(0), "max_size must be 1 or more");
        require!(min_size != Some(0), "min_size must be 1 or more");
        if let (Some(least), Some(most)) = (min_size, max_size) {
            require!(least <= most, "min_size is {least}, which is above max_size {most}");
        }
        let fixed = fixed_modules(constraints.fixed.as_ref(), walk.flow, input, nested)?;
        let labels = fixed.module_of.iter().zip(0..);
        let unit_of =
            numbered(labels.map(|(&label, unit)| (label, if label == NONE { unit } else { 0 })));
        let limits = limits(constraints, walk, input, &fixed.module_of)?;

        let members = Rows::group(count(&unit_of), unit_of.iter().copied().zip(0..));
        let mut graph = match members.len() < unit_of.len() {
            true => input.graph.contracted(&unit_of, walk.control)?,
            false => input.graph.clone(),
        };
        let own = limits.regrouped(members.iter()).united().forming();
        for (unit, members) in members.iter().enumerate() {
            let nodes = own.nodes[unit] + own.shared.of(unit).len() as u32;
            require!(
                own.fits(nodes),
                "max_size is {}, but fixed puts {nodes} nodes in the module of state {}",
                max_size.unwrap_or(0),
                input.states[members[0] as usize]
            );
        }

        let fixed =
            Hierarchy { module_of: modules_of_clusters(&unit_of, &fixed.module_of), ..fixed };
        let labelled = || fixed.module_of.iter().filter(|&&label| label != NONE);
        let tops = count(&numbered(labelled().map(|&label| fixed.ancestry(label).last())));
        let groups = labelled().count();
        let packed =
            (!nested && num_modules.is_some() && own.max_size.is_some()).then(|| packed(&own));
        if let Some(wanted) = num_modules {
            require!(
                tops <= wanted,
                "num_modules is {wanted}, but fixed keeps {tops} modules apart"
            );
            let fewest = packed.as_deref().map_or(0, count);
            require!(
                fewest <= wanted,
                "num_modules is {wanted}, but with max_size {} the nodes need {fewest} modules",
                max_size.unwrap_or(0)
            );
            let places = own.nodes.iter().sum::<u32>() as usize + own.shared.num_pins();
            let most = places.checked_div(limits.min_size as usize).map_or(wanted, |it| it.max(1));
            require!(
                wanted <= most,
                "num_modules is {wanted}, but with min_size {} the nodes fill only {most}",
                limits.min_size
            );
        }
        let count = num_modules.map(|wanted| wanted.min(graph.len() - groups + tops));
        graph.limits = Some(own);
        let levels = (tops < groups).then(|| fixed.clone());
        Ok(Self { graph, unit_of, limits, count, levels, packed, fixed, walk, nested })
    }

    /// Whether a hierarchy over all states, of any depth, keeps every constraint.
    pub fn admits(&self, input: &Input<C>, given: &Hierarchy) -> bool {
        let leaves =
            Vec::from_iter(input.states.iter().map(|&state| given.module_of[state as usize]));
        let members = Rows::group(given.num_modules(), leaves.iter().copied().zip(0..));
        let sizes = self.limits.regrouped(members.iter());
        let fits = |leaf: usize| sizes.fits(sizes.nodes[leaf] + sizes.shared.of(leaf).len() as u32);
        let tops = numbered(leaves.iter().map(|&leaf| given.ancestry(leaf).last()));

        // A set of fixed units is known by the sum of their random numbers. The same sets must
        // share a leaf, and the same sets a module, as in the fixed modules.
        let sets = |hierarchy: &Hierarchy, leaf_of: &dyn Fn(usize) -> u32| {
            let (mut random, mut sums) =
                (Random::new(0, 0), vec![[0u64; 2]; hierarchy.num_modules()]);
            for unit in (0..leaves.len()).filter(|&unit| self.limits.fixed[unit] > 0) {
                let (number, leaf) = (random.bits(), leaf_of(unit));
                let places = hierarchy.ancestry(leaf).map(|module| (module, 1)).chain([(leaf, 0)]);
                for (module, kind) in places {
                    sums[module as usize][kind] = sums[module as usize][kind].wrapping_add(number);
                }
            }
            [0, 1].map(|kind| BTreeSet::from_iter(sums.iter().map(|it| it[kind]).chain([0])))
        };
        let fixed_leaf = |unit: usize| self.fixed.module_of[self.unit_of[unit] as usize];
        let has_short_leaves = self.limits.min_size > 0 && {
            let graph = Graph { limits: Some(self.limits.clone()), ..input.graph.clone() };
            shortfall(&graph, &Tree::grouped(&graph, C::Rate::default(), leaves.clone())) > 0
        };
        (0..members.len()).all(fits)
            && !has_short_leaves
            && self.count.is_none_or(|wanted| wanted == count(&tops))
            && sets(given, &|unit| leaves[unit]) == sets(&self.fixed, &fixed_leaf)
    }
}

/// The leaf module that each unit of the input is fixed in, or [`NONE`].
fn fixed_modules<C: Criterion>(
    fixed: Option<&Partial>,
    flow: &Flow,
    input: &Input<C>,
    nested: bool,
) -> Result<Hierarchy> {
    let Some(fixed) = fixed else {
        return Ok(Hierarchy { module_of: vec![NONE; input.graph.len()], parents: Vec::new() });
    };
    let mut fixed = fixed.spread("fixed", flow)?;
    if !nested {
        fixed.parents.fill(ROOT);
    }
    let too_deep = |at| fixed.ancestry(at).nth(MAX_DEPTH).is_some();
    require!(
        !(0..fixed.num_modules() as u32).any(too_deep),
        "the modules of fixed can be {MAX_DEPTH} deep at most"
    );
    Ok(input.placed(&fixed))
}

fn limits<C: Criterion>(
    constraints: &Constraints,
    walk: &Dynamics,
    input: &Input<C>,
    labels: &[u32],
) -> Result<Limits> {
    let (mut nodes, mut shared) = (vec![0; labels.len()], Sparse::default());
    let has_sizes = constraints.max_size.or(constraints.min_size).is_some();
    let counted = if has_sizes { walk.flow.num_counted_nodes() } else { 0 };
    for states in walk.states_by_node().iter().take(counted) {
        let units = states.iter().map(|&state| input.units[state as usize]);
        match units.filter(|&unit| unit != NONE).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => nodes[only as usize] = 1,
            ref units => shared.push_row(units.iter().map(|&unit| entry(unit, 1.0))),
        }
    }
    let mut components = Vec::new();
    if constraints.min_size.is_some() {
        let of_state = walk.flow.components(&walk.control.for_part())?;
        components = numbered(input.states.iter().map(|&state| of_state[state as usize]));
    }
    Ok(Limits {
        min_size: constraints.min_size.map_or(0, |least| u32::try_from(least).unwrap_or(u32::MAX)),
        components,
        max_size: constraints.max_size.filter(|&most| most < counted).map(|most| most as u32),
        keeps_count: constraints.num_modules.is_some(),
        shared: Nets::new(shared, nodes.len()),
        nodes,
        fixed: labels.iter().map(|&label| u32::from(label != NONE)).collect(),
    })
}

/// A partition into the fewest modules. Each fixed group opens one, and each node that none of
/// them has fills the first with room. A free unit has one node at most.
fn packed(limits: &Limits) -> Vec<u32> {
    let units = 0..limits.nodes.len();
    let (mut module_of, mut sizes) = (vec![NONE; units.len()], Vec::new());
    let of_node = |net: u32| limits.shared.members(net).iter().map(|pin| pin.index as usize);
    let mut order: Vec<usize> = units.collect();
    order.sort_by_key(|&unit| limits.fixed[unit] == 0);
    let mut first = 0;
    for unit in order {
        let (fixed, shared) = (limits.fixed[unit] > 0, limits.shared.of(unit));
        if !fixed && module_of[unit] != NONE {
            continue;
        }
        let nodes = limits.nodes[unit] + shared.len() as u32;
        while !fixed && sizes.get(first).is_some_and(|&size| !limits.fits(size + nodes)) {
            first += 1;
        }
        let module = if fixed { sizes.len() } else { first };
        sizes.resize(sizes.len().max(module + 1), 0);
        sizes[module] += nodes;
        let others = shared.iter().flat_map(|pin| of_node(pin.index));
        for unit in others.filter(|&other| limits.fixed[other] == 0).chain([unit]) {
            module_of[unit] = module as u32;
        }
    }
    module_of
}
