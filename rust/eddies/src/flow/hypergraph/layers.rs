//! The multilayer walk on a hypergraph, in which each hyperedge is a layer.

use std::ops::Range;

use super::HypergraphWalk;
use crate::control::Control;
use crate::error::Result;
use crate::flow::degrees::Degrees;
use crate::flow::incidence::{Incidence, Membership, Passages};
use crate::flow::multilayer::NO_LIMITS;
use crate::flow::rates::Walk;
use crate::flow::{Sides, States};
use crate::sparse::{Accumulator, NONE, entry};

/// The memberships of the same node within limits of this one, as a range of `nodes.items`.
fn window(incidence: &Incidence, of: &Membership, limits: (usize, usize)) -> Range<usize> {
    let all = incidence.nodes.range(of.node as usize);
    if limits == NO_LIMITS {
        return all;
    }
    let (own, here) = (&incidence.nodes.items[all.clone()], incidence.ids[of.edge as usize]);
    let position = |&own: &u32| incidence.ids[incidence.member(own).edge as usize] as usize;
    let (first, last) =
        ((here as usize).saturating_sub(limits.0), (here as usize).saturating_add(limits.1));
    all.start + own.partition_point(|it| position(it) < first)
        ..all.start + own.partition_point(|it| position(it) <= last)
}

/// The memberships from which a walker can pick this one, as a range of `nodes.items`.
pub(super) fn pickers(incidence: &Incidence, of: &Membership, by: &HypergraphWalk) -> Range<usize> {
    window(incidence, of, (by.relax_limits.1, by.relax_limits.0))
}

/// The links out of and into each state, counted from the memberships.
pub(super) fn degrees(incidence: &Incidence, options: &HypergraphWalk) -> Degrees {
    let Incidence { nodes, edges, .. } = incidence;
    let skipped = f64::from(!options.lazy);
    let mut landings_before = vec![0.0];
    for (at, &own) in nodes.items.iter().enumerate() {
        let landings = edges[incidence.member(own).edge as usize].len() as f64 - skipped;
        landings_before.push(landings_before[at] + landings);
    }
    let (mut out, mut into) = (Vec::new(), Vec::new());
    for members in edges.iter() {
        let states = members.iter().map(|it| pickers(incidence, it, options).len() as f64);
        let all: f64 = states.clone().sum();
        into.extend(states.map(|own| all - skipped * own));
        let windows = members.iter().map(|it| window(incidence, it, options.relax_limits));
        out.extend(windows.map(|it| landings_before[it.end] - landings_before[it.start]));
    }
    let loops = out.len() as f64 * (1.0 - skipped);
    let states = out.len() + nodes.iter().filter(|own| own.is_empty()).count();
    [&mut out, &mut into].into_iter().for_each(|links| links.resize(states, 0.0));
    Degrees { out, into, loops }
}

/// State `i` is membership `i`. Nodes without one follow.
pub(super) fn walk(
    incidence: &Incidence,
    options: &HypergraphWalk,
    control: &Control,
) -> Result<(Walk, States)> {
    let mut passages = Passages::new(incidence, options.lazy, |to| to);
    if options.remembers() {
        pass_by_layer(incidence, options, &mut passages, control)?;
    } else {
        pass_by_weight(incidence, options, &mut passages, control)?;
    }
    let members = incidence.edges.items.iter();
    let placed = members.map(|own| (own.node, incidence.ids[own.edge as usize], own.strength));
    let unplaced = incidence.nodes.iter().zip(0..).filter(|(own, _)| own.is_empty());
    let (nodes, tags, strengths): (_, _, Vec<f64>) =
        placed.chain(unplaced.map(|(_, node)| (node, NONE, 0.0))).collect();
    let walk = Walk::scaled(passages.build(strengths.len()), &strengths);
    Ok((walk, States { nodes, tags, sides: Sides::One }))
}

/// All states of a node step alike, so its small hyperedges can share one relay of the node's own.
fn pass_by_weight(
    incidence: &Incidence,
    options: &HypergraphWalk,
    passages: &mut Passages<impl Fn(u32) -> u32>,
    control: &Control,
) -> Result<()> {
    for node in incidence.each_node() {
        let (states, mut landings) = (&incidence.nodes[node], Vec::new());
        for (own, chance) in incidence.choices(node) {
            control.check()?;
            let size = incidence.members(incidence.member(own).edge).len();
            if options.prefers_node_relay(states.len(), size) {
                let onward = incidence.landings(own, options.lazy);
                landings.extend(onward.map(|(to, share)| entry(to, chance * share)));
            } else {
                states.iter().for_each(|&state| passages.step(state, own, chance));
            }
        }
        if !landings.is_empty() {
            let relay = passages.matrix.relay(landings);
            states.iter().for_each(|&state| passages.matrix.feed(state, relay, 1.0));
        }
    }
    Ok(())
}

/// Each state picks among the hyperedges in its window, by weight and perhaps by similarity.
fn pass_by_layer(
    incidence: &Incidence,
    options: &HypergraphWalk,
    passages: &mut Passages<impl Fn(u32) -> u32>,
    control: &Control,
) -> Result<()> {
    let mut similarities = Accumulator::when(options.similarity, incidence.ids.len());
    for edge in 0..incidence.ids.len() as u32 {
        let choices = |state: u32| {
            &incidence.nodes.items[window(incidence, incidence.member(state), options.relax_limits)]
        };
        for state in incidence.members(edge).filter(|_| options.similarity) {
            similarities.extend(incidence.similarities(state, choices(state)));
        }
        let likeness = |other: u32| if options.similarity { similarities.get(other) } else { 1.0 };
        let pull = |own: u32| incidence.weight(own) * likeness(incidence.member(own).edge);
        for state in incidence.members(edge) {
            control.check()?;
            let sum: f64 = choices(state).iter().map(|&own| pull(own)).sum();
            if sum > 0.0 {
                choices(state).iter().for_each(|&own| passages.step(state, own, pull(own) / sum));
            }
        }
        similarities.clear();
    }
    Ok(())
}
