//! A piece as it is laid for one character: with its things in place, and room to wait for them.

use std::ops::Range;
use std::sync::OnceLock;

use leapgen_core::things::{Ground, Kit, Thing, Things};
use leapgen_core::{Area, DVec2, Error, Grid, IVec2, Tile, Warning};
use leapgen_motion::{Controller, Kinds, Usable};

use crate::Terrain;
use crate::picture::{Picture, Slot};
use crate::reach::Reach;
use crate::rehearsal::Rehearsal;

/// The ground between where a character waits and the first thing, in tiles.
const LEAD: f64 = 2.0;
/// The least time that it takes to run across an apron, in seconds.
const BREATH: f64 = 0.55;
/// The ground that it has to stop on, besides its skid.
const SPARE: f64 = 0.25;

pub(crate) struct Part {
    pub(crate) name: String,
    /// The path of the setting that draws it. `None` if it was made for a kind.
    pub(crate) setting: Option<String>,
    pub(crate) difficulty: f32,
    pub(crate) picture: Picture,
    /// The names of the kinds that it holds, also of ground.
    pub(crate) kinds: Vec<String>,
    /// One of them that the character cannot use.
    pub(crate) lacks: Option<String>,
    /// If it holds things, the columns of plain floor at its ends, which none of them reaches.
    pub(crate) aprons: Option<[Range<i32>; 2]>,
    rehearsal: OnceLock<Option<Rehearsal>>,
}

impl Part {
    pub(crate) fn new(name: String, difficulty: f32, picture: Picture, kinds: Vec<String>) -> Self {
        let (setting, lacks, aprons, rehearsal) = Default::default();
        Self { name, setting, difficulty, picture, kinds, lacks, aprons, rehearsal }
    }

    /// The chain's pieces and then the set pieces, not yet [fitted](Self::fit).
    pub(crate) fn all_drawn(terrain: &Terrain) -> Result<Vec<Self>, Error> {
        let parts = terrain.drawn().zip(terrain.pictures()?).map(|((setting, piece), picture)| {
            let grounds = picture.grounds().filter_map(|it| name_of(&terrain.things, it));
            let named = picture.slots.iter().map(|slot| slot.kind.as_str());
            let mut kinds: Vec<String> = grounds.chain(named).map(String::from).collect();
            kinds.sort();
            kinds.dedup();
            let part = Self::new(piece.name.clone(), piece.difficulty, picture, kinds);
            Self { setting: Some(setting), ..part }
        });
        Ok(parts.collect())
    }

    /// Puts things in its slots and, for a character with this `reach`, gives it its aprons.
    pub(crate) fn fit(&mut self, kinds: &Kinds, reach: Option<&Reach>) {
        self.lacks = self.kinds.iter().find(|name| kinds.get(name).is_none()).cloned();
        let Picture { slots, tiles, things, .. } = &mut self.picture;
        things.extend(slots.iter().filter_map(|it| Some(in_slot(kinds.get(&it.kind)?, it, tiles))));
        things.sort_by(|a, b| a.sweep().min.x.total_cmp(&b.sweep().min.x));
        let Some(sweep) = self.picture.sweep() else { return };
        let (apron, rows) = reach.map_or((0, 1), |it| (apron(it), it.cells.y));
        self.picture = framed(&self.picture, sweep, apron, rows);
        let width = self.picture.size().x;
        self.aprons = Some([0..apron, width - apron..width]);
    }

    /// Whether it holds things, so that the route stops before it and then plays its rehearsal.
    pub(crate) fn is_staged(&self) -> bool {
        self.aprons.is_some()
    }

    /// The way over it, which is looked for the first time that it is asked for.
    pub(crate) async fn rehearsal(
        &self,
        controller: &dyn Controller,
        reach: &Reach,
    ) -> Option<&Rehearsal> {
        if self.rehearsal.get().is_none() {
            let picture = &self.picture;
            let found = match self.is_staged() {
                true if !reach.gait.stops => None,
                true => Rehearsal::find(controller, reach, picture).await,
                false if reach.is_hopeless(picture) => None,
                false => reach.cross(controller, picture).await.map(|_| Rehearsal::default()),
            };
            self.rehearsal.get_or_init(|| found);
        }
        self.rehearsal.get()?.as_ref()
    }

    /// The least weight of its kinds, or 1 if it has none.
    pub(crate) fn weight(&self, things: &Things, distance: f64) -> f32 {
        let weights = self.kinds.iter().map(|name| weight_of(things, name, distance));
        weights.reduce(f32::min).unwrap_or(1.0)
    }

