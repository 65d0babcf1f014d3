//! The order in which units are visited.

use crate::data::count;
use crate::objective::Criterion;
use crate::random::Random;
use crate::rows::Rows;
use crate::search::graph::Graph;
use crate::tuning::{CACHED_UNITS, HUB_DEGREE, SMALL_GRAPH, SUB_ROUNDS};

/// Many units are visited in runs of up to this many, so that memory is read in runs too.
const RUN: usize = 16;
/// The links of this many units show how close in id neighbours are.
const SAMPLED_UNITS: usize = 64;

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
pub fn by_degree(units: usize, degree: impl Fn(u32) -> usize, random: &mut Random) -> Vec<u32> {
    let classes = Vec::from_iter((0..units as u32).map(|unit| (degree(unit) + 1).ilog2()));
    let (order, count) = (shuffled(units, random), count(&classes));
    Rows::group(count, order.iter().map(|&unit| (classes[unit as usize], unit))).items
}

/// Deals the units into sub-rounds at random, each in rising order.
///
/// A graph too large for the cache is dealt one stretch after another, whose sub-rounds then share
/// their neighbourhood. Its hubs come last: before their own neighbours have formed modules, they
/// would join those of an earlier stretch, and draw the neighbours after them.
pub fn sub_rounds<C: Criterion>(graph: &Graph<C>, random: &mut Random) -> Rows<u32> {
    let (units, run) = (graph.len(), run_length(graph));
    if units <= CACHED_UNITS {
        return dealt(&Vec::from_iter(0..units as u32), run, random);
    }
    let ties = |unit: u32| graph.degree(unit) + graph.relays.of(unit as usize).len();
    let most = HUB_DEGREE * (graph.links.entries() + graph.num_pins()) / units;
    let (hubs, others): (Vec<u32>, Vec<u32>) = (0..units as u32).partition(|&it| ties(it) > most);
    let stretches = others.chunks(CACHED_UNITS / 4).map(|stretch| (stretch, run));
    let parts = stretches.chain([(&hubs[..], 1)]).filter(|(part, _)| !part.is_empty());
    parts.fold(Rows::with_capacity(SUB_ROUNDS, units), |rounds, (part, run)| {
        rounds.joined(dealt(part, run, random))
    })
}

/// How many units in a row share a sub-round.
///
/// Longer runs wait less for memory, but the neighbours within one move at once. So runs are long
/// only if a sample shows that they hold no more of the links than a sub-round does by chance.
fn run_length<C: Criterion>(graph: &Graph<C>) -> usize {
    let short = (graph.len() / (RUN * RUN * SUB_ROUNDS)).clamp(1, RUN);
    let long = (graph.len() / (RUN * SUB_ROUNDS)).clamp(short, RUN * RUN);
    let (mut near, mut all) = (0, 0);
    for unit in (0..graph.len()).step_by(graph.len() / SAMPLED_UNITS + 1) {
        let others = graph.links.targets(unit);
        near += others.iter().filter(|&&other| unit.abs_diff(other as usize) < long / 2).count();
        all += others.len();
    }
    if SUB_ROUNDS * near < all && graph.num_pins() == 0 { long } else { short }
}

fn dealt(units: &[u32], run: usize, random: &mut Random) -> Rows<u32> {
    let runs = Vec::from_iter(units.chunks(run).map(|run| (random.below(SUB_ROUNDS) as u32, run)));
    let mut rounds = Rows::with_capacity(SUB_ROUNDS, units.len());
    for runs in Rows::group(SUB_ROUNDS, runs.iter().copied()).iter() {
        runs.iter().for_each(|run| rounds.items.extend_from_slice(run));
        rounds.end_row();
    }
    rounds
}
