//! What the constraints of a search need to know of each unit of a graph.

use crate::data::count;
use crate::forest::Forest;
use crate::nets::Nets;
use crate::sparse::Sparse;

#[derive(Debug, Clone, Default)]
pub struct Limits {
    /// The most physical nodes in a leaf module.
    pub max_size: Option<u32>,
    /// The physical nodes that no leaf module may fall below, or 0.
    pub min_size: u32,
    /// Whether the number of top modules must stay as it is.
    pub keeps_count: bool,
    /// By unit: the physical nodes that no other unit has.
    pub nodes: Vec<u32>,
    /// A net for each physical node that several units have.
    pub shared: Nets,
    /// By unit: its fixed groups, which are the sets of states with one label.
    pub fixed: Vec<u32>,
    /// By unit: its component. Empty unless the search has a `min_size`.
    pub components: Vec<u32>,
}

impl Limits {
    /// The limits for a graph whose units are these groups of units.
    pub fn regrouped<'a>(&self, groups: impl Iterator<Item = &'a [u32]> + Clone) -> Self {
        let sums = |values: &[u32]| -> Vec<u32> {
            groups.clone().map(|units| units.iter().map(|&at| values[at as usize]).sum()).collect()
        };
        let (mut nodes, fixed) = (sums(&self.nodes), sums(&self.fixed));
        let components = self.components_of(groups.clone());
        let mut shared = Sparse::default();
        for pins in self.shared.regrouped(groups).chunk_by(|a, b| a.0 == b.0) {
            match pins {
                [(_, only)] => nodes[only.index as usize] += 1,
                _ => shared.push_row(pins.iter().map(|pin| pin.1)),
            }
        }
        Self { shared: Nets::new(shared, nodes.len()), nodes, fixed, components, ..*self }
    }

    /// The component of each group. Components that share a group become one.
    fn components_of<'a>(&self, groups: impl Iterator<Item = &'a [u32]> + Clone) -> Vec<u32> {
        if self.components.is_empty() {
            return Vec::new();
        }
        let of_unit = |&unit: &u32| self.components[unit as usize];
        let pairs = groups.clone().flat_map(|units| units.windows(2));
        let mut joined = None;
        for (a, b) in
            pairs.map(|pair| (of_unit(&pair[0]), of_unit(&pair[1]))).filter(|(a, b)| a != b)
        {
            joined.get_or_insert_with(|| Forest::new(count(&self.components))).merge(a, b);
        }
        let firsts = groups.map(|units| units.first().map_or(0, of_unit));
        firsts.map(|first| joined.as_ref().map_or(first, |joined| joined.root(first))).collect()
    }

    /// The limits once all that is fixed in a unit counts as one group.
    pub fn united(mut self) -> Self {
        self.fixed.iter_mut().for_each(|groups| *groups = u32::from(*groups > 0));
        self
    }

    /// The limits while modules form from single units, and so are many and small.
    pub fn forming(self) -> Self {
        Self { keeps_count: false, min_size: 0, ..self }
    }

    /// The limits where a module is not a leaf, and so may have any size.
    pub fn without_size(self) -> Self {
        Self { max_size: None, min_size: 0, shared: Nets::default(), ..self }
    }

    /// Whether a leaf module may have this many nodes.
    pub fn fits(&self, nodes: u32) -> bool {
        self.max_size.is_none_or(|most| nodes <= most)
    }
}
