//! How much flow crosses the boundaries of modules, or of single states.

use super::currents::{Currents, lifted};
use crate::cache::{ReadAhead, mixed, warm};
use crate::control::Control;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::is_later;
use crate::sparse::{Accumulator, Entry, total, touch};

/// What to find the boundaries of.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Parts<'a> {
    States,
    Modules(&'a Hierarchy),
}

impl Parts<'_> {
    /// The smallest part that holds a state.
    fn of(self, state: usize) -> usize {
        match self {
            Self::States => state,
            Self::Modules(hierarchy) => hierarchy.module_of[state] as usize,
        }
    }

    /// Adds each pin to every part that holds its state.
    fn sum(self, pins: &[Entry], sums: &mut Accumulator) {
        match self {
            Self::States => sums.extend(pins.iter().copied()),
            Self::Modules(tree) => pins.iter().for_each(|pin| sums.extend(lifted(tree, pin))),
        }
    }
}

/// The flow into and out of each part.
#[derive(Debug, Clone)]
pub(crate) struct Boundaries {
    pub enter: Vec<f64>,
    pub exit: Vec<f64>,
}

impl Boundaries {
    /// Counts the links into a state at each boundary that they cross.
    fn add_links(&mut self, parts: Parts, target: usize, links: impl Iterator<Item = Entry>) {
        let Parts::Modules(Hierarchy { module_of, parents }) = parts else {
            for link in links.filter(|link| link.index as usize != target) {
                self.exit[link.index as usize] += link.value;
                self.enter[target] += link.value;
            }
            return;
        };
        for link in links {
            let (mut from, mut to) = (module_of[link.index as usize], module_of[target]);
            while from != to {
                let (side, sums) = if is_later(from, to) {
                    (&mut from, &mut self.exit)
                } else {
                    (&mut to, &mut self.enter)
                };
                sums[*side as usize] += link.value;
                *side = parents[*side as usize];
            }
        }
    }

    /// Counts what each part sends through a relay to the others, and gets from them.
    fn add_relay(
        &mut self,
        parts: Parts,
        ins: &[Entry],
        outs: &[Entry],
        sums: &mut [Accumulator; 2],
    ) {
        let (Self { enter, exit }, [sent, received]) = (self, sums);
        let held = |at: usize| [sent.get(at as u32), received.get(at as u32), enter[at], exit[at]];
        let holders = ins.iter().map(|pin| parts.of(pin.index as usize));
        warm(enter.len(), holders.map(|at| mixed(held(at).map(f64::to_bits))));
        parts.sum(ins, sent);
        parts.sum(outs, received);
        let (all_sent, all_received) = (total(ins), total(outs));
        for &part in sent.indices() {
            exit[part as usize] += sent.get(part) * (all_received - received.get(part));
        }
        received
            .drain(|pin| enter[pin.index as usize] += pin.value * (all_sent - sent.get(pin.index)));
        sent.clear();
    }
}

impl Currents<'_> {
    /// Counts only the steps that land on a state for which `counts` holds.
    pub fn boundaries(
        &self,
        parts: Parts,
        counts: impl Fn(u32) -> bool,
        control: &Control,
    ) -> Result<Boundaries> {
        let states = self.num_states();
        let size = if let Parts::Modules(tree) = parts { tree.num_modules() } else { states };
        let mut flows = Boundaries { enter: vec![0.0; size], exit: vec![0.0; size] };
        let part_of = |state: usize| parts.of(state) as u64;
        let read = |state: usize| self.rates.sources[state].to_bits() ^ part_of(state);
        let targets = (0..states).filter(|&state| counts(state as u32));
        for target in targets.ahead(states, |target| touch(&self.steps.links[target], read)) {
            control.check()?;
            flows.add_links(parts, target, self.links_into(target));
        }
        let (mut sums, mut counted) = ([size; 2].map(Accumulator::new), Vec::new());
        self.for_relays(0..self.steps.ins.len() as u32, part_of, control, |ins, outs| {
            counted.clear();
            counted.extend(outs.iter().filter(|pin| counts(pin.index)));
            flows.add_relay(parts, ins, &counted, &mut sums);
        })?;
        flows.enter.iter_mut().chain(&mut flows.exit).for_each(|flow| *flow = flow.max(0.0));
        Ok(flows)
    }
}
