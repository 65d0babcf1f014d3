//! The order in which units are visited.

use crate::objective::Criterion;
use crate::random::Random;
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::tuning::{CACHED_UNITS, HUB_DEGREE, SMALL_GRAPH, SUB_ROUNDS};

/// Many units are visited in runs of up to this many, so that memory is read in runs too.
const RUN: usize = 16;

/// All units in random order.
pub fn shuffled(units: usize, random: &mut Random) -> Vec<u32> {
    let mut order = Vec::from_iter(0..units as u32);
    if units <= SMALL_GRAPH {
        random.shuffle(&mut order);
        return order;
    }
    let mut runs: Vec<&mut [u32]> = order.chunks_mut(RUN).collect();
    random.shuffle(&mut runs);
    runs.iter_mut().for_each(|run| random.shuffle(run));
    runs.concat()
}

/// All units, those with few links first, and else in random order.
pub fn by_degree<C: Criterion>(graph: &Graph<C>, random: &mut Random) -> Vec<u32> {
    let class = |&unit: &u32| ((graph.degree(unit) + 1).ilog2(), unit);
    let classes = Vec::from_iter(shuffled(graph.len(), random).iter().map(class));
    Rows::group(usize::BITS as usize, classes.iter().copied()).items
}

/// Deals the units into sub-rounds at random, each in rising order.
///
/// A graph too large for the cache is dealt one stretch after another, whose sub-rounds then share
/// their neighbourhood. Its hubs come last: before their own neighbours have formed modules, they
/// would join those of an earlier stretch, and draw the neighbours after them.
pub fn sub_rounds<C: Criterion>(graph: &Graph<C>, random: &mut Random) -> Rows<u32> {
    let units = graph.len();
    // Neighbours in a run move at once, which costs less than waiting for memory only among many.
    let run = (units / (RUN * RUN * SUB_ROUNDS)).clamp(1, RUN).ilog2();
    if units <= CACHED_UNITS {
        return dealt(0..units as u32, run, random);
    }
    let ties = |unit: u32| graph.degree(unit) + graph.relays.of(unit as usize).len();
    let most = HUB_DEGREE * (graph.links.entries() + graph.num_pins()) / units;
    let (hubs, others): (Vec<u32>, Vec<u32>) = (0..units as u32).partition(|&it| ties(it) > most);
    let stretches = others.chunks(CACHED_UNITS / 4).map(|stretch| (stretch, run));
    let parts = stretches.chain([(&hubs[..], 0)]).filter(|(part, _)| !part.is_empty());
    parts.fold(Rows::with_capacity(SUB_ROUNDS, units), |rounds, (part, run)| {
        rounds.joined(dealt(part.iter().copied(), run, random))
    })
}

/// Units whose numbers differ only in the lowest `run` bits share a sub-round.
fn dealt(units: impl Iterator<Item = u32> + Clone, run: u32, random: &mut Random) -> Rows<u32> {
    let salt = random.bits();
    let round = |unit: u32| {
        let mixed = (u64::from(unit >> run) ^ salt).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((((mixed >> 32) * SUB_ROUNDS as u64) >> 32) as u32, unit)
    };
    Rows::group(SUB_ROUNDS, units.map(round))
}
