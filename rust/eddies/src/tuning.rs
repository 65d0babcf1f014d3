//! Every threshold that changes an answer, with its reason.
//!
//! Constants elsewhere change only time or memory, or the size of work that is refused.

// Power iteration and the exponential.

/// Power iteration ends once the rates change by less than this in all, which is near rounding.
pub const RATE_TOLERANCE: f64 = 1e-13;
/// The long sum at a hub may round by more. A change within that rounding ends the iteration once
/// it has not fallen for this many.
pub const STALLED_ITERATIONS: usize = 15;
/// Enough for any teleportation above 0.003. A walk that needs more is reported as unsettled.
pub const MAX_ITERATIONS: usize = 10_000;
/// With less teleportation than this, a periodic walk would swing for too long, so steps are halved.
pub const DAMP_BELOW: f64 = 0.01;
/// Anderson acceleration mixes this many recent rounds. More seldom save iterations, and each
/// takes 16 bytes a state.
pub const ANDERSON_DEPTH: usize = 5;
/// The iterations in a round. Mixing costs about as much as one of them.
pub const ANDERSON_STRIDE: usize = 3;
/// Keeps the weights of a mixture bounded where its rounds are nearly alike.
pub const ANDERSON_RIDGE: f64 = 1e-12;
/// Member weights that differ by less than this share are equal but for rounding, also in 32 bits.
pub const EQUAL_WEIGHTS: f64 = 1e-6;
/// A walk on more states than this is iterated in its local order, which changes the rounding.
pub const ORDERED_ITERATION: usize = 1 << 17;
/// A sum this small beside its terms is what rounding left of a cancelled step.
pub const CANCELLED: f64 = 1e-13;
/// The probability of the step counts that the exponential leaves out: below rounding.
pub const POISSON_TAIL: f64 = 1e-15;
/// The most states whose exponential may be a dense matrix, which then takes 72 MB.
pub const DENSE_STATES: usize = 3000;

// The order of the states, which decides the order of moves.

/// About this many units, with their modules, fit in the cache of one core. The order of less than
/// twice as many does not matter.
pub const REGION: usize = 8192;
/// Rounds of label propagation. The order has to be local, not good.
pub const PROPAGATION_ROUNDS: usize = 4;
/// A round runs in waves of parallel tasks. A task sees its own new labels and earlier waves', so
/// these two are fixed, whatever the thread count.
pub const WAVES: usize = 16;
pub const TASKS_PER_WAVE: usize = 8;
/// The order of this few clusters does not matter.
pub const FEW_CLUSTERS: usize = 64;
/// Labels share this many bits' worth of counters. A rare clash costs only some locality.
pub const VOTE_BITS: u32 = 11;

// The search graph.

/// A graph with more links and pins than this gets the [large budget](LARGE_BUDGET).
pub const LARGE_GRAPH: usize = 50_000;
/// A relay becomes links if that takes at most this many for each pin, as links scan faster.
pub const LINKS_PER_PIN: usize = 8;
/// Once relays have become this many links, memory counts for more, and the rest may take half that.
pub const MANY_LINKS: usize = 1 << 22;
/// All relays become links if all pairs of their members are at most this many for each pin.
pub const DENSE_LINKS_PER_PIN: usize = 4;
/// An enter and an exit flow this close are equal but for rounding, which saves a logarithm.
pub const BALANCED: f64 = 1e-12;
/// A starting hierarchy is cut to this depth, which bounds the cost of a move.
pub const MAX_DEPTH: u32 = 32;
/// Differences below this share of a cost may be rounding, and are no gain.
pub const ROUNDING: f64 = 1e-14;

