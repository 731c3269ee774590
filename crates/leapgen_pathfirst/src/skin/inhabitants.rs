//! What stands on the finished ground: enemies and scenery.

use leapgen_core::placement::Slots;
use leapgen_core::{DVec2, IVec2, Item, ItemKind, Patrol, Tile, Vec2};
use leapgen_motion::breathe;
use rand::RngExt;

use super::pickups::pick;
use super::{Dresser, Span};
use crate::canvas::Need;

/// How far enemies keep from the start, in tiles.
const SAFE_START: f64 = 10.0;
/// How far they keep from a checkpoint.
const SAFE_CHECKPOINT: f64 = 2.5;
/// Their walking speed, in tiles a second.
const ENEMY_SPEED: f32 = 1.6;
/// Scenery is drawn for this many columns at a time.
const PATCH: i32 = 12;

impl Dresser<'_> {
    pub(super) async fn inhabit(&mut self) {
        let flags = self.chunk.items.iter().filter(|item| item.kind == ItemKind::Checkpoint);
        let mut checkpoints: Vec<DVec2> = flags.map(|item| item.position).collect();
        checkpoints.sort_by(|a, b| a.x.total_cmp(&b.x));
        for row in self.min.y..self.max.y {
            let whole = Span { row, left: self.min.x, right: self.max.x };
            for surface in
                whole.runs(|cell| self.tile(cell) == Tile::Solid && self.is_clear_above(cell, 1))
            {
                for beat in surface.runs(|cell| self.suits_an_enemy(cell, &checkpoints)) {
                    self.post_enemy(beat);
                }
                for left in (surface.left..=surface.right).step_by(PATCH as usize) {
                    self.decorate(Span { left, right: surface.right.min(left + PATCH - 1), row });
                    breathe().await;
                }
            }
            breathe().await;
        }
    }

    /// Whether no route comes by this floor on foot, and there is room to come down on it from above.
    fn suits_an_enemy(&self, floor: IVec2, checkpoints: &[DVec2]) -> bool {
        let (cell, actor) = (floor + IVec2::Y, &self.context.actor);
        let place = cell.as_dvec2() + 0.5;
        let from = checkpoints.partition_point(|flag| flag.x < place.x - SAFE_CHECKPOINT);
        let mut near =
            checkpoints[from..].iter().take_while(|flag| flag.x < place.x + SAFE_CHECKPOINT);
        !self.needs(cell, Need::Swept)
            && !self.needs(cell, Need::Goal)
            && self.is_clear_above(floor, actor.body.cells().y + 2)
            && place.distance(self.chunk.start.position) > SAFE_START
            && near.all(|flag| flag.distance(place) > SAFE_CHECKPOINT)
            // Only where a route passes over: elsewhere it would be in nobody's way.
            && (2..=self.context.headroom() + 3).any(|up| self.needs(floor + IVec2::Y * up, Need::Swept))
    }

    fn post_enemy(&mut self, beat: Span) {
        let mut rng = self.rng(beat.middle(), "enemy");
        if beat.len() < 2
            || !crate::choice::chance(&mut rng, self.context.skin(beat.middle()).enemies)
        {
            return;
        }
        let mut enemy = Item::standing(ItemKind::Enemy, beat.first() + IVec2::Y);
        let distance = (beat.len() - 1) as f32;
        let period = self.context.actor.ticks(2.0 * distance / ENEMY_SPEED).max(1) as u32;
        enemy.patrol = Patrol::new(distance, period, rng.random_range(0..period));
        self.furnish(enemy);
    }

    fn decorate(&mut self, ground: Span) {
        let (skin, mut rng) =
            (self.context.skin(ground.middle()), self.rng(ground.first(), "scenery"));
        let count = (ground.len() as f32 * skin.scenery + rng.random::<f32>()) as usize;
        let free = ground.cells().map(|cell| f32::from(!self.furnished.get(cell + IVec2::Y)));
        let Ok(slots) = Slots::line(free).and_then(|slots| slots.damp_neighbours(1, 0.15)) else {
            return;
        };
        for slot in { slots }.draw_up_to(count, &mut rng) {
            let Some(name) = pick(&skin.decorations, &mut rng) else { return };
            let size = match name {
                "tree" | "pine" => Vec2::new(2.0, 3.0),
                "cactus" => Vec2::new(1.0, 2.0),
                _ => Vec2::ONE,
            };
            let cell = ground.first() + IVec2::new(slot as i32, 1);
            let mut item = Item::new(ItemKind::Decoration, cell.as_dvec2() + size.as_dvec2() / 2.0);
            (item.name, item.size) = (name.into(), size);
            if cell.x + size.x as i32 - 1 <= ground.right {
                self.furnish(item);
            }
        }
    }
}
