//! For each net, the sum of its pins in each module.

use rustc_hash::FxHashMap;

use crate::modules::ByModule;
use crate::nets::Nets;
use crate::sparse::NONE;

/// A net that starts in more modules than this gets an index.
const INDEX_FROM: usize = 24;
/// That is a table if the net starts in one of this many modules or more, and else a hash map.
const TABLE_FROM: usize = 4;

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

#[derive(Debug, Default)]
pub struct NetSums {
    entries: Vec<PinSum>,
    spans: Vec<Span>,
    /// From a net and a module to the entry's place in the net.
    hashed: FxHashMap<(u32, u32), u32>,
    /// By module: the entry's place in the net, or [`NONE`].
    tables: Vec<ByModule<u32>>,
}

impl NetSums {
    /// A unit counts in the modules that `holders` gives: at most `depth` of the `modules`.
    pub fn new<I: Iterator<Item = u32>>(
        nets: &Nets,
        modules: usize,
        depth: usize,
        holders: impl Fn(u32) -> I,
    ) -> Self {
        if nets.is_empty() {
            return Self::default();
        }
        let room = |members: usize| (modules + 1).min(members * depth);
        let entries = vec![PinSum::default(); nets.iter().map(|net| room(net.len())).sum()];
        let mut sums = Self { entries, ..Self::default() };
        let (mut places, mut start) = (ByModule::filled(NONE, modules), 0);
        for (members, net) in nets.iter().zip(0..) {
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
    pub fn of(&self, net: u32) -> &[PinSum] {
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
    pub fn get(&self, net: u32, module: u32) -> Option<&PinSum> {
        self.place(net, module).map(|place| &self.of(net)[place])
    }

    pub fn add(&mut self, net: u32, module: u32, value: f64) {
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

    pub fn remove(&mut self, net: u32, module: u32, value: f64) {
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