/// How much a trial repeats itself, and what it skips. Each repeat gains less than the last, and
/// only a small graph makes them cheap.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    /// The most rounds of a sweep. What later ones would gain, the next phase finds for less.
    pub rounds: usize,
    /// A unit with more than this share of its flow in its own module stays there, unpriced.
    pub interior: f64,
    /// A candidate is skipped if its weight is below this share of both a strong candidate's and
    /// its own exit flow. It seldom wins.
    pub weak_tie: f64,
    /// Up to this many units, a subgraph affords full local moving. Above, only singletons move.
    pub full_moving: usize,
    /// Whether refinement follows heavy links, which prices no move and copies no subgraph.
    pub heavy_links: bool,
    /// On how many levels a V-cycle refines the modules before it coarsens. With none, no phase
    /// runs such a cycle.
    pub refined_levels: usize,
    /// V-cycles in a two-level trial. A nested trial has one in each round of nesting.
    pub two_level_cycles: usize,
    /// A V-cycle that gains less than this is the last. Another refinement may gain where one
    /// did not, so a small graph runs all its cycles.
    pub cycle_tolerance: f64,
    /// Whether a refined level begins with the units that have a gain, since few leave a module.
    pub active_start: bool,
    /// A module of fewer units than this gets no submodules. Below four they never gain.
    pub fewest_to_divide: usize,
    /// The most rounds that improve the levels.
    pub nesting_rounds: usize,
    /// A round of nesting that gains less than this is the last. The next gains about a fifth.
    pub nesting_tolerance: f64,
    /// Whether some trials build the hierarchy from the first small modules up, which is slow.
    pub bottom_up: bool,
    /// How often a [tiny](TINY_GRAPH) graph is perturbed in each trial.
    pub perturbations: usize,
    /// How often each small component is searched on its own.
    pub component_trials: usize,
    /// Whether modules are checked for parts that nothing joins.
    pub connects: bool,
    /// How often a search for a number of modules tries one more or one fewer, and comes back.
    pub recounts: usize,
    /// From this many states, the search takes them in their local order. Finding it costs about
    /// as much as one fast trial.
    pub ordered: usize,
}

pub const SMALL_BUDGET: Budget = Budget {
    rounds: 64,
    interior: f64::INFINITY,
    weak_tie: 0.22,
    full_moving: 1000,
    heavy_links: false,
    refined_levels: 3,
    two_level_cycles: 4,
    cycle_tolerance: f64::NEG_INFINITY,
    active_start: false,
    fewest_to_divide: 4,
    nesting_rounds: 3,
    nesting_tolerance: 1e-3,
    bottom_up: true,
    perturbations: 4,
    component_trials: 8,
    connects: true,
    recounts: 8,
    ordered: 2 * REGION,
};

pub const LARGE_BUDGET: Budget = Budget {
    rounds: 4,
    interior: 0.5,
    weak_tie: 0.4,
    full_moving: 0,
    heavy_links: true,
    refined_levels: 2,
    two_level_cycles: 3,
    cycle_tolerance: 1e-5,
    active_start: true,
    fewest_to_divide: 8,
    nesting_rounds: 2,
    nesting_tolerance: 5e-3,
    bottom_up: false,
    perturbations: 0,
    recounts: 0,
    ..SMALL_BUDGET
};

pub const FAST_BUDGET: Budget = Budget {
    rounds: 3,
    weak_tie: 0.7,
    refined_levels: 0,
    nesting_rounds: 1,
    component_trials: 0,
    connects: false,
    ordered: 64 * REGION,
    ..LARGE_BUDGET
};

// Local moving.

/// A unit turns active once this share of its flow has changed modules around it. Less seldom
/// changes its best move.
pub const REACTIVATION: f64 = 0.15;
/// Units are shuffled in blocks of this many, so that memory is read in runs.
pub const SHUFFLE_BLOCK: usize = 64;
/// Up to this many units fit the cache, and are shuffled freely.
pub const SHUFFLED_FREELY: usize = 16 * SHUFFLE_BLOCK;
/// Beyond the modules in use, there is room for as many again and this many more. Few are opened.
pub const SPARE_MODULES: usize = 256;
/// A move activates only the neighbours along links. So a graph with fewer links than this for
/// each pin is swept again,
pub const LINKS_PER_PIN_TO_ACTIVATE: usize = 8;
/// this often at most,
pub const NET_SWEEPS: usize = 3;
/// while a sweep gains this much, plus the gain so far over [`NET_SWEEP_DIVISOR`].
pub const NET_SWEEP_GAIN: f64 = 1e-4;
pub const NET_SWEEP_DIVISOR: f64 = 20.0;

// The candidates of a move.

