//! The public functions answer bad input with an error that names its cause.

use std::fmt::Debug;

use eddies::generate::{
    CliqueLayers, HyperbolicHypergraph, ModularHypergraph, MultilayerBenchmark,
};
use eddies::percolation::{percolate_large, percolate_small};
use eddies::{
    BipartiteNetwork, Control, Error, Flow, Hierarchy, Hypergraph, HypergraphWalk,
    MultilayerNetwork, MultilayerWalk, Network, NetworkWalk, Objective, Representation, Result,
    Search, StateNetwork, TeleportTo, agreement,
};

#[track_caller]
fn refused<T: Debug>(result: Result<T>, cause: &str) {
    assert!(matches!(&result, Err(Error::Input(text)) if text.contains(cause)), "{result:?}");
}

#[track_caller]
fn too_large<T>(result: Result<T>) {
    assert!(matches!(result, Err(Error::TooLarge(_))), "{:?}", result.err());
}

fn hypergraph() -> Hypergraph {
    Hypergraph::new([[0, 1, 2], [2, 3, 4]]).unwrap()
}

fn network() -> Network {
    Network::directed([(0, 1, 1.0), (1, 0, 1.0)]).unwrap()
}

fn layers() -> MultilayerNetwork {
    MultilayerNetwork::new(network(), vec![0, 1]).unwrap()
}

fn flow() -> Flow {
    hypergraph().flow(&HypergraphWalk::default(), &Control::new()).unwrap()
}

#[test]
fn bad_weights() {
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        refused(Hypergraph::weighted([(bad, [(0, 1.0)])]), "hyperedge 0");
        refused(Hypergraph::weighted([(1.0, [(7, bad)])]), "node 7");
        refused(Network::undirected([(3, 4, bad)]), "(3, 4)");
        refused(BipartiteNetwork::new([(3, 4, bad)]), "(3, 4)");
        refused(layers().with_inter_links([(0, 1, 1, bad)]), "(0, 1, 1)");
    }
}

#[test]
fn empty_data() {
    refused(Hypergraph::new([[]]), "empty");
    refused(Network::directed([]), "empty");
    refused(BipartiteNetwork::new([]), "empty");
}

#[test]
fn arrays_that_do_not_match() {
    let pair = |nodes, offsets, weights| {
        Hypergraph::from_arrays(nodes, offsets, vec![0, 1], weights, vec![1.0])
    };
    for offsets in [vec![], vec![0], vec![1, 2], vec![0, 3], vec![0, 1, 2]] {
        refused(pair(2, offsets, vec![1.0; 2]), "offsets");
    }
    refused(pair(1, vec![0, 2], vec![1.0; 2]), "node 1");
    refused(pair(2, vec![0, 2], vec![]), "member weights");
    refused(Network::from_arrays(2, vec![0], vec![], vec![1.0], true), "target");
    refused(Network::from_arrays(2, vec![2], vec![0], vec![1.0], true), "source 2");
    refused(BipartiteNetwork::from_arrays(1, 1, vec![0], vec![1], vec![1.0]), "right node 1");
    refused(StateNetwork::new(vec![0], network()), "declared");
    refused(MultilayerNetwork::new(network(), vec![0]), "layer");
    refused(layers().with_inter_links([(0, 9, 1, 1.0)]), "node 9");
}

#[test]
fn ids_beyond_any_memory() {
    too_large(Hypergraph::new([[u32::MAX]]));
    too_large(Network::directed([(0, u32::MAX, 1.0)]));
    too_large(BipartiteNetwork::from_arrays(usize::MAX, usize::MAX, vec![], vec![], vec![]));
    too_large(StateNetwork::new(vec![0, u32::MAX], network()));
    too_large(MultilayerNetwork::new(network(), vec![0, u32::MAX]));
    too_large(Hierarchy::flat(vec![u32::MAX]));
}

