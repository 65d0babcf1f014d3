//! The flow along each link and through each relay.

use super::matrix::{Links, Matrix, MatrixBuilder};
use super::rates::Rates;
use super::steps::Steps;
use crate::cache::ReadAhead;
use crate::control::Control;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::{ROOT, is_later};
use crate::sparse::{Accumulator, Entry, Sparse, entry, touch};

/// A walk together with its rates.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Currents<'a> {
    pub steps: &'a Steps,
    pub rates: &'a Rates,
}

impl Currents<'_> {
    pub fn num_states(&self) -> usize {
        self.steps.num_states()
    }

    /// The flow that each source sends along a link into `target`.
    pub fn links_into(&self, target: usize) -> impl Iterator<Item = Entry> + Clone {
        self.steps.links[target].iter().map(|link| self.carried(link))
    }

    /// Every link as `(source, target, flow)`.
    pub fn links(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
        let links = self.steps.links.entries();
        links.map(|(target, link)| (link.index, target, self.carried(&link).value))
    }

    fn carried(&self, step: &Entry) -> Entry {
        entry(step.index, step.value * self.rates.sources[step.index as usize])
    }

    /// The relays in this order, and then the number that stands for the jump, if there is one.
    pub fn with_jump(
        &self,
        relays: impl Iterator<Item = u32> + Clone,
    ) -> impl Iterator<Item = u32> + Clone {
        relays.chain(self.rates.jump.is_some().then_some(self.steps.num_relays() as u32))
    }

    /// Shows each relay as the flows into it and the shares out of it.
    pub fn for_each_relay(
        &self,
        control: &Control,
        visit: impl FnMut(&[Entry], &[Entry]),
    ) -> Result<()> {
        self.for_relays(self.with_jump(0..self.steps.num_relays() as u32), |_| 0, control, visit)
    }

    /// The same for some relays. `read` stands for what `visit` looks up by state.
    pub fn for_relays(
        &self,
        relays: impl Iterator<Item = u32> + Clone,
        read: impl Fn(usize) -> u64,
        control: &Control,
        mut visit: impl FnMut(&[Entry], &[Entry]),
    ) -> Result<()> {
        let (Matrix { ins, outs, .. }, span) = (&**self.steps, self.num_states());
        let sending = |state: usize| self.rates.sources[state].to_bits() ^ read(state);
        let stored = relays
            .clone()
            .map(|relay| relay as usize)
            .filter(|&relay| relay < ins.len())
            .ahead(span, |relay| ins.touch_row(relay) ^ outs.touch_row(relay))
            .ahead(span, |relay| touch(&ins[relay], sending) ^ touch(&outs[relay], &read));
        let mut flows = Vec::new();
        for relay in stored {
            control.check()?;
            flows.clear();
            flows.extend(ins[relay].iter().map(|pin| self.carried(pin)));
            visit(&flows, &outs[relay]);
        }
        if let Some(jump) =
            self.rates.jump.as_ref().filter(|_| relays.last() == Some(ins.len() as u32))
        {
            visit(&jump.leave, &jump.land);
        }
        Ok(())
    }

    /// Whether any flow visits, reaches or leaves each state.
    pub fn active(&self) -> Vec<bool> {
        let rates = self.rates.visits.iter().zip(&self.rates.sources);
        rates.map(|(&visit, &source)| visit > 0.0 || source > 0.0).collect()
    }

    /// The directed flow between modules that have the same parent.
    pub fn between_siblings(&self, hierarchy: &Hierarchy, control: &Control) -> Result<Links> {
        let Hierarchy { module_of, parents } = hierarchy;
        let mut matrix = MatrixBuilder::default();
        for (source, target, flow) in self.links() {
            let (mut from, mut to) = (module_of[source as usize], module_of[target as usize]);
            while from != ROOT && to != ROOT && parents[from as usize] != parents[to as usize] {
                let deeper = is_later(parents[from as usize], parents[to as usize]);
                let side = if deeper { &mut from } else { &mut to };
                *side = parents[*side as usize];
            }
            if from != to {
                matrix.link(from, to, flow);
            }
        }
        let mut sums = Accumulator::new(parents.len());
        let parent = |pin: &Entry| parents[pin.index as usize];
        let mut by_parent = |pins: &[Entry]| {
            pins.iter().for_each(|pin| sums.extend(lifted(hierarchy, pin)));
            let mut lifted = Vec::new();
            sums.drain(|pin| lifted.push(pin));
            lifted.sort_by_key(parent);
            lifted
        };
        self.for_each_relay(control, |ins, outs| {
            let (ins, outs) = (by_parent(ins), by_parent(outs));
            for siblings in ins.chunk_by(|a, b| parent(a) == parent(b)) {
                let family = parent(&siblings[0]);
                let rest = &outs[outs.partition_point(|pin| parent(pin) < family)..];
                let relay =
                    matrix.relay(rest.iter().copied().take_while(|pin| parent(pin) == family));
                siblings.iter().for_each(|pin| matrix.feed(pin.index, relay, pin.value));
            }
        })?;
        matrix.build(parents.len()).expand(|from, to| from != to, control)
    }

    /// Every link flow, with the relays multiplied out.
    pub fn expand(&self, control: &Control) -> Result<Links> {
        let mut matrix = Matrix::of_links(Sparse::default());
        (0..self.num_states()).for_each(|target| matrix.links.push_row(self.links_into(target)));
        self.for_each_relay(control, |ins, outs| {
            matrix.ins.push_row(ins.iter().copied());
            matrix.outs.push_row(outs.iter().copied());
        })?;
        let loops = self.rates.jump.as_ref().is_none_or(|jump| jump.returns.is_empty());
        matrix.expand(|from, to| loops || from != to, control)
    }
}

/// A state's pin, once for each module that holds the state.
pub(super) fn lifted(hierarchy: &Hierarchy, pin: &Entry) -> impl Iterator<Item = Entry> {
    let value = pin.value;
    hierarchy.ancestry(hierarchy.module_of[pin.index as usize]).map(move |at| entry(at, value))
}
