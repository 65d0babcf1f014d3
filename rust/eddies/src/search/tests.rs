//! Properties of the search's parts, on random flows of every shape.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Context;
use super::base::{Base, plain_totals, split_totals};
use super::graph::Graph;
use super::ladder::Ladder;
use super::mover::{Mover, Sweep};
use super::pieces::Pieces;
use super::seeds::seeds;
use super::tree::{Level, Tree};
use crate::objective::{MapTerms, Scorer, StabilityTerms, Terms, TwoCodebookTerms};
use crate::random::Random;
use crate::sparse::NONE;
use crate::{
    BipartiteNetwork, Coded, Control, Flow, Hierarchy, Hypergraph, HypergraphWalk, Network,
    NetworkWalk, Objective, Representation,
};

const NODES: usize = 60;

fn random_links(random: &mut Random) -> Vec<(u32, u32, f64)> {
    let mut link =
        |_| (random.below(NODES) as u32, random.below(NODES) as u32, 0.1 + random.unit());
    (0..2 * NODES).map(&mut link).collect()
}

/// Kinds 0 to 7 are the walks on a hypergraph with small and large hyperedges, and 8 to 11 networks.
fn random_flow(kind: usize, random: &mut Random) -> Flow {
    if kind >= 8 {
        let build = if kind > 8 { Network::directed } else { Network::undirected };
        let walk = NetworkWalk::default().recorded(kind >= 10);
        return build(random_links(random)).unwrap().flow(&walk, &Control::new()).unwrap();
    }
    let edge = |size: usize| {
        let member = |_| (random.below(NODES) as u32, libm::exp(6.0 * random.unit()));
        ((1 + size % 3) as f64, (0..size).map(member).collect::<Vec<_>>())
    };
    let hypergraph = Hypergraph::weighted([2, 2, 3, 3, 4, 5, 8, 30, 40].map(edge)).unwrap();
    let representations =
        [Representation::Unipartite, Representation::Bipartite, Representation::Multilayer];
    let walk = HypergraphWalk::default().representation(representations[(kind / 2).min(2)]);
    hypergraph
        .flow(&walk.lazy(kind.is_multiple_of(2)).similarity(kind >= 6), &Control::new())
        .unwrap()
}

fn random_hierarchy(states: usize, nested: bool, random: &mut Random) -> Hierarchy {
    let modules = 1 + random.below(12);
    let mut parent =
        |at: usize| if nested { (random.below(at + 1) as u32).wrapping_sub(1) } else { NONE };
    let parents = (0..modules).map(&mut parent).collect();
    Hierarchy { module_of: (0..states).map(|_| random.below(modules) as u32).collect(), parents }
}

/// The score from scratch, signed so that lower is better.
fn cost<T: Terms>(scorer: &Scorer, base: &Base<T>, tree: &Tree<T>) -> f64 {
    let score = scorer.score(&scorer.flow.canonical(&base.hierarchy(tree)).unwrap()).unwrap();
    if scorer.objective.stability { -score } else { score }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-10
}

/// Checks each move's gain on the states, and then on pieces of modules merged into units.
fn check_moves<T: Terms>(scorer: &Scorer, base: &Base<T>, random: &mut Random) {
    let start = random_hierarchy(base.units.len(), !scorer.objective.stability, random);
    let mut tree = base.tree(&start);
    let offset = cost(scorer, base, &tree) - tree.cost(&base.graph);
    for unit in 0..base.graph.len().min(25) {
        let before = cost(scorer, base, &tree);
        let mut mover = Mover::new(&base.graph, tree, Level::States);
        let gain = mover.visit(unit, random.bits()).unwrap_or(0.0);
        tree = mover.into_tree();
        assert!(close(before - cost(scorer, base, &tree), gain), "unit {unit} gained {gain}");
    }
    assert!(close(cost(scorer, base, &tree) - tree.cost(&base.graph), offset));

    let (context, before) =
        (&mut Context::new(random.bits(), 0, scorer.control), cost(scorer, base, &tree));
    let Pieces { piece_of, totals, home } =
        Pieces::split(&base.graph, &tree, Sweep::All, context).unwrap();
    let merged = base.graph.merged(&piece_of, totals, scorer.control).unwrap();
    let (carried, measured) =
        (Tree { home: home.clone(), ..tree.clone() }, tree.remeasured(&merged, home));
    assert!(close(carried.cost(&merged), measured.cost(&merged)), "aggregation changed the cost");
    let mut mover = Mover::new(&merged, measured, Level::States);
    let gain = mover.sweep(Sweep::All, context).unwrap();
    tree = mover.into_tree();
    tree.descend(&piece_of);
    assert!(close(before - cost(scorer, base, &tree), gain), "the pieces gained {gain}");
}

