//! Labels, accessors, windows, components, and the items of errors.

use eddies::{
    BipartiteNetwork, DirectedHypergraph, Error, Hierarchy, Hypergraph, Item, Labels,
    MultilayerNetwork, Network, Result, StateNetwork, Windows,
};

#[test]
fn windows_take_times_as_they_are_written() -> Result<()> {
    let hundredths = Vec::from_iter((-500..500).map(|it| f64::from(it) / 100.0));
    let expected = Vec::from_iter((-500..500i64).map(|it| (it - 30).div_euclid(10)));
    assert_eq!(Windows::new(0.1).start(0.3).numbers(&hundredths)?, expected);

    let events = [(0.0, 0, 1, 1.0), (0.3, 1, 2, 1.0)];
    assert_eq!(MultilayerNetwork::from_events(events, 0.1, false)?.layers(), [0, 3]);
    Ok(())
}

#[test]
fn windows_are_exact_at_extreme_times() -> Result<()> {
    let now = 1_700_000_000_000_000_001i64;
    assert_eq!(Windows::new(2).numbers(&[now + 2, now, now + 1])?, [1, 0, 0]);
    assert_eq!(Windows::new(0.5).numbers(&[now, now + 1])?, [0, 2]);
    assert_eq!(Windows::new(1e308).numbers(&[-1e308, 1e308])?, [0, 2]);
    assert_eq!(Windows::new(1e300).start(1e-300).numbers(&[0.0, 1e300])?, [-1, 0]);
    assert!(matches!(Windows::new(1e-300).numbers(&[0.0, 1.0]), Err(Error::TooLarge(_))));
    assert!(matches!(Windows::new(0).numbers(&[1]), Err(Error::Input(_))));
    Ok(())
}

#[test]
fn an_error_tells_the_item_at_fault() -> Result<()> {
    fn item<T>(result: Result<T>) -> Option<Item> {
        result.err()?.item()
    }
    let pair = Network::undirected([(0, 1, 1.0)])?;
    let inter = MultilayerNetwork::new(pair.clone(), vec![0])?.with_inter_links([(2, 1, 3, -1.0)]);
    let early = [(5, 0, 1, 1.0), (1, 0, 1, 1.0)];
    let early = MultilayerNetwork::from_events_in(early, Windows::new(1).start(2), true);
    let member = Hypergraph::weighted([(1.0, [(0, 1.0)]), (1.0, [(7, f64::NAN)])]);

    assert_eq!(item(pair.with_node_weights(vec![1.0, -2.0])), Some(Item::Node(1)));
    assert_eq!(item(inter), Some(Item::InterLink { from: 2, node: 1, to: 3 }));
    assert_eq!(item(early), Some(Item::Event(1)));
    assert_eq!(item(member), Some(Item::Membership { node: 7, hyperedge: 1 }));
    assert_eq!(item(DirectedHypergraph::new([(vec![0], vec![])])), Some(Item::Hyperedge(0)));
    assert_eq!(item(StateNetwork::from_paths([(&[0, 1][..], -1.0)], 1)), Some(Item::Path(0)));
    assert_eq!(item(Hierarchy::new(vec![0, 4], vec![None])), Some(Item::State(1)));
    let beyond = Network::from_arrays(2, vec![0, 5], vec![1, 1], vec![1.0; 2], true);
    assert_eq!(item(beyond), Some(Item::Link(1)));
    assert_eq!(Network::directed([]).unwrap_err().item(), None);
    Ok(())
}

#[test]
fn a_component_leads_back_to_the_labels() -> Result<()> {
    let mut names = Labels::new();
    let links = names.links([("a", "b", 1.0), ("b", "c", 0.0), ("c", "d", 2.0), ("e", "d", 3.0)]);
    let network = Network::directed(links)?.with_node_weights(vec![1.0, 2.0, 3.0, 4.0, 5.0])?;
    let largest = network.largest_component();
    assert_eq!(Vec::from_iter(largest.nodes.iter().map(|&node| names[node])), ["c", "d", "e"]);
    let part = Network::directed([(0, 1, 2.0), (2, 1, 3.0)])?;
    assert_eq!(largest.data, part.with_node_weights(vec![3.0, 4.0, 5.0])?);

    let equals = Network::undirected([(2, 3, 1.0), (0, 1, 1.0)])?;
    assert_eq!(equals.largest_component().nodes, [0, 1]);
    Ok(())
}

#[test]
fn every_kind_has_a_largest_component() -> Result<()> {
    let links = Network::undirected([(0, 1, 1.0), (2, 3, 1.0), (3, 4, 2.0)])?;

    let two_mode = BipartiteNetwork::new([(0, 0, 1.0), (1, 1, 1.0), (2, 1, 2.0)])?;
    let part = two_mode.largest_component().data;
    assert_eq!((part.num_left(), part.num_right()), (2, 1));
    assert_eq!(Vec::from_iter(part.links()), [(0, 0, 1.0), (1, 0, 2.0)]);

    let states = StateNetwork::new(vec![0, 1, 3, 1, 3], links.clone())?;
    let part = states.with_node_weights(vec![1.0, 2.0, 3.0, 4.0])?.largest_component().data;
    assert_eq!((part.nodes(), part.node_weights()), (&[1, 0, 1][..], Some(&[2.0, 4.0][..])));

    let layered = MultilayerNetwork::new(links, vec![0, 1, 2])?;
    let layered = layered.with_inter_links([(0, 0, 1, 1.0), (1, 3, 2, 0.5)])?;
    let part = layered.largest_component().data;
    assert_eq!(Vec::from_iter(part.links()), [(1, 0, 1, 1.0), (2, 1, 2, 2.0)]);
    assert_eq!((Vec::from_iter(part.inter_links()), part.num_layers()), (vec![(1, 1, 2, 0.5)], 3));

    let edge =
        |weight, members: &[u32]| (weight, Vec::from_iter(members.iter().map(|&it| (it, 2.0))));
    let edges = [edge(1.0, &[0, 1]), edge(0.0, &[1, 2]), edge(1.0, &[]), edge(3.0, &[2, 3, 4])];
    let largest = Hypergraph::weighted(edges)?.largest_component();
    assert_eq!(largest.items, [3]);
    assert_eq!(largest.data, Hypergraph::weighted([edge(3.0, &[0, 1, 2])])?);

    let reactions = DirectedHypergraph::new([(vec![0], vec![1]), (vec![4], vec![2, 3])])?;
    assert_eq!(
        reactions.largest_component().data,
        DirectedHypergraph::new([(vec![2], vec![0, 1])])?
    );
    Ok(())
}
