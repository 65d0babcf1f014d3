//! Properties of the search's parts, on random flows of every shape.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::constrained::problem::{Constraints, Partial, Problem};
use super::context::Context;
use super::effort::Budget;
use super::graph::Graph;
use super::graph::levels::Levels;
use super::input::Input;
use super::moving::moves::Move;
use super::moving::rounds::{LocalMoving, local_moving};
use super::moving::sweep::Rules;
use super::moving::sweep::Sweep;
use super::partition::tree::{Tree, Units};
use super::phases::initial::initial_partition;
use super::phases::refine::{modules_of_clusters, refined_clusters};
use super::schedule::nest;
use crate::modules::ROOT;
use crate::objective::{Criterion, Dynamics, MapEquation, with_criterion};
use crate::random::Random;
use crate::tuning::SYNCHRONOUS_ENTRIES;
use crate::{
    BipartiteNetwork, Coded, Control, Effort, Flow, Hierarchy, Hypergraph, HypergraphWalk, Network,
    NetworkWalk, Objective, Representation, Result,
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

/// Flows with a prior, variable Markov time, relax limits, similar layers or directed hyperedges.
fn further_flow(kind: usize, random: &mut Random) -> Result<Flow> {
    let (control, links) = (&Control::new(), random_links(random));
    let (prior, varied) = (random.below(2) as f64, random.below(2) == 0);
    let walk = NetworkWalk::default().regularization(prior).variable_markov_time(varied);
    let mut members = |size| Vec::from_iter((0..size).map(|_| random.below(NODES) as u32));
    let edges = [1, 2, 3, 5, 30, 40].map(|size| (members(size), members(size)));
    match kind {
        0 => Network::undirected(links)?.flow(&walk, control),
        1 => Network::directed(links)?.flow(&walk.self_links(false), control),
        2 => crate::DirectedHypergraph::new(edges)?.flow(&walk, control),
        3 => {
            let walk = HypergraphWalk::default().regularization(prior).variable_markov_time(varied);
            let layered = walk.representation(Representation::Multilayer).relax_limits((1, 2));
            let walk = if random.below(2) == 0 { walk } else { layered };
            Hypergraph::new(edges.map(|sides| sides.0))?.flow(&walk, control)
        }
        _ => {
            let events = links.iter().map(|&(u, v, weight)| (weight, u % 6, v % 6, weight));
            let walk = crate::MultilayerWalk::default().relax_limit(5).similarity(kind == 5);
            crate::MultilayerNetwork::from_events(events, 0.05, varied)?.flow(&walk, control)
        }
    }
}

fn random_hierarchy(states: usize, nested: bool, random: &mut Random) -> Hierarchy {
    let modules = 1 + random.below(12);
    let mut parent =
        |at: usize| if nested { (random.below(at + 1) as u32).wrapping_sub(1) } else { ROOT };
    let parents = (0..modules).map(&mut parent).collect();
    Hierarchy { module_of: (0..states).map(|_| random.below(modules) as u32).collect(), parents }
}

/// The budget of a small graph, where every gain is exact.
fn careful() -> Budget {
    Effort::Standard.budget(0)
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-10
}

/// A criterion on a flow.
struct Case<'a, C: Criterion> {
    criterion: C,
    walk: Dynamics<'a>,
    input: Input<'a, C>,
}

impl<'a, C: Criterion> Case<'a, C> {
    fn new(criterion: C, flow: &'a Flow, time: f64, control: &'a Control) -> Self {
        let objective = Objective::default().markov_time(time);
        let walk = objective.dynamics(&criterion, flow, 0, control).unwrap();
        Self { input: Input::new(&criterion, &walk, time).unwrap(), criterion, walk }
    }

    /// The score from scratch, signed so that lower is better.
    fn cost(&self, tree: &Tree<C>) -> f64 {
        let hierarchy = self.walk.flow.canonical(&self.input.hierarchy(tree)).unwrap();
        let score = self.criterion.score(&self.walk, &hierarchy).unwrap();
        // The search also prices a module that holds everything, and in the end drops it.
        let sizes = hierarchy.sums(self.walk.flow.has_flow().into_iter().map(f64::from));
        let wholes = sizes.iter().filter(|&&size| size == self.input.states.len() as f64).count();
        self.criterion.module_price() * wholes as f64 + if C::MAXIMISED { -score } else { score }
    }

