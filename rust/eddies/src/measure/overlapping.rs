//! Normalised mutual information between covers.

use super::agreement::normalised;
use super::grouping::{Class, Grouping, classes};
use super::with_commas;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::objective::plogp;
use crate::rows::Rows;
use crate::sparse::{Accumulator, entry};

/// The most pairs of communities that are compared.
const MAX_PAIRS: f64 = 5e7;

/// The NMI for covers of McDaid, Greene and Hurley (2011), over the larger entropy.
///
/// On two partitions it differs from [`nmi`](super::nmi). Over 50 million pairs of communities
/// that overlap are refused.
pub fn overlapping_nmi(a: &Grouping, b: &Grouping, control: &Control) -> Result<f64> {
    let (classes, _) = classes(a, b)?;
    let total = a.kinds.len() as f64;
    let (sizes_a, sizes_b) = (sizes(a), sizes(b));
    // Disjoint communities can match only if they hold half of all elements, so one a quarter.
    let is_large = |size: f64| 4.0 * size >= total;
    let all_b = Vec::from_iter(0..b.num_clusters as u32);
    let large_b =
        Vec::from_iter(all_b.iter().copied().filter(|&it| is_large(sizes_b[it as usize])));
    let disjoint = |size: f64| if is_large(size) { &all_b } else { &large_b };

    let pairs_of = |it: &Class| a.clusters[it.kinds[0]].len() * b.clusters[it.kinds[1]].len();
    let pairs = classes.iter().map(pairs_of).chain(sizes_a.iter().map(|&it| disjoint(it).len()));
    check_pairs(
        pairs.map(|it| it as f64).sum::<f64>().min(sizes_a.len() as f64 * all_b.len() as f64),
    )?;

    let term = |size: f64| -plogp(size / total);
    let entropies =
        |sizes: &[f64]| Vec::from_iter(sizes.iter().map(|&it| term(it) + term(total - it)));
    let (own_a, own_b) = (entropies(&sizes_a), entropies(&sizes_b));
    let (mut best_a, mut best_b) = (vec![0.0f64; own_a.len()], vec![0.0f64; own_b.len()]);
    let memberships = classes
        .iter()
        .flat_map(|class| a.clusters[class.kinds[0]].iter().map(|it| (it.index, *class)));
    let mut overlaps = Accumulator::new(b.num_clusters);
    for (first, members) in Rows::group(a.num_clusters, memberships).iter().enumerate() {
        control.check()?;
        for class in members {
            overlaps
                .extend(b.clusters[class.kinds[1]].iter().map(|it| entry(it.index, class.count)));
        }
        overlaps.extend(disjoint(sizes_a[first]).iter().map(|&second| entry(second, 0.0)));
        overlaps.drain(|overlap| {
            let (second, shared) = (overlap.index as usize, overlap.value);
            let (only_a, only_b) = (sizes_a[first] - shared, sizes_b[second] - shared);
            let agree = term(shared) + term(total - shared - only_a - only_b);
            let differ = term(only_a) + term(only_b);
            // A community's complement tells as much about it as itself, and is no match.
            if agree >= differ {
                let mutual = own_a[first] + own_b[second] - agree - differ;
                best_a[first] = best_a[first].max(mutual);
                best_b[second] = best_b[second].max(mutual);
            }
        });
    }
    let [best_a, best_b, own_a, own_b] =
        [best_a, best_b, own_a, own_b].map(|it| it.iter().sum::<f64>());
    Ok(normalised((best_a + best_b) / 2.0, own_a.max(own_b)))
}

fn sizes(side: &Grouping) -> Vec<f64> {
    let mut sizes = vec![0.0; side.num_clusters];
    for (kind, cluster) in side.clusters.entries() {
        sizes[cluster.index as usize] += side.counts[kind as usize];
    }
    sizes
}

fn check_pairs(pairs: f64) -> Result<()> {
    if pairs <= MAX_PAIRS {
        return Ok(());
    }
    let [pairs, limit] = [pairs, MAX_PAIRS].map(with_commas);
    Err(Error::TooLarge(format!(
        "up to {pairs} pairs of communities overlap, and the limit is {limit}; compare fewer \
         communities, such as the largest ones"
    )))
}
