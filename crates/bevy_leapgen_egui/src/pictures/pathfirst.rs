//! Directing a path-first level from its map: waypoints, redoing a stretch, and the skin.

use std::collections::HashMap;

use bevy::prelude::{App, Changed, Entity, IntoScheduleConfigs, Local, PreUpdate, Query};
use bevy_egui::egui::{
    Align, Align2, Button, Color32, CursorIcon, FontId, Layout, Rect, Response, Sense, Shape,
    Stroke, Ui, vec2,
};
use bevy_leapgen::data::{Chunk, DVec2};
use bevy_leapgen::pathfirst::{PathFirst, Redo, Skin, Waypoint};
use bevy_leapgen::{LeapgenSystems, Level};

use super::Playing;
use super::map::Map;
use super::sketch::Sketch;
use crate::form::roll;
use crate::presets::Shelf;
use crate::theme::{self, BLUE, GREEN, RED, TEXT, WELL};

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, forget_redo.before(LeapgenSystems::Stream));
}

/// Redone stretches belong to one seed. When the game changes the seed and leaves them, they go.
fn forget_redo(
    mut levels: Query<(Entity, &mut Level), Changed<Level>>,
    mut redone: Local<HashMap<Entity, (u64, Vec<Redo>)>>,
) {
    for (entity, mut level) in &mut levels {
        let redo = level.generator.get::<PathFirst>().map(|it| it.redo.clone()).unwrap_or_default();
        if redone.remove(&entity).is_some_and(|(seed, old)| seed != level.seed && old == redo) {
            level.tune(|settings: &mut PathFirst| settings.redo.clear());
        } else if !redo.is_empty() {
            redone.insert(entity, (level.seed, redo));
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Tool {
    #[default]
    Waypoint,
    Start,
    Goal,
    Stretch,
}

#[derive(Default)]
pub(super) struct Director {
    tool: Tool,
    /// The ends of the stretch to redo, as they were clicked. Places outlast a rebuild, which
    /// numbers the landings anew.
    ends: Vec<DVec2>,
}

fn place(waypoint: &Waypoint) -> DVec2 {
    DVec2::new(waypoint.x.into(), waypoint.y.into())
}

/// The start, the waypoints and the goal, each with its label and colour.
fn pins(settings: &PathFirst) -> impl Iterator<Item = (Waypoint, String, Color32)> {
    let waypoints = settings.waypoints.iter().enumerate();
    let start = settings.start.map(|at| (at, "S".into(), TEXT));
    let goal = settings.goal.map(|at| (at, "G".into(), GREEN));
    waypoints.map(|(index, &at)| (at, index.to_string(), BLUE)).chain(start).chain(goal)
}

pub(super) fn draw_pins(sketch: &Sketch, settings: &PathFirst) {
    for (waypoint, label, color) in pins(settings) {
        let at = sketch.to_screen(place(&waypoint));
        sketch.painter.circle(at, 7.5, color, Stroke::new(1.0, WELL));
        sketch.painter.text(at, Align2::CENTER_CENTER, label, FontId::monospace(10.0), WELL);
    }
}

impl Director {
    /// Gives the new settings, if anything was changed.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        map: &mut Map,
        old: &PathFirst,
        playing: Playing,
        shelf: &mut Shelf,
    ) -> Option<PathFirst> {
        let mut settings = old.clone();
        self.toolbar(ui, &mut settings, shelf);
        let (sketch, response) = map.show(ui, playing);
        let chunk = playing.state.chunks().next();
        if self.tool == Tool::Stretch {
            match chunk.filter(|_| !settings.endless) {
                Some(chunk) => self.stretch(ui, &sketch, &response, chunk, &mut settings, playing),
                None => _ = ui.horizontal(|ui| ui.weak("Only a level with a goal can be redone.")),
            }
        } else {
            let clicked = response.interact_pointer_pos().filter(|_| response.clicked());
            if let Some(at) = clicked.map(|pointer| inside(&settings, sketch.to_level(pointer))) {
                match self.tool {
                    Tool::Start => settings.start = Some(at),
                    Tool::Goal => settings.goal = Some(at),
                    _ => insert(&mut settings, at),
                }
            }
            drag_pins(ui, &sketch, &mut settings);
            ui.horizontal(|ui| {
                theme::hint(ui, "Click the map to place it. Drag moves, right-click removes.")
            });
        }
        draw_pins(&sketch, &settings);
        // Redone stretches are counted along a path that these have just replaced.
        if pins(&settings).ne(pins(old)) {
            settings.redo.clear();
        }
        (settings != *old).then_some(settings)
    }

    fn toolbar(&mut self, ui: &mut Ui, settings: &mut PathFirst, shelf: &mut Shelf) {
        ui.horizontal(|ui| {
            for (tool, help) in [
                (Tool::Waypoint, "Place points that the path must pass"),
                (Tool::Start, "Place the start"),
                (Tool::Goal, "Place the goal"),
                (Tool::Stretch, "Generate a stretch again, and keep the rest"),
            ] {
                ui.selectable_value(&mut self.tool, tool, format!("{tool:?}")).on_hover_text(help);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.button("New skin").on_hover_text("Keep the path, and dress it anew").clicked()
                {
                    settings.skin_seed = roll();
                }
                let named = |name: &&str| Some((name.to_string(), Skin::named(name)?));
                let stock = || Skin::NAMES.iter().filter_map(named).collect();
                if let Some(skin) = shelf.menu(ui, "Skins", "skin", &settings.skin, stock) {
                    settings.skin = skin;
                }
            });
        });
    }

    fn stretch(
        &mut self,
        ui: &mut Ui,
        sketch: &Sketch,
        map: &Response,
        chunk: &Chunk,
        settings: &mut PathFirst,
        playing: Playing,
    ) {
        let Some(proof) = &chunk.proof else { return };
        let landing = |index: usize| &proof.landings[index];
        let nearest = |point: DVec2| {
            let distance = |index: &usize| landing(*index).position.distance(point);
            (0..proof.landings.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let pointed = map.hover_pos().and_then(|pointer| nearest(sketch.to_level(pointer)));
        if let Some(index) = pointed.filter(|_| map.clicked()) {
            self.ends.drain(..self.ends.len() / 2 * 2);
            self.ends.push(landing(index).position);
        }
        let mut ends: Vec<usize> = self.ends.iter().filter_map(|end| nearest(*end)).collect();
        ends.sort_unstable();
        ends.dedup();
        if let [from, to] = ends[..] {
            let [from, to] = [from, to].map(|end| (landing(end).tick - chunk.start.tick) as usize);
            let path = proof.path.iter().take(to).skip(from).map(|at| sketch.to_screen(*at));
            sketch.painter.add(Shape::line(path.collect(), Stroke::new(2.5, RED)));
        }
        for (index, state) in proof.landings.iter().enumerate() {
            let lit = ends.contains(&index) || pointed == Some(index);
            let (radius, color) = if lit { (4.5, RED) } else { (2.5, BLUE) };
            sketch.painter.circle_filled(sketch.to_screen(state.position), radius, color);
        }
        ui.horizontal(|ui| {
            // The landings on the map are those of the running level, which may lag behind.
            let running = playing.state.recipe().and_then(|it| it.generator().get::<PathFirst>());
            let ready = running.filter(|_| ends.len() == 2 && !playing.state.is_rebuilding());
            let redo = ui.add_enabled(ready.is_some(), Button::new("Redo stretch"));
            if let Some(running) = ready.filter(|_| redo.clicked()) {
                settings.redo.clone_from(&running.redo);
                settings.redo.push(Redo::new(ends[0] as u32, ends[1] as u32, roll()));
            }
            match ends[..] {
                [from, to] => theme::hint(ui, format!("From landing {from} to landing {to}.")),
                [_] => theme::hint(ui, "Now click the landing that it ends on."),
                _ => theme::hint(ui, "Click the landing that it starts from."),
            }
        });
    }
}

/// The nearest half tile that is inside the level.
fn inside(settings: &PathFirst, point: DVec2) -> Waypoint {
    let width = if settings.endless { 1e6 } else { settings.width as f32 };
    let snap =
        |at: f64, most: f32| ((at as f32 * 2.0).round() / 2.0).clamp(1.0, (most - 1.0).max(1.0));
    Waypoint::new(snap(point.x, width), snap(point.y, settings.height as f32))
}

/// Puts a waypoint in where it makes the way from the start to the goal least longer.
fn insert(settings: &mut PathFirst, new: Waypoint) {
    let right = if settings.endless { 1e7 } else { settings.width as f32 };
    let start = settings.start.unwrap_or(Waypoint::new(0.0, new.y));
    let goal = settings.goal.unwrap_or(Waypoint::new(right, new.y));
    let way: Vec<_> = [start].iter().chain(&settings.waypoints).chain([&goal]).map(place).collect();
    let at = place(&new);
    let detour = |leg: &usize| {
        let (from, to) = (way[*leg], way[*leg + 1]);
        from.distance(at) + at.distance(to) - from.distance(to)
    };
    let leg = (0..way.len() - 1).min_by(|a, b| detour(a).total_cmp(&detour(b)));
    settings.waypoints.insert(leg.unwrap_or_default(), new);
}

fn drag_pins(ui: &Ui, sketch: &Sketch, settings: &mut PathFirst) {
    let (old, clip) = (settings.clone(), sketch.painter.clip_rect());
    // Gives the pin's new place, or `None` if it is removed.
    let handle = |name: (&str, usize), pin: Waypoint| {
        let grip = Rect::from_center_size(sketch.to_screen(place(&pin)), vec2(16.0, 16.0));
        let grip = ui.interact(grip.intersect(clip), ui.id().with(name), Sense::click_and_drag());
        let grip = grip.on_hover_cursor(CursorIcon::Grab);
        let pointer = grip.interact_pointer_pos().filter(|_| grip.dragged());
        let moved = pointer.map(|pointer| inside(&old, sketch.to_level(clip.clamp(pointer))));
        (!grip.secondary_clicked()).then_some(moved.unwrap_or(pin))
    };
    settings.start = old.start.and_then(|pin| handle(("start", 0), pin));
    settings.goal = old.goal.and_then(|pin| handle(("goal", 0), pin));
    let waypoints = old.waypoints.iter().enumerate();
    settings.waypoints = waypoints.filter_map(|(at, &pin)| handle(("waypoint", at), pin)).collect();
}
