//! Nearest neighbours on the hyperbolic plane.
//!
//! The nodes lie in rings, each with half as many as the next one out, sorted by angle. A search
//! walks away from its own angle in every ring at once, always where a node could be nearest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use crate::{Control, Result};

const INNERMOST_NODES: usize = 16;

/// A node's position, in the terms that distances need.
#[derive(Clone, Copy)]
struct Point {
    node: u32,
    angle: f64,
    /// The sine and cosine of half the angle.
    half_angle: (f64, f64),
    exp_half_radius: f64,
    sinh_radius: f64,
}

impl Point {
    fn new(node: u32, radius: f64, angle: f64) -> Self {
        let (exp_half_radius, sinh_radius) = (libm::exp(radius / 2.0), libm::sinh(radius));
        Self { node, angle, half_angle: libm::sincos(angle / 2.0), exp_half_radius, sinh_radius }
    }

    /// `sinh²(Δradius / 2)`
    fn radial_gap(&self, exp_half_radius: f64) -> f64 {
        let ratio = self.exp_half_radius / exp_half_radius;
        let sinh = (ratio - 1.0 / ratio) / 2.0;
        sinh * sinh
    }

    /// `sin²(Δangle / 2)`
    fn angular_gap(&self, other: &Self) -> f64 {
        let sin = self.half_angle.0 * other.half_angle.1 - self.half_angle.1 * other.half_angle.0;
        sin * sin
    }

    /// `sinh²(distance / 2)`: the law of cosines in a form that does not cancel.
    fn separation(&self, other: &Self) -> f64 {
        self.radial_gap(other.exp_half_radius)
            + self.sinh_radius * other.sinh_radius * self.angular_gap(other)
    }
}

struct Ring {
    points: Vec<Point>,
    inner: Point,
    outer: Point,
}

/// The points of a ring that a search has not met: `left` of them, from index `ahead` round.
struct Walk<'a> {
    ring: &'a Ring,
    radial_gap: f64,
    ahead: usize,
    left: usize,
}

impl<'a> Walk<'a> {
    fn new(ring: &'a Ring, from: &Point) -> Self {
        let nearest =
            from.exp_half_radius.max(ring.inner.exp_half_radius).min(ring.outer.exp_half_radius);
        let ahead = ring.points.partition_point(|point| point.angle < from.angle);
        Self { ring, radial_gap: from.radial_gap(nearest), ahead, left: ring.points.len() }
    }

    /// Takes the point that is nearest by angle.
    fn next(&mut self, from: &Point) -> Option<&'a Point> {
        self.left = self.left.checked_sub(1)?;
        let at = |index: usize| &self.ring.points[index % self.ring.points.len()];
        let (ahead, behind) = (at(self.ahead), at(self.ahead + self.left));
        if from.angular_gap(behind) < from.angular_gap(ahead) {
            return Some(behind);
        }
        self.ahead += 1;
        Some(ahead)
    }

    /// The least separation of this point and of all that come after it.
    fn bound(&self, from: &Point, point: &Point) -> f64 {
        self.radial_gap + from.sinh_radius * self.ring.inner.sinh_radius * from.angular_gap(point)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Ring(u32),
    Node(u32),
}

pub(super) struct Disk<'a> {
    radii: &'a [f64],
    angles: &'a [f64],
    rings: Vec<Ring>,
}

impl<'a> Disk<'a> {
    pub fn new(radii: &'a [f64], angles: &'a [f64], control: &Control) -> Result<Self> {
        let point = |node: usize| {
            control.check().map(|()| Point::new(node as u32, radii[node], angles[node]))
        };
        let mut rest = (0..radii.len()).into_par_iter().map(point).collect::<Result<Vec<_>>>()?;
        let by_radius = |a: &Point, b: &Point| a.sinh_radius.total_cmp(&b.sinh_radius);
        let mut rings = Vec::new();
        while !rest.is_empty() {
            control.check()?;
            let start = if rest.len() > INNERMOST_NODES { rest.len() / 2 } else { 0 };
            let inner = *rest.select_nth_unstable_by(start, by_radius).1;
            let mut points = rest.split_off(start);
            let outer = points.iter().copied().max_by(by_radius).unwrap_or(inner);
            points.par_sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
            rings.push(Ring { points, inner, outer });
        }
        Ok(Self { radii, angles, rings })
    }

    /// The centre and the `size - 1` nodes nearest to it, nearest first.
    pub fn ball(&self, centre: u32, size: usize, control: &Control) -> Result<Vec<u32>> {
        let from = Point::new(centre, self.radii[centre as usize], self.angles[centre as usize]);
        let mut walks: Vec<Walk> = self.rings.iter().map(|ring| Walk::new(ring, &from)).collect();
        // Floats that are not negative are in the order of their bits.
        let queued = |separation: f64, entry| Reverse((separation.to_bits(), entry));
        let starts =
            walks.iter().zip(0..).map(|(walk, at)| queued(walk.radial_gap, Entry::Ring(at)));
        let mut queue: BinaryHeap<_> = starts.collect();
        let mut ball = Vec::with_capacity(size);
        ball.push(centre);
        while ball.len() < size
            && let Some(Reverse((_, entry))) = queue.pop()
        {
            control.check()?;
            match entry {
                Entry::Node(node) if node == centre => {}
                Entry::Node(node) => ball.push(node),
                Entry::Ring(at) => {
                    let walk = &mut walks[at as usize];
                    if let Some(point) = walk.next(&from) {
                        queue.push(queued(from.separation(point), Entry::Node(point.node)));
                        queue.push(queued(walk.bound(&from, point), entry));
                    }
                }
            }
        }
        Ok(ball)
    }
}
