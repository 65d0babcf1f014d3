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
/// A sum this small beside its terms is what rounding left of a cancelled step, and less flow than
/// this across a boundary is what it left of none.
pub const CANCELLED: f64 = 1e-13;
/// The probability of the step counts that the exponential leaves out: below rounding.
pub const POISSON_TAIL: f64 = 1e-15;
/// The most states whose exponential may be a dense matrix, which then takes 72 MB.
pub const DENSE_STATES: usize = 3000;

// Sizes at which the search changes its ways.

/// Up to this many units, a graph is cheap enough to perturb and search again.
pub const TINY_GRAPH: usize = 64;
/// Up to this many links and pins, careful moves cost next to nothing, so every trial makes them.
/// Up to this many units, too many of those that share a sub-round would be neighbours.
pub const SMALL_GRAPH: usize = 1000;
/// With more links and pins than this, the winner's finish is hurried too.
pub const LARGE_GRAPH: usize = 50_000;
/// With more than this, a graph moves in sub-rounds, which are then worth sharing between threads.
pub const SYNCHRONOUS_ENTRIES: usize = 1 << 17;
/// With more than this, memory counts for more than time: trials run one by one, a coarse level
/// this large is dropped and built again, and fewer relays become links.
pub const HUGE_GRAPH: usize = 1 << 23;
/// Up to this many units fit in the cache. More are put in an order that keeps neighbours close,
/// and move a stretch at a time.
pub const CACHED_UNITS: usize = 1 << 18;
/// A component of up to this many units is searched on its own. A larger one averages its luck.
pub const SMALL_COMPONENT: usize = 200;
/// No hierarchy that the search builds is deeper, which bounds the cost of a move.
pub const MAX_DEPTH: usize = 32;

// Counts and shares that all phases use.

/// The most passes of label propagation, refinement, swaps or cuts in a row. Later ones gain little.
pub const PASSES: usize = 3;
/// How often something small is searched again: a component, or a count of modules.
pub const RETRIES: usize = 8;
/// Less than this share of a gain or of a flow calls for no more work.
pub const NEGLIGIBLE: f64 = 0.05;
/// Clusters that keep this share of the units are not worth a level of their own, and a net that
/// holds it, as a prior's does, says little about where one belongs.
pub const NEARLY_ALL: f64 = 0.9;
/// The main component, or a giant module, has more than this share of the flow: no other is its equal.
pub const MOST_FLOW: f64 = 0.5 + 1e-9;
/// If enter and exit flows differ by less than this in all, they are equal but for rounding.
pub const BALANCED: f64 = 1e-9;
/// Differences below this share of a cost may be rounding, and are no gain.
pub const ROUNDING: f64 = 1e-14;
/// Moves through relays leave dust in the totals, and logarithms magnify it. So a module must save
/// this many roundings to stay, and more on a large graph.
pub const DUST: f64 = 100.0;

// The plan.

/// One in this many of a hurried search's trials runs on the finest graph. More add little.
pub const TRIALS_PER_INDEPENDENT: usize = 5;
/// The share of the best trial's gain that its cores with the second keep. Above the first, a
/// V-cycle gains next to nothing. Below the second, another trial adds to a stability. Below the
/// third, the trials have found little but noise.
pub const CLOSE_AGREEMENT: f64 = 0.995;
pub const FAIR_AGREEMENT: f64 = 0.95;
pub const POOR_AGREEMENT: f64 = 0.65;
/// So they have below this adjusted Rand index, though heavy links may keep more in their cores.
pub const POOR_RAND_INDEX: f64 = 0.1;
/// If two visits share a module more often than this, a trial has too few to average its luck.
pub const FEW_MODULES: f64 = 0.2;
/// The cores are those of this many trials. More make them too small.
pub const PARENTS: usize = 3;
/// The modules of this many of the best trials are held for further recombination.
pub const POPULATION: usize = 32;
/// What the stopping rule charges, where a careful V-cycle for stability is 1: the least for a step
/// on a small graph, a round of moves, a first hurried V-cycle for stability, one for a two-level
/// code, one on a hierarchy, and another finish with its recombination.
pub const LEAST_WORK: f64 = 0.25;
pub const ROUND_WORK: f64 = 0.1;
pub const HURRIED_WORK: f64 = 5.0;
pub const CODE_WORK: f64 = 0.5;
pub const NESTED_WORK: f64 = 3.0;
pub const RIVAL_WORK: f64 = 30.0;
/// Belief propagation has this many groups. Smaller ones share those, and part later.
pub const BELIEF_GROUPS: usize = 16;
/// Groups that it can find show within this many rounds.
pub const BELIEF_ROUNDS: usize = 20;
/// Groups are faint if refinement adds this share to what a stability gains over one module. With
/// clear ones it adds half as much at most.
pub const FAINT_GROUPS: f64 = 0.01;
/// The finer start has this share of the Markov time. For stability, 1/6 to 1/3 do as well, and
/// for a code 0.5 to 0.85.
pub const FINER_TIME: f64 = 0.25;
pub const FINER_CODE_TIME: f64 = 0.7;
/// Walkers seldom stay if more than this share of their visits ends in a step to another state.
pub const SELDOM_STAYS: f64 = 0.999;
/// Little has merged if more than this share of the steps still crosses a boundary.
pub const LITTLE_MERGED: f64 = 0.6;

