//! Repeats a search on samples of its data.

use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::objective::Objective;
use crate::options::setters;
use crate::search::{Found, Search};
use crate::sparse::NONE;
use crate::validate::Data;

/// Repeats a search on samples of some data, to test its result for
/// [`significance`](Self::significance) or to [`bootstrap`](Self::bootstrap) it.
///
/// One seed gives one answer, at any number of threads. [`Control::progress`] counts the samples.
///
/// ```
/// use eddies::validate::{Level, Sampling};
/// use eddies::{Control, Network, NetworkWalk, Objective, Search};
///
/// let (control, walk) = (Control::new(), NetworkWalk::default());
/// let pairs = (0..16).flat_map(|u| (0..u).map(move |v| (u, v, 5.0)));
/// let cliques = Network::undirected(pairs.filter(|(u, v, _)| u / 8 == v / 8 || u - v == 15))?;
/// let flow = cliques.flow(&walk, &control)?;
/// let found = Search::default().run(&flow, &control)?;
///
/// let sampling = Sampling::new(&cliques, &walk, &flow, Objective::map_equation()).samples(19);
/// assert_eq!(sampling.significance(found.score, &control)?.p_value(), 0.05);
/// let resampled = sampling.bootstrap(&found.hierarchy, Level::Leaves, 0.95, &control)?;
/// assert_eq!(resampled.support, [1.0; 16]);
/// # Ok::<(), eddies::Error>(())
/// ```
pub struct Sampling<'a, D: Data> {
    pub(super) data: &'a D,
    pub(super) walk: &'a D::Walk,
    pub(super) flow: &'a Flow,
    pub(super) objective: Objective,
    pub(super) seed: u64,
    samples: usize,
    search: Search,
    fixed: Option<(Vec<u32>, Hierarchy)>,
}

impl<'a, D: Data> Sampling<'a, D> {
    /// `flow` is that of the data and the walk. Its metadata, if any, goes to each sample.
    ///
    /// Samples have other weights, so leave a `weight_threshold` out of the walk, and pass
    /// [`thresholded`](Data::thresholded) data.
    pub fn new(data: &'a D, walk: &'a D::Walk, flow: &'a Flow, objective: Objective) -> Self {
        let search = Search::default();
        Self { data, walk, flow, objective, seed: 0, samples: 100, search, fixed: None }
    }

    setters! {
        /// How many samples to draw, 100 by default.
        samples: usize,
        /// The seed of the samples, 0 by default.
        seed: u64,
        /// How to search each sample, with the objective given to [`new`](Self::new). A sample can
        /// lack states, so give fixed modules to [`fixed`](Self::fixed) and not to this search.
        search: Search,
    }

    /// As [`Search::fixed`], for those of the states that each sample has.
    #[must_use]
    pub fn fixed(self, states: Vec<u32>, modules: Hierarchy) -> Self {
        Self { fixed: Some((states, modules)), ..self }
    }

    /// What `work` gives for the number of each sample.
    pub(super) fn each<T: Send>(
        &self,
        control: &Control,
        work: impl Fn(u64, &Control) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        require!(self.samples > 0, "samples must be 1 or more");
        control.install(|| {
            let sample = |number| work(number, &control.for_part()).inspect(|_| control.advance(1));
            (0..self.samples as u64).map(sample).collect()
        })
    }

    /// The search on a sample's flow.
    pub(super) fn search_sample(&self, sample: &Flow, control: &Control) -> Result<Found> {
        let mut search = self.search.clone().objective(self.objective).keep(0);
        if let Some((states, modules)) = &self.fixed {
            let places = self.flow.places_in(sample);
            require!(
                states.len() == modules.module_of.len()
                    && states.iter().all(|&state| (state as usize) < places.len()),
                "fixed must give one module for each state that it lists, among {} states",
                places.len()
            );
            let placed = states.iter().map(|&state| places[state as usize]).zip(&modules.module_of);
            let mut placed = Vec::from_iter(placed.filter(|&(place, _)| place != NONE));
            placed.sort_unstable();
            let (states, module_of): (Vec<u32>, Vec<u32>) = placed.into_iter().unzip();
            if !states.is_empty() {
                search =
                    search.fixed(states, Hierarchy { module_of, parents: modules.parents.clone() });
            }
        }
        let Some(metadata) = &self.flow.metadata else { return search.run(sample, control) };
        let category = |place: u32| metadata.get(place as usize).copied().unwrap_or(NONE);
        let categories = Vec::from_iter(sample.places_in(self.flow).into_iter().map(category));
        search.run(&sample.with_metadata(&categories)?, control)
    }
}