    /// Checks each move's gain on the states, and then on contracted clusters. Nets in more modules
    /// than `scan_limit` are sampled. Returns how many units with such a net moved.
    fn check_moves(&self, scan_limit: usize, random: &mut Random) -> usize {
        let (graph, control) = (&self.input.graph, self.walk.control);
        let moving_on = |graph, tree| {
            let mut moving = LocalMoving::new(graph, tree, Units::States);
            moving.selector.neighbours.scan_limit = scan_limit;
            moving
        };
        let start = random_hierarchy(self.input.units.len(), C::HIERARCHICAL, random);
        // Moving drops the start's empty modules, which have a price.
        let mut tree = moving_on(graph, self.input.tree(&start)).into_tree();
        let (offset, mut sampled) = (self.cost(&tree) - tree.cost(graph), 0);
        for unit in 0..graph.len().min(25) {
            let before = self.cost(&tree);
            let mut moving = moving_on(graph, tree);
            let (relays, categories) = (&moving.state.relays, &moving.state.categories);
            let relays = graph.relays.of(unit).iter().map(|pin| relays.of(pin.index ^ 1));
            let own = graph.categories.nets.of(unit).iter().map(|pin| categories.of(pin.index));
            let samples = relays.chain(own).any(|modules| modules.len() > scan_limit);
            let rules = Rules::careful(random.bits());
            let is_plain = moving.state.is_plain();
            let plain =
                is_plain.then(|| moving.selector.improving::<true>(&moving.state, unit, rules));
            let best = moving.selector.improving::<false>(&moving.state, unit, rules);
            let gain_of = |best: Option<Move>| best.map_or(0.0, |best| best.gain);
            assert!(plain.is_none_or(|plain| (gain_of(plain) - gain_of(best)).abs() < 1e-4));
            let best = best.filter(|best| moving.make(unit, best.target).is_some());
            let gain = best.map_or(0.0, |best| best.gain);
            sampled += usize::from(samples && gain > 0.0);
            tree = moving.into_tree();
            assert!(close(before - self.cost(&tree), gain), "unit {unit} gained {gain}");
        }
        assert!(close(self.cost(&tree) - tree.cost(graph), offset));

        let (context, before) =
            (&mut Context::new(random.bits(), 0, careful(), control), self.cost(&tree));
        let cluster_of = refined_clusters(graph, &tree, context).unwrap();
        let module_of = modules_of_clusters(&cluster_of, &tree.module_of);
        let coarse = graph.contracted(&cluster_of, control).unwrap();
        let carried = Tree { module_of: module_of.clone(), ..tree.clone() };
        let measured = tree.remeasured(&coarse, module_of);
        assert!(
            close(carried.cost(&coarse), measured.cost(&coarse)),
            "contraction changed the cost"
        );
        let mut moving = moving_on(&coarse, measured);
        let gain = moving.sweep(Sweep::All, context).unwrap();
        tree = moving.into_tree();
        tree.project(&cluster_of);
        assert!(close(before - self.cost(&tree), gain), "the clusters gained {gain}");
        sampled
    }
}

fn check_objective(
    objective: Objective,
    flow: &Flow,
    time: f64,
    scan_limit: usize,
    random: &mut Random,
) -> Result<usize> {
    Ok(with_criterion!(objective, flow, |criterion| {
        Case::new(criterion, flow, time, &Control::new()).check_moves(scan_limit, random)
    }))
}

/// Every net is scanned, or nearly every one is sampled.
fn scan_limits() -> impl Strategy<Value = usize> {
    prop_oneof![Just(usize::MAX), 0..4usize]
}

/// What a graph makes of one module for every third unit.
fn probe(graph: &Graph<MapEquation>) -> f64 {
    Tree::grouped(graph, 0.0, (0..graph.len() as u32).map(|unit| unit % 3).collect()).cost(graph)
}

