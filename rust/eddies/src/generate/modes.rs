//! The multilayer benchmark of modes and layers.

use std::iter::repeat_n;

use super::stubs::wire;
use super::{MAX_ENTRIES, MAX_NODES, PlantedLayers, blocks, check_size};
use crate::error::require;
use crate::random::Random;
use crate::{Control, Result};

/// Layers sampled from independent graphs with planted groups (De Domenico et al., 2015).
///
/// Each graph, or *mode*, groups the nodes in its own way, and its groups are modules of their
/// own. Each of its layers keeps a link with probability `1 / layers_per_mode`.
///
/// ```
/// use eddies::{Control, generate::MultilayerBenchmark};
///
/// let planted = MultilayerBenchmark::default().generate(1, &Control::new())?;
/// assert_eq!(planted.network()?.aggregate().num_nodes(), 128);
/// assert_eq!(planted.modules.len(), 9);
/// assert_eq!(planted.modules[0], planted.modules[2]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MultilayerBenchmark {
    /// The number of independent graphs.
    pub modes: usize,
    /// The number of layers sampled from each.
    pub layers_per_mode: usize,
    /// The number of nodes.
    pub num_nodes: usize,
    /// The number of groups in each mode. Their sizes differ by one at most.
    pub num_communities: usize,
    /// The degree of each node in a mode. A few nodes can fall short of it.
    pub degree: usize,
    /// The fraction of a node's links that leave its group.
    pub mixing: f64,
}

impl Default for MultilayerBenchmark {
    fn default() -> Self {
        Self {
            modes: 3,
            layers_per_mode: 3,
            num_nodes: 128,
            num_communities: 4,
            degree: 16,
            mixing: 0.05,
        }
    }
}

impl MultilayerBenchmark {
    /// Draws one network. The layers of a mode are consecutive.
    pub fn generate(&self, seed: u64, control: &Control) -> Result<PlantedLayers> {
        self.validate()?;
        let mut random = Random::new(seed, 0);
        let mut planted = PlantedLayers::default();
        for mode in 0..self.modes {
            let mut modules = vec![0; self.num_nodes];
            let links = self.draw_mode(mode, &mut modules, &mut random, control)?;
            for _ in 0..self.layers_per_mode {
                control.check()?;
                let kept = links.iter().filter(|_| random.below(self.layers_per_mode) == 0);
                planted.push(kept.copied(), modules.clone());
            }
        }
        Ok(planted)
    }

    /// Fills in each node's module, and returns the links.
    fn draw_mode(
        &self,
        mode: usize,
        modules: &mut [u32],
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<(u32, u32)>> {
        let mut nodes: Vec<u32> = (0..self.num_nodes as u32).collect();
        random.shuffle(&mut nodes);
        let (mut links, mut outward) = (Vec::new(), Vec::new());
        let numbers = (mode * self.num_communities) as u32..;
        for (block, module) in blocks(self.num_nodes, self.num_communities).zip(numbers) {
            let mut inward = Vec::new();
            for &node in &nodes[block] {
                modules[node as usize] = module;
                let leaving = ((self.leaving() + random.unit()) as usize).min(self.degree);
                outward.extend(repeat_n(node, leaving));
                inward.extend(repeat_n(node, self.degree - leaving));
            }
            links.extend(wire(inward, |_, _| true, random, control)?);
        }
        let are_apart = |a: u32, b: u32| modules[a as usize] != modules[b as usize];
        links.extend(wire(outward, are_apart, random, control)?);
        Ok(links)
    }

    /// The mean number of a node's links that leave its group.
    fn leaving(&self) -> f64 {
        self.mixing * self.degree as f64
    }

    fn validate(&self) -> Result<()> {
        let &Self { modes, layers_per_mode, num_nodes, num_communities, degree, mixing } = self;
        require!(modes >= 1, "modes must be 1 or more, not {modes}");
        require!(layers_per_mode >= 1, "layers_per_mode must be 1 or more, not {layers_per_mode}");
        require!(degree >= 1, "degree must be 1 or more, not {degree}");
        require!(
            (1..=num_nodes).contains(&num_communities),
            "num_communities must be from 1 to {num_nodes} (num_nodes), not {num_communities}"
        );
        require!((0.0..=1.0).contains(&mixing), "mixing must be from 0 to 1, not {mixing}");
        let inside = num_nodes / num_communities - 1;
        let outside = num_nodes - num_nodes.div_ceil(num_communities);
        require!(
            degree as f64 - self.leaving() <= inside as f64 && self.leaving() <= outside as f64,
            "degree {degree} at mixing {mixing} does not fit: a node can have at most {inside} \
             links inside its community and {outside} outside"
        );
        let states = modes as f64 * layers_per_mode as f64 * num_nodes as f64;
        check_size(states, MAX_NODES, "states", "num_nodes, modes or layers_per_mode")?;
        let links = modes as f64 * num_nodes as f64 * degree as f64 / 2.0;
        check_size(links, MAX_ENTRIES, "links", "num_nodes, modes or degree")
    }
}
