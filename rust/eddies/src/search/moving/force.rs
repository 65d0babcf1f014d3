//! Forced moves, which a constraint calls for though they may lose.

use super::moves::Target;
use super::rounds::LocalMoving;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::partition::state::State;

/// Makes up to `most` moves, those that lose least first, and counts them. Each unit may go to a
/// neighbouring module or to that of its `partners`, as far as `wanted` says. One that is given
/// no partners stays.
pub fn force<C: Criterion, const PARTNERS: usize>(
    moving: &mut LocalMoving<C>,
    most: usize,
    partners: impl Fn(usize) -> Option<[usize; PARTNERS]>,
    wanted: impl Fn(&State<C>, usize, Target) -> bool,
    context: &mut Context,
) -> Result<usize> {
    let salt = context.random.bits();
    let best = |LocalMoving { state, selector }: &mut LocalMoving<C>, unit: usize| {
        let wanted = |target| {
            wanted(state, unit, target)
                && state.has_room(unit, target)
                && state.keeps_fixed(unit, target)
        };
        selector.best_of(state, unit, salt, &partners(unit)?.map(|at| state.module_of[at]), wanted)
    };
    let mut gains = Vec::new();
    for unit in 0..moving.state.graph.len() {
        context.control.check()?;
        gains.extend(best(moving, unit).map(|best| (best.gain, unit)));
    }
    context.random.shuffle(&mut gains);
    gains.sort_by(|a, b| b.0.total_cmp(&a.0));
    let moves = gains.into_iter().take(most);
    Ok(moves
        .filter_map(|(_, unit)| best(moving, unit).and_then(|it| moving.make(unit, it.target)))
        .count())
}
