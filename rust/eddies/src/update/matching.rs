//! Which nodes and states of the new data were there before.

use rustc_hash::FxHashMap;

use crate::data::count;
use crate::error::{Result, require};
use crate::flow::{Flow, Sides};
use crate::sparse::NONE;

/// For each physical node and each state of a new flow: its number in the old one, if it has any.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matching {
    pub(super) nodes: Vec<u32>,
    pub(super) states: Vec<u32>,
}

impl Matching {
    /// For data that was numbered anew. Nodes are numbered as in [`Flow::nodes`].
    pub fn new(
        nodes: impl IntoIterator<Item = Option<u32>>,
        states: impl IntoIterator<Item = Option<u32>>,
    ) -> Self {
        let number = |old: Option<u32>| old.unwrap_or(NONE);
        Self {
            nodes: nodes.into_iter().map(number).collect(),
            states: states.into_iter().map(number).collect(),
        }
    }

    /// For data in which nodes, layers, hyperedges and a state network's states keep their numbers.
    /// Each side of a bipartite network counts on its own.
    pub fn by_number(old: &Flow, new: &Flow) -> Self {
        let left = |flow: &Flow| match flow.states.sides {
            Sides::One => NONE,
            Sides::BothCoded(left) | Sides::LeftCoded(left) => left as u32,
        };
        let sided = |flow: &Flow, number: u32| match number.checked_sub(left(flow)) {
            Some(on_right) => (true, on_right),
            None => (false, number),
        };
        let nodes =
            |flow| Vec::from_iter((0..count(Flow::nodes(flow)) as u32).map(|it| sided(flow, it)));
        let states = |flow: &Flow| {
            let key = |((tag, &node), state)| match flow.states.tags.is_empty() {
                true => (sided(flow, state), None),
                false => (sided(flow, node), tag),
            };
            Vec::from_iter(flow.tags().zip(flow.nodes()).zip(0..).map(key))
        };
        Self { nodes: places(nodes(old), nodes(new)), states: places(states(old), states(new)) }
    }

    /// By new state: the old one whose module it starts in, or [`NONE`]. That is the same state.
    /// Where a node has only new states, as when all its layers are new, it is any of its old ones.
    pub(super) fn origins(&self, old: &[u32], num_old: usize, flow: &Flow) -> Result<Vec<u32>> {
        let sizes = [
            ("nodes", &self.nodes, count(flow.nodes()), count(old)),
            ("states", &self.states, flow.num_states(), old.len()),
        ];
        for (what, places, now, before) in sizes {
            let given = places.len();
            require!(given == now, "the matching has {given} {what}, but the flow has {now}");
            let mut is_free = vec![true; before];
            for &place in places.iter().filter(|&&place| place != NONE) {
                require!(
                    is_free.get_mut(place as usize).is_some_and(std::mem::take),
                    "the matching names {place} twice, or beyond the {before} old {what}"
                );
            }
        }
        require!(
            self.nodes.iter().take(flow.num_counted_nodes()).any(|&it| (it as usize) < num_old),
            "the data has no node in common with the old result"
        );
        let mut stand_ins = vec![NONE; count(old)];
        old.iter().zip(0..).for_each(|(&node, state)| stand_ins[node as usize] = state);
        for &state in self.states.iter().filter(|&&state| state != NONE) {
            stand_ins[old[state as usize] as usize] = NONE;
        }
        let origin = |(&state, &node): (&u32, &u32)| match state {
            NONE => stand_ins.get(self.nodes[node as usize] as usize).copied().unwrap_or(NONE),
            _ => state,
        };
        Ok(self.states.iter().zip(flow.nodes()).map(origin).collect())
    }
}

fn places<K: std::hash::Hash + Eq>(old: Vec<K>, new: Vec<K>) -> Vec<u32> {
    let index = FxHashMap::from_iter(old.into_iter().zip(0..));
    new.iter().map(|key| index.get(key).copied().unwrap_or(NONE)).collect()
}
