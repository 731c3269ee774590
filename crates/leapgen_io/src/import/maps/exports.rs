//! What only Leapgen's own exports hold.

use std::collections::BTreeSet;

use leapgen_core::{
    Area, DVec2, Error, Item, ItemKind, Palette, Patrol, Platform, PlatformKind, Vec2, Zone,
};

use super::canvas::Canvas;
use super::drawing::{Drawing, Label};
use super::objects::{Placed, add_item};
use super::source::near;
use super::things;
use crate::TextLevel;

const TICK_RATE: u32 = 60;
const BEAT_SECONDS: u32 = 4;
const LONGEST_SECONDS: f64 = 1000.0;
/// The size of an item or platform, and the length of a patrol, in tiles.
const LARGEST: f64 = 4096.0;
/// How far LDtk rounds, and a little more, in tiles.
const HALF_PIXEL: f64 = 0.034;

/// How a map's seconds become ticks.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub(super) tick_rate: u32,
    /// The beat that the map gives.
    beat: Option<u32>,
}

impl Clock {
    pub(super) fn of(map: &Label) -> Result<Self, Error> {
        let within = |error: Error| error.within("properties");
        let tick_rate = map.number("tick_rate", 1.0, 1000.0).map_err(within)?;
        let clock = Self { tick_rate: tick_rate.map_or(TICK_RATE, |it| it as u32), beat: None };
        Ok(Self { beat: clock.ticks(map, "beat").map_err(within)?, ..clock })
    }

    pub(super) fn beat_for_kinds(self) -> u32 {
        self.beat.filter(|&beat| beat > 0).unwrap_or(BEAT_SECONDS * self.tick_rate)
    }

    /// A property that is in seconds.
    pub(super) fn ticks(self, label: &Label, name: &str) -> Result<Option<u32>, Error> {
        let seconds = label.number(name, 0.0, LONGEST_SECONDS)?;
        Ok(seconds.map(|seconds| (seconds * f64::from(self.tick_rate)).round() as u32))
    }

    fn patrol(self, label: &Label) -> Result<Patrol, Error> {
        let distance = label.number("patrol_tiles", -LARGEST, LARGEST)?.unwrap_or(0.0) as f32;
        let (period, phase) =
            (self.ticks(label, "patrol_seconds")?, self.ticks(label, "patrol_phase")?);
        let period = period.unwrap_or(if distance == 0.0 { 0 } else { self.beat_for_kinds() });
        Ok(Patrol::new(distance, period, phase.unwrap_or(0)))
    }
}

fn generator(drawing: &Drawing) -> Option<&str> {
    drawing.label.text("generator").filter(|_| drawing.label.get("seed").is_some())
}

pub(super) fn refuse_hopper(drawing: &Drawing) -> Result<(), Error> {
    if generator(drawing) != Some("hopper") && drawing.label.text("view") != Some("Above") {
        return Ok(());
    }
    let cause = "this is a track that is seen from above, as the hopper's are, and only maps that \
                 are seen from the side are read; edit the level as JSON instead";
    Err(Error::invalid("", cause))
}

/// The centre and the size of an object. Editors round them, so they are those of its property
/// `exact` if that still fits, but for a move by whole cells.
fn unrounded(drawn: Area, label: &Label, level: Area) -> (DVec2, Vec2) {
    let exact = || {
        let (center, size) = label.text("exact")?.split_once(' ')?;
        let ((x, y), (width, height)) = (center.split_once(',')?, size.split_once(',')?);
        let center = DVec2::new(x.parse().ok()?, y.parse().ok()?);
        let size = Vec2::new(width.parse().ok()?, height.parse().ok()?);
        let whole = Area::around(center, size);
        let is_drawn_as = |it: Area| {
            let top_left = |it: Area| it.min.with_y(it.max.y);
            drawn.size().abs_diff_eq(it.size(), HALF_PIXEL)
                && top_left(drawn).abs_diff_eq(top_left(it), HALF_PIXEL)
        };
        // LDtk's export moves in what sticks out of the level.
        let cut = whole.size().min(level.size());
        let inside = Area::around(center.min(level.max - cut / 2.0).max(cut / 2.0), cut.as_vec2());
        let moved = (drawn.center() - center).round();
        let is_sane = size.cmpge(Vec2::ZERO).all()
            && whole.size().max_element() <= LARGEST
            && near(center).is_ok();
        match () {
            () if !is_sane => None,
            () if is_drawn_as(inside) => Some((center, size)),
            () => is_drawn_as(whole.moved(moved)).then_some((center + moved, size)),
        }
    };
    exact().unwrap_or((drawn.center(), drawn.size().min(DVec2::splat(LARGEST)).as_vec2()))
}

