//! Ways to group the units of a graph within the nodes of a tree.

use std::borrow::Cow;

use rayon::prelude::*;

use super::Context;
use super::graph::Graph;
use super::kin::kin;
use super::mover::Sweep;
use super::seeds::gathered;
use super::tree::{Node, ROOT, Tree};
use crate::error::Result;
use crate::graph::count;
use crate::objective::{Terms, Totals};
use crate::rows::Rows;
use crate::sparse::NONE;

/// Groups of units, each within one node of a tree.
pub(super) struct Pieces<T: Terms> {
    /// By unit.
    pub piece_of: Vec<u32>,
    /// By piece.
    pub totals: Vec<Totals<T::Rate>>,
    /// By piece: its node.
    pub home: Vec<u32>,
}

impl<T: Terms> Pieces<T> {
    pub fn len(&self) -> usize {
        self.totals.len()
    }

    /// One piece for each module without submodules. Other units stay on their own.
    pub fn whole(graph: &Graph<T>, tree: &Tree<T>) -> Self {
        let inner = tree.inner();
        let (mut totals, mut home) = (Vec::new(), Vec::new());
        let mut add = |node: u32, own| {
            totals.push(own);
            home.push(node);
            home.len() as u32 - 1
        };
        let leaf = |(node, at): (&Node<T::Rate>, u32)| {
            if at == ROOT || inner[at as usize] { NONE } else { add(at, node.totals) }
        };
        let leaves: Vec<u32> = tree.nodes.iter().zip(0..).map(leaf).collect();
        let piece = |(&node, &unit): (&u32, _)| match leaves[node as usize] {
            NONE => add(node, unit),
            piece => piece,
        };
        let piece_of = tree.home.iter().zip(&graph.totals).map(piece).collect();
        Self { piece_of, totals, home }
    }

    /// Small, well-knit pieces: the units of each node gather as a network of their own.
    pub fn split(
        graph: &Graph<T>,
        tree: &Tree<T>,
        sweep: Sweep,
        context: &mut Context,
    ) -> Result<Self> {
        if let Some(piece_of) = kin(graph, |unit| tree.home[unit], &mut context.random) {
            let groups = Tree::grouped(graph, T::Rate::default(), piece_of.clone());
            let totals = groups.nodes[1..].iter().map(|node| node.totals).collect();
            return Ok(Self { home: homes(&piece_of, &tree.home), piece_of, totals });
        }
        let parts = within_nodes(graph, tree, 3, context, |inside, exit, context| {
            gathered(inside, exit, sweep, context)
        })?;
        let (mut piece_of, mut totals) = (vec![0; graph.len()], Vec::new());
        for (units, part) in tree.members().iter().zip(parts) {
            let first = totals.len() as u32;
            if let Some(part) = part {
                totals.extend(part.nodes[1..].iter().map(|piece| piece.totals));
                units
                    .iter()
                    .zip(part.home)
                    .for_each(|(&unit, at)| piece_of[unit as usize] = first + at - 1);
            } else {
                totals.extend(units.iter().map(|&unit| graph.totals[unit as usize]));
                units
                    .iter()
                    .zip(first..)
                    .for_each(|(&unit, piece)| piece_of[unit as usize] = piece);
            }
        }
        Ok(Self { home: homes(&piece_of, &tree.home), piece_of, totals })
    }
}

/// The home of each piece, from the homes of its units.
pub(super) fn homes(piece_of: &[u32], unit_homes: &[u32]) -> Vec<u32> {
    let mut homes = vec![ROOT; count(piece_of)];
    piece_of.iter().zip(unit_homes).for_each(|(&piece, &home)| homes[piece as usize] = home);
    homes
}

/// Runs `solve`, in parallel, on the units that lie directly in each node, if there are `fewest` or
/// more. It gets their graph, and the other words of the node's codebook.
pub(super) fn within_nodes<T: Terms, S: Send>(
    graph: &Graph<T>,
    tree: &Tree<T>,
    fewest: usize,
    context: &mut Context,
    solve: impl Fn(&Graph<T>, T::Rate, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    within_groups(graph, &tree.members(), fewest, context, |node, inside, context| {
        let Totals { exit, words, .. } = tree.nodes[node].totals;
        let others = inside.totals.iter().fold(exit + words, |rest, unit| rest - unit.words);
        solve(inside, others, context)
    })
}

/// Runs `solve`, in parallel, on the number and the graph of each group of `fewest` or more units.
pub(super) fn within_groups<T: Terms, S: Send>(
    graph: &Graph<T>,
    members: &Rows<u32>,
    fewest: usize,
    context: &mut Context,
    solve: impl Fn(usize, &Graph<T>, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    let mut places = vec![0u32; graph.len()];
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
    let seed = context.random.bits();
    let one = |group: usize| {
        let (units, first) = (&members[group], members.offsets[group] as u32);
        if units.len() < fewest {
            return Ok(None);
        }
        let place = |unit: u32| places[unit as usize].wrapping_sub(first);
        let inside = match units.len() == graph.len() {
            true => Cow::Borrowed(graph),
            false => Cow::Owned(graph.restricted(units, place, context.control)?),
        };
        solve(group, &inside, &mut Context::new(seed, group, context.control)).map(Some)
    };
    if graph.is_large() {
        (0..members.len())
            .into_par_iter()
            .with_max_len(members.len().div_ceil(256))
            .map(one)
            .collect()
    } else {
        (0..members.len()).map(one).collect()
    }
}
