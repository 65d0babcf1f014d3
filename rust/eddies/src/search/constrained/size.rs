//! Brings the leaf modules that have too few nodes up to `min_size`, by the moves that lose least.
//!
//! From there on, local moving lets no leaf fall below the size. Nodes stay in their component, so
//! a component that is too small is one short leaf.

use crate::data::count;
use crate::error::Result;
use crate::forest::Forest;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::graph::limits::Limits;
use crate::search::moving::force::force;
use crate::search::moving::moves::Target;
use crate::search::moving::rounds::LocalMoving;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::refine::{leaf_clusters, modules_of_clusters};
use crate::sparse::NONE;
use crate::tuning::GROWTH_ROUNDS;

/// What is done about a short leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// It joins another leaf as a whole.
    Merge,
    /// It takes units from leaves that can spare them, and from shorter ones.
    Fill,
    /// It hands its units to leaves with room.
    Dissolve,
}

/// Which other leaves are considered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Linked,
    /// Also the short ones that hang on the same leaf.
    Siblings,
    Component,
    /// Only where the number of modules is given, which may leave a component too many.
    Anywhere,
}

/// Modules stay connected for as long as they can. Without other constraints, the first is enough.
const STEPS: [(Remedy, Reach); 7] = [
    (Remedy::Merge, Reach::Linked),
    (Remedy::Merge, Reach::Siblings),
    (Remedy::Fill, Reach::Linked),
    (Remedy::Merge, Reach::Component),
    (Remedy::Fill, Reach::Component),
    (Remedy::Dissolve, Reach::Component),
    (Remedy::Fill, Reach::Anywhere),
];

/// The same tree with as few short leaves as the other constraints allow. The `first` remedy
/// is tried along links before all others.
pub fn grown<C: Criterion>(
    graph: &Graph<C>,
    mut tree: Tree<C>,
    first: Remedy,
    context: &mut Context,
) -> Result<Tree<C>> {
    for (remedy, reach) in [(first, Reach::Linked)].into_iter().chain(STEPS) {
        let rounds = match (remedy, reach) {
            (Remedy::Fill, Reach::Linked) => GROWTH_ROUNDS,
            (_, Reach::Anywhere) if !graph.keeps_count() => 0,
            _ => usize::MAX,
        };
        for _ in 0..rounds {
            if shortfall(graph, &tree) == 0 {
                return Ok(tree);
            }
            let moved = if remedy == Remedy::Merge {
                let cluster_of = leaf_clusters(&tree);
                let leaves = graph.contracted(&cluster_of, context.control)?;
                tree.module_of = modules_of_clusters(&cluster_of, &tree.module_of);
                let moved = apply(&leaves, &mut tree, remedy, reach, context)?;
                tree.project(&cluster_of);
                moved
            } else {
                apply(graph, &mut tree, remedy, reach, context)?
            };
            if moved == 0 {
                break;
            }
        }
    }
    Ok(tree)
}

/// The number of short leaves that are not alone in their component.
pub fn shortfall<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> usize {
    let limits = graph.limits.as_ref().filter(|it| it.min_size > 0 && !tree.is_root_only());
    let Some(limits) = limits else { return 0 };
    let leaves = Leaves::new(limits, tree, false);
    let shared = leaves.by_component.iter().filter(|all| all.len() > 1).flatten();
    shared.filter(|&&leaf| leaves.nodes[leaf] < limits.min_size).count()
}

struct Leaves {
    nodes: ByModule<u32>,
    /// One of its units, or [`NONE`] for a module that is no leaf.
    member: ByModule<u32>,
    component: ByModule<u32>,
    by_component: Rows<u32>,
}

impl Leaves {
    /// Components that share a leaf count as one, and so do all if they are `pooled`.
    fn new<C: Criterion>(limits: &Limits, tree: &Tree<C>, pooled: bool) -> Self {
        let of_unit = |unit: u32| if pooled { 0 } else { limits.components[unit as usize] };
        let (components, modules) = (count(&limits.components), tree.modules.len());
        let (joined, mut member) = (Forest::new(components), ByModule::filled(NONE, modules));
        for (&leaf, unit) in tree.module_of.iter().zip(0..) {
            member[leaf] = member[leaf].min(unit);
            joined.merge(of_unit(member[leaf]), of_unit(unit));
        }
        let of_member = |&unit: &u32| if unit == NONE { NONE } else { joined.root(of_unit(unit)) };
        let component: ByModule<u32> = member.values().iter().map(of_member).collect();
        let placed = (0..modules as u32).map(|leaf| (component[leaf], leaf));
        let by_component = Rows::group(components, placed.filter(|placed| placed.0 != NONE));
        Self { nodes: tree.nodes(limits, |own| [own]), member, component, by_component }
    }
}

