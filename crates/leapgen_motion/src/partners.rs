//! Settings that must stay in order.

use leapgen_core::settings::{Field, Kind, Setting, Value};
use leapgen_core::{Curve, Error, Tunable};

use crate::AnyGenerator;

/// Two settings, of which one may not pass the other. See [`Generator::partners`](crate::Generator::partners).
///
/// Each is a number or a curve, and is named by its path, such as `regions[2].left`. Curves must be
/// in order at every distance. An optional setting that is not set has no order.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Partners {
    /// The upper setting first. The sum of each times its weight, and of `gap`, may not be over 0.
    terms: Vec<(String, f64)>,
    gap: f64,
}

impl Partners {
    /// `lower` may not be over `upper`.
    pub fn new(lower: impl Into<String>, upper: impl Into<String>) -> Self {
        Self { terms: vec![(upper.into(), -1.0), (lower.into(), 1.0)], gap: 0.0 }
    }

    /// The lower must stay this far under the upper. With a negative gap, it may be that far over.
    pub fn apart(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// A further setting, `times` over, must fit between the two.
    pub fn with_room_for(mut self, times: f64, setting: impl Into<String>) -> Self {
        self.terms.push((setting.into(), times));
        self
    }

    /// The error blames the lower setting, unless only the upper differs from its default.
    pub(crate) fn check(&self, fields: fn() -> Vec<Field>, settings: &Value) -> Result<(), Error> {
        let Some((curves, at)) = self.clash(settings) else { return Ok(()) };
        let is_default = |term: usize| {
            field_at(&fields(), &self.terms[term].0)
                .is_some_and(|it| Curve::from_value(&it.default).as_ref() == Ok(&curves[term]))
        };
        let (own, other, side) =
            if is_default(1) && !is_default(0) { (0, 1, "under") } else { (1, 0, "over") };
        let ((setting, weight), name) = (&self.terms[own], &self.terms[other].0);
        let (value, its) = (curves[own].at(at), curves[other].at(at));
        let mut cause = match (f64::from(value) - self.excess(&curves, at) / weight) as f32 {
            limit if limit == its => format!("{value} is {side} {name}, {its}"),
            limit => format!("{value} is {side} {limit}, which is its limit while {name} is {its}"),
        };
        if curves.iter().any(|curve| curve.points().len() > 1) {
            cause += &format!(", at {at} tiles");
        }
        Err(Error::invalid(setting, cause))
    }

    /// The terms, and a distance at which they are out of order.
    fn clash(&self, settings: &Value) -> Option<(Vec<Curve>, f64)> {
        let curves = self.curves(settings)?;
        let at = corners(&curves).find(|&at| self.excess(&curves, at) > 0.0)?;
        Some((curves, at))
    }

    fn curves(&self, settings: &Value) -> Option<Vec<Curve>> {
        let read =
            |(path, _): &(String, f64)| Curve::from_value(settings.pointer(&pointer(path))?).ok();
        self.terms.iter().map(read).collect()
    }

    fn excess(&self, curves: &[Curve], at: f64) -> f64 {
        let terms = self.terms.iter().zip(curves);
        terms.map(|((_, weight), curve)| weight * f64::from(curve.at(at))).sum::<f64>() + self.gap
    }

    /// Moves one of the terms as far as the order takes and its range allows. A curve gets no new points.
    fn mend(&self, term: usize, fields: &[Field], settings: &mut Value) -> Option<()> {
        let (path, weight) = &self.terms[term];
        let (mut curves, field) = (self.curves(settings)?, field_at(fields, path)?);
        let (old, whole) = (curves[term].clone(), *field.kind.innermost() == Kind::Integer);
        for at in Vec::from_iter(corners(&curves)) {
            let excess = self.excess(&curves, at);
            if excess <= 0.0 {
                continue;
            }
            let exact = f64::from(curves[term].at(at)) - excess / weight;
            let mut needed = tidy(exact, -weight.signum(), if whole { 1.0 } else { 1000.0 });
            if let Some(range) = &field.range {
                needed = needed.clamp(*range.start() as f32, *range.end() as f32);
            }
            let mut points = curves[term].points().to_vec();
            let from = points.iter().rposition(|it| f64::from(it.0) <= at).unwrap_or(0);
            let to = points.iter().position(|it| f64::from(it.0) >= at).unwrap_or(from);
            for (_, value) in &mut points[from..=to] {
                *value = if *weight < 0.0 { value.max(needed) } else { value.min(needed) };
            }
            curves[term] = points.into();
        }
        *settings.pointer_mut(&pointer(path))? = curves[term].to_value();
        (curves[term] != old).then_some(())
    }
}

impl AnyGenerator {
    /// These settings, with the [partners](crate::Generator::partners) of whatever differs from
    /// `before` moved out of its way. Only what cannot be made room for is itself held back.
    #[must_use]
    pub fn with_partners_moved(&self, before: &Self) -> Self {
        let (all, fields) = (self.0.list_partners(), self.schema());
        let (before, mut value) = (before.value(), self.value());
        // Each round carries a push one partner further.
        for _ in 0..=all.len() {
            let mut moved = false;
            for partners in &all {
                let differs = |term: &usize| {
                    let place = pointer(&partners.terms[*term].0);
                    before.pointer(&place) != value.pointer(&place)
                };
                let (pushing, pushed): (Vec<_>, Vec<_>) =
                    (0..partners.terms.len()).partition(differs);
                if !pushing.is_empty() && partners.clash(&value).is_some() {
                    for term in pushed.into_iter().chain(pushing) {
                        moved |= partners.mend(term, &fields, &mut value).is_some();
                    }
                }
            }
            if !moved {
                break;
            }
        }
        self.with_value(&value).unwrap_or_else(|_| self.clone())
    }
}

/// Curves are straight between their points, so if they are out of order, they are at one of those.
fn corners(curves: &[Curve]) -> impl Iterator<Item = f64> {
    curves.iter().flat_map(Curve::points).map(|point| point.0.into())
}

/// The nearest multiple of `1 / scale` that does not fall short of `exact` in `direction`.
fn tidy(exact: f64, direction: f64, scale: f64) -> f32 {
    let steps = (exact * scale).round();
    let short = (exact - f64::from((steps / scale) as f32)) * direction > 0.0;
    ((steps + if short { direction } else { 0.0 }) / scale) as f32
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

fn pointer(path: &str) -> String {
    steps(path).flat_map(|step| ["/", step]).collect()
}

fn field_at<'a>(mut fields: &'a [Field], path: &str) -> Option<&'a Field> {
    let mut found = None;
    // A step that names no field is an index or a key.
    for step in steps(path) {
        if let Some(field) = fields.iter().find(|field| field.name == step) {
            found = Some(field);
            fields = if let Kind::Group(inner) = field.kind.innermost() { inner } else { &[] };
        }
    }
    found
}
