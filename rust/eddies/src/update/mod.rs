//! Searches on from an old result when the data has changed.
//!
//! An update visits the states whose links have changed, and moves one only for a real gain.
//! Modules keep their ids at every level.
//!
//! ```
//! use eddies::update::{Matching, Status, Tracked};
//! use eddies::{Control, Network, NetworkWalk, Search};
//!
//! let (control, search) = (Control::new(), Search::default());
//! let mut links = vec![(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0), (3, 4, 1.0)];
//! let before = Network::undirected(links.clone())?.flow(&NetworkWalk::default(), &control)?;
//! let old = Tracked::new(&before, search.run(&before, &control)?.hierarchy)?;
//!
//! links.extend([(4, 5, 2.0), (5, 3, 2.0)]);
//! let after = Network::undirected(links)?.flow(&NetworkWalk::default(), &control)?;
//! let new = old.update(&search, &after, &Matching::by_number(&before, &after), &control)?;
//! assert_eq!(new.modules.hierarchy().modules(), [1, 1, 1, 0, 0, 0]);
//! assert_eq!(new.modules.ids(), [1, 0]);
//! assert_eq!((new.changes[0].status, new.changes[0].added), (Status::Changed, 1));
//! assert_eq!(new.changes[1].status, Status::Same);
//! # Ok::<(), eddies::Error>(())
//! ```

mod identity;
mod matching;

use rustc_hash::FxHashSet;

pub use self::identity::{ModuleChange, Status};
pub use self::matching::Matching;
use crate::control::Control;
use crate::data::{check_count, count};
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::search::{Change, Search};
use crate::sparse::NONE;

/// Modules with ids that last from one update to the next.
#[derive(Debug, Clone)]
pub struct Tracked {
    hierarchy: Hierarchy,
    ids: Vec<u64>,
    next_id: u64,
    /// By state: its physical node. Those from `num_nodes` on are hyperedges.
    nodes: Vec<u32>,
    num_nodes: usize,
    flow: Option<Flow>,
}

/// The outcome of an update.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Updated {
    /// The modules, as [`Flow::canonical`] numbers them. The next update starts from these.
    pub modules: Tracked,
    /// Their codelength or stability, computed from scratch.
    pub score: f64,
    /// An entry for each module in order, and then one for each that has gone.
    pub changes: Vec<ModuleChange>,
}

impl Tracked {
    /// Modules of a flow. Each has its number as its id.
    pub fn new(flow: &Flow, hierarchy: Hierarchy) -> Result<Self> {
        flow.check_covers(&hierarchy)?;
        let modules =
            Self::without_flow(flow.nodes().to_vec(), flow.num_counted_nodes(), hierarchy)?;
        Ok(Self { flow: Some(flow.clone()), ..modules })
    }

    /// Modules whose flow is not at hand, so that an update has to visit every state. `nodes` has
    /// each state's physical node, and those from `num_nodes` on are hyperedges.
    pub fn without_flow(nodes: Vec<u32>, num_nodes: usize, hierarchy: Hierarchy) -> Result<Self> {
        let (placed, states) = (hierarchy.module_of.len(), nodes.len());
        require!(placed == states, "the partition has {placed} states, but {states} have a node");
        check_count(count(&nodes), "nodes")?;
        let next_id = hierarchy.num_modules() as u64;
        Ok(Self { hierarchy, ids: (0..next_id).collect(), next_id, nodes, num_nodes, flow: None })
    }

    /// The same modules with the [`ids`](Self::ids) and the [`next_id`](Self::next_id) that they
    /// had when they were stored.
    pub fn with_ids(self, ids: Vec<u64>, next_id: u64) -> Result<Self> {
        let (given, modules) = (ids.len(), self.ids.len());
        require!(given == modules, "there are {given} ids for {modules} modules");
        require!(
            next_id <= i64::MAX as u64 && ids.iter().all(|&id| id < next_id),
            "the next id must be above all others and below 2^63, not {next_id}"
        );
        require!(FxHashSet::from_iter(&ids).len() == given, "two modules have the same id");
        Ok(Self { ids, next_id, ..self })
    }

    /// The modules.
    pub fn hierarchy(&self) -> &Hierarchy {
        &self.hierarchy
    }

    /// The id of each module.
    pub fn ids(&self) -> &[u64] {
        &self.ids
    }

