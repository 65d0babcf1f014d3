//! An order of the states in which those that exchange flow lie close together.
//!
//! It comes from label propagation, level upon level. That finds worse modules than the search, but
//! reads only one label for each link, so it stays quick on states in any order.

use rayon::prelude::*;

use super::matrix::Matrix;
use crate::cache::{ReadAhead, mixed};
use crate::control::Control;
use crate::error::Result;
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, NONE, Sparse, entry, total, touch};
use crate::tuning::{
    CLUSTER_TENTHS, FEW_CLUSTERS, PROPAGATION_ROUNDS, REGION, TASKS_PER_WAVE, VOTE_BITS, WAVES,
};

/// The neighbours of a vertex, each with the weight of its vote.
type Ties<'a> = dyn Fn(usize) -> [&'a [Entry]; 3] + Sync + 'a;

/// The states and the relays of a walk, each listed once.
#[derive(Debug, Clone)]
pub(crate) struct Order {
    pub states: Vec<u32>,
    pub relays: Vec<u32>,
}

impl Order {
    /// Values by state, in this order. None stay none.
    pub fn arranged(&self, values: &[f64]) -> Vec<f64> {
        self.states.iter().filter_map(|&state| values.get(state as usize).copied()).collect()
    }

    /// The order of the input.
    pub fn given(steps: &Matrix) -> Self {
        let (states, relays) = (steps.num_states() as u32, steps.ins.len() as u32);
        Self { states: (0..states).collect(), relays: (0..relays).collect() }
    }

    /// The same walk with each state and relay numbered by its place in this order.
    pub fn renumbered(&self, steps: &Matrix) -> Matrix {
        let mut places = vec![0; self.states.len()];
        self.states.iter().zip(0..).for_each(|(&state, place)| places[state as usize] = place);
        let renumbered = |matrix: &Sparse, order: &[u32]| {
            let mut rows = Sparse::with_capacity(order.len(), matrix.items.len());
            let order = order.iter().map(|&row| row as usize);
            for row in order.ahead(places.len(), |row| matrix.touch_row(row)) {
                rows.push_row(
                    matrix[row].iter().map(|it| entry(places[it.index as usize], it.value)),
                );
            }
            rows
        };
        Matrix {
            links: renumbered(&steps.links, &self.states),
            ins: renumbered(&steps.ins, &self.relays),
            outs: renumbered(&steps.outs, &self.relays),
        }
    }
}

/// `symmetric` says that each link has one that leads back.
pub(super) fn local_order(steps: &Matrix, symmetric: bool, control: &Control) -> Result<Order> {
    let (states, relays) = (steps.num_states(), steps.ins.len());
    if states < 2 * REGION {
        return Ok(Order::given(steps));
    }
    let outgoing = (!symmetric).then(|| steps.links.transposed(states));
    let outgoing = outgoing.as_ref();
    control.check()?;
    // Relays are vertices too, after the states.
    let mut feeders = steps.outs.transposed(states);
    let carried: Vec<f64> = steps.ins.iter().map(total).collect();
    for pin in &mut feeders.items {
        *pin = entry(pin.index + states as u32, pin.value * carried[pin.index as usize]);
    }
    let ties = |at: usize| match at.checked_sub(states) {
        None => [&steps.links[at], &feeders[at], outgoing.map_or(&[][..], |links| &links[at])],
        Some(relay) => [&steps.ins[relay], &[], &[]],
    };
    let order = clustered(states + relays, &ties, control)?.into_iter();
    let (states, mut relays): (Vec<u32>, Vec<u32>) = order.partition(|&at| (at as usize) < states);
    relays.iter_mut().for_each(|relay| *relay -= states.len() as u32);
    Ok(Order { states, relays })
}

/// The vertices cluster by cluster, and the clusters ordered likewise.
fn clustered(count: usize, ties: &Ties, control: &Control) -> Result<Vec<u32>> {
    let mut cluster_of = propagate(count, ties, control)?;
    let clusters = renumber(&mut cluster_of);
    let members = Rows::group(clusters, cluster_of.iter().copied().zip(0..));
    if clusters <= FEW_CLUSTERS || 10 * clusters > CLUSTER_TENTHS * count {
        return Ok(members.items);
    }
    let ties_of = |cluster: usize, row: &mut Accumulator| {
        let vertices = members[cluster].iter().map(|&member| member as usize);
        let vertices = vertices
            .ahead(count, |at| mixed(ties(at).map(|side| side.first().map_or(0, |tie| tie.index))))
            .ahead(count, |at| touch_labels(ties(at), &cluster_of));
        for side in vertices.flat_map(ties) {
            row.extend(side.iter().map(|tie| entry(cluster_of[tie.index as usize], tie.value)));
        }
    };
    let mut terms = vec![0; clusters];
    for (at, &cluster) in cluster_of.iter().enumerate() {
        terms[cluster as usize] += ties(at).iter().map(|side| side.len()).sum::<usize>();
    }
    let mut between = Matrix::of_links(Sparse::summed(clusters, |at| terms[at], ties_of, control)?);
    // Each cluster gets one vote to share out, or a large one would win over all the others.
    between.normalise();
    let order = clustered(clusters, &|at| [&between.links[at], &[], &[]], control)?;
    Ok(order.into_iter().flat_map(|cluster| &members[cluster as usize]).copied().collect())
}

