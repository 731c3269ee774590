//! A table of weights as coloured cells that can be dragged.

use std::f32::consts::FRAC_PI_2;

use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::text::{LayoutJob, TextWrapping};
use bevy_egui::egui::{
    Align2, Color32, FontId, Id, Label, Painter, PointerButton, Pos2, Rect, Response, ScrollArea,
    Sense, Stroke, StrokeKind, Ui, UiBuilder, Vec2, vec2,
};
use bevy_leapgen::data::settings::{Range, Value};

use super::scalars::number;
use crate::theme::{self, AMBER, BLUE, FAINT, GREEN, RED, TEXT, WELL};

/// The most room that a name gets, in points.
const LONGEST_NAME: f32 = 76.0;

/// A row and a column.
type Cell = (usize, usize);

pub(crate) struct HeatMap<'a> {
    id: Id,
    range: Option<&'a Range>,
    /// The names of the rows and of the columns. Those without one are numbered.
    pub(crate) names: [&'a [String]; 2],
    /// Each row's share of something, drawn as a bar behind its name.
    pub(crate) bars: &'a [f64],
    /// Cells to cross out, each with the reason.
    pub(crate) crossed: Vec<(Cell, &'a str)>,
}

/// Where the cells are on the screen.
struct Lattice {
    corner: Pos2,
    cell: Vec2,
    rows: usize,
    columns: usize,
}

impl Lattice {
    fn rect(&self, (row, column): Cell) -> Rect {
        Rect::from_min_size(self.corner + self.cell * vec2(column as f32, row as f32), self.cell)
    }

    fn cell_at(&self, point: Pos2) -> Option<Cell> {
        let at = (point - self.corner) / self.cell;
        let cell = (at.y as usize, at.x as usize);
        (at.min_elem() >= 0.0 && cell.0 < self.rows && cell.1 < self.columns).then_some(cell)
    }

    /// The rows and the columns that reach into `clip`.
    fn visible(&self, clip: Rect) -> [std::ops::Range<usize>; 2] {
        let [from, to] = [clip.min, clip.max].map(|it| (it - self.corner) / self.cell);
        let span =
            |from: f32, to: f32, count: usize| from as usize..(to.ceil() as usize).min(count);
        [span(from.y, to.y, self.rows), span(from.x, to.x, self.columns)]
    }
}

fn weights(row: &Value) -> impl Iterator<Item = f64> {
    row.as_array().into_iter().flatten().map(|weight| weight.as_f64().unwrap_or_default())
}

/// From deep blue through sky blue to amber. The root tells small shares apart.
fn heat(share: f64) -> Color32 {
    let warmth = share.clamp(0.0, 1.0).sqrt() as f32;
    match warmth {
        _ if share <= 0.0 => WELL,
        ..0.5 => Color32::from_rgb(30, 44, 88).lerp_to_gamma(BLUE, warmth * 2.0),
        _ => BLUE.lerp_to_gamma(AMBER, (warmth * 3.0 - 1.5).min(1.0)),
    }
}

impl<'a> HeatMap<'a> {
    pub(crate) fn new(id: Id, range: Option<&'a Range>) -> Self {
        Self { id, range, names: [&[], &[]], bars: &[], crossed: Vec::new() }
    }

    /// Returns whether a weight changed.
    pub(crate) fn show(&self, ui: &mut Ui, rows: &mut [Value]) -> bool {
        let columns = rows.iter().map(|row| row.as_array().map_or(0, Vec::len)).max().unwrap_or(0);
        if columns == 0 {
            return false;
        }
        let shown = ui.scope_builder(UiBuilder::new().id(self.id), |ui| {
            let room = |names: &[String]| {
                let letters = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
                (letters as f32 * 6.5 + 4.0).clamp(22.0, LONGEST_NAME)
            };
            let margin = vec2(room(self.names[0]), room(self.names[1]));
            let width =
                ((ui.available_width() - margin.x) / columns as f32).floor().clamp(8.0, 26.0);
            let cell = vec2(width, (380.0 / rows.len() as f32).floor().clamp(10.0, 18.0));
            let size = margin + cell * vec2(columns as f32, rows.len() as f32);
            let mut chosen = ui.data(|data| data.get_temp::<Cell>(self.id)).unwrap_or_default();
            let mut new = None;
            ScrollArea::horizontal().show(ui, |ui| {
                let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
                let lattice =
                    Lattice { corner: rect.min + margin, cell, rows: rows.len(), columns };
                let hovered = response.hover_pos().and_then(|it| lattice.cell_at(it));
                new = self.respond(ui, &response, &lattice, rows, &mut chosen);
                self.paint(&ui.painter_at(rect), &lattice, rows, chosen, hovered);
                if let Some(cell) = hovered {
                    response.on_hover_text_at_pointer(self.describe(rows, cell));
                }
            });
            ui.data_mut(|data| data.insert_temp(self.id, chosen));
            let old = rows.get(chosen.0).and_then(|row| row.get(chosen.1)?.as_f64());
            if let Some(old) = old {
                ui.horizontal(|ui| {
                    new = number(ui, old, Some(&self.reach(rows, chosen)), false, 150.0).or(new);
                    ui.add(Label::new(self.describe(rows, chosen)).wrap());
                });
            }
            theme::hint(ui, "Click a cell, or drag it up or down. Right-click sets it to 0.");
            let weight = rows.get_mut(chosen.0)?.get_mut(chosen.1)?;
            new.filter(|new| Some(*new) != old).map(|new| *weight = new.into())
        });
        shown.inner.is_some()
    }

    /// The weights worth offering in a cell: up to as much as the rest of its row has.
    fn reach(&self, rows: &[Value], (row, column): Cell) -> Range {
        let others = weights(&rows[row]).enumerate().filter(|(at, _)| *at != column);
        let most = others.map(|(_, weight)| weight.abs()).sum::<f64>().round().max(1.0);
        let (least, limit) = self.range.map_or((-most, most), |it| (*it.start(), *it.end()));
        least..=most.min(limit).max(least)
    }

    /// Chooses a cell, and gives the weight that the pointer asks of it.
    fn respond(
        &self,
        ui: &Ui,
        response: &Response,
        lattice: &Lattice,
        rows: &[Value],
        chosen: &mut Cell,
    ) -> Option<f64> {
        let pointer = response.interact_pointer_pos()?;
        let origin = ui.input(|input| input.pointer.press_origin());
        if response.drag_stopped() {
            return None;
        }
        *chosen = lattice.cell_at(origin.unwrap_or(pointer))?;
        let reach = self.reach(rows, *chosen);
        let within =
            |weight: f64| self.range.map_or(weight, |it| weight.clamp(*it.start(), *it.end()));
        if response.secondary_clicked() {
            return Some(within(0.0));
        }
        let pull = f64::from(-response.drag_delta().y);
        let old = rows[chosen.0].get(chosen.1)?.as_f64()?;
        // 250 pixels add as much as the rest of the row has.
        let new = ((old + pull * reach.end() / 250.0) * 1e3).round() / 1e3;
        (response.dragged_by(PointerButton::Primary) && pull != 0.0).then(|| within(new))
    }

    fn name(&self, axis: usize, index: usize) -> String {
        self.names[axis].get(index).cloned().unwrap_or_else(|| index.to_string())
    }

    fn describe(&self, rows: &[Value], cell: Cell) -> String {
        let total: f64 = weights(&rows[cell.0]).sum();
        let share = weights(&rows[cell.0]).nth(cell.1).unwrap_or_default() / total.max(1e-300);
        let (from, to) = (self.name(0, cell.0), self.name(1, cell.1));
        let why = self.crossed.iter().find(|(crossed, _)| *crossed == cell);
        let why = why.map(|(_, why)| format!("\nForbidden: {why}")).unwrap_or_default();
        format!("{from} › {to}: {:.1}%{why}", share * 100.0)
    }

    fn paint(
        &self,
        painter: &Painter,
        lattice: &Lattice,
        rows: &[Value],
        chosen: Cell,
        hovered: Option<Cell>,
    ) {
        let [seen_rows, seen_columns] = lattice.visible(painter.clip_rect());
        let lit = hovered.unwrap_or(chosen);
        let ink = |on: bool| if on { AMBER } else { TEXT };
        let name = |axis, index, height: f32, color| {
            let font = FontId::proportional((height + 0.5).min(11.0));
            let mut job = LayoutJob::simple_singleline(self.name(axis, index), font, color);
            job.wrap = TextWrapping::truncate_at_width(LONGEST_NAME - 3.0);
            painter.layout_job(job)
        };
        for column in seen_columns.clone() {
            let text = name(1, column, lattice.cell.x, ink(column == lit.1));
            let foot = lattice.rect((0, column)).center_top() - vec2(text.size().y / 2.0, 3.0);
            painter.add(TextShape::new(foot, text, FAINT).with_angle(-FRAC_PI_2));
        }
        let longest = self.bars.iter().copied().fold(1e-9, f64::max);
        for row in seen_rows {
            let at = lattice.rect((row, 0)).left_center() - vec2(3.0, 0.0);
            if let Some(share) = self.bars.get(row) {
                let room = at.x - painter.clip_rect().left();
                let size = vec2(room * (share / longest) as f32, lattice.cell.y - 1.0);
                painter.rect_filled(
                    Align2::RIGHT_CENTER.anchor_size(at, size),
                    0.0,
                    GREEN.gamma_multiply(0.3),
                );
            }
            let text = name(0, row, lattice.cell.y, ink(row == lit.0));
            painter.galley(at - text.size() * vec2(1.0, 0.5), text, FAINT);
            let total = weights(&rows[row]).sum::<f64>().max(1e-300);
            let seen = weights(&rows[row]).enumerate().filter(|it| seen_columns.contains(&it.0));
            for (column, weight) in seen {
                let mut rect = lattice.rect((row, column));
                rect.max -= Vec2::splat(1.0);
                painter.rect_filled(rect, 0.0, heat(weight / total));
            }
        }
        for (cell, _) in &self.crossed {
            let (rect, stroke) = (lattice.rect(*cell).shrink(1.0), Stroke::new(1.5, RED));
            if painter.clip_rect().intersects(rect) {
                painter.line_segment([rect.left_top(), rect.right_bottom()], stroke);
                painter.line_segment([rect.left_bottom(), rect.right_top()], stroke);
            }
        }
        let stroke = Stroke::new(1.0, Color32::WHITE);
        painter.rect_stroke(lattice.rect(chosen), 0.0, stroke, StrokeKind::Inside);
    }
}