/// Lays an object that is as we export it, and tells whether it is one.
pub(super) fn lay(
    canvas: &mut Canvas<'_>,
    placed: &Placed<'_>,
    label: &Label,
    chance: Option<f32>,
) -> Result<bool, Error> {
    let (clock, area) = (canvas.clock, placed.area);
    let (center, size) = unrounded(area, label, canvas.level.chunk.area());
    let (is_ours, patrols) =
        (generator(canvas.drawing).is_some(), label.get("patrol_tiles").is_some());
    let class = label.classes.first().map_or(String::new(), |class| class.to_lowercase());
    let kind = match &*class {
        "thing" if label.get("role").is_some() => {
            return canvas
                .add_thing(things::of_export(center, size, placed, label, clock)?, chance)
                .map(|()| true);
        }
        "platform" if patrols => {
            let named = serde_json::from_value(label.name.to_lowercase().into());
            let top = center + DVec2::Y * f64::from(size.y) / 2.0;
            let mut platform = Platform::new(named.unwrap_or(PlatformKind::Moving), top, size.x);
            platform.patrol = clock.patrol(label)?;
            platform.on_route = label.flag("on_route").unwrap_or(false);
            canvas.level.chunk.platforms.push(platform);
            return Ok(true);
        }
        "enemy" if patrols => ItemKind::Enemy,
        _ if !is_ours => return Ok(false),
        "route" | "branch" | "way" | "piece" => return Ok(true),
        "zone" => {
            canvas.level.chunk.zones.push(Zone::new(area, Palette::named(&label.name)));
            return Ok(true);
        }
        "coin" => ItemKind::Coin,
        "treasure" => ItemKind::Treasure,
        "powerup" => ItemKind::PowerUp,
        "goal" => ItemKind::Goal,
        "checkpoint" => ItemKind::Checkpoint,
        "decoration" => ItemKind::Decoration,
        _ => return Ok(false),
    };
    let mut item = Item::standing(kind, placed.foot());
    if area.size().min_element() > 0.0 {
        (item.position, item.size) = (center, size);
    }
    item.name.clone_from(&label.name);
    item.altitude = label.number("altitude", -LARGEST, LARGEST)?.unwrap_or(0.0) as f32;
    item.patrol = clock.patrol(label)?;
    add_item(canvas, item, chance);
    Ok(true)
}

/// Gives a level its walls and its beat.
pub(super) fn restore(level: &mut TextLevel, drawing: &Drawing, clock: Clock) {
    let made_by = generator(drawing);
    // What an export has that does not say.
    let usual = match made_by {
        Some("pathfirst") => "left right top",
        Some("terrain") => "left",
        _ => "",
    };
    let walls = drawing.label.text("walls").unwrap_or(usual).to_lowercase();
    let chunk = &mut level.chunk;
    [chunk.walls.left, chunk.walls.right, chunk.walls.top] =
        ["left", "right", "top"].map(|side| walls.contains(side));

    let timed = chunk.things.iter().filter(|thing| thing.is_timed()).map(|it| it.motion.period);
    let timed: Vec<u32> = timed.collect();
    let patrols =
        chunk.items.iter().map(|it| it.patrol).chain(chunk.platforms.iter().map(|it| it.patrol));
    let mut periods = patrols.map(|it| it.period).filter(|&it| it > 0).chain(timed.iter().copied());
    let beat = if timed.is_empty() { clock.beat.unwrap_or(0) } else { clock.beat_for_kinds() };
    chunk.beat = if periods.all(|period| beat.is_multiple_of(period)) { beat } else { 0 };

    level.tick_rate = clock.tick_rate;
    level.exported_by = made_by.map(String::from);
    if made_by == Some("jumper") {
        let wraps = if chunk.walls.left { "" } else { ", and its sides no longer wrap" };
        level.warnings.push(format!("this tower was made for the jumper's own character{wraps}"));
    }
    level.warnings.extend(made_by.and_then(|_| out_of_step(drawing)));
}

/// An export for LDtk has its ground twice, and a designer may change only one of the two.
fn out_of_step(drawing: &Drawing) -> Option<String> {
    let cells = |name: &str| {
        let layers = drawing.layers.iter().filter(|layer| layer.name() == name);
        let stamps = layers.flat_map(|layer| &layer.stamps);
        BTreeSet::from_iter(stamps.map(|stamp| (stamp.cell.x, stamp.cell.y)))
    };
    let (kinds, looks) = (cells("Collision"), cells("Tiles"));
    let mut odd = kinds.symmetric_difference(&looks);
    let (x, y) = odd.next().filter(|_| !kinds.is_empty() && !looks.is_empty())?;
    let count = odd.count() + 1;
    let ending = if count == 1 { "" } else { "s" };
    Some(format!(
        "the layers `Collision` and `Tiles` differ in {count} cell{ending}, from row {}, column {}; what is in \
         either counts, so erase in both",
        y + 1,
        x + 1
    ))
}
