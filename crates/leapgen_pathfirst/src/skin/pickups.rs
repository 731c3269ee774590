//! What the routes lead to: flags, coins, boxes and treasure.

use std::collections::BTreeMap;

use leapgen_core::placement::Table;
use leapgen_core::{DVec2, IVec2, Item, ItemKind, LevelRng, Tile};
use leapgen_motion::breathe;
use rand::RngExt;

use super::Dresser;
use crate::canvas::{Need, cell_of};
use crate::hop::Hop;
use crate::rooms::Site;
use crate::span::Span;

/// The distance between the coins of an arc.
const COIN_SPACING: f64 = 1.15;
/// The most coins in an arc.
const MOST_COINS: usize = 9;
/// The tiles of a platform that is long enough for boxes or a row of coins.
const LONG: i32 = 5;
/// About how far before the end of a chunk its last rest is, in tiles.
const LATE_FLAG: f64 = 20.0;

/// Picks one of a skin's weighted names.
pub(super) fn pick<'a>(names: &'a BTreeMap<String, f32>, rng: &mut LevelRng) -> Option<&'a str> {
    let table = Table::new(names.iter().map(|(name, &weight)| (name.as_str(), weight))).ok()?;
    Some(*table.pick(rng))
}

/// The floor that a hop walks along.
fn walked(hop: &Hop) -> Span {
    Span::between(hop.drawn.from, hop.ledge)
}

