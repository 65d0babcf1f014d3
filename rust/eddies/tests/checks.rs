//! Significance, the bootstrap, consensus, scans and measures.

use eddies::measure::{Grouping, Measures, element_similarity, nmi, overlapping_nmi};
use eddies::scan::Scan;
use eddies::validate::{Data, Level, NullModel, Sampling, Significance, consensus};
use eddies::{
    BipartiteNetwork, Control, Error, Hierarchy, Network, NetworkWalk, Objective, Result, Search,
};

fn control() -> Control {
    Control::new().threads(1)
}

/// The links of some cliques of six nodes.
fn cliques(count: u32, weight: f64) -> impl Iterator<Item = (u32, u32, f64)> {
    (0..6 * count).flat_map(move |u| (u / 6 * 6..u).map(move |v| (u, v, weight)))
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn a_z_score_is_never_infinite() {
    let test = |objective, nulls: &[f64]| {
        let test = Significance::new(objective, 1.0, nulls.to_vec());
        (test.p_value(), test.z_score())
    };
    assert_eq!(test(Objective::map_equation(), &[2.0, 3.0, 4.0]), (0.25, Some(2.0)));
    assert_eq!(test(Objective::stability(), &[2.0, 3.0, 4.0]), (1.0, Some(-2.0)));
    assert_eq!(test(Objective::map_equation(), &[2.0; 3]), (0.25, None));
    assert_eq!(test(Objective::map_equation(), &[1.0; 3]), (1.0, Some(0.0)));
}

#[test]
fn a_lone_node_has_support_only_while_it_stays_apart() -> Result<()> {
    let (control, walk) = (control(), NetworkWalk::default());
    let network = Network::undirected(cliques(2, 9.0).chain([(12, 0, 3.0)]))?;
    let flow = network.flow(&walk, &control)?;
    let apart = Hierarchy::flat(Vec::from_iter((0..13).map(|node| node / 6)))?;
    let search = Search::default();
    let sampling = Sampling::new(&network, &walk, &flow, &search).samples(5);

    let free = sampling.bootstrap(&apart, Level::Leaves, 0.95, &control)?;
    assert_eq!((free.support[0], free.support[12], free.core[12]), (1.0, 0.0, false));
    assert_eq!(control.progress(), 5);
    let search = search.fixed(vec![0, 12], Hierarchy::flat(vec![0, 1])?);
    let sampling = Sampling::new(&network, &walk, &flow, &search).samples(5);
    assert_eq!(sampling.bootstrap(&apart, Level::Depth(1), 0.95, &control)?.support[12], 1.0);

    control.cancel();
    assert_eq!(sampling.significance(1.0, &control), Err(Error::Cancelled));
    Ok(())
}

#[test]
fn large_counts_are_redrawn_as_single_counts_would_be() -> Result<()> {
    let moments = |counts: Vec<f64>| {
        let mean = counts.iter().sum::<f64>() / counts.len() as f64;
        let squares: f64 = counts.iter().map(|count| (count - mean).powi(2)).sum();
        (mean, squares / counts.len() as f64)
    };
    let (control, samples) = (control(), 0..400);

    // With equal margins, a cell of a table of two by two is hypergeometric.
    let table = BipartiteNetwork::new([(0, 0, 2e4), (0, 1, 4e3), (1, 0, 4e3), (1, 1, 2e4)])?;
    let corner = |number| Ok(table.randomised(0, number, &control)?.links().next().unwrap().2);
    let (mean, variance) = moments(samples.clone().map(corner).collect::<Result<_>>()?);
    assert_close(mean, 12_000.0, 10.0);
    assert_close(variance, 3_000.0, 600.0);

    // Four nodes of strength s pair up in three ways, whose counts have the odds 1 / (a! b! c!)².
    let links = [(0, 1, 17_000.0), (2, 3, 17_000.0), (0, 2, 1_000.0), (1, 3, 1_000.0)];
    let pairs = Network::undirected(links)?;
    let first = |number| Ok(pairs.randomised(0, number, &control)?.links().next().unwrap().2);
    let (mean, variance) = moments(samples.map(first).collect::<Result<_>>()?);
    assert_close(mean, 6_000.0, 8.0);
    assert_close(variance, 2_000.0, 400.0);
    Ok(())
}

#[test]
fn redrawn_counts_keep_each_strength_and_make_no_self_link() -> Result<()> {
    let links = [(0, 1, 9e4), (1, 2, 5e4), (2, 3, 7.0), (3, 0, 3e4), (4, 1, 2e4), (2, 5, 4e4)];
    let margins = |network: &Network| {
        let mut sums = [[0.0; 6]; 2];
        for (source, target, count) in network.links() {
            assert_ne!(source, target);
            sums[0][source as usize] += count;
            sums[usize::from(network.is_directed())][target as usize] += count;
        }
        sums
    };
    for network in [Network::directed(links)?, Network::undirected(links)?] {
        let random = network.randomised(0, 0, &control())?;
        assert_eq!(network.null_model(), NullModel::Strengths);
        assert_eq!(margins(&random), margins(&network));
        assert!(random.num_links() > 12);
    }
    // These counts would spread over a hundred times as many links.
    let ring = Network::undirected((0..500).map(|u| (u, (u + 1) % 500, f64::from(500 + u))))?;
    assert_eq!(ring.null_model(), NullModel::Degrees);
    Ok(())
}

#[test]
fn consensus_counts_strays_and_mergers() -> Result<()> {
    let trials = [[1, 1, 1, 0, 0], [0, 0, 1, 1, 1], [0, 0, 0, 0, 0], [0, 0, 0, 1, 1]];
    let agreed = consensus(&[0, 0, 0, 1, 1], trials, &control())?;
    assert_eq!(agreed.firmness, [1.0, 1.0, 0.75, 1.0, 1.0]);
    assert_eq!(agreed.distinct, [0.75, 0.75]);
    assert!(consensus(&[0, 0], trials, &control()).is_err());
    Ok(())
}

#[test]
fn a_scan_marks_the_cliques_and_not_the_trivial_scales() -> Result<()> {
    let (control, ring) = (control(), (0..4).map(|it| (6 * it, (6 * it + 7) % 24, 1.0)));
    let network = Network::undirected(cliques(4, 1.0).chain(ring))?;
    let flow = network.flow(&NetworkWalk::default(), &control)?;
    let scan = Scan::new(Search::default().trials(3));

    let scanned = scan.markov_times(&flow, &[2.0, 0.01, 100.0, 0.7, 1.0], &control)?;
    let [scale] = &scanned.robust_scales[..] else { panic!("{scanned:?}") };
    assert_eq!((scale.low, scale.high, scale.best), (0.7, 2.0, 4));
    assert_eq!((scanned.points[4].adjusted_agreement, control.progress()), (1.0, 15));
    let cliques = &scanned.points[4].hierarchy;
    assert_eq!(Measures::of(&flow).sizes(cliques.modules())?, [6.0; 4]);
    assert_close(flow.persistence(cliques, &control)?, 60.0 / 64.0, 1e-12);
    assert!(scan.markov_times(&flow, &[1.0, 1.0], &control).is_err());
    Ok(())
}

#[test]
fn comparisons_give_known_values() -> Result<()> {
    let control = control();
    let a = Grouping::cover(7, [vec![0, 1, 2, 3], vec![3, 4, 5], vec![5, 6]])?;
    let b = Grouping::cover(7, [0..3, 2..7])?;
    assert_close(element_similarity(&a, &b, 0.9, &control)?, 0.782673, 1e-6);
    assert_close(overlapping_nmi(&a, &a, &control)?, 1.0, 1e-12);
    assert_eq!(nmi(&[0, 0, 1, 2], &[2, 2, 0, 1])?, 1.0);

    let nested = Grouping::hierarchy(&Hierarchy::new(vec![1, 2], vec![None, Some(0), Some(0)])?)?;
    let (whole, e) = (Grouping::partition(&[0, 0])?, std::f64::consts::E);
    // A step stays with the chance (1/2 + e) / (1 + e), so its second eigenvalue is e / (1 + e).
    let second = e / (1.0 + e);
    let expected = 1.0 - 0.5 * 0.1 * second / (1.0 - 0.9 * second);
    assert_close(element_similarity(&nested, &whole, 0.9, &control)?, expected, 1e-12);
    assert!(overlapping_nmi(&a, &whole, &control).is_err() && Grouping::cover(1, [[1]]).is_err());
    Ok(())
}
