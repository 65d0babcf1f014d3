//! Finds the modules of an undirected link list, and writes them as a `.tree` file.
//!
//! `cargo run --release --example tree links.txt modules.tree`
//!
//! Each line of the list is `node node [weight]`, and `#` starts a comment.

use std::collections::HashMap;
use std::error::Error;
use std::fmt::Write;
use std::process::ExitCode;
use std::{env, fs};

use eddies::{Control, Flow, Found, Network, NetworkWalk, Search};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("tree: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<()> {
    let [_, input, output] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("give a link list to read and a .tree file to write".into());
    };
    let text = fs::read_to_string(input).map_err(|error| format!("{input}: {error}"))?;
    fs::write(output, tree_of(&text)?).map_err(|error| format!("{output}: {error}").into())
}

fn tree_of(link_list: &str) -> Result<String> {
    let (network, names) = read(link_list)?;
    let control = Control::new();
    let flow = network.flow(&NetworkWalk::default(), &control)?;
    write(&Search::default().run(&flow, &control)?, &flow, &names)
}

/// The network, whose nodes are numbered as they appear, and their names.
fn read(text: &str) -> Result<(Network, Vec<&str>)> {
    let (mut names, mut ids, mut links) = (Vec::new(), HashMap::new(), Vec::new());
    let mut id = |name| {
        *ids.entry(name).or_insert_with(|| {
            names.push(name);
            names.len() as u32 - 1
        })
    };
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let words: Vec<&str> =
            line.split_whitespace().take_while(|it| !it.starts_with('#')).collect();
        match words[..] {
            [] => {}
            [u, v] => links.push((id(u), id(v), 1.0)),
            [u, v, weight] => {
                let weight = weight.parse().map_err(|error| format!("line {number}: {error}"))?;
                links.push((id(u), id(v), weight));
            }
            _ => {
                return Err(
                    format!("line {number}: expected two nodes and perhaps a weight").into()
                );
            }
        }
    }
    Ok((Network::undirected(links)?, names))
}

/// A line for each node. Its path counts from 1 at each level, and ends with its own place.
fn write(found: &Found, flow: &Flow, names: &[&str]) -> Result<String> {
    let mut children = HashMap::new();
    let mut next_in =
        |module: Option<u32>| *children.entry(module).and_modify(|n| *n += 1).or_insert(1);
    let mut paths: Vec<String> = Vec::new();
    for parent in found.hierarchy.parents() {
        let above = parent.map_or("", |parent| &paths[parent as usize]);
        paths.push(format!("{above}{}:", next_in(parent)));
    }
    let (modules, visits) = (found.hierarchy.modules(), flow.visits());
    let mut nodes: Vec<usize> = (0..names.len()).collect();
    nodes.sort_by(|&a, &b| modules[a].cmp(&modules[b]).then(visits[b].total_cmp(&visits[a])));

    // Names that are all whole numbers are the ids, so that the file matches the link list.
    let are_ids =
        names.iter().all(|name| name.parse::<u32>().is_ok_and(|id| id.to_string() == *name));
    let mut text = format!("# codelength {:.6} bits\n# path flow name node_id\n", found.score);
    for node in nodes {
        let (path, place) = (&paths[modules[node] as usize], next_in(Some(modules[node])));
        let id = if are_ids { names[node].to_string() } else { (node + 1).to_string() };
        writeln!(text, "{path}{place} {} \"{}\" {id}", visits[node], names[node])?;
    }
    Ok(text)
}

#[test]
fn two_pairs() {
    let rows = ["1:1 0.375 \"c\" 3", "1:2 0.375 \"d\" 4", "2:1 0.125 \"a\" 1", "2:2 0.125 \"b\" 2"];
    let tree = tree_of("# links\na b\nc d 3\n").unwrap();
    assert!(tree.starts_with("# codelength 1.000000 bits"));
    assert!(tree.lines().skip(2).eq(rows));
    assert!(tree_of("a b\nc\n").unwrap_err().to_string().starts_with("line 2"));
}