    /// The id that the next new module gets. No id is used twice.
    pub fn next_id(&self) -> u64 {
        self.next_id
    }

    /// Searches on from these modules, on the flow of the changed data.
    ///
    /// The `search` gives the objective, the constraints, the effort and the seed. Its trials and
    /// its start do not apply.
    pub fn update(
        &self,
        search: &Search,
        flow: &Flow,
        matching: &Matching,
        control: &Control,
    ) -> Result<Updated> {
        let origins = matching.origins(&self.nodes, self.num_nodes, flow)?;
        control.install(|| {
            let (start, changes) = self.start(flow, matching, &origins, control)?;
            let (hierarchy, score) = search.update(flow, start, changes, control)?;
            let mut modules = Self::new(flow, hierarchy)?;
            let changes = control.timed("ids", || {
                identity::inherit(self, &mut modules, matching, &origins, control)
            })?;
            Ok(Updated { modules, score, changes })
        })
    }

    /// The old modules on the new states, with [`NONE`] for those that have none, and how the
    /// change affects each state.
    fn start(
        &self,
        flow: &Flow,
        matching: &Matching,
        origins: &[u32],
        control: &Control,
    ) -> Result<(Hierarchy, Vec<Change>)> {
        let (touched, had_flow) = match &self.flow {
            Some(old) => (flow.touched_since(old, &matching.states, control)?, old.has_flow()),
            None => (vec![true; origins.len()], vec![true; self.nodes.len()]),
        };
        let leaf = |&origin: &u32| match had_flow.get(origin as usize) {
            Some(true) => self.hierarchy.module_of[origin as usize],
            _ => NONE,
        };
        let module_of = Vec::from_iter(origins.iter().map(leaf));
        let is_new = |state: usize| module_of[state] == NONE || matching.states[state] == NONE;
        let states = 0..module_of.len();
        let touched_leaves =
            FxHashSet::from_iter(states.clone().filter(|&it| touched[it]).map(|it| module_of[it]));
        let change = |state: usize| match touched[state] {
            _ if is_new(state) => Change::New,
            true => Change::Touched,
            false if touched_leaves.contains(&module_of[state]) => Change::InModule,
            false => Change::None,
        };
        let changes = states.map(change).collect();
        Ok((Hierarchy { module_of, parents: self.hierarchy.parents.clone() }, changes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BipartiteNetwork, Coded, Error};

    fn blocks(more: &[(u32, u32, f64)]) -> Result<Flow> {
        let links = (0..8).map(|link| (link / 2, link / 4 * 2 + link % 2, 1.0));
        BipartiteNetwork::new(links.chain(more.iter().copied()))?.flow(Coded::Both, &Control::new())
    }

    #[test]
    fn right_nodes_keep_their_modules_when_the_left_side_grows() -> Result<()> {
        let (control, before, after) = (Control::new(), blocks(&[])?, blocks(&[(4, 3, 1.0)])?);
        let old = Tracked::new(&before, Hierarchy::flat(vec![0, 0, 1, 1, 0, 0, 1, 1])?)?;
        let (old, matching) = (old.with_ids(vec![7, 3], 9)?, Matching::by_number(&before, &after));
        let new = old.update(&Search::default(), &after, &matching, &control)?;
        let changes = new.changes.iter().map(|it| (it.id, it.status, it.added, it.removed));
        assert_eq!(Vec::from_iter(changes), [(3, Status::Changed, 1, 0), (7, Status::Same, 0, 0)]);
        assert_eq!(new.modules.next_id(), 9);
        Ok(())
    }

    #[test]
    fn a_matching_or_ids_that_do_not_fit_are_refused() -> Result<()> {
        let flow = blocks(&[])?;
        let old = Tracked::new(&flow, Hierarchy::flat(vec![0, 0, 1, 1, 0, 0, 1, 1])?)?;
        for places in [vec![None; 8], vec![Some(0); 8], vec![Some(0)], (1..9).map(Some).collect()] {
            let matching = Matching::new(places.clone(), places);
            let outcome = old.update(&Search::default(), &flow, &matching, &Control::new());
            assert!(matches!(outcome, Err(Error::Input(_))));
        }
        for ids in [vec![1], vec![1, 1], vec![1, 5]] {
            assert!(old.clone().with_ids(ids, 5).is_err());
        }
        Ok(())
    }
}
