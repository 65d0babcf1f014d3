//! Nested modules over the states of a flow.

use crate::error::{Result, require};
use crate::graph::{check_count, count};
use crate::modules::{ByModule, ROOT, rank};
use crate::rows::Rows;

/// Puts each state in a module, and each module in a parent or at the top.
///
/// ```
/// use eddies::Hierarchy;
///
/// let nested = Hierarchy::new(vec![1, 1, 2, 3], vec![None, Some(0), Some(0), None])?;
/// assert_eq!(nested.path(2), Some(vec![0, 2]));
/// assert_eq!(Hierarchy::flat(vec![0, 0, 1])?.num_modules(), 2);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hierarchy {
    pub(crate) module_of: Vec<u32>,
    /// [`ROOT`] at the top. A parent comes before its children.
    pub(crate) parents: Vec<u32>,
}

impl Hierarchy {
    /// State `i` is directly in `modules[i]`. A parent must come before its children.
    pub fn new(modules: Vec<u32>, parents: Vec<Option<u32>>) -> Result<Self> {
        check_count(parents.len(), "modules")?;
        for (module, parent) in parents.iter().enumerate() {
            require!(
                parent.is_none_or(|parent| (parent as usize) < module),
                "the parent of module {module} must come before it"
            );
        }
        for (state, &module) in modules.iter().enumerate() {
            require!(
                (module as usize) < parents.len(),
                "state {state} is in module {module}, but there are only {} modules",
                parents.len()
            );
        }
        let parents = parents.into_iter().map(|parent| parent.unwrap_or(ROOT)).collect();
        Ok(Self { module_of: modules, parents })
    }

    /// A partition without nesting: state `i` is in `modules[i]`.
    pub fn flat(modules: Vec<u32>) -> Result<Self> {
        check_count(count(&modules), "modules")?;
        Ok(Self::of_groups(modules))
    }

    pub(crate) fn of_groups(module_of: Vec<u32>) -> Self {
        Self { parents: vec![ROOT; count(&module_of)], module_of }
    }

    /// The module that each state is directly in.
    pub fn modules(&self) -> &[u32] {
        &self.module_of
    }

    /// The parent of each module, or `None` at the top.
    pub fn parents(&self) -> impl ExactSizeIterator<Item = Option<u32>> {
        self.parents.iter().map(|&parent| (parent != ROOT).then_some(parent))
    }

    /// The number of modules on all levels.
    pub fn num_modules(&self) -> usize {
        self.parents.len()
    }

    /// The modules that hold a state, top first, if the state exists.
    pub fn path(&self, state: usize) -> Option<Vec<u32>> {
        let mut path: Vec<u32> = self.ancestry(*self.module_of.get(state)?).collect();
        path.reverse();
        Some(path)
    }

    /// A module, its parent, and so on to the top.
    pub(crate) fn ancestry(&self, module: u32) -> impl Iterator<Item = u32> {
        let parent = |&at: &u32| Some(self.parents[at as usize]).filter(|&parent| parent != ROOT);
        std::iter::successors(Some(module), parent)
    }

    /// Each state's own module, without the nesting.
    pub(crate) fn leaves(&self) -> Self {
        Self::of_groups(self.module_of.clone())
    }

    /// Sums a value of the states over each module and all that lies below it.
    pub(crate) fn sums(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.num_modules()];
        self.module_of.iter().zip(values).for_each(|(&at, value)| sums[at as usize] += value);
        for (module, &parent) in self.parents.iter().enumerate().rev() {
            if parent != ROOT {
                sums[parent as usize] += sums[module];
            }
        }
        sums
    }

    /// Drops empty modules and numbers the rest depth first, siblings by falling flow.
    /// Each state that is not `active` goes alone into a top module, after the others.
    pub(crate) fn canonical(&self, visits: &[f64], active: &[bool]) -> Self {
        let parent = |module: u32| self.parents[module as usize];
        let modules = 0..self.num_modules() as u32;
        let mut first_state = ByModule::filled(usize::MAX, modules.len());
        for (state, &module) in self.module_of.iter().enumerate().rev() {
            if active[state] {
                first_state[module] = state;
            }
        }
        for module in modules.clone().rev() {
            first_state[parent(module)] = first_state[parent(module)].min(first_state[module]);
        }
        let flows = ByModule::new(1.0, self.sums(visits.iter().copied()));
        let mut kept: Vec<u32> = modules.filter(|&at| first_state[at] != usize::MAX).collect();
        kept.sort_by(|&a, &b| {
            flows[b].total_cmp(&flows[a]).then(first_state[a].cmp(&first_state[b]))
        });
        let families = kept.iter().map(|&module| (rank(parent(module)), module));
        let families = Rows::group(self.num_modules() + 1, families);
        let children = |module: u32| families[rank(module) as usize].iter().rev().copied();

        let mut numbers = ByModule::filled(ROOT, self.num_modules());
        let mut parents = Vec::with_capacity(kept.len());
        let mut pending: Vec<u32> = children(ROOT).collect();
        while let Some(module) = pending.pop() {
            numbers[module] = parents.len() as u32;
            parents.push(numbers[parent(module)]);
            pending.extend(children(module));
        }
        let place = |(&module, &active): (&u32, &bool)| {
            if active {
                return numbers[module];
            }
            parents.push(ROOT);
            parents.len() as u32 - 1
        };
        let module_of = self.module_of.iter().zip(active).map(place).collect();
        Self { module_of, parents }
    }
}
