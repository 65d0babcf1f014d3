//! Both forms against their definitions. Test builds make cores of communities this small.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::blocks::{Blocks, share};
use super::grouping::merge_by_grouping;
use super::growth::{Growth, Mark};
use super::lookahead::{Lookahead, MAX_JOINED};
use super::overlaps::components;
use super::{Cover, percolate_large, percolate_small};
use crate::forest::Forest;
use crate::random::Random;
use crate::{Control, Error, Hypergraph};

type Set = BTreeSet<u32>;

fn hyperedges() -> impl Strategy<Value = Vec<Set>> {
    (8u32..70).prop_flat_map(|nodes| vec(btree_set(0..nodes, 1..7), 1..70))
}

/// The maximal unions of the hyperedges that each seed gathers by the rule `joins`.
fn by_definition(edges: &[&Set], joins: impl Fn(&Set, &[&Set], &Set) -> bool) -> Vec<Vec<u32>> {
    let grow = |seed: &&Set| {
        let (mut taken, mut nodes, mut rest) = (vec![*seed], (*seed).clone(), edges.to_vec());
        while let Some(at) = rest.iter().position(|edge| joins(edge, &taken, &nodes)) {
            nodes.extend(rest[at]);
            taken.push(rest.swap_remove(at));
        }
        nodes
    };
    let all: BTreeSet<Set> = edges.iter().map(grow).collect();
    let maximal = all.iter().filter(|&a| !all.iter().any(|b| a != b && a.is_subset(b)));
    let mut sorted: Vec<Vec<u32>> = maximal.map(|set| set.iter().copied().collect()).collect();
    sorted.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
    sorted
}

fn small(edges: impl IntoIterator<Item = Vec<u32>>) -> Cover {
    percolate_small(&Hypergraph::new(edges).unwrap(), 5, 0.75, &Control::new()).unwrap()
}

/// Enough hyperedges for several sieves, of 6 to 8 members, with low nodes the most common.
fn dense(nodes: usize) -> Blocks {
    let mut random = Random::new(0, 0);
    let mut node = || (random.unit().powi(2) * nodes as f64) as u32;
    let edges = (0..2000).map(|_| [(); 8].map(|()| node()));
    Blocks::new(&Hypergraph::new(edges).unwrap(), 6..=8, &Control::new()).unwrap()
}

fn roots(forest: &Forest, blocks: &Blocks) -> Vec<u32> {
    (0..blocks.edges.len() as u32).map(|edge| forest.root(edge)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn large_follows_its_definition(edges in hyperedges(), shared in 1usize..4, gap in 1usize..3) {
        let min_size = shared + gap;
        let allowed: Vec<&Set> = edges.iter().filter(|edge| edge.len() >= min_size).collect();
        let expected = by_definition(&allowed, |edge, taken, _| {
            taken.iter().any(|other| edge.intersection(other).count() >= shared)
        });
        let cover = percolate_large(&Hypergraph::new(edges)?, min_size, shared, &Control::new())?;
        prop_assert_eq!(cover.to_vecs(), expected);
    }

    #[test]
    fn grouping_agrees_with_counting(
        edges in (10u32..200).prop_flat_map(|nodes| vec(btree_set(0..nodes, 5..8), 1..150)),
        shared in 1usize..5,
    ) {
        let control = Control::new();
        let blocks = Blocks::new(&Hypergraph::new(edges)?, 5..=7, &control)?;
        let forest = Forest::new(blocks.edges.len());
        merge_by_grouping(&blocks.edges, shared, &forest, &control)?;
        prop_assert_eq!(roots(&forest, &blocks), components(&blocks, shared, &control)?);
    }

    #[test]
    fn small_follows_its_definition(edges in hyperedges(), percent in 50usize..100) {
        let allowed: Vec<&Set> = edges.iter().filter(|edge| (2..=5).contains(&edge.len())).collect();
        let expected = by_definition(&allowed, |edge, _, nodes| {
            edge.intersection(nodes).count() >= percent * edge.len() / 100
        });
        let fraction = percent as f64 / 100.0;
        let cover = percolate_small(&Hypergraph::new(edges)?, 5, fraction, &Control::new())?;
        prop_assert_eq!(cover.to_vecs(), expected);
    }
}

#[test]
fn grouping_agrees_with_all_pairs_on_dense_data() {
    for (nodes, shared) in [(20, 6), (30, 5), (40, 5), (60, 4), (100, 4), (3000, 2)] {
        let blocks = dense(nodes);
        let edges = &blocks.edges;
        let (found, expected) = (Forest::new(edges.len()), Forest::new(edges.len()));
        merge_by_grouping(edges, shared, &found, &Control::new()).unwrap();
        for a in 0..edges.len() {
            let adjacent = (0..a).filter(|&b| share(&edges[a], &edges[b], shared));
            adjacent.for_each(|b| expected.merge(a as u32, b as u32));
        }
        assert_eq!(roots(&found, &blocks), roots(&expected, &blocks));
    }
}

#[test]
fn looking_ahead_agrees_with_the_watches() {
    for (nodes, spare) in [(50, 1), (70, 1), (150, 2), (3000, 4)] {
        let (blocks, control, needed) = (dense(nodes), Control::new(), |size| size - spare);
        let (edges, start) = (&blocks.edges, Mark::default());
        let mut growth = Growth::new(edges.clone(), blocks.num_nodes(), needed, &control).unwrap();
        let mut lookahead = Lookahead::new(edges, &needed, &control);
        lookahead.observe(&[0], u64::MAX).unwrap();
        for seed in 0..edges.len() as u32 {
            growth.grow_fully(start, seed).unwrap();
            let expected = Some(growth.edges_since(start)).filter(|all| all.len() <= MAX_JOINED);
            let found = lookahead.take(seed, seed + 1..edges.len() as u32).unwrap();
            assert_eq!(
                found.map(Set::from_iter),
                expected.map(|all| all.iter().copied().collect())
            );
        }
    }
}

#[test]
fn communities_around_one_giant_share_it() {
    let path = (1..1000).map(|node| vec![node - 1, node]);
    let twigs = (0..1000).map(|node| vec![node, 1000 + 2 * node, 1001 + 2 * node]);
    let cover = small(path.chain(twigs));
    assert_eq!(cover.len(), 1000);
    assert!(cover.communities().all(|community| community.size() == 1002));
    assert!(cover.communities().all(|community| community.contains(999)));
    assert!(cover.communities().map(|community| community.own().len()).sum::<usize>() < 5000);
}

#[test]
fn a_cancelled_call_says_so() {
    let (hypergraph, control) = (Hypergraph::new([[0, 1, 2]]).unwrap(), Control::new());
    control.cancel();
    assert_eq!(percolate_large(&hypergraph, 3, 2, &control).unwrap_err(), Error::Cancelled);
    assert_eq!(percolate_small(&hypergraph, 3, 0.5, &control).unwrap_err(), Error::Cancelled);
}
