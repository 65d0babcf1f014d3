//! Finds the units that have an improving move, on all threads. It moves none.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::select::{Move, Selector};
use crate::cache::ReadAhead;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::partition::state::State;

const TASKS_PER_THREAD: usize = 8;

/// The units that would gain from a move, each with that move.
pub fn improving_moves<C: Criterion>(
    state: &State<C>,
    salt: u64,
    context: &Context,
) -> Result<Vec<(u32, Move)>> {
    let units = state.graph.len();
    let select = |selector: &mut Selector<C>, some: Range<usize>| {
        let mut moves = Vec::new();
        for unit in some.ahead(units, |unit| state.touch(unit)) {
            context.control.check()?;
            let best = selector.best(state, unit, salt);
            if best.gain > state.least_gain {
                moves.push((unit as u32, best));
            }
        }
        Ok(moves)
    };
    let threads = rayon::current_num_threads();
    if threads == 1 || !state.graph.is_parallel() {
        return select(&mut Selector::new(state, &context.budget), 0..units);
    }
    let (step, idle) = (units.div_ceil(TASKS_PER_THREAD * threads), Mutex::new(Vec::new()));
    let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
    let parts = (0..units).into_par_iter().step_by(step).with_max_len(1).map(|first| {
        let selector = idle().pop();
        let mut selector = selector.unwrap_or_else(|| Selector::new(state, &context.budget));
        let moves = select(&mut selector, first..units.min(first + step));
        idle().push(selector);
        moves
    });
    Ok(parts.collect::<Result<Vec<_>>>()?.concat())
}
