//! Networks made from sequences: paths give states with memory, and timed events give layers.

use rustc_hash::FxHashMap;

use super::{MultilayerNetwork, Network, StateNetwork, Time, Windows, check_count, check_weights};
use crate::error::{Item, Result, require};

/// Links in the order of their first appearance, with the weights of repeated ones summed.
#[derive(Default)]
struct Counts {
    places: FxHashMap<[u32; 3], usize>,
    layers: Vec<u32>,
    links: Vec<(u32, u32, f64)>,
}

impl Counts {
    fn add(&mut self, layer: u32, source: u32, target: u32, weight: f64) {
        let place = *self.places.entry([layer, source, target]).or_insert(self.links.len());
        if place == self.links.len() {
            self.layers.push(layer);
            self.links.push((source, target, 0.0));
        }
        self.links[place].2 += weight;
    }
}

impl StateNetwork {
    /// The memory network of weighted paths, and the nodes that each of its states remembers.
    ///
    /// A state is the last `order` nodes of a path, or fewer at its beginning. It belongs to the
    /// last of them. A link sums the weights of the paths that take its step.
    ///
    /// ```
    /// let paths = [(&[0, 1, 2][..], 1.0), (&[3, 1][..], 2.0)];
    /// let (_, states) = eddies::StateNetwork::from_paths(paths, 2)?;
    /// assert_eq!(states, [&[0][..], &[0, 1], &[1, 2], &[3], &[3, 1]]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn from_paths<'a>(
        paths: impl IntoIterator<Item = (&'a [u32], f64)>,
        order: usize,
    ) -> Result<(Self, Vec<&'a [u32]>)> {
        require!(order > 0, "order must be 1 or more");
        let (mut ids, mut states, mut counts) =
            (FxHashMap::default(), Vec::new(), Counts::default());
        for (number, (path, weight)) in paths.into_iter().enumerate() {
            check_weights(&[weight], |_| Item::Path(number))?;
            let mut last = None;
            for end in 1..=path.len() {
                let memory = &path[end.saturating_sub(order)..end];
                let state = *ids.entry(memory).or_insert_with(|| {
                    states.push(memory);
                    states.len() as u32 - 1
                });
                if let Some(before) = last.replace(state) {
                    counts.add(0, before, state, weight);
                }
            }
            check_count(states.len(), "states")?;
        }
        require!(!counts.links.is_empty(), "no path has two nodes or more");
        let nodes = states.iter().map(|memory| memory[memory.len() - 1]).collect();
        Ok((Self::new(nodes, Network::directed(counts.links)?)?, states))
    }
}

impl MultilayerNetwork {
    /// Cuts events `(time, source, target, weight)` into windows, of which the first starts at the
    /// earliest. Window `i` is layer `i`, even if it is empty. A pair's events in a window add up.
    ///
    /// ```
    /// let events = [(5.0, 0, 1, 1.0), (6.0, 1, 0, 1.0), (17.0, 1, 2, 1.0)];
    /// let network = eddies::MultilayerNetwork::from_events(events, 10.0, false)?;
    /// assert_eq!(Vec::from_iter(network.aggregate().links()), [(0, 1, 2.0), (1, 2, 1.0)]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn from_events(
        events: impl IntoIterator<Item = (f64, u32, u32, f64)>,
        window: f64,
        directed: bool,
    ) -> Result<Self> {
        Self::from_events_in(events, Windows::new(window), directed)
    }

    /// [`from_events`](Self::from_events) with a start of your own, or with whole times such as
    /// nanoseconds. No event may lie before the start.
    ///
    /// ```
    /// use eddies::{MultilayerNetwork, Windows};
    ///
    /// let (hours, days) = ([(9, 0, 1, 1.0), (32, 1, 2, 1.0)], Windows::new(24).start(0));
    /// assert_eq!(MultilayerNetwork::from_events_in(hours, days, false)?.layers(), [0, 1]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn from_events_in<T: Into<Time> + Copy>(
        events: impl IntoIterator<Item = (T, u32, u32, f64)>,
        windows: Windows,
        directed: bool,
    ) -> Result<Self> {
        let (times, links): (Vec<T>, Vec<_>) =
            events.into_iter().map(|(time, u, v, weight)| (time, (u, v, weight))).unzip();
        let (layers, mut counts) = (windows.numbers(&times)?, Counts::default());
        for (number, (layer, (u, v, weight))) in layers.into_iter().zip(links).enumerate() {
            require!(layer >= 0, "event {number} lies before the start");
            check_weights(&[weight], |_| Item::Event(number))?;
            check_count(layer.try_into().unwrap_or(usize::MAX), "windows")?;
            let (u, v) = if directed { (u, v) } else { (u.min(v), u.max(v)) };
            counts.add(layer as u32, u, v, weight);
        }
        let build = if directed { Network::directed } else { Network::undirected };
        Self::new(build(counts.links)?, counts.layers)
    }
}