/// By short leaf: the leaf at the other end of its heaviest link, or else of any of its nets.
fn anchors<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    is_short: impl Fn(u32) -> bool,
) -> ByModule<u32> {
    let mut anchors = ByModule::filled((f64::NEG_INFINITY, NONE), tree.modules.len());
    let leaf_of = |unit: u32| tree.module_of[unit as usize];
    for (unit, &own) in tree.module_of.iter().enumerate().filter(|&(_, &own)| is_short(own)) {
        let mut meet = |other: u32, weight: f64| {
            if leaf_of(other) != own && weight > anchors[own].0 {
                anchors[own] = (weight, leaf_of(other));
            }
        };
        graph.links.row(unit).for_links(&mut meet);
        graph.neighbours(unit).find(|&other| leaf_of(other) != own).inspect(|&it| meet(it, 0.0));
    }
    anchors.values().iter().map(|anchor| anchor.1).collect()
}

/// One round of a remedy. Returns the number of moves.
fn apply<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    remedy: Remedy,
    reach: Reach,
    context: &mut Context,
) -> Result<usize> {
    let Some(limits) = &graph.limits else { return Ok(0) };
    let (leaves, least) = (Leaves::new(limits, tree, reach == Reach::Anywhere), limits.min_size);
    let is_short = |leaf: u32| leaves.nodes[leaf] < least;
    let room =
        |leaf: u32| limits.max_size.map_or(least, |most| most - leaves.nodes[leaf].min(most));
    let anchors = anchors(graph, tree, is_short);

    // By component: the leaves that units without a link to them may go to.
    let (mut targets, mut beside) = (Rows::default(), ByModule::filled([NONE; 2], anchors.len()));
    for all in leaves.by_component.iter() {
        let (mut short, mut others): (Vec<u32>, Vec<u32>) =
            all.iter().partition(|&&it| is_short(it));
        short.sort_by_key(|&leaf| anchors[leaf]);
        for pair in short.windows(2) {
            if reach != Reach::Siblings || anchors[pair[0]] == anchors[pair[1]] {
                (beside[pair[0]][1], beside[pair[1]][0]) = (pair[1], pair[0]);
            }
        }
        others.retain(|&leaf| room(leaf) > 0);
        let rooms: usize = others.iter().map(|&leaf| room(leaf) as usize).sum();
        let can_dissolve = short.iter().any(|&leaf| leaves.nodes[leaf] as usize <= rooms);
        targets.push_row(match remedy {
            Remedy::Fill => short,
            Remedy::Merge if reach == Reach::Siblings => Vec::new(),
            _ if can_dissolve || reach == Reach::Linked => others,
            _ => Vec::new(),
        });
    }
    let partners = |unit: usize, own: u32| {
        // Only a unit that was contracted from an empty module lies in the root.
        let own = Some(own).filter(|&own| own != ROOT)?;
        let targets: &[u32] = &targets[leaves.component[own] as usize];
        let any = targets.get(unit % targets.len().max(1)).copied().unwrap_or(NONE);
        let is_due = match remedy {
            Remedy::Merge => is_short(own),
            Remedy::Fill => {
                any != NONE && (leaves.nodes[own] != least || !limits.shared.is_empty())
            }
            Remedy::Dissolve => any != NONE && is_short(own),
        };
        let chosen =
            if reach == Reach::Linked { [NONE; 3] } else { [any, beside[own][0], beside[own][1]] };
        is_due.then(|| chosen.map(|it| if it == NONE { unit } else { leaves.member[it] as usize }))
    };
    let wanted = |state: &State<C>, unit: usize, target: Target| {
        let (Some(held), Target::Existing(to)) = (&state.occupancy, target) else { return false };
        let from = state.module_of[unit];
        let (has, meets) = (held.nodes[from], held.nodes[to]);
        let helps = match remedy {
            Remedy::Merge => has < least && state.modules[from].size == 1,
            Remedy::Dissolve => has < least && meets >= least && !limits.keeps_count,
            Remedy::Fill => {
                let may_vanish = !limits.keeps_count && held.fixed[from] == 0;
                let spares =
                    held.without(unit, from) >= least.min(has) || may_vanish && has <= meets;
                meets < least && held.with(unit, to) > meets && spares
            }
        };
        helps && leaves.component[from] == leaves.component[to] && state.keeps_count(unit, target)
    };
    let homes = tree.module_of.clone();
    let mut moving = LocalMoving::new(graph, std::mem::take(tree), Units::States);
    let moved =
        force(&mut moving, usize::MAX, |unit| partners(unit, homes[unit]), wanted, context)?;
    *tree = moving.into_tree();
    Ok(moved)
}
