//! For each bag, the sum of its members in each module.

use rustc_hash::FxHashMap;

use super::graph::Bags;
use crate::sparse::NONE;

/// A bag that starts in more modules than this gets a hash index.
const INDEX_FROM: usize = 24;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Cell {
    pub module: u32,
    pub members: u32,
    pub sum: f64,
}

#[derive(Debug, Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    indexed: bool,
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    cells: Vec<Cell>,
    spans: Vec<Span>,
    /// From a bag and a module to the cell's place in the bag.
    index: FxHashMap<(u32, u32), u32>,
}

impl Tally {
    /// A unit counts in the modules that `holders` gives: at most `depth` of the `modules`.
    pub fn new<I: Iterator<Item = u32>>(
        bags: &Bags,
        modules: usize,
        depth: usize,
        holders: impl Fn(u32) -> I,
    ) -> Self {
        if bags.is_empty() {
            return Self::default();
        }
        let room = |members: usize| modules.min(members * depth);
        let cells = vec![Cell::default(); bags.members.iter().map(|bag| room(bag.len())).sum()];
        let mut tally = Self { cells, ..Self::default() };
        let (mut places, mut start) = (vec![NONE; modules], 0);
        for (members, bag) in bags.members.iter().zip(0..) {
            let (cells, mut len) = (&mut tally.cells[start..], 0);
            for member in members {
                for module in holders(member.index) {
                    let place = &mut places[module as usize];
                    if *place == NONE {
                        (*place, len) = (len, len + 1);
                    }
                    let cell = &mut cells[*place as usize];
                    *cell =
                        Cell { module, members: cell.members + 1, sum: cell.sum + member.value };
                }
            }
            let (cells, indexed) = (&cells[..len as usize], len as usize > INDEX_FROM);
            cells.iter().for_each(|cell| places[cell.module as usize] = NONE);
            if indexed {
                tally.index.extend(cells.iter().map(|cell| (bag, cell.module)).zip(0..));
            }
            tally.spans.push(Span { start, len, indexed });
            start += room(members.len());
        }
        tally
    }

    #[inline]
    pub fn cells(&self, bag: u32) -> &[Cell] {
        let Span { start, len, .. } = self.spans[bag as usize];
        &self.cells[start..start + len as usize]
    }

    #[inline]
    fn place(&self, bag: u32, module: u32) -> Option<usize> {
        let cells = self.cells(bag);
        if self.spans[bag as usize].indexed && cells.len() > INDEX_FROM / 2 {
            return self.index.get(&(bag, module)).map(|&place| place as usize);
        }
        cells.iter().position(|cell| cell.module == module)
    }

    #[inline]
    pub fn get(&self, bag: u32, module: u32) -> Option<&Cell> {
        self.place(bag, module).map(|place| &self.cells(bag)[place])
    }

    pub fn add(&mut self, bag: u32, module: u32, value: f64) {
        let place = self.place(bag, module);
        let span = &mut self.spans[bag as usize];
        if let Some(place) = place {
            let cell = &mut self.cells[span.start + place];
            cell.members += 1;
            cell.sum += value;
            return;
        }
        self.cells[span.start + span.len as usize] = Cell { module, members: 1, sum: value };
        if span.indexed {
            self.index.insert((bag, module), span.len);
        }
        span.len += 1;
    }

    pub fn remove(&mut self, bag: u32, module: u32, value: f64) {
        let Some(place) = self.place(bag, module) else { return };
        let span = &mut self.spans[bag as usize];
        let cell = &mut self.cells[span.start + place];
        cell.members -= 1;
        cell.sum -= value;
        if cell.members == 0 {
            span.len -= 1;
            let last = self.cells[span.start + span.len as usize];
            self.cells[span.start + place] = last;
            if span.indexed {
                self.index.insert((bag, last.module), place as u32);
                self.index.remove(&(bag, module));
            }
        }
    }
}
