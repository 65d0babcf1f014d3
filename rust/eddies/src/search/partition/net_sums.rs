//! For each net, the sum of its pins in each module.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::modules::ByModule;
use crate::nets::{Nets, other_side};
use crate::parallel::{PARALLEL_ENTRIES, sharing, tasks};
use crate::sparse::{Entry, NONE};

/// A net that starts in more modules than this gets an index.
const INDEX_FROM: usize = 24;
/// That is a table if the net starts in one of this many modules or more, and else a hash map.
const TABLE_FROM: usize = 4;
/// Nets are dealt to the parts in runs of this many, which keep the sides of a relay together.
const RUN: u32 = 64;

#[derive(Debug, Clone, Copy, Default)]
pub struct PinSum {
    pub module: u32,
    pub members: u32,
    pub sum: f64,
}

#[derive(Debug, Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    index: Index,
}

/// How a module's entry in a net is found.
#[derive(Debug, Clone, Copy)]
enum Index {
    Scan,
    Hashed,
    /// In the table of this number.
    Table(u16),
}

/// A unit leaves a module, or joins it.
#[derive(Debug, Clone, Copy)]
pub struct Crossing {
    pub unit: u32,
    pub module: u32,
    pub joins: bool,
}

/// The nets lie in parts, which threads fill and update side by side. No sum depends on how many.
#[derive(Debug, Default)]
pub struct NetSums {
    parts: Vec<Part>,
    /// There are two to the power of this many parts.
    bits: u32,
}

/// The part that holds a net, and the net's number there.
#[inline(always)]
fn locate(net: u32, bits: u32) -> (usize, u32) {
    let run = net / RUN;
    ((run & ((1 << bits) - 1)) as usize, (run >> bits) * RUN + net % RUN)
}

impl NetSums {
    /// A unit counts in the modules that `holders` gives: at most `depth` of the `modules`.
    pub fn new<I: Iterator<Item = u32>>(
        nets: &Nets,
        modules: usize,
        depth: usize,
        holders: impl Fn(u32) -> I + Sync,
    ) -> Self {
        if nets.is_empty() {
            return Self::default();
        }
        let is_large = nets.num_pins() > PARALLEL_ENTRIES && nets.len() > RUN as usize;
        let bits = if is_large { sharing().next_power_of_two().ilog2() } else { 0 };
        let part = |part| {
            let own = (0..nets.len() as u32).filter(|&net| locate(net, bits).0 == part);
            Part::new(own.map(|net| nets.members(net)), modules, depth, &holders)
        };
        let parts = if bits == 0 {
            vec![part(0)]
        } else {
            (0..1 << bits).into_par_iter().map(part).collect()
        };
        Self { parts, bits }
    }

    #[inline(always)]
    pub fn of(&self, net: u32) -> &[PinSum] {
        let (part, net) = locate(net, self.bits);
        self.parts[part].of(net)
    }

    #[inline]
    pub fn get(&self, net: u32, module: u32) -> Option<&PinSum> {
        let (part, net) = locate(net, self.bits);
        self.parts[part].get(net, module)
    }

    #[inline]
    pub fn add(&mut self, net: u32, module: u32, value: f64) {
        let (part, net) = locate(net, self.bits);
        self.parts[part].add(net, module, value);
    }

    #[inline]
    pub fn remove(&mut self, net: u32, module: u32, value: f64) {
        let (part, net) = locate(net, self.bits);
        self.parts[part].remove(net, module, value);
    }

    pub fn has_parts(&self) -> bool {
        self.bits > 0
    }

    /// Moves the pins of `relays` in parallel. The result is to be asked about each pin of each
    /// crossing in turn, and tells what the other side of its relay summed to in the module then.
    pub fn cross(
        &mut self,
        relays: &Nets,
        crossings: &[Crossing],
    ) -> Result<impl FnMut(u32) -> f64 + use<>> {
        let (bits, parts) = (self.bits, Vec::from_iter(self.parts.iter_mut().map(Mutex::new)));
        let mut met = tasks(parts.len(), |number| {
            let mut part = parts[number].lock().unwrap_or_else(PoisonError::into_inner);
            let (mut met, mut own) = (Vec::new(), Vec::new());
            for crossings in crossings.chunk_by(|a, b| a.unit == b.unit) {
                let pins = relays.of(crossings[0].unit as usize).iter();
                let pins = pins.map(|pin| (locate(pin.index, bits), pin.value));
                own.clear();
                own.extend(pins.filter(|pin| pin.0.0 == number).map(|pin| (pin.0.1, pin.1)));
                for &Crossing { module, joins, .. } in crossings {
                    let across = own.iter().map(|pin| part.get(other_side(pin.0), module));
                    met.extend(across.map(|others| others.map_or(0.0, |others| others.sum)));
                    own.iter().for_each(|&(net, value)| match joins {
                        true => part.add(net, module, value),
                        false => part.remove(net, module, value),
                    });
                }
            }
            Ok(met.into_iter())
        })?;
        Ok(move |net| met[locate(net, bits).0].next().unwrap_or(0.0))
    }
}