impl Dresser<'_> {
    /// Adds an item, unless it would be outside the chunk, in the ground or in another item.
    pub(super) fn furnish(&mut self, item: Item) -> bool {
        let area = item.area(0);
        let empty = |cell| self.chunk.tiles.contains(cell) && self.tile(cell) == Tile::Empty;
        // Coins of one arc may share cells, so only their middles are compared.
        let core = if item.kind == ItemKind::Coin { area.grown(-0.34) } else { area };
        let fits = area.cells().all(empty) && core.cells().all(|cell| !self.furnished.get(cell));
        if fits {
            core.cells().for_each(|cell| self.furnished.set(cell, true));
            self.chunk.items.push(item);
        }
        fits
    }

    pub(super) fn place_flags(&mut self) {
        let plan = self.plan;
        let Some((last, hops)) = plan.hops.split_last() else { return };
        if self.chunk.last {
            let goal = Item::standing(ItemKind::Goal, last.floor + IVec2::Y);
            goal.area(0).cells().for_each(|cell| self.furnished.set(cell, true));
            self.chunk.items.push(goal);
        }
        let spacing = f64::from(self.context.config.checkpoint_spacing);
        // A checkpoint next to the goal would be of no use.
        let endless = !self.chunk.last;
        let is_early = |hop: &Hop| endless || last.distance - hop.distance > spacing / 4.0;
        // Among things, one that fell due at the end of the chunk before is made up for here.
        let overdue = if self.chunk.beat > 0 && !self.chunk.walls.left { LATE_FLAG } else { 0.0 };
        let first = (plan.hops[0].distance - overdue).div_euclid(spacing);
        let (mut done, mut asked, before) = (first, 0.0, self.chunk.items.len());
        for hop in hops.iter().filter(|hop| spacing > 0.0 && is_early(hop)) {
            let due = hop.distance.div_euclid(spacing);
            asked = (due - first).max(asked);
            // Among things, a checkpoint is where a respawn is: at a rest.
            let floor = match hop.rest() {
                Some(rest) => Some(hop.drawn.from.with_x(cell_of(rest.x))),
                None => Some(walked(hop).middle()).filter(|_| self.chunk.beat == 0),
            };
            if due > done
                && let Some(floor) = floor
                && self.furnish(Item::standing(ItemKind::Checkpoint, floor + IVec2::Y))
            {
                done = due;
            }
        }
        self.chunk.tally("checkpoint_spacing", asked, self.chunk.items.len() - before);
        // One that falls due on the way out of a chunk would otherwise be lost to both chunks.
        let next = self.context.actor.bounds.max.x + f64::from(self.context.actor.body.size.x);
        if !self.chunk.last
            && self.chunk.beat == 0
            && spacing > 0.0
            && (next - 3.0).div_euclid(spacing) > done
        {
            self.furnish(Item::standing(ItemKind::Checkpoint, walked(last).middle() + IVec2::Y));
        }
    }

    pub(super) async fn place_pickups(&mut self) {
        let plan = self.plan;
        for detour in &plan.detours {
            self.furnish(Item::standing(ItemKind::Treasure, detour.prize));
        }
        for detour in &plan.detours {
            for hop in &detour.hops {
                self.trace_arc(hop);
                breathe().await;
            }
        }
        for (index, hop) in plan.hops.iter().enumerate() {
            if let Some(site) = hop.room() {
                self.stock_room(site);
                continue;
            }
            let (skin, floor) = (self.context.skin(hop.ledge), walked(hop));
            // Coins show the way through a move that a player might not think of.
            let is_hint = hop.special && skin.arc_coins.at(hop.distance) > 0.0;
            if hop.drawn.arc.iter().any(|at| at.y > hop.start.position.y + 0.5)
                && (is_hint || self.is_chosen(hop, "arc", &skin.arc_coins))
            {
                let before = self.chunk.items.len();
                self.trace_arc(hop);
                self.tally_one(hop.ledge, "arc_coins", before);
            }
            let is_long = floor.len() >= LONG;
            if hop.props.is_some() {
                self.stock_bricks(hop);
            }
            let wants_boxes =
                is_long && hop.props.is_none() && self.is_chosen(hop, "boxes", &skin.boxes);
            let boxed = wants_boxes && self.hang_boxes(floor);
            self.tally(hop.ledge, "boxes", wants_boxes.into(), boxed.into());
            if !boxed && index > 0 && is_long && self.is_chosen(hop, "coins", &skin.floor_coins) {
                let before = self.chunk.items.len();
                for cell in floor.inset(((floor.len() - 4) / 2).max(1)).cells() {
                    self.furnish(Item::in_cell(ItemKind::Coin, cell + IVec2::Y));
                }
                self.tally_one(hop.ledge, "floor_coins", before);
            }
            breathe().await;
        }
    }

    /// What a room's picture holds.
    fn stock_room(&mut self, site: &Site) {
        for &(cell, kind) in &site.items {
            self.furnished.set(cell, true);
            match kind {
                ItemKind::PowerUp => self.put_box(cell, &mut self.rng(cell, "power-ups")),
                ItemKind::Checkpoint => self.chunk.items.push(Item::standing(kind, cell)),
                _ => self.chunk.items.push(Item::in_cell(kind, cell)),
            }
        }
    }

    /// Coins along a flight, evenly to both sides of its top.
    fn trace_arc(&mut self, hop: &Hop) {
        let arc = &hop.drawn.arc;
        let Some(top) = (0..arc.len()).max_by(|&a, &b| arc[a].y.total_cmp(&arc[b].y)) else {
            return;
        };
        let clear = arc[0].y.max(arc[arc.len() - 1].y.min(arc[top].y - 1.0)) + 0.6;
        let side = |points: &mut dyn Iterator<Item = &DVec2>| {
            let mut coins = vec![arc[top]];
            for &point in
                points.take_while(|at| at.y > if hop.special { arc[0].y + 1.0 } else { clear })
            {
                let last = coins[coins.len() - 1];
                if last.distance(point) >= COIN_SPACING {
                    coins.push(last + (point - last).normalize() * COIN_SPACING);
                }
            }
            coins.split_off(1)
        };
        let (before, after) = (side(&mut arc[..top].iter().rev()), side(&mut arc[top..].iter()));
        let each = if hop.special {
            MOST_COINS
        } else {
            before.len().min(after.len()).min(MOST_COINS / 2)
        };
        if each == 0 {
            // A climb has no arc to speak of: one coin marks its top.
            self.furnish(Item::new(ItemKind::Coin, arc[top]));
        } else {
            for &at in before.iter().take(each).chain([&arc[top]]).chain(after.iter().take(each)) {
                self.furnish(Item::new(ItemKind::Coin, at));
            }
        }
    }

    /// Coins on the bricks over a hop, and maybe a box among them.
    fn stock_bricks(&mut self, hop: &Hop) {
        let Some(room) = self.context.bump_room() else { return };
        let over = Span { row: hop.ledge.y + room + 1, ..walked(hop) };
        for row in over.runs(|cell| self.tile(cell) == Tile::Brick) {
            row.cells()
                .for_each(|cell| _ = self.furnish(Item::in_cell(ItemKind::Coin, cell + IVec2::Y)));
            let cell = row.middle();
            if self.roll(cell, "box", 2.0 * self.context.skin(cell).boxes.at(hop.distance)) {
                self.put_box(cell, &mut self.rng(cell, "power-ups"));
            }
        }
    }

    /// Draws what a box holds, and hangs it if the cell is spare, a brick or a box.
    fn put_box(&mut self, cell: IVec2, rng: &mut LevelRng) {
        let fits = self.is_spare(cell) || matches!(self.tile(cell), Tile::Brick | Tile::Box);
        if let Some(name) = pick(&self.context.skin(cell).power_ups, rng).filter(|_| fits) {
            let mut item = Item::in_cell(ItemKind::PowerUp, cell);
            item.name = name.into();
            self.chunk.items.push(item);
            self.chunk.tiles.set(cell, Tile::Box);
        }
    }

    /// Boxes over the middle of a floor, low enough for a jump to bump.
    fn hang_boxes(&mut self, floor: Span) -> bool {
        let Some(room) = self.context.bump_room() else { return false };
        let fits = |cell: IVec2| {
            let place = cell + IVec2::Y * (room + 1);
            let loose = (-1..=1).all(|x| self.is_clear_above(cell + IVec2::X * x, room + 2))
                && !self.furnished.get(place);
            loose && self.is_spare(place) && self.needs(cell, Need::Floor) && place.y < self.max.y
        };
        // Not near the ends, where a player's own jumps would hit them.
        let Some(spot) = floor.inset(2).runs(fits).into_iter().max_by_key(|run| run.len()) else {
            return false;
        };
        let mut rng = self.rng(spot.middle(), "power-ups");
        let count = rng.random_range(1..=3).min(spot.len());
        for cell in (0..count).map(|i| spot.middle() + IVec2::new(i - (count - 1) / 2, room + 1)) {
            self.put_box(cell, &mut rng);
        }
        true
    }
}
