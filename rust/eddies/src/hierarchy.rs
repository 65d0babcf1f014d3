//! Nested modules over the states of a flow.

use crate::data::{check_count, count};
use crate::error::{Result, require};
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "Unchecked", try_from = "Unchecked"))]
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

    /// The number of levels of modules: 1 if none is nested.
    pub fn depth(&self) -> usize {
        self.depths().values().iter().copied().max().unwrap_or(0)
    }

    /// The modules at one level as a partition without nesting. They keep their order, and are
    /// numbered from 0 without gaps.
    ///
    /// Level 1 is the top. A state that does not lie that deep stays in its own module.
    ///
    /// ```
    /// let nested = eddies::Hierarchy::new(vec![1, 1, 2, 3], vec![None, Some(0), Some(0), None])?;
    /// assert_eq!(nested.cut(1)?.modules(), [0, 0, 0, 1]);
    /// assert_eq!(nested.cut(2)?.members(), [vec![0, 1], vec![2], vec![3]]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn cut(&self, level: usize) -> Result<Self> {
        require!(level > 0, "level must be 1 or more, where 1 is the top");
        let depths = self.depths();
        Ok(self.flattened(self.highest(|module| depths[module] == level)))
    }

    /// For each module, the states in it or below it, in rising order.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.num_modules()];
        for (state, &own) in (0..).zip(&self.module_of) {
            self.ancestry(own).for_each(|module| members[module as usize].push(state));
        }
        members
    }

    fn depths(&self) -> ByModule<usize> {
        let mut depths = ByModule::filled(0, 0);
        self.parents.iter().for_each(|&parent| _ = depths.push(depths[parent] + 1));
        depths
    }

    /// Each state's highest module that is kept, or its own if none is.
    pub(crate) fn highest(&self, is_kept: impl Fn(u32) -> bool) -> Vec<u32> {
        let mut kept = ByModule::filled(None, 0);
        for (module, &parent) in (0..).zip(&self.parents) {
            kept.push(kept[parent].or(is_kept(module).then_some(module)));
        }
        self.module_of.iter().map(|&own| kept[own].unwrap_or(own)).collect()
    }

    /// The partition that gives each state one of these modules, renumbered without gaps.
    pub(crate) fn flattened(&self, mut modules: Vec<u32>) -> Self {
        let mut numbers = vec![None; self.num_modules()];
        modules.iter().for_each(|&module| numbers[module as usize] = Some(0));
        numbers.iter_mut().flatten().zip(0..).for_each(|(number, next)| *number = next);
        modules.iter_mut().for_each(|module| *module = numbers[*module as usize].unwrap_or(0));
        Self::of_groups(modules)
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

/// The arguments of [`Hierarchy::new`], which checks whatever is read.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Unchecked {
    modules: Vec<u32>,
    parents: Vec<Option<u32>>,
}

#[cfg(feature = "serde")]
impl From<Hierarchy> for Unchecked {
    fn from(hierarchy: Hierarchy) -> Self {
        Self { parents: hierarchy.parents().collect(), modules: hierarchy.module_of }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Hierarchy {
    type Error = crate::Error;

    fn try_from(read: Unchecked) -> Result<Self> {
        Self::new(read.modules, read.parents)
    }
}