#[test]
fn bad_walks() {
    let (control, walk) = (&Control::new(), HypergraphWalk::default());
    for bad in [-0.1, 1.1, f64::NAN] {
        refused(hypergraph().flow(&walk.teleportation(bad), control), "teleportation");
        let jumping = NetworkWalk::default().teleportation(bad);
        refused(network().flow(&jumping, control), "teleportation");
        refused(layers().flow(&MultilayerWalk::default().relax_rate(bad), control), "relax_rate");
    }
    refused(hypergraph().flow(&walk.size_bias(f64::NAN), control), "size_bias");
    refused(hypergraph().walk_size(&walk.similarity(true)), "similarity");
    let to_states = NetworkWalk::default().teleport_to(TeleportTo::States);
    refused(network().flow(&to_states, control), "teleport_to");
}

#[test]
fn bad_hierarchies() {
    refused(Hierarchy::new(vec![0], vec![Some(0)]), "parent");
    refused(Hierarchy::new(vec![1], vec![None]), "state 0");

    let (flow, control, map) = (flow(), &Control::new(), &Objective::map_equation());
    let short = Hierarchy::flat(vec![0; 4]).unwrap();
    refused(flow.score(map, &short, control), "states");
    refused(flow.module_flows(map, &short, control), "states");
    refused(flow.module_links(&short, true, control), "states");
    refused(flow.canonical(&short), "states");
    refused(Search::default().initial(short.clone()).run(&flow, control), "states");
    refused(agreement(&[short, Hierarchy::flat(vec![0]).unwrap()], control), "states");
}

#[test]
fn bad_searches() {
    let (flow, control, map) = (flow(), &Control::new(), Objective::map_equation());
    let run = |search: Search| search.run(&flow, control);
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        refused(run(Search::default().objective(map.markov_time(bad))), "markov_time");
    }
    refused(run(Search::default().objective(map.type_information(0.5))), "bipartite");
    for bad in [0, usize::MAX] {
        refused(run(Search::default().trials(bad)), "trials");
        refused(Search::default().run(&flow, &Control::new().threads(bad)), "threads");
    }
    refused(run(Search::default().first_trial(usize::MAX)), "trial");
}

#[test]
fn bad_percolation() {
    let (data, control) = (&hypergraph(), &Control::new());
    refused(percolate_large(data, 3, 0, control), "shared");
    refused(percolate_large(data, 3, 3, control), "shared");
    refused(percolate_small(data, 1, 0.5, control), "max_size");
    refused(percolate_small(data, 3, f64::NAN, control), "fraction");
}

#[test]
fn bad_generators() {
    let control = &Control::new();
    let modular = |num_communities| ModularHypergraph { num_communities, ..Default::default() };
    refused(modular(0).generate(0, control), "num_communities");
    let hyperbolic = HyperbolicHypergraph { alpha: f64::NAN, ..Default::default() };
    refused(hyperbolic.generate(0, control), "alpha");
    let cliques = CliqueLayers { overlap: 2.0, ..Default::default() };
    refused(cliques.generate(0, control), "overlap");
    let modes = MultilayerBenchmark { modes: usize::MAX, ..Default::default() };
    too_large(modes.generate(0, control));
}

#[test]
fn work_that_cannot_fit() {
    let (control, walk) = (&Control::new(), HypergraphWalk::default());
    let hub = Hypergraph::new((1..50_000).map(|node| [0, node])).unwrap();
    too_large(hub.flow(&walk.representation(Representation::Multilayer).similarity(true), control));

    let giant = Hypergraph::new([Vec::from_iter(0..50_000)]).unwrap().flow(&walk, control).unwrap();
    too_large(giant.link_flows(control));
    let forever = Objective::stability().markov_time(1e9);
    too_large(Search::default().objective(forever).run(&giant, control));
}

#[test]
fn another_thread_cancels_a_search() {
    let (flow, control) = (flow(), Control::new().threads(1));
    std::thread::scope(|scope| {
        let search = scope.spawn(|| Search::default().trials(10_000_000).run(&flow, &control));
        while control.progress() == 0 && !search.is_finished() {
            std::thread::yield_now();
        }
        control.cancel();
        assert_eq!(search.join().unwrap().err(), Some(Error::Cancelled));
    });
}
