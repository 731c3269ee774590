//! One metric over many levels.

use super::{Measures, Metric};

pub(crate) struct Summary {
    pub(crate) mean: f64,
    pub(crate) sd: f64,
    pub(crate) min: f64,
    pub(crate) median: f64,
    pub(crate) max: f64,
}

impl Summary {
    /// `None` if no level has the metric.
    pub(crate) fn of(levels: &[Measures], metric: Metric) -> Option<Self> {
        Self::over(levels.iter().filter_map(|level| level.get(metric)).collect())
    }

    pub(super) fn over(mut values: Vec<f64>) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        let (&min, &max, count) = (values.first()?, values.last()?, values.len());
        let mean = values.iter().sum::<f64>() / count as f64;
        let variance =
            values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count as f64;
        let median = (values[(count - 1) / 2] + values[count / 2]) / 2.0;
        Some(Self { mean, sd: variance.sqrt(), min, median, max })
    }

    pub(crate) const NAMES: [&str; 5] = ["mean", "sd", "min", "median", "max"];

    pub(crate) fn values(&self) -> [f64; 5] {
        [self.mean, self.sd, self.min, self.median, self.max]
    }
}