/// Lets each vertex take the label with the most votes among its neighbours, a few times over.
fn propagate(count: usize, ties: &Ties, control: &Control) -> Result<Vec<u32>> {
    let mut labels: Vec<u32> = (0..count as u32).collect();
    let step = count.div_ceil(WAVES * TASKS_PER_WAVE);
    for first in (0..PROPAGATION_ROUNDS).flat_map(|_| (0..count).step_by(step * TASKS_PER_WAVE)) {
        let mut wave = labels[first..count.min(first + step * TASKS_PER_WAVE)].to_vec();
        wave.par_chunks_mut(step).enumerate().try_for_each(|(task, own)| {
            let (first, mut ballot) = (first + task * step, Ballot::new());
            for at in (0..own.len()).ahead(count, |at| touch_labels(ties(first + at), &labels)) {
                control.check()?;
                let label =
                    |other: usize| *own.get(other.wrapping_sub(first)).unwrap_or(&labels[other]);
                own[at] = ballot.winner(own[at], ties(first + at), label);
            }
            Ok(())
        })?;
        labels[first..first + wave.len()].copy_from_slice(&wave);
    }
    Ok(labels)
}

fn touch_labels(ties: [&[Entry]; 3], labels: &[u32]) -> u64 {
    mixed(ties.map(|side| touch(side, |other| labels[other])))
}

/// Numbers labels from 0 in order of first use, and counts them.
fn renumber(labels: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![NONE; labels.len()], 0);
    for label in labels {
        let number = &mut numbers[*label as usize];
        if *number == NONE {
            (*number, count) = (count, count + 1);
        }
        *label = *number;
    }
    count as usize
}

/// Scratch space for counting one vertex's votes.
struct Ballot {
    counters: [f64; 1 << VOTE_BITS],
    votes: Vec<Entry>,
}

impl Ballot {
    fn new() -> Self {
        Self { counters: [0.0; 1 << VOTE_BITS], votes: Vec::new() }
    }

    /// The label with the most votes. In a draw, `own` wins.
    fn winner(&mut self, own: u32, ties: [&[Entry]; 3], label: impl Fn(usize) -> u32) -> u32 {
        let Self { counters, votes } = self;
        let slot = |label: u32| (label.wrapping_mul(0x9e37_79b1) >> (32 - VOTE_BITS)) as usize;
        votes.clear();
        for side in ties {
            votes.extend(side.iter().map(|tie| entry(label(tie.index as usize), tie.value)));
        }
        votes.iter().for_each(|vote| counters[slot(vote.index)] += vote.value.max(0.0));
        let (mut winner, mut most) = (own, counters[slot(own)]);
        for vote in votes.iter() {
            let count = std::mem::take(&mut counters[slot(vote.index)]);
            (winner, most) =
                std::hint::select_unpredictable(count > most, (vote.index, count), (winner, most));
        }
        winner
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::Parts;
    use crate::random::Random;
    use crate::{Hypergraph, HypergraphWalk, Network, NetworkWalk};

    /// Node `i` is in group `i % GROUPS`, so that the numbers keep no group together.
    const GROUPS: usize = 3400;
    const SIZE: usize = 40;

    fn members<const N: usize>(random: &mut Random) -> [u32; N] {
        let group = random.below(GROUPS);
        [(); N].map(|()| (group + GROUPS * random.below(SIZE)) as u32)
    }

    #[test]
    fn groups_end_up_together_and_the_rates_stay_with_their_states() {
        let (mut random, control) = (Random::new(0, 0), Control::new());
        let links = (0..3 * GROUPS * SIZE).map(|_| members(&mut random)).map(|[a, b]| (a, b, 1.0));
        let walk = NetworkWalk::default().recorded(true).teleportation(0.9);
        let network = Network::directed(links).unwrap().flow(&walk, &control).unwrap();
        let edges = (0..GROUPS * SIZE).map(|_| members::<4>(&mut random));
        let hypergraph =
            Hypergraph::new(edges).unwrap().flow(&HypergraphWalk::default(), &control).unwrap();
        for flow in [network, hypergraph] {
            let Order { mut states, mut relays } =
                control.install(|| flow.order(&control).cloned()).unwrap();
            let changes = states
                .windows(2)
                .filter(|pair| !(pair[0].abs_diff(pair[1]) as usize).is_multiple_of(GROUPS));
            assert!(changes.count() < states.len() / 10);
            states.sort_unstable();
            relays.sort_unstable();
            assert!(states.into_iter().eq(0..flow.num_states() as u32));
            assert!(relays.into_iter().eq(0..flow.walk.steps.ins.len() as u32));

            let flows = flow.currents().boundaries(Parts::States, |_| true, &control).unwrap();
            let imbalance: f64 =
                flows.enter.iter().zip(flows.exit).map(|(enter, exit)| (enter - exit).abs()).sum();
            assert!(imbalance < 1e-10, "{imbalance} more flows in than out");
        }
    }
}
