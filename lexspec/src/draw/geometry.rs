//! Points, rectangles and curves, in pixels. `y` grows downwards.

use std::ops::{Add, Mul, Sub};

/// A point, a direction, or a width and a height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub(super) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(super) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(super) fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// The direction to the left of this one, as seen on the page.
    pub(super) fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub(super) fn turned_left(self, degrees: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        self * cosine + self.left() * sine
    }

    pub(super) fn transposed(self) -> Self {
        point(self.y, self.x)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// A rectangle whose corners may be rounded, as far as to make it a circle.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) center: Point,
    pub(super) size: Point,
    pub(super) radius: f64,
}

impl Rect {
    pub(super) fn new(center: Point, size: Point) -> Self {
        Self { center, size, radius: 0.0 }
    }

    /// The smallest rectangle around `points`.
    pub(super) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), |(low, high), p| {
            (point(low.x.min(p.x), low.y.min(p.y)), point(high.x.max(p.x), high.y.max(p.y)))
        });
        Self::new((low + high) * 0.5, high - low)
    }

    pub(super) fn top_left(self) -> Point {
        self.center - self.size * 0.5
    }

    pub(super) fn bottom_right(self) -> Point {
        self.center + self.size * 0.5
    }

    pub(super) fn at(self, center: Point) -> Self {
        Self { center, ..self }
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        let size = self.size + point(margin, margin) * 2.0;
        Self { size, radius: self.radius + margin, ..self }
    }

    pub(super) fn transposed(self) -> Self {
        Self { center: self.center.transposed(), size: self.size.transposed(), ..self }
    }

    /// How far apart the two outlines are; negative if the rectangles overlap.
    pub(super) fn gap(self, other: Self) -> f64 {
        let (offset, radius) = (self.center - other.center, self.radius + other.radius);
        let x = offset.x.abs() - (self.size.x + other.size.x) / 2.0 + radius;
        let y = offset.y.abs() - (self.size.y + other.size.y) / 2.0 + radius;
        point(x.max(0.0), y.max(0.0)).length() + x.max(y).min(0.0) - radius
    }

    /// How far `place` is from the outline; negative inside.
    pub(super) fn distance(self, place: Point) -> f64 {
        self.gap(Self::new(place, Point::default()))
    }

    /// Where a ray from `inside` leaves the rectangle, found by bisection.
    pub(super) fn exit(self, inside: Point, direction: Point) -> Point {
        let (mut near, mut far) = (0.0, self.size.length());
        for _ in 0..20 {
            let middle = (near + far) / 2.0;
            if self.distance(inside + direction * middle) < 0.0 {
                near = middle;
            } else {
                far = middle;
            }
        }
        inside + direction * far
    }
}

/// A cubic Bézier curve: its start, two control points and its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve(pub(super) [Point; 4]);

impl Curve {
    pub(super) fn line(from: Point, to: Point) -> Self {
        let third = (to - from) * (1.0 / 3.0);
        Self([from, from + third, to - third, to])
    }

    /// The point at `t`, which runs from 0 to 1.
    pub(super) fn at(self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub(super) fn direction(self, t: f64) -> Point {
        (self.at(t + 0.01) - self.at(t - 0.01)).unit()
    }

    /// Points on the curve, both ends among them, about `spacing` apart.
    pub(super) fn samples(self, spacing: f64) -> impl Iterator<Item = Point> {
        let steps = (self.length() / spacing).ceil().max(1.0);
        (0..=steps as usize).map(move |step| self.at(step as f64 / steps))
    }

    pub(super) fn length(self) -> f64 {
        let corner = |step| self.at(f64::from(step) / 8.0);
        (0..8).map(|step| (corner(step + 1) - corner(step)).length()).sum()
    }
}