    /// Why a piece that was drawn with kinds in it is left out, as far as that is known yet.
    pub(crate) fn warning(&self) -> Option<Warning> {
        let cause = match (&self.lacks, self.rehearsal.get()) {
            (Some(kind), _) => format!("the character cannot use `{kind}`"),
            (None, Some(None)) if !self.kinds.is_empty() => NO_WAY.into(),
            _ => return None,
        };
        Some(Warning::new(self.setting.clone()?, format!("`{}` is left out: {cause}", self.name)))
    }
}

pub(crate) const NO_WAY: &str = "the character found no way over it with enough `slack`";

/// A kind that a piece holds counts as 1 if it was given no weight.
pub(crate) fn weight_of(things: &Things, name: &str, distance: f64) -> f32 {
    things.weights.get(name).map_or(1.0, |curve| curve.at(distance).max(0.0))
}

/// The columns of an apron.
pub(crate) fn apron(reach: &Reach) -> i32 {
    (mark(reach) + f64::from(reach.cells.x) / 2.0 + LEAD).max(reach.gait.speed * BREATH).ceil()
        as i32
}

/// How far into an apron the character stops.
pub(crate) fn mark(reach: &Reach) -> f64 {
    (reach.gait.skid + SPARE).max(f64::from(reach.cells.x) / 2.0 + 0.5).floor() + 0.5
}

/// The kind that some ground counts as: one that has a weight, or else the stock one.
fn name_of(things: &Things, ground: Ground) -> Option<&str> {
    let mut names = things.weights.keys().chain(Kit::stock().kinds.keys()).map(String::as_str);
    names.find(|name| things.kind(name).is_ok_and(|kind| kind.ground == Some(ground)))
}

fn in_slot(usable: &Usable, slot: &Slot, tiles: &Grid<Tile>) -> Thing {
    let mut thing = usable.thing.clone();
    let half = f64::from(thing.size.y) / 2.0;
    (thing.motion.mirrored, thing.position) = (slot.mirrored, slot.cells.center());
    if usable.kind.stands {
        thing.position.y = slot.cells.min.y + half;
    } else if thing.role.is_floor() {
        thing.position.y = slot.cells.max.y - half;
    } else {
        // What would just dip into a floor comes down to it instead.
        let low = thing.sweep().min.y;
        let under = DVec2::new(thing.position.x, low).floor().as_ivec2();
        if tiles.get(under).is_floor() && low.ceil() - low < 0.5 {
            thing.position.y += low.ceil() - low;
        }
    }
    thing
}

/// The picture, as high as the `sweep` of its things, and with `apron` columns of plain floor to
/// each side of that, for a body `rows` tall.
fn framed(picture: &Picture, sweep: Area, apron: i32, rows: i32) -> Picture {
    let (size, tiles) = (picture.size(), &picture.tiles);
    let is_plain = |x: i32, floor: i32| {
        matches!(tiles.get(IVec2::new(x, floor - 1)), Tile::Solid | Tile::OneWay)
            && (floor..floor + rows).all(|y| tiles.get(IVec2::new(x, y)) == Tile::Empty)
    };
    let first = (0..size.x).take_while(|&x| is_plain(x, picture.entry)).count() as i32;
    let last = (0..size.x).rev().take_while(|&x| is_plain(x, picture.exit)).count() as i32;
    let left = (apron - first.min(sweep.min.x.floor() as i32)).max(0);
    let right = (apron - last.min(size.x - sweep.max.x.ceil() as i32)).max(0);
    let height = size.y.max(picture.entry).max(picture.exit).max(sweep.max.y.ceil() as i32);
    let mut wide = Grid::new(IVec2::ZERO, IVec2::new(left + size.x + right, height));
    for cell in wide.area().cells() {
        let x = (cell.x - left).clamp(0, size.x - 1);
        // An end that is plain floor is drawn out. Any other gets ground beside it.
        let (floor, plain) =
            if cell.x < left { (picture.entry, first) } else { (picture.exit, last) };
        let tile = match tiles.get(cell.with_x(x)) {
            tile if x == cell.x - left => tile,
            tile if plain > 0 && cell.y < floor => tile,
            _ if cell.y < floor => Tile::Solid,
            _ => Tile::Empty,
        };
        wide.set(cell, tile);
    }
    let (mut framed, shift) = (Picture::new(wide, picture.entry, picture.exit), IVec2::X * left);
    framed.items = picture.items.iter().map(|&(cell, kind)| (cell + shift, kind)).collect();
    framed.things.clone_from(&picture.things);
    framed.things.iter_mut().for_each(|thing| thing.position += shift.as_dvec2());
    framed
}
