//! The gain against its formula, and what samples keep of the data.

use super::folds::Split;
use super::predict::Prediction;
use super::{Data, Family, HeldOut, NullModel, Selection, Sweep};
use crate::random::Random;
use crate::{
    BipartiteNetwork, Control, Hierarchy, Hypergraph, HypergraphWalk, MultilayerNetwork,
    MultilayerWalk, Network,
};

const RECORDS: Sweep =
    Sweep { family: Family::Stability, relax_rate: None, held_out: HeldOut::Records };

fn random_links(
    nodes: usize,
    count: usize,
    mut weight: impl FnMut(usize) -> f64,
) -> Vec<(u32, u32, f64)> {
    let random = &mut Random::new(1, 0);
    let pairs = (0..nodes as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
    let mut pairs: Vec<_> = pairs.collect();
    random.shuffle(&mut pairs);
    (0..count).map(|at| (pairs[at].0, pairs[at].1, weight(at))).collect()
}

/// By node: its links out and in, then their weights.
fn margins(network: &Network) -> Vec<[f64; 4]> {
    let mut sums = vec![[0.0; 4]; network.num_nodes()];
    for (source, target, weight) in network.links() {
        for (node, side) in [(source, 0), (target, usize::from(network.directed))] {
            sums[node as usize][side] += 1.0;
            sums[node as usize][side + 2] += weight;
        }
    }
    sums
}

#[test]
fn the_gain_of_hyperedges_is_that_of_their_steps_one_by_one() {
    let (random, control) = (&mut Random::new(0, 0), Control::new());
    let mut edge = |at: usize| {
        let size = 2 + at % 5;
        let mut member = |k: usize| {
            let group = if random.unit() < 0.8 { at % 3 } else { random.below(3) };
            ((3 * ((at + k) % 8) + group) as u32, 1.0 + random.unit())
        };
        (1.0 + (at % 2) as f64, (0..size).map(&mut member).collect::<Vec<_>>())
    };
    let edges: Vec<_> = (0..90).map(&mut edge).collect();
    let (data, walk) = (Hypergraph::weighted(edges.clone()).unwrap(), HypergraphWalk::default());
    let flow = data.flow(&walk, &control).unwrap();
    let split = Split::new(&data, &walk, &flow, RECORDS, 0, &control).unwrap();
    let modules = Hierarchy::flat((0..24).map(|node| node % 3).collect()).unwrap();
    let folds = split.folds.iter().map(|fold| Prediction::new(&split, fold, &modules));
    let (gain, error) = Prediction::gain(&folds.collect::<Vec<_>>());

    let (mut steps, mut degrees) = (Vec::new(), [0.0; 3]);
    for (weight, members) in &edges {
        let all: f64 = members.iter().map(|member| member.1).sum();
        for &(u, from) in members {
            degrees[u as usize % 3] += weight * from;
            let others = members.iter().filter(|other| other.0 != u);
            steps.extend(others.map(|&(v, to)| (u % 3, v % 3, weight * from * to / (all - from))));
        }
    }
    let all: f64 = degrees.iter().sum();
    let mean = |a: f64| {
        let odds = |u: u32, v: u32| f64::from(u == v) * all / degrees[u as usize];
        steps.iter().map(|&(u, v, w)| w * (1.0 - a + a * odds(u, v)).log2()).sum::<f64>() / all
    };
    let expected = (0..1000).map(|a| mean(f64::from(a) / 1000.0)).fold(0.0, f64::max);
    assert!((gain - expected).abs() < 1e-5 && gain > 0.2, "{gain} is not {expected}");
    assert!(error > 0.01 && error < 0.2);
}

#[test]
fn the_gain_of_memberships_follows_its_formula() {
    let (random, control) = (&mut Random::new(0, 0), Control::new());
    let mut edge = |at: u32| {
        Vec::from_iter((0..40).filter(|u| random.unit() < if u % 2 == at % 2 { 0.8 } else { 0.1 }))
    };
    let edges = Vec::from_iter((0..24).map(&mut edge));
    let data = Hypergraph::new(edges.iter().chain(&edges).cloned()).unwrap();
    let (walk, sweep) =
        (HypergraphWalk::default(), Sweep { held_out: HeldOut::Memberships, ..RECORDS });
    let flow = data.flow(&walk, &control).unwrap();
    let split = Split::new(&data, &walk, &flow, sweep, 0, &control).unwrap();
    let modules = Hierarchy::flat((0..40).map(|node| node % 2).collect()).unwrap();
    let folds = split.folds.iter().map(|fold| Prediction::new(&split, fold, &modules));
    let (gain, _) = Prediction::gain(&folds.collect::<Vec<_>>());

    let share = |members: &[u32], like: u32| {
        members.iter().filter(|&&u| u % 2 == like % 2).count() as f64 / members.len() as f64
    };
    let (all, mut shares) = (edges.concat(), Vec::new());
    for fold in &split.folds {
        for &(record, node) in &fold.held_out {
            let mut rest = edges[split.records[record as usize][0] as usize].clone();
            rest.retain(|&other| !fold.held_out.contains(&(record, other)));
            shares.push((share(&rest, node), share(&all, node)));
        }
    }
    let mean = |a: f64| {
        let bits =
            |&(q, f): &(f64, f64)| q * (1.0 - a + a / f).log2() + (1.0 - q) * (1.0 - a).log2();
        shares.iter().map(bits).sum::<f64>() / shares.len() as f64
    };
    let expected = (0..1000).map(|a| mean(f64::from(a) / 1000.0)).fold(0.0, f64::max);
    assert_eq!(shares.len(), all.len());
    assert!((gain - expected).abs() < 1e-5 && gain > 0.1, "{gain} is not {expected}");
}

#[test]
fn the_default_walk_lets_a_selection_choose_the_coupling() {
    let pairs = (0..36).flat_map(|u| (u - u % 12..u).map(move |v| (u, v, 1.0)));
    let links = Network::undirected(pairs).unwrap();
    let layers = (0..links.links().len() as u32).map(|at| at % 4).collect();
    let (data, control) = (MultilayerNetwork::new(links, layers).unwrap(), Control::new());
    let (selection, walk) = (Selection::default(), MultilayerWalk::default());
    let selected = selection.run(&data, &walk, &control).unwrap();
    let winner = &selected.candidates[selected.chosen.unwrap()];
    let flow = data.flow(&walk, &control).unwrap();
    let placed = flow.nodes().iter().zip(selected.hierarchy.modules());
    let pairs = std::collections::BTreeSet::from_iter(placed.map(|(node, it)| (node / 12, it)));
    assert!(winner.is_aggregate() && pairs.len() == 3 && selected.hierarchy.num_modules() == 3);
    assert_eq!(selection.modules(&data, &walk, winner, &control).unwrap(), selected.hierarchy);

    let given = selection.run(&data, &walk.relax_rate(0.15), &control).unwrap();
    assert!(given.candidates.iter().all(|it| it.relax_rate.is_none()));
}

#[test]
fn repeated_and_opposite_links_are_held_out_together() {
    let (links, control) = (random_links(30, 100, |_| 1.0), Control::new());
    let back = links.iter().map(|&(u, v, weight)| (v, u, weight));
    let data = Network::directed(links.iter().chain(&links).copied().chain(back)).unwrap();
    let flow = data.flow(&Default::default(), &control).unwrap();
    let split = Split::new(&data, &Default::default(), &flow, RECORDS, 0, &control).unwrap();
    assert_eq!(split.folds.iter().map(|fold| fold.held_out.len()).sum::<usize>(), 100);
    for fold in &split.folds {
        assert_eq!(fold.flow.num_links(), 3 * (100 - fold.held_out.len()));
    }
}

#[test]
fn null_models_keep_degrees_or_strengths() {
    let control = Control::new();
    for build in [Network::undirected, Network::directed] {
        let plain: Network = build(random_links(30, 100, |_| 1.0)).unwrap();
        let random = plain.randomised(0, 0, &control).unwrap();
        assert_eq!((plain.null_model(), margins(&random)), (NullModel::Degrees, margins(&plain)));
        let stayed = random.links().filter(|link| plain.links().any(|own| own == *link));
        assert!(
            stayed.count() < 40 && random.links().all(|link| link.0 != link.1 && link.2 == 1.0)
        );

        let counts = build(random_links(30, 100, |at| (1 + at % 4) as f64)).unwrap();
        let strengths =
            |data: &Network| Vec::from_iter(margins(data).iter().map(|it| [it[2], it[3]]));
        assert_eq!(counts.null_model(), NullModel::Strengths);
        assert_eq!(strengths(&counts.randomised(0, 0, &control).unwrap()), strengths(&counts));
    }
}

#[test]
fn null_models_keep_sides_layers_and_sizes() {
    let (links, control) = (random_links(30, 100, |_| 1.0), Control::new());
    let sides = BipartiteNetwork::new(links.clone()).unwrap();
    let random = sides.randomised(0, 0, &control).unwrap();
    assert!(random.network.links().all(|(u, v, _)| u < 30 && v >= 30) && random != sides);
    assert_eq!(margins(&random.network), margins(&sides.network));

    let network = Network::undirected(links).unwrap();
    let layered = MultilayerNetwork::new(network, (0..100).map(|at| at % 3).collect()).unwrap();
    let ends = |data: &MultilayerNetwork| {
        let links = data.links.links().zip(&data.layers);
        let mut ends: Vec<_> = links.flat_map(|((u, v, _), &at)| [(at, u), (at, v)]).collect();
        ends.sort_unstable();
        ends
    };
    assert_eq!(ends(&layered.randomised(0, 0, &control).unwrap()), ends(&layered));

    let data = Hypergraph::new((0..20).map(|at| at..at + 1 + at % 5)).unwrap();
    let shape = |data: &Hypergraph| {
        let mut members = data.edges.items.clone();
        members.sort_unstable();
        (data.edges.offsets.clone(), members)
    };
    let random = data.randomised(0, 0, &control).unwrap();
    assert!(random != data && shape(&random) == shape(&data));
}

#[test]
fn every_network_with_the_degrees_is_equally_likely() {
    // Six nodes of degree 2 form one of 60 hexagons or one of 10 pairs of triangles.
    let ring = Network::undirected((0..6).map(|u| (u, (u + 1) % 6, 1.0))).unwrap();
    let is_split = |number: &u64| {
        let random = ring.randomised(0, *number, &Control::new()).unwrap();
        let joins = |a, b| random.links().any(|(u, v, _)| (u, v) == (a, b) || (v, u) == (a, b));
        (1..6).any(|a| (1..a).any(|b| joins(0, a) && joins(0, b) && joins(a, b)))
    };
    assert!((0..2800).filter(is_split).count().abs_diff(400) < 60);
}

#[test]
fn counts_are_redrawn_with_poisson_noise() {
    let data = Network::undirected(random_links(80, 2000, |_| 9.0)).unwrap().resampled(0, 0);
    let moment = |of: fn(f64) -> f64| data.links().map(|link| of(link.2)).sum::<f64>() / 2000.0;
    assert!((moment(|count| count) - 9.0).abs() < 0.3);
    assert!((moment(|count| (count - 9.0).powi(2)) - 9.0).abs() < 1.0);
}