#[test]
fn gains_are_exact_for_candidates_sampled_from_large_nets() {
    // All walks with large relays: those of the hypergraph, and recorded teleportation.
    for kind in (0..8).chain(10..12) {
        for objective in [Objective::map_equation(), Objective::linearized_stability()] {
            let sampled = (0..6).map(|seed| {
                let random = &mut Random::new(seed, 0);
                check_objective(objective, &random_flow(kind, random), 1.0, 1, random).unwrap()
            });
            let sampled: usize = sampled.sum();
            // A lazy bipartite walk's relays have one pin on a side, and so become links.
            assert!(sampled > 0 || kind == 2, "no sampled move on kind {kind}");
        }
    }
}

#[test]
fn synchronous_moves_keep_the_totals_whatever_the_threads() -> Result<()> {
    let cases = [(Objective::map_equation(), 1), (Objective::linearized_stability(), 4)];
    for (objective, factor) in cases {
        let (nodes, random) = (factor * SYNCHRONOUS_ENTRIES / 4, &mut Random::new(0, 0));
        let mut link = |at: usize| {
            let (from, reach) = (at % nodes, if at.is_multiple_of(7) { nodes } else { 20 });
            (from as u32, ((from + random.below(reach)) % nodes) as u32, 0.1 + random.unit())
        };
        let network = Network::directed((0..3 * nodes).map(&mut link)).unwrap();
        let flow = network.flow(&NetworkWalk::default(), &Control::new())?;
        with_criterion!(objective, &flow, |criterion| check_synchronous_moves(criterion, &network));
    }
    Ok(())
}

