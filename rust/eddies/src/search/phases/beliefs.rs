//! Belief propagation for modularity (Zhang and Moore 2014), as a start for a few faint groups.
//!
//! Greedy moves commit each unit to one module, and so freeze into noise long before such groups
//! show. Here a unit has a belief in each group, and weak evidence adds up across the graph.

use std::array::from_fn;

use multiversion::multiversion;

use crate::adjacency::Adjacency;
use crate::control::Control;
use crate::error::Result;
use crate::modules::renumber;
use crate::random::Random;
use crate::tuning::{BELIEF_GROUPS as GROUPS, BELIEF_ROUNDS};

/// A link counts as at most this many of the mean weight. With that, and with beliefs scaled after
/// so many links and kept above the least, no product leaves the range of 32 bits.
const HEAVIEST_LINK: f64 = 4.0;
const LINKS_AT_ONCE: usize = 8;
const LEAST_BELIEF: f32 = 1e-15;

/// How likely a unit is to lie in each group.
type Beliefs = [f32; GROUPS];

/// The likeliest group of each unit. Nets have no say.
pub fn likeliest_groups(
    links: &Adjacency,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<u32>> {
    let any = |_| normalised(from_fn(|_| 1.0 + random.unit() as f32));
    let mut beliefs = Vec::from_iter((0..links.len()).map(any));
    let strengths = Vec::from_iter((0..links.len()).map(|it| links.row(it).weight_where(|_| true)));
    // With a weaker coupling all beliefs would fade, and with a stronger one they would follow noise.
    let squares: f64 = (0..links.len()).map(|it| (links.targets(it).len() as f64).powi(2)).sum();
    let branching = (squares / links.entries() as f64 - 1.0).max(2.0);
    let coupling = GROUPS as f64 / (branching.sqrt() - 1.0);
    for _ in 0..BELIEF_ROUNDS {
        propagate(links, &strengths, coupling, &mut beliefs, control)?;
    }
    let likeliest = |own: &Beliefs| (0..GROUPS).max_by(|&a, &b| own[a].total_cmp(&own[b]));
    let mut groups = Vec::from_iter(beliefs.iter().map(|own| likeliest(own).unwrap_or(0) as u32));
    renumber(&mut groups, GROUPS);
    Ok(groups)
}

/// Each unit in turn takes its beliefs from those of its neighbours.
///
/// No messages are stored. What a neighbour would believe without the unit follows from its beliefs
/// and the unit's old ones, which are the last that it saw.
#[multiversion(targets("x86_64+avx2"))]
fn propagate(
    links: &Adjacency,
    strengths: &[f64],
    coupling: f64,
    beliefs: &mut [Beliefs],
    control: &Control,
) -> Result<()> {
    let total: f64 = strengths.iter().sum();
    let per_weight = links.entries() as f64 / total;
    // What the end of a random link believes.
    let mut by_chance = [0.0; GROUPS];
    for (own, strength) in beliefs.iter().zip(strengths) {
        (0..GROUPS).for_each(|it| by_chance[it] += strength / total * f64::from(own[it]));
    }
    for unit in 0..beliefs.len() {
        control.check()?;
        let (old, chance) = (beliefs[unit], by_chance.map(|share| share as f32));
        let (mut new, mut count) = ([1.0; GROUPS], 0);
        // Two factors that depend only on the tie, which often stays the same.
        let (mut last, mut without, mut by_tie) = (f32::NAN, new, new);
        links.row(unit).for_links(
            #[inline(always)]
            |other, weight| {
                let tie = (coupling * (per_weight * weight).clamp(0.0, HEAVIEST_LINK)) as f32;
                if std::mem::replace(&mut last, tie) != tie {
                    for group in 0..GROUPS {
                        without[group] = 1.0 / (1.0 + tie * old[group]);
                        by_tie[group] = 1.0 / (1.0 + tie * chance[group]);
                    }
                }
                let mut message = beliefs[other as usize];
                (0..GROUPS).for_each(|it| message[it] *= without[it]);
                let scale = tie / sum(&message);
                for group in 0..GROUPS {
                    new[group] *= (1.0 + scale * message[group]) * by_tie[group];
                }
                count += 1;
                if count % LINKS_AT_ONCE == 0 {
                    new = normalised(new);
                }
            },
        );
        beliefs[unit] = normalised(new);
        for group in 0..GROUPS {
            by_chance[group] +=
                strengths[unit] / total * f64::from(beliefs[unit][group] - old[group]);
        }
    }
    Ok(())
}

#[inline(always)]
fn normalised(mut beliefs: Beliefs) -> Beliefs {
    let scale = 1.0 / sum(&beliefs);
    beliefs.iter_mut().for_each(|belief| *belief = (*belief * scale).max(LEAST_BELIEF));
    beliefs
}

/// In a fixed order that vector instructions can keep.
#[inline(always)]
fn sum(beliefs: &Beliefs) -> f32 {
    let mut sums = [0.0; 4];
    for four in beliefs.chunks_exact(4) {
        (0..4).for_each(|lane| sums[lane] += four[lane]);
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
