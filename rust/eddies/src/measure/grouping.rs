//! Partitions, hierarchies and covers in one form.

use rustc_hash::FxHashMap;

use crate::data::{check_count, count};
use crate::error::{Result, require};
use crate::hierarchy::Hierarchy;
use crate::modules::ROOT;
use crate::rows::Rows;
use crate::sparse::{NONE, Sparse, entry};

/// One side of a comparison: clusters of elements, which may overlap or be nested.
#[derive(Debug, Clone)]
pub struct Grouping {
    /// By element: its kind. Elements of one kind lie in the same clusters.
    pub(super) kinds: Vec<u32>,
    /// By kind: its number of elements.
    pub(super) counts: Vec<f64>,
    /// By kind: its clusters, each with its weight. No kind and no cluster is empty.
    pub(super) clusters: Sparse,
    pub(super) num_clusters: usize,
}

impl Grouping {
    /// Element `i` is in `modules[i]`.
    pub fn partition(modules: &[u32]) -> Result<Self> {
        Self::hierarchy(&Hierarchy::flat(modules.to_vec())?)
    }

    /// Each state is in all the modules on its path. The finer ones weigh more.
    pub fn hierarchy(hierarchy: &Hierarchy) -> Result<Self> {
        Self::of_memberships(hierarchy.module_of.chunks(1), &hierarchy.parents)
    }

    /// Communities of elements below `num_elements`. One that is in none is a community of its own.
    pub fn cover<C: IntoIterator<Item = u32>>(
        num_elements: usize,
        communities: impl IntoIterator<Item = C>,
    ) -> Result<Self> {
        check_count(num_elements, "elements")?;
        let (mut memberships, mut next) = (vec![Vec::new(); num_elements], 0);
        for members in communities {
            for member in members {
                require!(
                    (member as usize) < num_elements,
                    "node {member} in community {next} is not one of the {num_elements} nodes"
                );
                let own = &mut memberships[member as usize];
                own.extend((own.last() != Some(&next)).then_some(next));
            }
            next += 1;
        }
        for own in memberships.iter_mut().filter(|own| own.is_empty()) {
            own.push(next);
            next += 1;
        }
        Self::of_memberships(memberships.iter().map(Vec::as_slice), &vec![ROOT; next as usize])
    }

    /// Each element is in some clusters, and in their ancestors. A parent comes before its
    /// children, and is `u32::MAX` at the top.
    #[doc(hidden)]
    pub fn of_memberships<'a>(
        memberships: impl Iterator<Item = &'a [u32]>,
        parents: &[u32],
    ) -> Result<Self> {
        let (mut known, mut counts) = (FxHashMap::default(), Vec::new());
        let (mut kinds, mut paths) = (Vec::new(), Rows::<u32>::default());
        let parent = |&cluster: &u32| Some(parents[cluster as usize]).filter(|&it| it != ROOT);
        for own in memberships {
            let kind = *known.entry(own).or_insert_with(|| {
                paths.push_row(own.iter().flat_map(|&it| std::iter::successors(Some(it), parent)));
                counts.push(0.0);
                counts.len() - 1
            });
            counts[kind] += 1.0;
            kinds.push(kind as u32);
        }
        require!(!kinds.is_empty(), "there is nothing to compare: a side is empty");

        // A cluster weighs `exp(level)`, where the level runs from 0 at the top to 1 at a leaf.
        let mut numbers = vec![NONE; count(&paths.items)];
        paths.items.iter().for_each(|&cluster| numbers[cluster as usize] = 0);
        let used = Vec::from_iter((0..numbers.len()).filter(|&cluster| numbers[cluster] != NONE));
        let (mut depths, mut heights) = (vec![0u32; numbers.len()], vec![0u32; numbers.len()]);
        for (&cluster, number) in used.iter().zip(0..) {
            numbers[cluster] = number;
            depths[cluster] = parent(&(cluster as u32)).map_or(0, |it| depths[it as usize] + 1);
        }
        for &cluster in used.iter().rev() {
            if let Some(above) = parent(&(cluster as u32)) {
                heights[above as usize] = heights[above as usize].max(heights[cluster] + 1);
            }
        }
        let weighted = |&cluster: &u32| {
            let (depth, height) = (depths[cluster as usize], heights[cluster as usize]);
            let level = f64::from(depth) / f64::from((depth + height).max(1));
            entry(numbers[cluster as usize], libm::exp(level))
        };
        let items = paths.items.iter().map(weighted).collect();
        let clusters = Sparse { offsets: paths.offsets, items };
        Ok(Self { kinds, counts, clusters, num_clusters: used.len() })
    }
}

/// The elements that are of one kind on each of two sides.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Class {
    pub kinds: [usize; 2],
    pub count: f64,
}

/// The classes, and each element's class.
pub(super) fn classes(a: &Grouping, b: &Grouping) -> Result<(Vec<Class>, Vec<usize>)> {
    let (first, second) = (a.kinds.len(), b.kinds.len());
    require!(first == second, "one side has {first} elements, but the other has {second}");
    let (mut known, mut classes) = (FxHashMap::default(), Vec::new());
    let class_of = |(&first, &second): (&u32, &u32)| {
        let class = *known.entry((first, second)).or_insert(classes.len());
        if class == classes.len() {
            classes.push(Class { kinds: [first as usize, second as usize], count: 0.0 });
        }
        classes[class].count += 1.0;
        class
    };
    let class_of = a.kinds.iter().zip(&b.kinds).map(class_of).collect();
    Ok((classes, class_of))
}
