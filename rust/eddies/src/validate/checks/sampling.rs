//! Repeats a search on samples of its data.

use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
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
/// use eddies::{Control, Network, NetworkWalk, Search};
///
/// let (control, walk) = (Control::new(), NetworkWalk::default());
/// let pairs = (0..16).flat_map(|u| (0..u).map(move |v| (u, v, 5.0)));
/// let cliques = Network::undirected(pairs.filter(|(u, v, _)| u / 8 == v / 8 || u - v == 15))?;
/// let flow = cliques.flow(&walk, &control)?;
/// let search = Search::default();
/// let found = search.run(&flow, &control)?;
///
/// let sampling = Sampling::new(&cliques, &walk, &flow, &search).samples(19);
/// assert_eq!(sampling.significance(found.score, &control)?.p_value(), 0.05);
/// let resampled = sampling.bootstrap(&found.hierarchy, Level::Leaves, 0.95, &control)?;
/// assert_eq!(resampled.support, [1.0; 16]);
/// # Ok::<(), eddies::Error>(())
/// ```
pub struct Sampling<'a, D: Data> {
    pub(super) data: &'a D,
    pub(super) walk: &'a D::Walk,
    pub(super) flow: &'a Flow,
    pub(super) search: &'a Search,
    pub(super) seed: u64,
    samples: usize,
}

impl<'a, D: Data> Sampling<'a, D> {
    /// `flow` is that of the data and the walk. Its metadata and the search's constraints hold
    /// in each sample too, but the search's start does not.
    ///
    /// Samples have other weights, so leave a `weight_threshold` out of the walk, and pass
    /// [`thresholded`](Data::thresholded) data.
    pub fn new(data: &'a D, walk: &'a D::Walk, flow: &'a Flow, search: &'a Search) -> Self {
        Self { data, walk, flow, search, seed: 0, samples: 100 }
    }

    setters! {
        /// How many samples to draw, 100 by default.
        samples: usize,
        /// The seed of the samples, 0 by default.
        seed: u64,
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
        let search = self.search.for_sample(self.flow, sample)?;
        let Some(metadata) = &self.flow.metadata else { return search.run(sample, control) };
        let category = |place: u32| metadata.get(place as usize).copied().unwrap_or(NONE);
        let categories = Vec::from_iter(sample.places_in(self.flow).into_iter().map(category));
        search.run(&sample.with_metadata(&categories)?, control)
    }
}
