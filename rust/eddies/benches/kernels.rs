//! The kernels, on one thread and on planted data: `cargo bench -p eddies`.

use criterion::{Criterion, criterion_group, criterion_main};
use eddies::{
    Control, Flow, Hierarchy, Hypergraph, HypergraphWalk, Network, NetworkWalk, Objective,
    Representation, Search,
};
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::SplitMix64;

const NODES: u32 = 20_000;
const BLOCK: u32 = 500;

/// Groups of nodes from one block, in which every fifth member strays.
fn planted(count: usize, size: usize) -> Vec<Vec<u32>> {
    let mut random = SplitMix64::seed_from_u64(0);
    let mut below = |bound: u32| random.next_u32() % bound;
    let group = |_| {
        let block = below(NODES / BLOCK) * BLOCK;
        (0..size).map(|_| if below(5) == 0 { below(NODES) } else { block + below(BLOCK) }).collect()
    };
    (0..count).map(group).collect()
}

/// Times building a flow, then scoring and searching on it.
fn measure(
    criterion: &mut Criterion,
    name: &str,
    build: impl Fn(&Control) -> eddies::Result<Flow>,
) {
    let control = &Control::new().threads(1);
    let flow = &build(control).unwrap();
    let blocks = &Hierarchy::flat(flow.nodes().iter().map(|node| node / BLOCK).collect()).unwrap();
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10);
    group.bench_function("flow", |timer| timer.iter(|| build(control).unwrap()));
    for (name, objective) in
        [("codelength", Objective::map_equation()), ("exponential", Objective::stability())]
    {
        group.bench_function(name, |timer| {
            timer.iter(|| flow.score(&objective, blocks, control).unwrap())
        });
    }
    for (name, two_level) in [("two-level trial", true), ("multilevel trial", false)] {
        let search = Search::default().trials(1).two_level(two_level);
        group.bench_function(name, |timer| timer.iter(|| search.run(flow, control).unwrap()));
    }
}

fn kernels(criterion: &mut Criterion) {
    let network =
        Network::directed(planted(200_000, 2).iter().map(|ends| (ends[0], ends[1], 1.0))).unwrap();
    measure(criterion, "links", |control| network.flow(&NetworkWalk::default(), control));

    let (hypergraph, walk) =
        (Hypergraph::new(planted(300, 200)).unwrap(), HypergraphWalk::default());
    measure(criterion, "relays", |control| hypergraph.flow(&walk, control));
    let similarity = walk.representation(Representation::Multilayer).similarity(true);
    measure(criterion, "shared nodes", |control| hypergraph.flow(&similarity, control));
}

criterion_group!(benches, kernels);
criterion_main!(benches);