// Local moving.

/// With this many sub-rounds, few neighbours move at once, and moves are as good as in turn.
pub const SUB_ROUNDS: usize = 16;
/// Beyond [`CACHED_UNITS`], those with this many times the mean degree move last.
pub const HUB_DEGREE: usize = 3;
/// A unit turns active once this share of its flow has changed modules around it. Less seldom
/// changes its best move.
pub const REACTIVATION: f64 = 0.15;
/// A rough unit seldom prefers a module with just this share of its heaviest tie while most units
/// move. Nor does any hurried one with the smaller share.
pub const WEAK_FIRST_TIE: f64 = 0.5;
pub const WEAK_TIE: f64 = 0.25;

// Nets.

/// A relay becomes links if that takes at most this many for each pin, as links scan faster.
pub const LINKS_PER_PIN: usize = 8;
/// Every module of a net is a candidate while the net has at most this many, or the graph is small.
/// More would make a sweep quadratic in the net's size.
pub const SCAN_LIMIT: usize = 32;
/// How many members of the larger nets lend their module as a candidate.
pub const NET_SAMPLES: usize = 8;
/// In a net too large for the cache, each draw would wait for memory. So blocks of this many units
/// draw from one short window of its members.
pub const WINDOW_UNITS: usize = 1 << 11;
/// From this many pins, merging a relay's members by single moves is slow.
pub const LARGE_RELAY: usize = 128;
/// A unit is pre-clustered if large relays carry more than this share of its flow.
pub const RELAYED_SHARE: f64 = 0.4;

// Refinement.

/// A level is cheap if it has at most this share of the graph's links and pins.
pub const CHEAP_LEVEL: f64 = 0.125;
/// In a fast search of a large graph, a level that gains under this share of what the others did,
/// for its size, gets no more moves.
pub const ROUGHLY_FADED: f64 = 0.3;
/// A heavy link counts as far as it exceeds this share of what chance would give in the module.
pub const LINK_CHANCE: f64 = 0.6;
/// Links and relays are raised at random by up to this share, so that each clustering differs.
pub const NOISE: f64 = 0.5;
/// A module or unit with over this share of the flow is large, and gets more care.
pub const LARGE_MODULE: f64 = 0.02;
/// A large module keeps, for one V-cycle, submodules that lose up to this many bits a visit. One
/// hub's module can then gain a fifth of a percent of the codelength.
pub const SMALL_LOSS: f64 = 0.25;

// Constraints.

/// A unit tries to replace this many members of a full module: those that lose least by leaving.
pub const SWAP_PARTNERS: usize = 4;
/// A round of forced moves makes one in this many of those still needed, before all are priced again.
pub const FORCED_DIVISOR: usize = 4;
/// A module that is too small grows along links for this many rounds, and then takes any unit.
/// On a chain, each round would add only two.
pub const GROWTH_ROUNDS: usize = 32;

// Updates.

/// Sums of weights that differ by less than this share are the same but for their order.
pub const SAME_WEIGHTS: f64 = 1e-11;
/// An update moves a unit only if that gains this share of a typical score, for the flow that it
/// carries. Smaller gains come and go with every change of the data.
pub const REAL_GAIN: f64 = 1e-3;
/// A module can take over the id of one with which it has this Jaccard similarity or more.
pub const SAME_MODULE: f64 = 0.25;

// Continuous time.

/// Below this stability the walk has forgotten its start, and gains drown in rounding.
pub const MIXED: f64 = 1e-10;
/// The first clusters only suggest modules, so they skip links below this share of their flow.
pub const FIRST_LEAST_LINK: f64 = 1e-3;
/// The most links between clusters, which bounds memory. Beyond it, each keeps its strongest.
pub const MAX_CLUSTER_LINKS: usize = 20_000_000;
/// A unit considers the modules that get this share of its flow. It is tied to all of them.
pub const LEAST_TIE: f64 = 0.03;
/// The most clusters that a round cuts off from the modules. Each costs a diffusion.
pub const MAX_CUTS: usize = 96;
/// No more clusters are cut after this many multiplications in diffusions.
pub const CUT_WORK: f64 = 2e10;
