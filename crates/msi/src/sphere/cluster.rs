//! Edges gathered by nearness, so that a long route is not measured edge by edge against a long text.

use super::Vector;
use super::edge::Edge;

/// This many edges are quicker to try than to divide.
const FEW: usize = 8;

/// Some edges, and a circle that holds them all.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Cluster {
    middle: Vector,
    reach_nm: f64,
    parts: Parts,
}

#[derive(Debug, Clone, PartialEq)]
enum Parts {
    Edges(Box<[Edge]>),
    Halves(Box<[Cluster; 2]>),
}

impl Cluster {
    /// `None` if there are no edges.
    pub(super) fn of(edges: &mut [Edge]) -> Option<Self> {
        if edges.is_empty() {
            return None;
        }
        let spread = |axis: usize| {
            let places = edges.iter().map(|edge| edge.middle.0[axis]);
            places.clone().fold(-1.0, f64::max) - places.fold(1.0, f64::min)
        };
        let (axis, _) = ([0, 1, 2].map(spread).into_iter().enumerate())
            .max_by(|one, other| one.1.total_cmp(&other.1))?;
        let half = edges.len() / 2;
        let (_, median, _) = edges.select_nth_unstable_by(half, |one, other| {
            one.middle.0[axis].total_cmp(&other.middle.0[axis])
        });
        let middle = median.middle;
        let reach_nm = (edges.iter())
            .map(|edge| middle.distance_nm(edge.middle) + edge.reach_nm)
            .fold(0.0, f64::max);
        let parts = if edges.len() <= FEW {
            Parts::Edges(edges.into())
        } else {
            let (one, other) = edges.split_at_mut(half);
            Parts::Halves(Box::new([Self::of(one)?, Self::of(other)?]))
        };
        Some(Self {
            middle,
            reach_nm,
            parts,
        })
    }

    /// The lesser of `best_nm` and the miles to `other`. The nearer half goes first, so that the other can often be left.
    pub(super) fn approach(&self, other: &Self, best_nm: f64) -> f64 {
        if self.least_nm(other) >= best_nm {
            return best_nm;
        }
        match (&self.parts, &other.parts) {
            (Parts::Edges(own), Parts::Edges(others)) => {
                let pairs = || own.iter().flat_map(|a| others.iter().map(move |b| (a, b)));
                let nearness = |(a, b): &(&Edge, &Edge)| a.middle.dot(b.middle);
                // Starting from the likeliest pair lets nearly all the others be left unhalved.
                let likeliest = pairs().max_by(|x, y| nearness(x).total_cmp(&nearness(y)));
                (likeliest.into_iter().chain(pairs()))
                    .fold(best_nm, |best_nm, (a, b)| a.approach(b, best_nm))
            }
            (Parts::Edges(_), _) => other.approach(self, best_nm),
            (_, Parts::Halves(_)) if other.reach_nm > self.reach_nm => {
                other.approach(self, best_nm)
            }
            (Parts::Halves(halves), _) => {
                let mut halves = halves.each_ref();
                if halves[0].middle.dot(other.middle) < halves[1].middle.dot(other.middle) {
                    halves.reverse();
                }
                (halves.iter()).fold(best_nm, |best_nm, half| half.approach(other, best_nm))
            }
        }
    }

    /// No two of their points are nearer than this.
    fn least_nm(&self, other: &Self) -> f64 {
        (self.middle.distance_nm(other.middle) - self.reach_nm - other.reach_nm).max(0.0)
    }
}
