//! The hopper's segment and the next few, with walked, patched and boost tiles told apart.

use bevy_egui::egui::{Align2, Color32, FontId, Rect, Stroke, Ui, pos2, vec2};
use bevy_leapgen::data::{Chunk, ItemKind, Mark};

use super::sketch::{BRANCH, GROUND, Sketch};
use super::{Playing, plot};
use crate::theme::{AMBER, BLUE, FAINT, GREEN, RED, WELL};

const HEIGHT: f32 = 170.0;
const CAPTION: f32 = 26.0;
const GAP: f32 = 6.0;

pub(super) fn show(ui: &mut Ui, playing: Playing) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT + CAPTION));
    let here = playing.player.and_then(|player| playing.state.chunk_at(player));
    let first = here.map_or(0, |chunk| chunk.index);
    let mut left = rect.left();
    for chunk in playing.state.chunks().filter(|chunk| chunk.index >= first) {
        let size = chunk.area().size().as_vec2();
        let scale = (HEIGHT / size.y).min(rect.width() / size.x);
        let frame =
            Rect::from_min_size(pos2(left, rect.top()), vec2((size.x * scale).max(70.0), HEIGHT));
        if frame.right() > rect.right() + 0.5 {
            break;
        }
        ui.painter().rect_filled(frame, 3.0, WELL);
        let sketch = Sketch::upright(ui.painter(), frame, chunk.area().center(), scale.into());
        draw(&sketch, chunk);
        sketch.things(chunk, playing.state.tick());
        sketch.player(playing.player, 4.0);
        let caption =
            format!("segment {}\n{:.0}% patched", chunk.index, patched_share(chunk) * 100.0);
        let (at, font) = (frame.left_bottom() + vec2(2.0, 2.0), FontId::proportional(10.5));
        ui.painter().text(at, Align2::LEFT_TOP, caption, font, FAINT);
        left = frame.right() + GAP;
    }
    let kinds = [(GREEN, "walked"), (GROUND, "plain"), (AMBER, "patched"), (BLUE, "boost")];
    plot::legend(ui, kinds.into_iter().chain([(RED, "risky"), (BRANCH, "prize")]));
}

fn patched_share(chunk: &Chunk) -> f32 {
    let patched = chunk.marks.iter().filter(|(_, mark)| *mark == Mark::Patched).count();
    patched as f32 / chunk.tiles.iter().filter(|(_, tile)| tile.is_floor()).count().max(1) as f32
}

fn draw(sketch: &Sketch, chunk: &Chunk) {
    let boosts = chunk.items.iter().filter_map(|item| match item.kind {
        ItemKind::Boost { leap, risky } => {
            Some((item.position, leap, if risky { RED } else { BLUE }))
        }
        _ => None,
    });
    let boosts: Vec<_> = boosts.collect();
    sketch.cells(chunk, 0.14, |cell| {
        let boost = boosts.iter().find(|(place, ..)| place.floor().as_ivec2() == cell);
        chunk.tiles.get(cell).is_floor().then(|| match (boost, chunk.marks.get(cell)) {
            (Some(&(.., color)), _) => color,
            (_, Mark::Walked) => GREEN.gamma_multiply(0.8),
            (_, Mark::Patched) => AMBER,
            _ => GROUND,
        })
    });
    for item in chunk.items.iter().filter(|item| item.kind == ItemKind::Treasure) {
        sketch.painter.circle_filled(sketch.to_screen(item.position), 2.5, BRANCH);
    }
    for (place, leap, _) in boosts {
        let (from, to) = (sketch.to_screen(place), sketch.to_screen(place + leap.as_dvec2()));
        sketch.painter.arrow(from, to - from, Stroke::new(1.2, Color32::WHITE));
    }
}
