//! Hypergraphs on the hyperbolic plane.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::disk::Disk;
use super::{MAX_ENTRIES, MAX_NODES, Sizes, check_size, draw, unweighted};
use crate::error::require;
use crate::random::Random;
use crate::rows::Rows;
use crate::{Control, Hypergraph, Result};

/// Beyond this radius of the disk, distances overflow.
const MAX_RADIUS: f64 = 300.0;
/// A size is given up after this many centres for each hyperedge that it should have.
const TRIES_PER_EDGE: usize = 20;
/// The most members in the candidates that are found at once.
const BATCH_MEMBERS: usize = 1 << 19;

/// Hyperedges that join a random node to its nearest neighbours on a hyperbolic disk (Kovács et
/// al., 2025). Communities arise by themselves, as angular sectors.
///
/// No hyperedge repeats, so a size has fewer hyperedges than there are nodes. Where more are
/// asked for than exist, the mean degree falls short.
///
/// ```
/// use eddies::{Control, generate::{HyperbolicHypergraph, Sizes}};
///
/// let sizes = Sizes::Fixed(5);
/// let model = HyperbolicHypergraph { num_nodes: 1000, mean_degree: 2.0, sizes, alpha: 0.8 };
/// let embedded = model.generate(1, &Control::new())?;
/// assert_eq!((embedded.hypergraph.num_edges(), embedded.angles.len()), (400, 1000));
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HyperbolicHypergraph {
    /// The number of nodes.
    pub num_nodes: usize,
    /// The mean number of hyperedges that hold a node.
    pub mean_degree: f64,
    /// The distribution of the hyperedges' sizes.
    pub sizes: Sizes,
    /// Above 0.5. Lower values put more nodes near the centre, where they become hubs.
    pub alpha: f64,
}

/// A hypergraph with its nodes' polar coordinates in the native representation, at curvature -1.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EmbeddedHypergraph {
    /// The hyperedges by rising size. Each lists its centre, then the others, nearest first.
    pub hypergraph: Hypergraph,
    /// The distance of each node from the centre of the disk.
    pub radii: Vec<f64>,
    /// The angle of each node, from 0 to 2π.
    pub angles: Vec<f64>,
    /// How many hyperedges the mean degree called for.
    pub wanted_edges: usize,
}

impl Default for HyperbolicHypergraph {
    fn default() -> Self {
        let sizes = Sizes::Binomial { min: 3, max: 7, mean: 5.0 };
        Self { num_nodes: 200, mean_degree: 10.0, sizes, alpha: 0.8 }
    }
}

impl HyperbolicHypergraph {
    /// Draws one hypergraph.
    pub fn generate(&self, seed: u64, control: &Control) -> Result<EmbeddedHypergraph> {
        self.validate()?;
        let chances = self.sizes.chances(self.num_nodes)?;
        let wanted_edges = (self.memberships() / chances.mean()).round() as usize;
        control.install(|| {
            let mut random = Random::new(seed, 0);
            let (radii, angles) = self.place(&mut random, control)?;
            let counts = chances.counts(wanted_edges, &mut random, control)?;
            let mut balls = Balls {
                disk: Disk::new(&radii, &angles, control)?,
                centres: (0..self.num_nodes as u32).collect(),
                edges: Rows::default(),
                random,
            };
            counts.into_iter().try_for_each(|(size, count)| balls.add(size, count, control))?;
            let hypergraph = unweighted(self.num_nodes, balls.edges)?;
            Ok(EmbeddedHypergraph { hypergraph, radii, angles, wanted_edges })
        })
    }

    fn memberships(&self) -> f64 {
        self.num_nodes as f64 * self.mean_degree
    }

    /// The mean degree at which the disk shrinks to a point.
    fn degree_limit(&self) -> f64 {
        let slope = 2.0 - 1.0 / self.alpha;
        8.0 * self.num_nodes as f64 / (PI * slope * slope)
    }

    fn disk_radius(&self) -> f64 {
        2.0 * libm::log(self.degree_limit() / self.mean_degree)
    }

    /// Radii with density proportional to `sinh(alpha * radius)`, and uniform angles.
    fn place(&self, random: &mut Random, control: &Control) -> Result<(Vec<f64>, Vec<f64>)> {
        let (alpha, rim) = (self.alpha, self.disk_radius());
        let scale = libm::sinh(alpha * rim / 2.0);
        let position = |_| {
            control.check()?;
            let quantile = 1.0 - random.unit();
            let radius = if scale.is_finite() {
                2.0 * libm::asinh(quantile.sqrt() * scale) / alpha
            } else {
                rim + libm::log(quantile) / alpha
            };
            Ok((radius, TAU * random.unit()))
        };
        (0..self.num_nodes).map(position).collect()
    }

    fn validate(&self) -> Result<()> {
        let &Self { num_nodes, mean_degree, alpha, .. } = self;
        require!(num_nodes >= 2, "num_nodes must be 2 or more, not {num_nodes}");
        require!(alpha > 0.5 && alpha.is_finite(), "alpha must be above 0.5, not {alpha}");
        require!(
            mean_degree > 0.0 && mean_degree < self.degree_limit(),
            "mean_degree must be above 0 and, for this num_nodes and alpha, below {:.1}, not \
             {mean_degree}",
            self.degree_limit()
        );
        check_size(num_nodes as f64, MAX_NODES, "nodes", "num_nodes")?;
        check_size(self.memberships(), MAX_ENTRIES, "memberships", "num_nodes or mean_degree")?;
        require!(
            self.disk_radius() <= MAX_RADIUS,
            "the disk's radius would be over {MAX_RADIUS}; raise mean_degree or alpha"
        );
        Ok(())
    }
}

/// Collects the hyperedges.
struct Balls<'a> {
    disk: Disk<'a>,
    centres: Vec<u32>,
    edges: Rows<u32>,
    random: Random,
}

impl Balls<'_> {
    /// Adds `count` different hyperedges of one size, or as many as are found.
    fn add(&mut self, size: usize, count: usize, control: &Control) -> Result<()> {
        let tries = self.centres.len().min(TRIES_PER_EDGE * (count + 1));
        let (mut seen, mut tried) = (FxHashSet::default(), 0);
        while seen.len() < count && tried < tries {
            let batch = (count - seen.len()).min(tries - tried).min(BATCH_MEMBERS.div_ceil(size));
            let centres = draw(&mut self.centres[tried..], batch, &mut self.random);
            let balls = centres.par_iter().map(|&centre| self.disk.ball(centre, size, control));
            for ball in balls.collect::<Result<Vec<_>>>()? {
                let mut members = ball.clone();
                members.sort_unstable();
                if seen.insert(members) {
                    self.edges.push_row(ball);
                }
            }
            tried += batch;
        }
        Ok(())
    }
}