fn plain_base<T: Terms<Rate = f64>>(scorer: &Scorer) -> Base<T> {
    let time = scorer.objective.markov_time;
    Base::new(scorer, plain_totals(scorer, time).unwrap(), time).unwrap()
}

/// What a graph makes of one module for every third unit.
fn probe(graph: &Graph<MapTerms>) -> f64 {
    Tree::grouped(graph, 0.0, (0..graph.len() as u32).map(|unit| unit % 3).collect()).cost(graph)
}

#[test]
fn regions_join_into_one_tree_whatever_the_threads() {
    let (nodes, random) = (3 * crate::flow::REGION, &mut Random::new(0, 0));
    let mut link = |at: usize| {
        let (from, reach) = (at % nodes, if at.is_multiple_of(7) { nodes } else { 20 });
        (from as u32, ((from + random.below(reach)) % nodes) as u32, 0.1 + random.unit())
    };
    let network = Network::directed((0..3 * nodes).map(&mut link)).unwrap();
    for sweep in [Sweep::All, Sweep::Lonely] {
        let [one, three] = [1, 3].map(|threads| {
            let control = &Control::new().threads(threads);
            let flow = network.flow(&NetworkWalk::default(), control).unwrap();
            let homes = control.install(|| {
                let graph =
                    plain_base::<MapTerms>(&Scorer::new(&flow, &Objective::default(), 0, control)?)
                        .graph;
                let tree = seeds(&graph, 0.0, sweep, &mut Context::new(0, 0, control))?;
                assert!(tree.nodes.len() < nodes / 2);
                assert!(close(
                    tree.cost(&graph),
                    tree.remeasured(&graph, tree.home.clone()).cost(&graph)
                ));
                Ok(tree.home)
            });
            homes.unwrap()
        });
        assert!(one == three);
    }
}

proptest! { #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn gains_are_differences_of_codelength(kind in 0..12usize, seed: u64, time in 0.2..3.0) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let scorer = Scorer::new(&flow, &Objective::map_equation().markov_time(time), 0, &control).unwrap();
        check_moves(&scorer, &plain_base::<MapTerms>(&scorer), random);
    }

    #[test]
    fn gains_are_differences_of_stability(kind in 0..12usize, seed: u64, time in 0.2..3.0) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let objective = Objective::linearized_stability().markov_time(time);
        let scorer = Scorer::new(&flow, &objective, 0, &control).unwrap();
        check_moves(&scorer, &plain_base::<StabilityTerms>(&scorer), random);
    }

    #[test]
    fn gains_are_differences_with_two_codebooks(seed: u64, information in 0.01..=1.0) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = BipartiteNetwork::new(random_links(random)).unwrap().flow(Coded::Both, &control).unwrap();
        let objective = Objective::map_equation().type_information(information);
        let scorer = Scorer::new(&flow, &objective, 0, &control).unwrap();
        let (left, flip) = scorer.flipping.unwrap();
        let totals = split_totals(&scorer, left, flip).unwrap();
        check_moves(&scorer, &Base::<TwoCodebookTerms>::new(&scorer, totals, 1.0).unwrap(), random);
    }

    #[test]
    fn shed_rungs_come_back_as_they_were(kind in 0..12usize, seed: u64, heavy in 0..300usize) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let scorer = Scorer::new(&flow, &Objective::map_equation(), 0, &control).unwrap();
        let graph = plain_base::<MapTerms>(&scorer).graph;
        let (mut ladder, mut whole) = (Ladder::new(&graph, &control), vec![graph.clone()]);
        ladder.heavy = heavy;
        for _ in 0..3 {
            let top = whole.last().unwrap();
            let pairs = (0..top.len()).map(|unit| (unit % top.len().div_ceil(2)) as u32).collect();
            let Pieces { piece_of, totals, .. } = Pieces::whole(top, &Tree::grouped(top, 0.0, pairs));
            whole.push(top.merged(&piece_of, totals.clone(), &control).unwrap());
            ladder.push(piece_of, totals).unwrap();
        }
        for expected in whole.iter().rev() {
            prop_assert!(close(probe(ladder.top().unwrap()), probe(expected)));
            ladder.pop();
        }
    }

    #[test]
    fn nesting_keeps_the_totals_and_never_lengthens(kind in 0..12usize, seed: u64, time in 0.1..1.0) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let scorer = Scorer::new(&flow, &Objective::map_equation().markov_time(time), 0, &control).unwrap();
        let base = plain_base::<MapTerms>(&scorer);
        let mut tree = base.tree(&random_hierarchy(flow.num_states(), true, random));
        let (before, kept_before) = (cost(&scorer, &base, &tree), tree.cost(&base.graph));
        super::nest::nest(&base.graph, &mut tree, &mut Context::new(seed, 1, &control)).unwrap();
        let gain = before - cost(&scorer, &base, &tree);
        prop_assert!(gain > -1e-10 && close(gain, kept_before - tree.cost(&base.graph)));
    }
}
