//! The constants of selection, each with its reason.

/// Records are dealt into this many parts, so that a search sees nearly all the data.
pub const FOLDS: usize = 8;
/// With fewer records, a part would hold less than two.
pub const FEWEST_RECORDS: usize = 2 * FOLDS;
/// Parts are held out in turn until their records have this many ends or members, which fixes a
/// gain to a few percent.
pub const ENOUGH_HELD_OUT: usize = 4000;
/// With more ends or members than this, only some Markov times are searched on the whole graph,
/// and the winner gets a standard search.
pub const MANY_ENDS: usize = 1 << 20;
/// For stability, those lie this factor apart. Its modules change slowly with the time.
pub const ANCHOR_STEP: f64 = 32.0;
/// Bisections for the chance to stay in a module. The gain is flat around the best.
pub const FIT_STEPS: usize = 16;
/// Half the width of a 95% interval. A gain is fitted, so it grows with the square of the
/// evidence: to clear this, stays must beat chance by twice as many standard errors. That margin
/// allows for the choice among candidates, and for folds that share records.
pub const STANDARD_ERRORS: f64 = 1.96;
/// Finer modules must gain at least this share, for each added bit of entropy, of what a bit gains
/// on average. Splitting true groups apart gains the average or more.
pub const LEAST_RETURN: f64 = 0.25;
/// The same share for modules that change with the Markov time. Arbitrary cuts through a wide group
/// gain about half the average. The answers differ little from 0.6 to 0.75.
pub const LEAST_RETURN_DRIFTING: f64 = 0.7;
/// Modules change if their entropy does by this many bits when the time doubles. Arbitrary cuts
/// change by half a bit or more, and this leaves a margin for the noise of a search.
pub const DRIFTING: f64 = 1.0 / 3.0;
/// The relax rates that a multilayer network is searched at: the default, one halfway, and the
/// aggregate's.
pub const LOOSE: f64 = 0.15;
pub const HALFWAY: f64 = 0.5;
pub const AGGREGATE: f64 = 1.0;
/// A stronger coupling has fewer modules to a node, and may lose as much of the gain as coarser
/// modules may.
pub const COUPLED_KEEPS: f64 = 1.0 - LEAST_RETURN;
/// If the aggregate gains less than this share of what the layers do, they have little in common.
pub const LAYERS_SHARE: f64 = 0.5;
/// Candidates this many standard errors apart have about the same modules.
pub const TIED: f64 = 0.25;
/// Shorter Markov times are tried while the gain is this share of the best. Finer modules that
/// gain less cannot win, but a plateau may lie before a finer scale.
pub const FINER_WHILE: f64 = 0.99;
/// Longer ones are tried while it is this share. Below it, simplicity can hardly make up for the
/// loss, unless the better modules change with the time.
pub const COARSER_WHILE: f64 = 1.0 - LEAST_RETURN;
/// Modules that gain less than this share of their entropy are faint, and a fast search finds them poorly.
pub const FAINT: f64 = 0.25;
/// Modules of fewer nodes than this, on average, have nothing finer in them.
pub const SPECK_SIZE: f64 = 3.0;
/// Bounds on the Markov time, in factors of 2. Stability needs a time near one over the number of
/// modules, and separate components never merge.
pub const MAX_HALVINGS: usize = 24;
pub const MAX_DOUBLINGS: usize = 6;