/// Some of the nets, under numbers of their own. It shares no cache line with the next part.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Part {
    entries: Vec<PinSum>,
    spans: Vec<Span>,
    /// From a net and a module to the entry's place in the net.
    hashed: FxHashMap<(u32, u32), u32>,
    /// By module: the entry's place in the net, or [`NONE`].
    tables: Vec<ByModule<u32>>,
}

impl Part {
    fn new<'a, I: Iterator<Item = u32>>(
        nets: impl Iterator<Item = &'a [Entry]> + Clone,
        modules: usize,
        depth: usize,
        holders: impl Fn(u32) -> I,
    ) -> Self {
        let room = |members: usize| (modules + 1).min(members * depth);
        let entries = vec![PinSum::default(); nets.clone().map(|net| room(net.len())).sum()];
        let mut sums = Self { entries, ..Self::default() };
        let (mut places, mut start) = (ByModule::filled(NONE, modules), 0);
        for (members, net) in nets.zip(0..) {
            let (entries, mut len) = (&mut sums.entries[start..], 0);
            for member in members {
                for module in holders(member.index) {
                    let place = &mut places[module];
                    if *place == NONE {
                        (*place, len) = (len, len + 1);
                    }
                    let entry = &mut entries[*place as usize];
                    *entry = PinSum {
                        module,
                        members: entry.members + 1,
                        sum: entry.sum + member.value,
                    };
                }
            }
            let entries = &entries[..len as usize];
            let index = match u16::try_from(sums.tables.len()) {
                _ if entries.len() <= INDEX_FROM => Index::Scan,
                Ok(table) if TABLE_FROM * entries.len() >= modules => {
                    sums.tables.push(places.clone());
                    Index::Table(table)
                }
                _ => {
                    sums.hashed.extend(entries.iter().map(|entry| (net, entry.module)).zip(0..));
                    Index::Hashed
                }
            };
            entries.iter().for_each(|entry| places[entry.module] = NONE);
            sums.spans.push(Span { start, len, index });
            start += room(members.len());
        }
        sums
    }

    #[inline]
    fn of(&self, net: u32) -> &[PinSum] {
        let Span { start, len, .. } = self.spans[net as usize];
        &self.entries[start..start + len as usize]
    }

    #[inline]
    fn place(&self, net: u32, module: u32) -> Option<usize> {
        let entries = self.of(net);
        let place = match self.spans[net as usize].index {
            Index::Table(table) => Some(self.tables[table as usize][module]),
            Index::Hashed if entries.len() > INDEX_FROM / 2 => {
                self.hashed.get(&(net, module)).copied()
            }
            _ => return entries.iter().position(|entry| entry.module == module),
        };
        place.filter(|&place| place != NONE).map(|place| place as usize)
    }

    /// Tells the index of an entry's new place, which is [`NONE`] once it is gone.
    fn set_place(&mut self, net: u32, module: u32, place: u32) {
        match self.spans[net as usize].index {
            Index::Scan => {}
            Index::Table(table) => self.tables[table as usize][module] = place,
            Index::Hashed if place == NONE => _ = self.hashed.remove(&(net, module)),
            Index::Hashed => _ = self.hashed.insert((net, module), place),
        }
    }

    #[inline]
    fn get(&self, net: u32, module: u32) -> Option<&PinSum> {
        self.place(net, module).map(|place| &self.of(net)[place])
    }

    fn add(&mut self, net: u32, module: u32, value: f64) {
        let place = self.place(net, module);
        let span = &mut self.spans[net as usize];
        if let Some(place) = place {
            let entry = &mut self.entries[span.start + place];
            entry.members += 1;
            entry.sum += value;
            return;
        }
        self.entries[span.start + span.len as usize] = PinSum { module, members: 1, sum: value };
        let place = span.len;
        span.len += 1;
        self.set_place(net, module, place);
    }

    fn remove(&mut self, net: u32, module: u32, value: f64) {
        let Some(place) = self.place(net, module) else { return };
        let span = &mut self.spans[net as usize];
        let entry = &mut self.entries[span.start + place];
        entry.members -= 1;
        entry.sum -= value;
        if entry.members == 0 {
            span.len -= 1;
            let last = self.entries[span.start + span.len as usize];
            self.entries[span.start + place] = last;
            self.set_place(net, last.module, place as u32);
            self.set_place(net, module, NONE);
        }
    }
}
