//! Heavy-link clustering, as in multilevel partitioning: a refinement that prices no move.

use std::hint::select_unpredictable;
use std::ops::Range;

use rayon::prelude::*;

use crate::error::Result;
use crate::modules::{ROOT, rank};
use crate::objective::{Criterion, Rate, Totals};
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::neighbours::Draws;
use crate::search::moving::sequential::by_degree;
use crate::search::partition::tree::{Branch, Tree};
use crate::sparse::{Accumulator, entry};
use crate::tuning::{LINK_CHANCE, LINK_NOISE};

/// Modules are shared out among threads in runs of about this many units.
const TASK: usize = 4096;

/// Clusters within the modules of a tree, as a flat tree.
///
/// Each unit that is still alone joins the cluster of its module to which its links exceed chance
/// the most. Units with few links go first.
pub fn heavy_link_clusters<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    context: &mut Context,
) -> Result<Tree<C>> {
    let (salt, order) = (context.random.bits(), by_degree(graph, &mut context.random));
    let module = |&unit: &u32| (rank(tree.module_of[unit as usize]), unit);
    let members = Rows::group(tree.modules.len() + 1, order.iter().map(module));
    let mut places = vec![0u32; graph.len()];
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);

    let modules: Vec<Range<usize>> = (0..members.len()).map(|at| members.range(at)).collect();
    let tasks = Vec::from_iter(modules.chunk_by(|a, b| a.start / TASK == b.start / TASK));
    let task = |modules: &&[Range<usize>]| {
        let largest = modules.iter().map(Range::len).max().unwrap_or(0);
        let (mut weights, mut joined) = (Accumulator::new(largest + 1), Vec::new());
        for module in *modules {
            context.control.check()?;
            let place = |unit: u32| places[unit as usize].wrapping_sub(module.start as u32);
            let found = cluster(graph, &members.items[module.clone()], place, salt, &mut weights);
            joined.extend(found.map(|(leader, totals)| (module.start as u32 + leader, totals)));
        }
        Ok(joined)
    };
    let joined: Vec<_> = match graph.is_parallel() {
        true => tasks.par_iter().with_max_len(1).map(task).collect::<Result<_>>()?,
        false => tasks.iter().map(task).collect::<Result<_>>()?,
    };

    let mut clusters = Tree::<C>::empty(C::Rate::default());
    let number = |(&(leader, totals), place)| match leader == place {
        true => clusters.modules.push(Branch { totals, parent: ROOT }),
        false => ROOT,
    };
    let numbers: Vec<u32> = joined.iter().flatten().zip(0..).map(number).collect();
    let by_place = Vec::from_iter(joined.iter().flatten().map(|it| numbers[it.0 as usize]));
    clusters.module_of = places.iter().map(|&place| by_place[place as usize]).collect();
    if !graph.relays.is_empty() {
        let inside = clusters.relayed_inside(graph);
        for at in 0..clusters.modules.len() as u32 {
            clusters.modules[at].totals = clusters.modules[at].totals.less(inside[at]);
        }
    }
    Ok(clusters)
}

/// For each of one module's units: the place of its cluster's first unit, and if that is its own,
/// the cluster's totals. `place` gives a unit's position among them, or any larger number.
fn cluster<C: Criterion>(
    graph: &Graph<C>,
    units: &[u32],
    place: impl Fn(u32) -> u32,
    salt: u64,
    weights: &mut Accumulator,
) -> impl Iterator<Item = (u32, Totals<C::Rate>)> {
    // One more place stands for all other modules.
    let outside = units.len() as u32;
    let (mut leaders, mut alone) = (Vec::from_iter(0..=outside), vec![true; units.len()]);
    let mut totals = Vec::from_iter(units.iter().map(|&unit| graph.totals[unit as usize]));
    let flow = |unit: &Totals<C::Rate>| (unit.enter + unit.exit).sum();
    let mut flows = Vec::from_iter(totals.iter().map(flow).chain([0.0]));
    let chance = LINK_CHANCE / flows.iter().sum::<f64>();
    for (at, &unit) in units.iter().enumerate() {
        if !alone[at] {
            continue;
        }
        let leader = |other: u32| leaders[place(other).min(outside) as usize];
        weights
            .extend(graph.links[unit as usize].iter().map(|it| entry(leader(it.index), it.value)));
        let (mut best, mut most, mut draws) =
            (entry(outside, 0.0), 0.0, Draws::new(salt, unit as usize));
        weights.drain(|to| {
            let noise = 1.0 + LINK_NOISE / 256.0 * draws.below(256) as f64;
            let excess = noise * (to.value - chance * flows[at] * flows[to.index as usize]);
            let better = (excess > most) & (to.index != outside);
            (best, most) = select_unpredictable(better, (to, excess), (best, most));
        });
        if best.index != outside {
            let leader = best.index as usize;
            (leaders[at], alone[leader]) = (best.index, false);
            flows[leader] += flows[at];
            totals[leader] = totals[leader] + totals[at].less(best.value);
        }
    }
    leaders.into_iter().zip(totals)
}