fn check_synchronous_moves<C: Criterion>(criterion: C, network: &Network) {
    for (effort, sweep, recorded) in [
        (Effort::Fast, Sweep::All, false),
        (Effort::Standard, Sweep::All, false),
        (Effort::Standard, Sweep::SingletonsOnly, false),
        (Effort::Standard, Sweep::All, true),
    ] {
        let [one, three] = [1, 3].map(|threads| {
            let control = &Control::new().threads(threads);
            let flow = network.flow(&NetworkWalk::default().recorded(recorded), control).unwrap();
            let modules = control.install(|| {
                let graph = Case::new(criterion.clone(), &flow, 1.0, control).input.graph;
                let context = &mut Context::new(0, 0, effort.budget(graph.size()), control);
                let mut tree = initial_partition(&graph, C::Rate::default(), sweep, context)?;
                assert!(tree.modules.len() < graph.len() / 2);
                if C::HIERARCHICAL {
                    nest(&graph, &mut tree, context)?;
                    assert!(tree.num_top() < tree.modules.len());
                }
                let measured = tree.remeasured(&graph, tree.module_of.clone());
                assert!(close(tree.cost(&graph), measured.cost(&graph)));
                Ok(tree.module_of)
            });
            modules.unwrap()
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
    fn gains_are_differences_of_codelength(
        kind in 0..12usize, seed: u64, time in 0.2..3.0, limit in scan_limits()
    ) {
        let random = &mut Random::new(seed, 0);
        check_objective(Objective::map_equation(), &random_flow(kind, random), time, limit, random)?;
    }

    #[test]
    fn gains_are_differences_of_stability(
        kind in 0..12usize, seed: u64, time in 0.2..3.0, limit in scan_limits()
    ) {
        let random = &mut Random::new(seed, 0);
        let flow = random_flow(kind, random);
        check_objective(Objective::linearized_stability(), &flow, time, limit, random)?;
    }

    #[test]
    fn gains_are_differences_with_two_codebooks(seed: u64, information in 0.01..=1.0) {
        let random = &mut Random::new(seed, 0);
        let flow = BipartiteNetwork::new(random_links(random))?.flow(Coded::Both, &Control::new())?;
        let objective = Objective::map_equation().type_information(information);
        check_objective(objective, &flow, 1.0, usize::MAX, random)?;
    }

    #[test]
    fn gains_are_differences_of_modularity(seed: u64, resolution in 0.1..4.0, barber: bool) {
        let random = &mut Random::new(seed, 0);
        let flow = BipartiteNetwork::new(random_links(random))?.flow(Coded::Both, &Control::new())?;
        let objective = Objective::linearized_stability().resolution(resolution).barber(barber);
        check_objective(objective, &flow, 1.0, usize::MAX, random)?;
    }

    #[test]
    fn gains_count_the_price_of_a_module_and_weighted_categories(
        kind in 0..12usize, seed: u64, price in 0.0..20.0, rate in 0.0..2.0, limit in scan_limits()
    ) {
        let random = &mut Random::new(seed, 0);
        let flow = random_flow(kind, random);
        let categories = Vec::from_iter((0..flow.num_states() as u32).map(|state| state % 3));
        let coding = Objective::map_equation().metadata_rate(rate).entropy_correction(price);
        check_objective(coding, &flow.with_metadata(&categories)?, 1.0, limit, random)?;
    }

    #[test]
    fn gains_are_differences_in_the_further_models(kind in 0..6usize, seed: u64, limit in scan_limits()) {
        let random = &mut Random::new(seed, 0);
        let flow = further_flow(kind, random)?;
        let categories = Vec::from_iter((0..flow.num_states()).map(|_| random.below(4) as u32));
        let coding = Objective::map_equation().metadata_rate(0.7).entropy_correction(2.0);
        check_objective(coding, &flow.with_metadata(&categories)?, 1.0, limit, random)?;
        check_objective(Objective::map_equation(), &flow, 0.8, limit, random)?;
        check_objective(Objective::linearized_stability(), &flow, 1.0, limit, random)?;
    }

    #[test]
    fn constrained_moves_and_swaps_gain_exactly(kind in 0..12usize, seed: u64, size in 2..9usize) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let case = Case::new(MapEquation, &flow, 1.0, &control);
        let fixed = Partial { states: vec![0, 1, 2], modules: Hierarchy::flat(vec![0, 0, 1])? };
        let constraints = Constraints { max_size: Some(size), fixed: Some(fixed), ..Constraints::default() };
        let problem = Problem::new(&constraints, &case.walk, &case.input, true)?;
        let (graph, context) = (&problem.graph, &mut Context::new(seed, 1, careful(), &control));
        let given = case.input.placed(&random_hierarchy(flow.num_states(), true, random));
        let mut tree = problem.start(Some(&given), context)?.unwrap();
        let cost = |mut tree: Tree<MapEquation>| {
            tree.project(&problem.unit_of);
            case.cost(&tree)
        };
        let before = cost(tree.clone());
        let gain = local_moving(graph, &mut tree, Units::States, Sweep::All, context)?;
        let admissible = tree.admissible(graph.limits.as_ref().unwrap());
        prop_assert!(tree.module_of.iter().all(|&leaf| admissible[leaf]));
        prop_assert!(close(before - cost(tree), gain));
    }

    #[test]
    fn dropped_levels_come_back_as_they_were(kind in 0..12usize, seed: u64, heavy in 0..300usize) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let graph = Case::new(MapEquation, &flow, 1.0, &control).input.graph;
        let (mut levels, mut whole) = (Levels::new(&graph, &control), vec![graph.clone()]);
        levels.heavy = heavy;
        for _ in 0..3 {
            let top = whole.last().unwrap();
            let pairs = Vec::from_iter((0..top.len()).map(|it| (it % top.len().div_ceil(2)) as u32));
            whole.push(top.contracted(&pairs, &control)?);
            levels.push(pairs)?;
        }
        for expected in whole.iter().rev() {
            prop_assert!(close(probe(levels.top()?), probe(expected)));
            levels.pop();
        }
    }

    #[test]
    fn nesting_keeps_the_totals_and_never_lengthens(kind in 0..12usize, seed: u64, time in 0.1..1.0) {
        let (random, control) = (&mut Random::new(seed, 0), Control::new());
        let flow = random_flow(kind, random);
        let case = Case::new(MapEquation, &flow, time, &control);
        let graph = &case.input.graph;
        let mut tree = case.input.tree(&random_hierarchy(flow.num_states(), true, random));
        let (before, kept_before) = (case.cost(&tree), tree.cost(graph));
        nest(graph, &mut tree, &mut Context::new(seed, 1, careful(), &control))?;
        let gain = before - case.cost(&tree);
        prop_assert!(gain > -1e-10 && close(gain, kept_before - tree.cost(graph)));
    }
}
