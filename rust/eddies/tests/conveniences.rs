//! Flows from links and relays, cuts of a hierarchy, and the optional features.

use eddies::{Control, FlowBuilder, Hierarchy, Network, NetworkWalk, Objective, Result, Search};

#[test]
fn a_relay_is_the_links_that_it_stands_for() -> Result<()> {
    let control = Control::new().threads(1);
    let group = |from: u32| (from..from + 20).map(|state| (state, f64::from(1 + state % 3)));
    for (directed, walk) in [
        (false, NetworkWalk::default()),
        (true, NetworkWalk::default()),
        (true, NetworkWalk::default().recorded(true)),
        (true, NetworkWalk::default().raw(true)),
    ] {
        let mut builder =
            if directed { FlowBuilder::directed(40) } else { FlowBuilder::undirected(40) };
        let mut links = vec![(3, 25, 2.0), (30, 4, 1.0), (7, 7, 5.0)];
        for &(source, target, weight) in &links {
            builder.link(source, target, weight)?;
        }
        for from in [0, 20] {
            let outs = group(from).map(|(state, it)| (state, if directed { 4.0 - it } else { it }));
            builder.relay(group(from), outs.clone())?;
            let pairs =
                group(from).flat_map(|(u, a)| outs.clone().map(move |(v, b)| (u, v, a * b)));
            links.extend(pairs.filter(|&(u, v, _)| directed || u <= v));
        }
        let network =
            if directed { Network::directed(links)? } else { Network::undirected(links)? };
        let (built, expanded) = (builder.build(&walk, &control)?, network.flow(&walk, &control)?);
        let found = Search::default().trials(1).run(&built, &control)?;
        assert_eq!(found.hierarchy.num_modules(), 2);
        let score = expanded.score(&Objective::map_equation(), &found.hierarchy, &control)?;
        assert!((found.score - score).abs() < 1e-9, "{walk:?}");
    }
    Ok(())
}

#[test]
fn bad_links_and_relays_are_refused() {
    let mut builder = FlowBuilder::undirected(2);
    let messages = [
        (builder.link(0, 2, 1.0).map(drop), "the link (0, 2) has state 2"),
        (builder.relay([(0, f64::NAN)], []).map(drop), "a pin of relay 0 has weight NaN"),
        (builder.relay([(0, 1.0)], [(1, 1.0)]).map(drop), "needs FlowBuilder::directed"),
        (builder.relay([(0, 1e200)], [(0, 1e200)]).map(drop), "too large"),
        (builder.nodes(vec![0]).map(drop), "1 nodes for 2 states"),
        (builder.build(&NetworkWalk::default(), &Control::new()).map(drop), "nothing carries flow"),
    ];
    for (result, expected) in messages {
        assert!(result.unwrap_err().to_string().contains(expected), "{expected}");
    }
}

fn nested() -> Result<Hierarchy> {
    Hierarchy::new(vec![1, 1, 2, 2, 4, 5], vec![None, Some(0), Some(0), None, Some(3), Some(3)])
}

#[test]
fn cuts_and_members() -> Result<()> {
    let nested = nested()?;
    assert_eq!(nested.depth(), 2);
    assert_eq!(nested.members()[0], [0, 1, 2, 3]);
    assert_eq!(nested.cut(1)?.members(), [vec![0, 1, 2, 3], vec![4, 5]]);
    assert_eq!(nested.cut(9)?.modules(), [0, 0, 1, 1, 2, 3]);
    assert!(nested.cut(0).is_err());

    let control = Control::new().threads(1);
    let pairs = Network::undirected([(0, 1, 1.0), (2, 3, 1.0), (4, 5, 1.0)])?;
    let flow = pairs.flow(&NetworkWalk::default(), &control)?;
    assert_eq!(flow.main_level(&nested, &control)?.modules(), [0, 0, 1, 1, 2, 2]);
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn a_hierarchy_is_checked_when_it_is_read() -> Result<()> {
    let text = serde_json::to_string(&nested()?).unwrap();
    assert_eq!(text, r#"{"modules":[1,1,2,2,4,5],"parents":[null,0,0,null,3,3]}"#);
    assert_eq!(serde_json::from_str::<Hierarchy>(&text).unwrap(), nested()?);
    let circle = serde_json::from_str::<Hierarchy>(r#"{"modules":[0],"parents":[0]}"#);
    assert!(circle.unwrap_err().to_string().contains("must come before"));
    Ok(())
}
