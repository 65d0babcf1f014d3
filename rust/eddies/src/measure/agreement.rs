//! Normalised mutual information between partitions.

use crate::control::Control;
use crate::data::{check_count, count};
use crate::error::{Result, require};
use crate::hierarchy::Hierarchy;
use crate::objective::plogp;
use crate::rows::Rows;
use crate::sparse::Accumulator;

/// Each partition is compared with at most this many others, which keeps agreement linear.
const AGREEMENT_PARTNERS: usize = 5;

/// The mean normalised mutual information between partitions of the same states, from 0 to 1.
///
/// It is normalised by the larger entropy, and takes the modules that states are directly in.
/// Up to eleven partitions are compared in all pairs, and more each with the next five.
///
/// ```
/// use eddies::{Control, Hierarchy, agreement};
///
/// let crossed = [Hierarchy::flat(vec![0, 0, 1, 1])?, Hierarchy::flat(vec![0, 1, 0, 1])?];
/// assert_eq!(agreement(&crossed, &Control::new())?, 0.0);
/// # Ok::<(), eddies::Error>(())
/// ```
pub fn agreement(partitions: &[Hierarchy], control: &Control) -> Result<f64> {
    mean_nmi(&Vec::from_iter(partitions.iter().map(Hierarchy::modules)), control)
}

/// The mutual information of two partitions over the larger of their entropies, from 0 to 1.
///
/// Each gives a module for each element. Two partitions that are each one module score 1.
pub fn nmi(a: &[u32], b: &[u32]) -> Result<f64> {
    mean_nmi(&[a, b], &Control::new())
}

pub(super) fn mean_nmi(partitions: &[impl AsRef<[u32]>], control: &Control) -> Result<f64> {
    let partitions = Vec::from_iter(partitions.iter().map(AsRef::as_ref));
    let given = partitions.len();
    require!(given > 1, "agreement needs two or more partitions, not {given}");
    let states = partitions[0].len();
    for (number, own) in partitions.iter().map(|modules| modules.len()).enumerate() {
        require!(own == states, "partition {number} has {own} states, but the first has {states}");
    }
    let num_modules = partitions.iter().map(|modules| count(modules)).fold(0, usize::max);
    check_count(num_modules, "modules")?;
    // The entropy of modules, from how many there are of each size. Equal partitions then have
    // equal entropies to the last bit, however their modules are numbered.
    let mut by_size = vec![0u32; states + 1];
    let drained_entropy = |by_size: &mut [u32]| {
        let sizes = by_size.iter_mut().map(std::mem::take).enumerate().filter(|it| it.1 > 0);
        let term = |(size, modules)| -f64::from(modules) * plogp(size as f64 / states as f64);
        sizes.map(term).sum::<f64>()
    };
    let entropy = |modules: &&[u32]| {
        let mut sizes = vec![0; num_modules];
        modules.iter().for_each(|&module| sizes[module as usize] += 1);
        sizes.into_iter().for_each(|size| by_size[size] += 1);
        drained_entropy(&mut by_size)
    };
    let entropies: Vec<f64> = partitions.iter().map(entropy).collect();
    let mut overlaps = Accumulator::new(num_modules);
    let (mut sum, mut pairs) = (0.0, 0.0);
    for (first, partition) in partitions.iter().enumerate() {
        let modules = Rows::group(num_modules, partition.iter().copied().zip(0usize..));
        let is_new_pair = |step: &usize| 2 * step < given + usize::from(first < *step);
        for step in (1..=AGREEMENT_PARTNERS).filter(is_new_pair) {
            control.check()?;
            let second = (first + step) % given;
            for members in modules.iter() {
                members.iter().for_each(|&state| overlaps.add(partitions[second][state], 1.0));
                overlaps.drain(|overlap| by_size[overlap.value as usize] += 1);
            }
            let (a, b) = (entropies[first], entropies[second]);
            sum += normalised(a + b - drained_entropy(&mut by_size), a.max(b));
            pairs += 1.0;
        }
    }
    Ok(sum / pairs)
}

/// Information as a share of an entropy. Where there is nothing to tell, all of it is told.
pub(super) fn normalised(information: f64, entropy: f64) -> f64 {
    if entropy > 0.0 { (information / entropy).clamp(0.0, 1.0) } else { 1.0 }
}