/// Every module of a net is a candidate while the net has at most this many. More would make a
/// sweep quadratic in the net's size.
pub const SCAN_LIMIT: usize = 32;
/// On a graph so small that a sweep stays under this many sums, larger nets are scanned too.
pub const SCAN_BUDGET: usize = 100_000;
/// How many members of the larger nets lend their module as a candidate.
pub const NET_SAMPLES: usize = 8;
/// A net with more than this share of the units, as a prior's is, says little about where one
/// belongs. It lends candidates only to a unit that has no others.
pub const GLOBAL_NET: f64 = 0.9;
/// Among more candidates than this, it pays to compare their weights before computing gains.
pub const FEW_CANDIDATES: usize = 4;
/// A module that takes this share of its parent's codebook is a giant. Even a strong tie to it is
/// worth little, so it makes no other tie weak.
pub const GIANT: f64 = 0.03;

// The initial partition.

/// A region moves as if this share of the other regions' flow still entered modules: halfway.
pub const OTHER_REGIONS: f64 = 0.5;
/// From this many pins, merging a relay's members by single moves is slow.
pub const LARGE_RELAY: usize = 128;
/// A unit is pre-clustered if large relays carry more than this share of its flow.
pub const RELAYED_SHARE: f64 = 0.4;
/// A relay's weight is raised at random by up to this share, so that trials and rounds differ.
pub const RELAY_NOISE: f64 = 0.5;
/// Pre-clustering is used only if it divides the units by this much.
pub const PRECLUSTER_SHRINK: usize = 2;
/// Walkers seldom stay if more than this share of their visits ends in a step to another state.
pub const SELDOM_STAYS: f64 = 0.999;
/// Little has merged if more than this share of the steps still crosses a boundary.
pub const LITTLE_MERGED: f64 = 0.6;
/// Units that only receive are stranded if their modules hold no link, and end this share of the steps.
pub const ONE_WAY: f64 = 0.05;

/// A graph of up to this many units is cheap enough to perturb and search again.
pub const TINY_GRAPH: usize = 64;

// Components.

/// A component of up to this many units is searched on its own. A larger one averages its luck.
pub const SMALL_COMPONENT: usize = 200;
/// A small component that this many trials leave in one module has no others.
pub const PLAIN_TRIALS: usize = 2;
/// The main component has more than this share of the flow, so no other is its equal.
pub const MAIN_COMPONENT: f64 = 0.5 + 1e-9;
/// Less flow than this across a boundary is what rounding left of none.
pub const CLOSED: f64 = 1e-13;

// Coarsening and refinement.

/// Bounds the coarsening levels of a V-cycle.
pub const MAX_LEVELS: usize = 16;
/// Near the limit of detection, groups emerge over many V-cycles. So while a cycle gains this much,
pub const LARGE_CYCLE_GAIN: f64 = 1e-3;
/// a two-level trial runs up to this many more than its budget.
pub const FURTHER_CYCLES: usize = 12;
/// Clusters that keep more tenths of the units than this are not worth a level of their own.
pub const CLUSTER_TENTHS: usize = 9;
/// Coarsening ends once it removes at most one unit in this many.
pub const STALLED: usize = 100;
/// It also ends once merging modules gains less than this share of the cycle's gain so far.
pub const LEVEL_GAIN: f64 = 0.03;
/// On the way down, a level moves again if the coarser ones gained over its own gain over this.
pub const REVISIT_DIVISOR: f64 = 5.0;
/// A heavy link counts as far as it exceeds this share of what chance would give in the module.
pub const LINK_CHANCE: f64 = 0.6;
/// It is raised at random by up to this share, so that each refinement offers other clusters.
pub const LINK_NOISE: f64 = 0.5;
/// A module of fewer units than this has nothing to refine.
pub const FEWEST_TO_REFINE: usize = 3;
/// A level with more entries than this, and over half as many as the finest, is dropped while a
/// coarser one is in use. Building it again changes the rounding.
pub const HEAVY_LEVEL: usize = 1_000_000;
/// Moves leave dust in the totals, the more the larger the graph, and logarithms magnify it. So a
/// module must save this many roundings to stay, and one more for each [`ENTRIES_PER_DUST`].
pub const DUST: usize = 100;
pub const ENTRIES_PER_DUST: usize = 10;

// Constraints.

