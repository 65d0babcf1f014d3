//! The walk on a directed hypergraph (Ducournau and Bretto 2014).

use super::degrees::Degrees;
use super::matrix::MatrixBuilder;
use super::rates::Walk;
use super::{Flow, NetworkWalk, Sides, States, weight_unit};
use crate::control::Control;
use crate::data::{DirectedHypergraph, Hypergraph};
use crate::error::Result;
use crate::sparse::{Accumulator, Entry, entry, total};

/// The members of a hyperedge that have a weight, each with that weight over `unit`.
fn members(side: &Hypergraph, edge: usize, unit: f64) -> impl Iterator<Item = Entry> + Clone {
    let weights = side.member_weights.range(side.edges.range(edge));
    let members = side.edges[edge].iter().zip(weights);
    members.map(move |(&node, weight)| entry(node, weight / unit)).filter(|it| it.value > 0.0)
}

impl DirectedHypergraph {
    /// The flow of a walk that picks a hyperedge with its node in the tail, and then a member of
    /// the head, both by weight. A hyperedge is one relay. State `i` is node `i`.
    ///
    /// A member's weight in a tail does not count, unless it is 0.
    pub fn flow(&self, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        options.check(true)?;
        control.install(|| {
            let Self { tails, heads } = self;
            let nodes = self.num_nodes();
            let edge_unit = weight_unit(tails.edge_weights.iter().copied());
            let (mut matrix, mut own) = (MatrixBuilder::default(), Accumulator::new(nodes));
            let (mut out, mut into) = (vec![0.0; nodes], vec![0.0; nodes]);
            let (mut by_weight, mut memberships) = (0.0, 0.0);
            for (edge, &given) in tails.edge_weights.iter().enumerate() {
                control.check()?;
                let largest = weight_unit(heads.member_weights.range(heads.edges.range(edge)));
                let head: Vec<Entry> = members(heads, edge, largest).collect();
                let (tail, weight) = (members(tails, edge, 1.0), given / edge_unit);
                let tail_size = tail.clone().count() as f64;
                if weight == 0.0
                    || given < options.weight_threshold
                    || head.is_empty()
                    || tail_size == 0.0
                {
                    continue;
                }
                let sum = total(&head);
                let landings = head.iter().map(|pin| entry(pin.index, pin.value / sum));
                let relay = matrix.relay(landings.clone());
                if !options.self_links {
                    own.extend(landings.clone());
                }
                for Entry { index: node, .. } in tail {
                    let (at, back) = (node as usize, own.get(node));
                    // Cancelling most of a step would cost precision, so that step has its own relay.
                    if back > 0.5 {
                        let others = matrix.relay(landings.clone().filter(|it| it.index != node));
                        matrix.feed(node, others, weight);
                    } else {
                        matrix.feed(node, relay, weight);
                        matrix.link(node, node, -weight * back);
                    }
                    out[at] += head.len() as f64 - f64::from(back > 0.0);
                    into[at] -= f64::from(back > 0.0);
                }
                own.clear();
                head.iter().for_each(|pin| into[pin.index as usize] += tail_size);
                memberships += tail_size + head.len() as f64;
                by_weight += given * (tail_size + head.len() as f64);
            }
            let walk = Walk::along(matrix.build(nodes));
            walk.observed.get_or_init(|| f64::max(by_weight, memberships));
            out.iter_mut().chain(&mut into).for_each(|links| *links = links.min(nodes as f64));
            let degrees = |_: &Walk| Degrees { out, into, loops: 0.0 };
            let states = States::one_per_node(nodes, Sides::One);
            let landing = options.teleport_to.landing(&states.nodes, &tails.node_weights)?;
            let teleportation = Some(options.teleporting(landing));
            options.flow(walk, edge_unit, teleportation, states, degrees, control)
        })
    }
}
