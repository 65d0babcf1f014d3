//! Heavy-link clustering, as in multilevel partitioning: a refinement that prices no move.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::cache::ReadAhead;
use crate::error::Result;
use crate::modules::renumber;
use crate::objective::Criterion;
use crate::parallel::tasks;
use crate::random::Random;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::order::by_degree;
use crate::search::partition::tree::Tree;
use crate::sparse::Accumulator;
use crate::tuning::{LINK_CHANCE, NOISE};

/// Modules are shared out among threads in runs of about this many units.
const TASK: usize = 1024;

/// A cluster for each unit, within the modules of a tree.
///
/// Each unit that is still alone joins the cluster of its module to which its links exceed chance
/// the most. Units with few links go first.
pub fn heavy_link_clusters<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    context: &mut Context,
) -> Result<Vec<u32>> {
    let (seed, members) = (context.random.bits(), tree.members());
    let mut places = vec![0u32; graph.len()];
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);

    let modules: Vec<Range<usize>> = (0..members.len()).map(|it| members.range(it)).collect();
    let runs = Vec::from_iter(modules.chunk_by(|a, b| a.start / TASK == b.start / TASK));
    let task = |run: usize| {
        let largest = runs[run].iter().map(Range::len).max().unwrap_or(0);
        let (mut weights, mut leaders) = (Accumulator::new(largest + 1), Vec::new());
        let random = &mut Random::new(seed, run as u64);
        for module in runs[run] {
            context.control.check()?;
            let place = |unit: u32| places[unit as usize].wrapping_sub(module.start as u32);
            let found = cluster(graph, &members.items[module.clone()], place, random, &mut weights);
            leaders.extend(found.into_iter().map(|leader| module.start as u32 + leader));
        }
        Ok(leaders)
    };
    let leaders = tasks(runs.len(), task)?.concat();
    places.iter_mut().for_each(|place| *place = leaders[*place as usize]);
    renumber(&mut places, graph.len());
    Ok(places)
}

/// For each of one module's units: the place of its cluster's first unit. `place` gives a unit's
/// position among them, or any larger number.
fn cluster<C: Criterion>(
    graph: &Graph<C>,
    units: &[u32],
    place: impl Fn(u32) -> u32,
    random: &mut Random,
    weights: &mut Accumulator,
) -> Vec<u32> {
    // One more place stands for all other modules.
    let outside = units.len() as u32;
    let (mut leaders, mut alone) = (Vec::from_iter(0..=outside), vec![true; units.len()]);
    let flows = units.iter().map(|&unit| graph.totals[unit as usize].crossing());
    let mut flows = Vec::from_iter(flows.chain([0.0]));
    let chance = LINK_CHANCE / flows.iter().sum::<f64>();
    let order = by_degree(units.len(), |own| graph.degree(units[own as usize]), random);
    let (order, salt) = (order.iter().map(|&own| own as usize), random.bits() as u32);
    let touch = |own: usize| graph.links.touch_row(units[own] as usize);
    for own in order.ahead(graph.links.span(), touch) {
        let unit = units[own];
        if !alone[own] {
            continue;
        }
        graph
            .links
            .gather(unit as usize, weights, |other| leaders[place(other).min(outside) as usize]);
        let (mut best, mut most, salt) =
            (outside, 0.0, (salt ^ unit).wrapping_mul(0x9e37_79b1) | 1);
        weights.drain(|to| {
            let noise =
                1.0 + NOISE / f64::from(u32::MAX) * f64::from((to.index + 1).wrapping_mul(salt));
            let excess = noise * (to.value - chance * flows[own] * flows[to.index as usize]);
            let better = (excess > most) & (to.index != outside);
            (best, most) = select_unpredictable(better, (to.index, excess), (best, most));
        });
        if best != outside {
            (leaders[own], alone[best as usize]) = (best, false);
            flows[best as usize] += flows[own];
        }
    }
    leaders.pop();
    leaders
}
