//! Frame times, and what streaming spent of its budget.

use std::collections::VecDeque;

use bevy::diagnostic::DiagnosticsStore;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use bevy_leapgen::{Budget, BudgetMode};
use egui_plot::{Bar, BarChart, HLine, Line, LineStyle};

use super::plot;
use crate::session::Session;
use crate::theme::{self, AMBER, BLUE, GREEN, RED};

const KEPT: usize = 180;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Frames>().add_systems(Last, record);
}

/// The latest frames, oldest first.
#[derive(Resource, Default)]
pub(crate) struct Frames {
    /// In milliseconds: how long each took, and what streaming was charged in it.
    times: VecDeque<(f64, f64)>,
    waiting: f64,
}

fn record(time: Res<Time<Real>>, store: Option<Res<DiagnosticsStore>>, mut frames: ResMut<Frames>) {
    let latest = |path| store.as_ref()?.get(&path)?.value();
    if frames.times.len() == KEPT {
        frames.times.pop_front();
    }
    // A frame's length is known only once the next has begun.
    let took = time.delta_secs_f64() * 1e3;
    if let Some(last) = frames.times.back_mut() {
        last.0 = took;
    }
    frames.times.push_back((took, latest(Budget::TIME_SPENT).unwrap_or_default()));
    frames.waiting = latest(Budget::QUEUE_LENGTH).unwrap_or_default();
}

impl Frames {
    pub(crate) fn show(&self, ui: &mut Ui, session: &mut Session) {
        let mut budget = session.draft.budget.good().clone();
        let limit = f64::from(budget.milliseconds);
        let over_time = |name, height| {
            let plot = plot::fixed(name, height).show_axes([false, true]).show_grid([false, true]);
            plot.include_x(0.0).include_x(KEPT as f64).include_y(0.0).show_x(false)
        };
        let numbered = || (0..).map(f64::from).zip(&self.times);
        let (slowest, dearest) =
            self.times.iter().fold((0.0, 0.0), |most, it| (it.0.max(most.0), it.1.max(most.1)));

        plot::legend(ui, [(BLUE, format!("frame time: at most {slowest:.1} ms"))]);
        over_time("frames", 78.0).include_y(20.0).show(ui, |plot| {
            let points: Vec<_> = numbered().map(|(at, times)| [at, times.0]).collect();
            plot.line(Line::new("ms", points).color(BLUE));
        });
        let spent = format!("streaming: at most {dearest:.2} ms");
        plot::legend(ui, [(GREEN, spent.as_str()), (AMBER, "budget"), (RED, "over it")]);
        over_time("spent", 96.0).include_y(limit * 1.4).show(ui, |plot| {
            let color = |spent: f64| if spent > limit { RED } else { GREEN };
            let bar = |at, spent| Bar::new(at, spent).width(1.0).fill(color(spent));
            let bars = numbered().map(|(at, times)| bar(at, times.1).stroke(egui::Stroke::NONE));
            plot.bar_chart(BarChart::new("ms", bars.collect()));
            plot.hline(HLine::new("budget", limit).color(AMBER).style(LineStyle::dashed_dense()));
        });

        let mut at_once = budget.mode == BudgetMode::AllAtOnce;
        ui.horizontal(|ui| {
            if ui.checkbox(&mut at_once, "Spawn all at once").changed() {
                budget.mode = if at_once { BudgetMode::AllAtOnce } else { BudgetMode::Time };
                session.draft.budget.set(budget);
            }
            ui.weak(format!("{:.0} entities wait", self.waiting));
        });
        theme::hint(ui, "Start over with it on and off, to see the spike that the budget avoids.");
    }
}
