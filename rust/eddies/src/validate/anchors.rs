//! The candidates' modules on large data. A few Markov times, the *anchors*, are searched on the
//! whole graph, and each of the others on the cores of the anchors on either side of it.

use super::candidates::Family;
use super::tuning::ANCHOR_STEP;
use crate::control::Control;
use crate::error::Result;
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::search::{CoreSearch, Effort, Search};

pub struct Anchors {
    family: Family,
    seed: u64,
    /// By falling Markov time, from 1.
    found: Vec<(f64, Hierarchy)>,
    /// For each of those: the search of the times just above it, once one was asked for.
    above: Vec<Option<CoreSearch>>,
}

impl Anchors {
    pub fn new(family: Family, seed: u64) -> Self {
        Self { family, seed, found: Vec::new(), above: Vec::new() }
    }

    /// A candidate's search on the whole graph.
    pub fn search(&self, markov_time: f64) -> Search {
        let search = Search::default().objective(self.family.objective(markov_time));
        search.two_level(true).trials(1).effort(Effort::Fast).seed(self.seed)
    }

    /// The modules at a Markov time. The flow is the same in every call.
    pub fn modules(
        &mut self,
        flow: &Flow,
        markov_time: f64,
        control: &Control,
    ) -> Result<Hierarchy> {
        let step = if self.family == Family::Stability { ANCHOR_STEP } else { 2.0 };
        while self.found.last().is_none_or(|finest| finest.0 > markov_time) {
            let time = self.found.last().map_or(1.0, |finest| finest.0 / step);
            self.found.push((time, self.search(time).rough(flow, control)?));
            self.above.push(None);
        }
        let finer = self.found.partition_point(|anchor| anchor.0 > markov_time);
        if self.found[finer].0 == markov_time {
            return Ok(self.found[finer].1.clone());
        }
        let search = match self.above[finer].take() {
            Some(search) => search,
            None => {
                // Above the first anchor, its modules alone could only merge, and would seem to
                // last. The map equation's are small enough for that.
                let count = if finer > 0 || self.family == Family::Stability { 2 } else { 1 };
                let around =
                    self.found[finer.saturating_sub(1)..].iter().take(count).map(|it| &it.1);
                self.search(markov_time).of_cores(flow, &Vec::from_iter(around), control)?
            }
        };
        self.above[finer].insert(search)(markov_time, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Network, NetworkWalk};

    #[test]
    fn times_between_and_beyond_the_anchors_get_modules_of_their_own_scale() {
        let control = Control::new();
        let cliques = (0..400).flat_map(|u| (u - u % 5..u).map(move |v| (u, v, 1.0)));
        let ring = (0..80).map(|clique| (5 * clique, (5 * clique + 6) % 400, 1.0));
        let network = Network::undirected(cliques.chain(ring)).unwrap();
        let flow = network.flow(&NetworkWalk::default(), &control).unwrap();
        let mut anchors = Anchors::new(Family::Stability, 0);
        let mut modules = |time| anchors.modules(&flow, time, &control).unwrap().num_modules();
        // Two cliques merge from time 22 / 80 up.
        assert_eq!(modules(0.2), 80);
        assert!((30..80).contains(&modules(0.5)));
        assert!(modules(16.0) < modules(1.0));
        assert_eq!(Vec::from_iter(anchors.found.iter().map(|it| it.0)), [1.0, 1.0 / ANCHOR_STEP]);
    }
}
