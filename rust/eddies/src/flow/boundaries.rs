//! How much flow crosses the boundaries of modules.

use super::currents::Currents;
use crate::cache::ReadAhead;
use crate::control::Control;
use crate::data::Network;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::{ROOT, is_later};
use crate::parallel;
use crate::sparse::{Accumulator, Entry, total, touch};

/// The flow into and out of each module.
#[derive(Debug, Clone)]
pub(crate) struct Boundaries {
    pub enter: Vec<f64>,
    pub exit: Vec<f64>,
}

/// The same while they are summed.
struct Sums<'a> {
    hierarchy: &'a Hierarchy,
    enter: &'a mut [f64],
    exit: &'a mut [f64],
}

impl<'a> Sums<'a> {
    fn new(hierarchy: &'a Hierarchy, both: &'a mut [f64]) -> Self {
        let (enter, exit) = both.split_at_mut(hierarchy.num_modules());
        Self { hierarchy, enter, exit }
    }

    /// Counts a link at each boundary that it crosses.
    #[inline(always)]
    fn add_link(&mut self, source: u32, target: u32, flow: f64) {
        let Hierarchy { module_of, parents } = self.hierarchy;
        let (mut from, mut to) = (module_of[source as usize], module_of[target as usize]);
        if parents[from as usize] == parents[to as usize] {
            // Whether a link crosses is a coin toss to the processor, so this does not branch on it.
            let crossing = flow * f64::from(from != to);
            self.exit[from as usize] += crossing;
            self.enter[to as usize] += crossing;
            return;
        }
        while from != to {
            let (side, sums) = if is_later(from, to) {
                (&mut from, &mut self.exit)
            } else {
                (&mut to, &mut self.enter)
            };
            sums[*side as usize] += flow;
            *side = parents[*side as usize];
        }
    }

    /// Counts what each module sends through a relay to the others, and gets from them.
    fn add_relay(&mut self, ins: &[Entry], outs: &[Entry], sums: &mut [Accumulator; 2]) {
        let (Hierarchy { module_of, parents }, [sent, received]) = (self.hierarchy, sums);
        for (pins, sums) in [(ins, &mut *sent), (outs, &mut *received)] {
            let mut adder = sums.adder();
            for pin in pins {
                let mut module = module_of[pin.index as usize];
                while module != ROOT {
                    adder.add(module, pin.value);
                    module = parents[module as usize];
                }
            }
        }
        let (all_sent, all_received) = (total(ins), total(outs));
        for &module in sent.indices() {
            self.exit[module as usize] += sent.get(module) * (all_received - received.get(module));
        }
        received.drain(|pin| {
            self.enter[pin.index as usize] += pin.value * (all_sent - sent.get(pin.index));
        });
        sent.clear();
    }
}

impl Currents<'_> {
    /// Counts only the steps that land on a state for which `counts` holds.
    pub fn boundaries(
        &self,
        hierarchy: &Hierarchy,
        counts: impl Fn(u32) -> bool + Sync,
        control: &Control,
    ) -> Result<Boundaries> {
        let mut enter = match hierarchy.num_modules() {
            1 => vec![0.0; 2],
            _ if self.steps.undirected.is_some() => self.along_links(hierarchy, counts, control)?,
            _ => self.along_steps(hierarchy, counts, control)?,
        };
        enter.iter_mut().for_each(|flow| *flow = flow.max(0.0));
        Ok(Boundaries { exit: enter.split_off(hierarchy.num_modules()), enter })
    }

    fn along_links(
        &self,
        hierarchy: &Hierarchy,
        counts: impl Fn(u32) -> bool + Sync,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let Some(links) = &self.steps.undirected else { return Ok(Vec::new()) };
        let (modules, count) = (hierarchy.num_modules(), links.network.num_links());
        // What enters along the links in one direction leaves along them in the other.
        let all_count = (0..self.num_states() as u32).all(&counts);
        let mut both = parallel::sums(2 * modules, count, count, |some, both| {
            let mut sums = Sums::new(hierarchy, both);
            let Network { sources, targets, weights, .. } = &links.network;
            for first in some.clone().step_by(u64::BITS as usize) {
                control.check()?;
                // A bit for each link that crosses, which is found without a branch or a write.
                let run = first..some.end.min(first + u64::BITS as usize);
                let module = |&state: &u32| hierarchy.module_of[state as usize];
                let ends = sources[run.clone()].iter().zip(&targets[run]).rev();
                let mut crossing =
                    ends.fold(0, |bits, (a, b)| 2 * bits + u64::from(module(a) != module(b)));
                while crossing != 0 {
                    let link = first + crossing.trailing_zeros() as usize;
                    crossing &= crossing - 1;
                    let (a, b) = (sources[link], targets[link]);
                    let flow = weights.stored().get(link).map_or(1.0, |weight| weight / links.unit);
                    if all_count || counts(b) {
                        sums.add_link(a, b, flow);
                    }
                    if !all_count && counts(a) {
                        sums.add_link(b, a, flow);
                    }
                }
            }
            Ok(())
        })?;
        if all_count {
            let Sums { enter, exit, .. } = Sums::new(hierarchy, &mut both);
            enter.iter_mut().zip(&*exit).for_each(|(enter, exit)| *enter += exit);
            exit.copy_from_slice(enter);
        }
        let factor = links.factor(&self.rates.sources);
        both.iter_mut().for_each(|flow| *flow *= factor);
        Ok(both)
    }

    fn along_steps(
        &self,
        hierarchy: &Hierarchy,
        counts: impl Fn(u32) -> bool + Sync,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let (states, modules, steps) = (self.num_states(), hierarchy.num_modules(), &**self.steps);
        let module_of = |state: usize| u64::from(hierarchy.module_of[state]);
        let read = |state: usize| self.rates.sources[state].to_bits() ^ module_of(state);
        let linked = parallel::sums(2 * modules, states, steps.links.items.len(), |some, both| {
            let (mut sums, targets) =
                (Sums::new(hierarchy, both), some.filter(|&to| counts(to as u32)));
            for target in targets.ahead(states, |target| touch(&steps.links[target], read)) {
                control.check()?;
                self.links_into(target)
                    .for_each(|it| sums.add_link(it.index, target as u32, it.value));
            }
            Ok(())
        })?;
        // The jump is the last relay.
        let relays = steps.ins.len() + usize::from(self.rates.jump.is_some());
        let relayed = parallel::sums(2 * modules, relays, steps.num_pins(), |some, both| {
            let (mut sums, mut counted) = (Sums::new(hierarchy, both), Vec::new());
            let mut sides = [modules; 2].map(Accumulator::new);
            self.for_relays(some.map(|relay| relay as u32), module_of, control, |ins, outs| {
                counted.clear();
                counted.extend(outs.iter().filter(|pin| counts(pin.index)));
                sums.add_relay(ins, &counted, &mut sides);
            })
        })?;
        Ok(linked.iter().zip(relayed).map(|(linked, relayed)| linked + relayed).collect())
    }
}
