//! A setting that is a plain number, or ramps with distance through points that can be dragged.

use bevy_egui::egui::emath::RectTransform;
use bevy_egui::egui::{
    Align2, Button, Color32, CursorIcon, FontId, Pos2, Rect, Sense, Shape, Stroke, Ui, UiBuilder,
    pos2, vec2,
};
use bevy_leapgen::data::settings::{Range, Value};

use super::row::BUTTON;
use super::scalars::{figure, number};
use super::{Form, Reshape, Spot};
use crate::theme::{self, AMBER, BLUE, FAINT, LINE, ROW, WELL};

/// How far a new ramp, or a point added at the end, reaches, in tiles.
const STRETCH: f64 = 200.0;

/// A distance and a value.
type Point = [f64; 2];

fn read(value: &Value) -> Option<Vec<Point>> {
    let point = |it: &Value| Some([it[0].as_f64()?, it[1].as_f64()?]);
    let points: Vec<_> = value.as_array()?.iter().filter_map(point).collect();
    (!points.is_empty()).then_some(points)
}

fn write(points: &[Point]) -> Value {
    match points {
        [[_, only]] => (*only).into(),
        _ => points.iter().map(|point| point.to_vec()).collect(),
    }
}

impl Form<'_> {
    pub(super) fn curve(&mut self, ui: &mut Ui, spot: &Spot, value: &mut Value) -> Option<Reshape> {
        let (range, open) = (spot.field.range.as_ref(), spot.is_open(ui));
        let reshape = self.row(ui, spot, value, |ui, value| {
            if let Some(points) = read(value) {
                if preview(ui, &points, open) {
                    spot.set_open(ui, !open);
                }
                return false;
            }
            let (old, gap) = (value.as_f64().unwrap_or_default(), ui.spacing().item_spacing.x);
            let mut new =
                number(ui, old, range, false, ui.available_width() - BUTTON - gap).map(Value::from);
            ui.spacing_mut().button_padding.x = 2.0;
            let ramp = ui.add(Button::new("📈").min_size(vec2(BUTTON, ROW)));
            if ramp.on_hover_text("Make it ramp with distance").clicked() {
                new = Some(write(&[[0.0, old], [STRETCH, old]]));
                spot.set_open(ui, true);
            }
            new.map(|new| *value = new).is_some()
        });
        if let Some(old) = read(value).filter(|_| open) {
            let mut points = old.clone();
            ui.scope_builder(UiBuilder::new().id(spot.id("body")), |ui| {
                ui.indent(&spot.path, |ui| {
                    graph(ui, spot, &mut points);
                    table(ui, spot, &mut points);
                });
            });
            if points != old {
                (*value, self.changed) = (write(&points), true);
            }
        }
        reshape
    }
}

/// A button that shows the curve's shape. Returns whether it was clicked.
fn preview(ui: &mut Ui, points: &[Point], open: bool) -> bool {
    let (first, last) = (points[0][1], points[points.len() - 1][1]);
    let button =
        Button::new(format!("{first} to {last}")).right_text(if open { "⏷" } else { "⏵" });
    let response = ui.add_sized([ui.available_width(), ROW], button.truncate());
    let corner = response.rect.right_top() + vec2(-78.0, 4.0);
    let to_screen = fit(bounds(points, None), Rect::from_min_size(corner, vec2(56.0, ROW - 8.0)));
    ui.painter().add(Shape::line(outline(points, &to_screen), Stroke::new(1.5, BLUE)));
    response.clicked()
}

/// What the graph shows: the points, with room to drag them farther.
fn bounds(points: &[Point], range: Option<&Range>) -> Rect {
    let all = Rect::from_points(&points.iter().map(position).collect::<Vec<_>>());
    let room = (all.height() * 0.4).max(all.max.y.abs() * 0.3).max(0.1);
    let step = 10_f32.powf(room.log10().floor());
    let (mut low, mut high) =
        (((all.min.y - room) / step).floor() * step, ((all.max.y + room) / step).ceil() * step);
    if let Some(range) = range {
        let (least, most) = (*range.start() as f32, *range.end() as f32);
        (low, high) = match most - least {
            ..=1.0 => (least, most),
            _ => (low.max(least), high.min(most)),
        };
    }
    let (low, high) = (low.min(all.min.y), high.max(all.max.y));
    let right = (all.max.x * 1.15 / 50.0).ceil().max(1.0) * 50.0;
    Rect::from_min_max(pos2(all.min.x.min(0.0), low), pos2(right, high.max(low + 1e-3)))
}

fn position(point: &Point) -> Pos2 {
    pos2(point[0] as f32, point[1] as f32)
}

/// From the curve's numbers to the screen, where y runs down.
fn fit(bounds: Rect, screen: Rect) -> RectTransform {
    RectTransform::from_to(bounds, Rect::from_min_max(screen.left_bottom(), screen.right_top()))
}

/// The line through the points, flat before the first and after the last.
fn outline(points: &[Point], to_screen: &RectTransform) -> Vec<Pos2> {
    let mut line: Vec<Pos2> = points.iter().map(|it| to_screen * position(it)).collect();
    line.insert(0, pos2(to_screen.to().min.x, line[0].y));
    line.push(pos2(to_screen.to().max.x, line[line.len() - 1].y));
    line.dedup();
    line
}

