//! How alike the partitions of several trials are.

use crate::control::Control;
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
    let count = partitions.len();
    require!(count > 1, "agreement needs two or more partitions, not {count}");
    let states = partitions[0].module_of.len();
    for (at, partition) in partitions.iter().enumerate() {
        let own = partition.module_of.len();
        require!(own == states, "partition {at} has {own} states, but the first has {states}");
    }
    // Entropies times the number of states, from a table of `plogp` of the counts.
    let terms: Vec<f64> = (0..=states).map(|size| plogp(size as f64)).collect();
    let entropy = |partition: &Hierarchy| {
        let sizes = partition.leaves().sums(std::iter::repeat(1.0));
        terms[states] - sizes.iter().map(|&size| terms[size as usize]).sum::<f64>()
    };
    let entropies: Vec<f64> = partitions.iter().map(entropy).collect();
    let mut overlaps =
        Accumulator::new(partitions.iter().map(Hierarchy::num_modules).fold(0, usize::max));
    let (mut sum, mut pairs) = (0.0, 0.0);
    for (first, partition) in partitions.iter().enumerate() {
        let modules =
            Rows::group(partition.num_modules(), partition.module_of.iter().copied().zip(0usize..));
        for step in
            (1..=AGREEMENT_PARTNERS).filter(|step| 2 * step < count + usize::from(first < *step))
        {
            control.check()?;
            let second = (first + step) % count;
            let mut joint = terms[states];
            for members in modules.iter() {
                members
                    .iter()
                    .for_each(|&state| overlaps.add(partitions[second].module_of[state], 1.0));
                overlaps.drain(|overlap| joint -= terms[overlap.value as usize]);
            }
            let (a, b) = (entropies[first], entropies[second]);
            sum += if a.max(b) > 0.0 { ((a + b - joint) / a.max(b)).clamp(0.0, 1.0) } else { 1.0 };
            pairs += 1.0;
        }
    }
    Ok(sum / pairs)
}