/// On a graph of up to this many units, every module is a candidate, tied to the unit or not.
pub const FEW_MODULES: usize = 32;
/// A unit tries to replace this many members of a full module: those that lose least by leaving.
pub const SWAP_PARTNERS: usize = 4;
/// The most passes of swaps after local moving. Later ones gain little.
pub const SWAP_PASSES: usize = 3;
/// A round of forced moves makes one in this many of those still needed, before all are priced again.
pub const FORCED_DIVISOR: usize = 4;
/// Constraints cut across the clusters of continuous time, so up to this many units go without.
pub const FEW_CONSTRAINED_UNITS: usize = 128;

// Continuous time.

/// Below this stability the walk has forgotten its start, and gains drown in rounding.
pub const MIXED: f64 = 1e-10;
/// Up to this many units, the full graph is small enough to search like any other.
pub const FEW_UNITS: usize = 64;
/// V-cycles for the first clusters when diffusing each of them is costly.
pub const FIRST_CLUSTER_CYCLES: usize = 2;
/// The first clusters only suggest modules, so they skip links below this share of their flow.
pub const FIRST_LEAST_LINK: f64 = 1e-3;
/// The most links between clusters, which bounds memory. Beyond it, each keeps its strongest.
pub const MAX_CLUSTER_LINKS: usize = 20_000_000;
/// A unit considers the modules that get this share of its flow. It is tied to all of them.
pub const LEAST_TIE: f64 = 0.03;
/// The most clusters that a round cuts off from the modules. Each costs a diffusion.
pub const MAX_CUTS: usize = 96;
/// A round that cuts off fewer than this seldom calls for another.
pub const FEW_CUTS: usize = MAX_CUTS / 4;
/// No more clusters are cut after this many rounds, or this many multiplications in diffusions.
pub const CUT_ROUNDS: usize = 3;
pub const CUT_WORK: f64 = 2e10;

// Comparing trials.

/// Each partition is compared with at most this many others, which keeps agreement linear.
pub const AGREEMENT_PARTNERS: usize = 5;

// Selection by held-out prediction.

/// Records are dealt into this many parts, so that a search sees nearly all the data.
pub const FOLDS: usize = 8;
/// With fewer records, a part would hold less than two.
pub const FEWEST_RECORDS: usize = 2 * FOLDS;
/// Parts are held out in turn until their records have this many ends or members, which fixes a
/// gain to a few percent.
pub const ENOUGH_HELD_OUT: usize = 4000;
/// Bisections for the chance to stay in a module. The gain is flat around the best.
pub const FIT_STEPS: usize = 16;
/// Half the width of a 95% interval. A gain is fitted, so it grows with the square of the
/// evidence: to clear this, stays must beat chance by twice as many standard errors. That margin
/// allows for the choice among candidates, and for folds that share records.
pub const STANDARD_ERRORS: f64 = 1.96;
/// Finer modules must gain at least this share, for each added bit of entropy, of what a bit gains
/// on average. Splitting true groups apart gains the average or more.
pub const LEAST_RETURN: f64 = 0.25;
/// Candidates this many standard errors apart have about the same modules.
pub const TIED: f64 = 0.25;
/// Shorter Markov times are tried while the gain is this share of the best. Finer modules that
/// gain less cannot win, but a plateau may lie before a finer scale.
pub const FINER_WHILE: f64 = 0.99;
/// Longer ones are tried while it is this share. Below it, simplicity can hardly make up for the loss.
pub const COARSER_WHILE: f64 = 1.0 - LEAST_RETURN;
/// Modules that gain less than this share of their entropy are faint, and a fast search finds them poorly.
pub const FAINT: f64 = 0.25;
/// Modules of fewer nodes than this, on average, have nothing finer in them.
pub const SPECK_SIZE: f64 = 3.0;
/// Bounds on the Markov time, in factors of 2. Stability needs a time near one over the number of
/// modules, and separate components never merge.
pub const MAX_HALVINGS: usize = 24;
pub const MAX_DOUBLINGS: usize = 6;

// Null models.

/// Swaps tried for each link, after which hardly a link is where it was.
pub const SWAPS_PER_LINK: usize = 10;
/// Counts are rewired one by one, which takes memory for each. So whole weights are taken as plain
/// weights if both their mean and their total are above these.
pub const MAX_MEAN_COUNT: f64 = 32.0;
pub const MAX_SMALL_TOTAL: f64 = 2e6;
