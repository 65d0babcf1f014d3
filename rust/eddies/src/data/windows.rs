//! Cuts time into windows of one length, exactly.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::error::{Error, Result, require};

/// A point in time or a length of time, in any unit. Integers and `f64` convert into it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Time {
    /// A whole number, such as nanoseconds, which an `f64` would round.
    Whole(i128),
    /// It stands for the decimal that it prints as, so 0.3 is three times 0.1.
    Real(f64),
}

macro_rules! whole_times {
    ($($type:ty),+) => {$(
        impl From<$type> for Time {
            fn from(time: $type) -> Self {
                Self::Whole(time.into())
            }
        }
    )+};
}
whole_times!(i32, u32, i64, u64, i128);

impl From<f64> for Time {
    fn from(time: f64) -> Self {
        Self::Real(time)
    }
}

impl std::fmt::Display for Time {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Whole(time) => write!(formatter, "{time}"),
            Self::Real(time) => write!(formatter, "{time:?}"),
        }
    }
}

impl Time {
    fn rounded(self) -> f64 {
        match self {
            Self::Whole(time) => time as f64,
            Self::Real(time) => time,
        }
    }

    /// The digits of a finite time, and the power of ten that they are multiplied by.
    fn decimal(self) -> (i128, i32) {
        match self {
            Self::Whole(time) => (time, 0),
            Self::Real(time) if time.fract() == 0.0 && time.abs() < 1e15 => (time as i128, 0),
            Self::Real(time) => {
                let text = format!("{time:e}");
                let (digits, exponent) = text.split_once('e').unwrap_or_default();
                let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
                let digits = [whole, fraction].concat().parse().unwrap_or(0);
                (digits, exponent.parse().unwrap_or(0) - fraction.len() as i32)
            }
        }
    }

    fn is_before(self, other: Self) -> bool {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) => a < b,
            (Self::Real(a), Self::Real(b)) => a < b,
            _ => window_of(self, other, Self::Whole(i128::MAX)).is_some_and(|number| number < 0),
        }
    }
}

/// Windows of one length. Each holds the time at which it starts, and not that at which it ends.
///
/// ```
/// use eddies::Windows;
///
/// assert_eq!(Windows::new(0.1).numbers(&[0.0, 0.29, 0.3])?, [0, 2, 3]);
/// assert_eq!(Windows::new(10).start(0).numbers(&[-1, 9, 25])?, [-1, 0, 2]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Windows {
    length: Time,
    start: Option<Time>,
}

impl Windows {
    /// Windows of this length. Window 0 starts at the earliest time.
    pub fn new(length: impl Into<Time>) -> Self {
        Self { length: length.into(), start: None }
    }

    /// Lets window 0 start at this time.
    #[must_use]
    pub fn start(self, start: impl Into<Time>) -> Self {
        Self { start: Some(start.into()), ..self }
    }

    /// The window of each time. Those before the start have negative numbers.
    pub fn numbers<T: Into<Time> + Copy>(&self, times: &[T]) -> Result<Vec<i64>> {
        let (length, times) = (self.length, times.iter().map(|&time| time.into()));
        let rounded = length.rounded();
        require!(rounded > 0.0 && rounded.is_finite(), "window must be above 0, not {rounded}");
        for (event, time) in times.clone().enumerate() {
            require!(time.rounded().is_finite(), "event {event} has the time {time}");
        }
        let earliest = || times.clone().reduce(|a, b| if b.is_before(a) { b } else { a });
        let Some(start) = self.start.or_else(earliest) else { return Ok(Vec::new()) };
        require!(start.rounded().is_finite(), "start must be finite, not {start}");
        let too_far = |time| {
            Error::TooLarge(format!(
                "the time {time} lies too many windows of {length} from the start, {start}, to \
                 number them; use a longer window"
            ))
        };
        times.map(|time| window_of(time, start, length).ok_or_else(|| too_far(time))).collect()
    }
}

/// `(time - start) / length` rounded down, if that fits in 64 bits.
fn window_of(time: Time, start: Time, length: Time) -> Option<i64> {
    // Floating point decides wherever its error cannot reach the edge of a window.
    let [t, s, l] = [time, start, length].map(Time::rounded);
    let (estimate, error) = ((t - s) / l, 1e-14 * ((t.abs() + s.abs()) / l + 1.0));
    if l.is_normal() && error < 0.5 && (estimate - error).floor() == (estimate + error).floor() {
        return Some(estimate.floor() as i64);
    }
    let decimals = [time, start, length].map(Time::decimal);
    let unit = decimals.iter().map(|&(_, exponent)| exponent).min()?;
    let [t, s, l] = decimals.map(|(digits, exponent)| {
        BigInt::from(digits) * BigInt::from(10).pow(exponent.abs_diff(unit))
    });
    (t - s).div_floor(&l).try_into().ok()
}