/// Rounds to the power of ten that is about a hundredth of `span`.
fn tidy(number: f32, span: f32) -> f64 {
    let scale = 10_f64.powi(-(span / 50.0).log10().floor() as i32);
    (f64::from(number) * scale).round() / scale
}

fn graph(ui: &mut Ui, spot: &Spot, points: &mut Vec<Point>) {
    let range = spot.field.range.as_ref();
    let (frame, back) = ui.allocate_exact_size(vec2(ui.available_width(), 112.0), Sense::click());
    let inner = Rect::from_min_max(frame.min + vec2(38.0, 9.0), frame.max - vec2(9.0, 19.0));
    // The axes hold still during a drag, or the point would run away from the pointer.
    let held = ui.data(|data| data.get_temp(spot.id("axes")));
    let shown: Rect = held.unwrap_or_else(|| bounds(points, range));
    let to_screen = fit(shown, inner);
    let point_at = |pointer: Pos2| {
        let at = to_screen.inverse() * frame.expand(12.0).clamp(pointer);
        let y = tidy(at.y, shown.height());
        let y = range.map_or(y, |range| y.clamp(*range.start(), *range.end()));
        [tidy(at.x.max(shown.min.x), shown.width()).round(), y]
    };
    axes(ui, frame, &to_screen);
    let painter = ui.painter_at(frame);
    painter.add(Shape::line(outline(points, &to_screen), Stroke::new(2.0, BLUE)));

    let (mut dragging, mut removed) = (false, None);
    for index in 0..points.len() {
        let centre = to_screen * position(&points[index]);
        let grip = Rect::from_center_size(centre, vec2(18.0, 18.0));
        let grip = ui.interact(grip, spot.id("point").with(index), Sense::click_and_drag());
        let grip = grip.on_hover_cursor(CursorIcon::Grab);
        let lit = grip.hovered() || grip.dragged();
        painter.circle_filled(centre, 4.5, if lit { AMBER } else { Color32::WHITE });
        if let Some(pointer) = grip.interact_pointer_pos().filter(|_| grip.dragged()) {
            let [x, y] = point_at(pointer);
            let after = index.checked_sub(1).map_or(f64::MIN, |before| points[before][0] + 1.0);
            let before = points.get(index + 1).map_or(f64::MAX, |next| next[0] - 1.0);
            points[index] =
                [if after <= before { x.clamp(after, before) } else { points[index][0] }, y];
            dragging = true;
        } else if grip.secondary_clicked() && points.len() > 1 {
            removed = Some(index);
        }
    }
    ui.data_mut(|data| match dragging {
        true => _ = data.insert_temp(spot.id("axes"), shown),
        false => data.remove::<Rect>(spot.id("axes")),
    });
    if let Some(index) = removed {
        points.remove(index);
    } else if let Some(pointer) = back.interact_pointer_pos().filter(|_| back.clicked()) {
        let new = point_at(pointer);
        if points.iter().all(|point| point[0] != new[0]) {
            points.insert(points.partition_point(|point| point[0] < new[0]), new);
        }
    }
    theme::hint(ui, "Drag a point. Click to add one, right-click to remove it.");
}

fn axes(ui: &Ui, frame: Rect, to_screen: &RectTransform) {
    let (painter, shown) = (ui.painter_at(frame), *to_screen.from());
    let label = |at: Pos2, align, text: String| {
        painter.text(at, align, text, FontId::proportional(10.0), FAINT);
    };
    painter.rect_filled(frame, 3.0, WELL);
    for y in [shown.min.y, shown.center().y, shown.max.y] {
        let ends = [shown.min.x, shown.max.x].map(|x| to_screen * pos2(x, y));
        painter.line_segment(ends, Stroke::new(1.0, LINE));
        label(ends[0] - vec2(7.0, 0.0), Align2::RIGHT_CENTER, tidy(y, shown.height()).to_string());
    }
    let below = |x| to_screen * pos2(x, shown.min.y) + vec2(0.0, 5.0);
    label(below(shown.min.x), Align2::LEFT_TOP, format!("{:.0}", shown.min.x));
    label(below(shown.center().x), Align2::CENTER_TOP, "tiles from the start".into());
    label(below(shown.max.x), Align2::RIGHT_TOP, format!("{:.0}", shown.max.x));
}

fn table(ui: &mut Ui, spot: &Spot, points: &mut Vec<Point>) {
    let mut removed = None;
    for (index, [distance, value]) in points.iter_mut().enumerate() {
        ui.horizontal(|ui| {
            ui.weak("At");
            *distance = figure(ui, *distance, Some(&(0.0..=1e9)), true, 56.0).unwrap_or(*distance);
            ui.weak("tiles");
            let room = ui.available_width() - BUTTON - ui.spacing().item_spacing.x;
            *value = number(ui, *value, spot.field.range.as_ref(), false, room).unwrap_or(*value);
            if ui.add(Button::new("🗑").min_size(vec2(BUTTON, ROW))).clicked() {
                removed = Some(index);
            }
        });
    }
    if let Some(index) = removed.filter(|_| points.len() > 1) {
        points.remove(index);
    }
    ui.horizontal(|ui| {
        let [distance, value] = points[points.len() - 1];
        if ui.button("➕ Add a point").clicked() {
            points.push([distance + STRETCH, value]);
        }
        if ui.button("Make it a plain number").on_hover_text("Keeps the first value").clicked() {
            points.truncate(1);
        }
    });
}
