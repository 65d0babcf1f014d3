//! An order of the states and relays of a walk in which those that exchange flow lie close together.

use super::matrix::Matrix;
use crate::adjacency::Adjacency;
use crate::cache::ReadAhead;
use crate::control::Control;
use crate::error::Result;
use crate::memory::check_memory;
use crate::sparse::{Sparse, entry};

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

/// Relays are vertices too, after the states, and each link or pin has one vote.
pub(super) fn local_order(steps: &Matrix, control: &Control) -> Result<Order> {
    let states = steps.num_states() as u32;
    check_memory(2 * steps.bytes(), "putting the states in order")?;
    let mut ends = Vec::with_capacity(steps.links.items.len() + steps.num_pins());
    for (first, rows) in [(0, &steps.links), (states, &steps.ins), (states, &steps.outs)] {
        rows.entries().for_each(|(row, it)| ends.push((first + row, it.index)));
    }
    let (vertices, link) =
        (states as usize + steps.ins.len(), |i: usize| (ends[i].0, ends[i].1, 1.0));
    let links = Adjacency::of_links(vertices, ends.len(), false, link, control)?;
    drop(ends);
    let order = links.local_order(control)?.into_iter();
    let (own, relays): (Vec<u32>, Vec<u32>) = order.partition(|&vertex| vertex < states);
    Ok(Order { states: own, relays: relays.into_iter().map(|vertex| vertex - states).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::{Hierarchy, Hypergraph, HypergraphWalk, Network, NetworkWalk};

    /// Node `i` is in group `i % GROUPS`, so that the numbers keep no group together.
    const GROUPS: usize = 6800;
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
                control.install(|| flow.walk.order(&control).cloned()).unwrap();
            let changes = states
                .windows(2)
                .filter(|pair| !(pair[0].abs_diff(pair[1]) as usize).is_multiple_of(GROUPS));
            assert!(changes.count() < states.len() / 10);
            states.sort_unstable();
            relays.sort_unstable();
            assert!(states.into_iter().eq(0..flow.num_states() as u32));
            assert!(relays.into_iter().eq(0..flow.walk.steps.ins.len() as u32));

            let alone = Hierarchy::of_groups((0..flow.num_states() as u32).collect());
            let flows = flow.currents().boundaries(&alone, |_| true, &control).unwrap();
            let imbalance: f64 =
                flows.enter.iter().zip(flows.exit).map(|(enter, exit)| (enter - exit).abs()).sum();
            assert!(imbalance < 1e-10, "{imbalance} more flows in than out");
        }
    }
}
