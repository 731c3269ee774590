//! Set pieces that are made from a kind's data, to the size of its sweep and the character's jump.

use leapgen_core::things::{Ground, Movement, Role, Thing};
use leapgen_core::{DVec2, IVec2, Tile};
use leapgen_motion::Usable;

use crate::part::Part;
use crate::reach::Reach;
use crate::sketch::Sketch;

/// The difficulty that each further thing of a group adds.
const CROWD: f32 = 0.15;
/// No level jump is taken to be longer, in tiles, so that a glider's pieces fit on a screen.
const LONGEST_JUMP: i32 = 7;
/// No wider piece is made, in tiles.
const WIDEST: i32 = 128;
/// A platform that moves less than this is stepped on rather than ridden, in tiles.
const RIDE: f64 = 2.0;

/// What it is called, the difficulty from which it appears, and how it looks.
type Design = (String, f32, Sketch);

/// The pieces for a kind. Each ends at most `room` rows over or under its start.
pub(crate) fn pieces_for(usable: &Usable, reach: &Reach, room: i32) -> Vec<Part> {
    let (kind, mut thing) = (&usable.kind, usable.thing.clone());
    if let Some(end) = thing.motion.path.last().filter(|_| kind.movement == Movement::Shot) {
        // A platform leaves with the character, and anything else comes at it.
        thing.motion.mirrored = (end.x < 0.0) == thing.role.is_floor();
    }
    let (size, range) = (thing.sweep().size(), thing.motion.range().size());
    let jump = reach.widest(0).unwrap_or(0).clamp(1, LONGEST_JUMP);
    let (group, body) = (kind.group as i32, reach.cells);
    let maker = Maker { usable, thing, size, width: size.x.ceil() as i32, group, body, jump };
    let designs = match (kind.ground, kind.role) {
        (Some(ground), _) => maker.ground(ground),
        (_, Role::Spring) => maker.springs(),
        (_, Role::Platform | Role::Solid) if range.max_element() >= RIDE => maker.rides(),
        (_, Role::Platform | Role::Solid) if kind.stands => maker.mounting_block(),
        (_, Role::Platform | Role::Solid) => maker.stones(),
        (_, Role::Enemy | Role::Spiked) if kind.stands => maker.guards(),
        (_, role) if role.is_deadly() => maker.hazards(),
        _ => maker.prizes(),
    };
    let name = &usable.thing.name;
    let part = |(design, difficulty, sketch): Design| {
        Part::new(format!("{name} ({design})"), difficulty, sketch.finish(room), vec![name.clone()])
    };
    designs.into_iter().map(part).filter(|it| it.picture.size().x <= WIDEST).collect()
}

struct Maker<'a> {
    usable: &'a Usable,
    thing: Thing,
    /// Of the thing's sweep.
    size: DVec2,
    /// The columns that the sweep needs.
    width: i32,
    group: i32,
    /// The columns and rows that the character needs.
    body: IVec2,
    /// The widest gap that it jumps on the level.
    jump: i32,
}

fn at(x: i32, y: i32) -> IVec2 {
    IVec2::new(x, y)
}

impl Maker<'_> {
    /// A gap that is jumped without thought.
    fn hop(&self) -> i32 {
        (self.jump / 2).clamp(1, 3)
    }

    /// Adds the thing in the middle of the next columns, with the bottom of its sweep at `height`.
    fn put(&self, sketch: Sketch, height: f64) -> Sketch {
        sketch.thing(&self.thing, DVec2::new((f64::from(self.width) - self.size.x) / 2.0, height))
    }

    /// One design for each size of group from `least` up.
    fn groups(
        &self,
        name: &str,
        least: i32,
        from: f32,
        draw: impl Fn(i32) -> Sketch,
    ) -> Vec<Design> {
        let design = |count| {
            (
                format!("{name} of {count}"),
                (from + CROWD * (count - least) as f32).min(1.0),
                draw(count),
            )
        };
        (least..=self.group.max(least)).map(design).collect()
    }

    fn ground(&self, ground: Ground) -> Vec<Design> {
        let (new, hop, head) = (Sketch::new, self.hop(), self.body.y + 1);
        let designs = match ground {
            Ground::Slope | Ground::GentleSlope => {
                let run = if ground == Ground::Slope { 1 } else { 2 };
                let crest = |it: Sketch| it.coins(at(0, 1), IVec2::X, 3).ground(3);
                vec![
                    ("hill", 0.0, crest(new().slope(3, run)).slope(-3, run)),
                    ("valley", 0.0, crest(new().slope(-2, run)).slope(2, run)),
                    ("ascent", 0.0, new().slope(2, run).ground(2).slope(1, run)),
                    ("descent", 0.0, crest(new().slope(1, run)).slope(-5, run)),
                    (
                        "ramp",
                        0.2,
                        new()
                            .slope(2, run)
                            .ground(2)
                            .pit(hop + 1)
                            .step(-2)
                            .ground(3)
                            .slope(-2, run),
                    ),
                ]
            }
            Ground::Ladder => {
                let foot = |rows| new().ground(self.body.x).ladder(rows).ground(1).step(rows);
                let cliff = |rows| foot(rows).coins(at(1, 0), IVec2::X, 3).ground(3);
                let tower = cliff(5).ground(1).step(-2).ground(3).step(-3).ground(2);
                vec![("cliff", 0.0, cliff(5)), ("tower", 0.0, tower), ("face", 0.3, cliff(7))]
            }
            Ground::Belt => {
                let belt = |it: Sketch, tile| it.coins(at(2, 1), IVec2::X, 3).paved(7, tile);
                let pair = belt(belt(new(), Tile::BeltRight).pit(hop), Tile::BeltLeft);
                let stairs = (0..2).fold(new(), |it, _| it.step(1).paved(5, Tile::BeltLeft));
                vec![
                    ("against", 0.0, belt(new(), Tile::BeltLeft)),
                    ("stairs", 0.15, stairs),
                    ("pair", 0.3, pair),
                ]
            }
            Ground::Ice => {
                let rink = new().coins(at(2, 0), IVec2::X * 2, 3).paved(9, Tile::Ice).ground(2);
                let floes = new().paved(6, Tile::Ice).pond(hop).paved(7, Tile::Ice).ground(2);
                vec![("rink", 0.0, rink), ("floes", 0.25, floes)]
            }
            _ => {
                let shelf = |it: Sketch, from: IVec2| {
                    it.row(from, 5, Tile::Brick).coins(from + at(1, 1), IVec2::X, 3)
                };
                let low = || shelf(new(), at(1, head)).row(at(3, head), 1, Tile::Box);
                let two = shelf(low(), at(6, 2 * head));
                vec![("shelf", 0.0, low().ground(7)), ("shelves", 0.1, two.ground(12))]
            }
        };
        designs.into_iter().map(|(name, from, sketch)| (name.into(), from, sketch)).collect()
    }

    fn springs(&self) -> Vec<Design> {
        let (bounce, width, hop) = (self.usable.kind.bounce as i32, self.width, self.hop());
        let pad = |it: Sketch| {
            let coins = it.coins(at(width / 2, bounce / 2 + 1), IVec2::Y, (bounce / 2).min(3));
            self.put(coins, 0.0).ground(width)
        };
        let rise = (bounce - 2).max(1);
        let tower =
            pad(Sketch::new()).step(rise).ground(4).step(-rise / 2).ground(3).step(rise / 2 - rise);
        let pillar = pad(Sketch::new().pit(hop).step(-1)).pit(hop).step(rise - 1).ground(2);
        vec![
            ("cliff".into(), 0.0, pad(Sketch::new()).step(rise).ground(2)),
            ("tower".into(), 0.0, tower.ground(2)),
            ("pillar".into(), 0.4, pillar),
        ]
    }

    /// A platform that is ridden: over a gap, or up a cliff.
    fn rides(&self) -> Vec<Design> {
        let (mut thing, range) = (self.thing.clone(), self.thing.motion.range());
        let (motion, lifts) = (&self.thing.motion, range.size().y > range.size().x + 1e-3);
        let ticks =
            (0..motion.on.unwrap_or(motion.period).max(1)).map(|it| motion.offset(it.into()));
        let along = |a: &DVec2, b: &DVec2| a[usize::from(lifts)].total_cmp(&b[usize::from(lifts)]);
        let ends = match motion.movement {
            Movement::Shot => [ticks.clone().next(), ticks.clone().next_back()],
            _ => [ticks.clone().min_by(along), ticks.max_by(along)],
        };
        let [mut from, mut to] = ends.map(Option::unwrap_or_default);
        if to.y < from.y - 0.5 && motion.movement != Movement::Shot {
            (from, to) = (to, from);
        }
        thing.motion.mirrored ^= to.x < from.x;
        // Its top is level with the ground where it is boarded.
        let bottom = range.min.y - from.y - f64::from(thing.size.y);
        let rise = (to.y - from.y + 0.25).floor() as i32;
        let ride = |it: Sketch| {
            let corner = DVec2::new((f64::from(self.width) - self.size.x) / 2.0, bottom);
            let coins = match lifts {
                true => it.coins(at(self.width / 2, 2), IVec2::Y, rise - 1),
                false => {
                    it.coins(at(self.width / 2 - 1, (bottom + self.size.y) as i32 + 1), IVec2::X, 3)
                }
            };
            coins.thing(&thing, corner)
        };
        // What turns never docks, and must not graze the banks.
        let berth = i32::from(matches!(motion.movement, Movement::Orbit | Movement::Swing));
        let span = |it: Sketch, wet: bool| {
            let gap = |it: Sketch, width| if wet { it.pond(width) } else { it.pit(width) };
            gap(ride(gap(it, berth)), self.width + berth).step(rise)
        };
        let is_shallow = bottom >= -1.0 && rise >= 0;
        if lifts && is_shallow {
            let shaft = || ride(Sketch::new()).step(-1).ground(self.width).step(rise + 1);
            let tower = shaft().ground(4).step(-rise / 2).ground(3).step(rise / 2 - rise).ground(2);
            let well = span(Sketch::new(), false).ground(2);
            return vec![
                ("cliff".into(), 0.0, shaft().ground(2)),
                ("tower".into(), 0.0, tower),
                ("well".into(), 0.3, well),
            ];
        }
        let once = span(Sketch::new(), is_shallow);
        let once = if rise > 0 { once.ground(4).step(-rise).ground(2) } else { once };
        let twice = span(span(Sketch::new(), false).ground(self.body.x + 2), false);
        vec![("crossing".into(), 0.0, once), ("two crossings".into(), 0.45, twice)]
    }

    /// Platforms to step on over a gap: level, or rising.
    fn stones(&self) -> Vec<Design> {
        let stones = |count: i32, rise: i32| {
            let gap = |it: Sketch, width| {
                if rise == 0 && self.size.y <= 1.0 { it.pond(width) } else { it.pit(width) }
            };
            let stone = |it: Sketch, _| {
                let it = gap(it, self.hop()).step(rise).coins(at(self.width / 2, 1), IVec2::X, 1);
                gap(self.put(it, -self.size.y), self.width)
            };
            gap((0..count).fold(Sketch::new(), stone), self.hop())
        };
        let mut designs = self.groups("row", 1, 0.0, |count| stones(count, 0));
        designs.push(("stairs".into(), 0.3, stones(self.group, 1)));
        designs
    }

    /// A block on the ground, from which a ledge is reached.
    fn mounting_block(&self) -> Vec<Design> {
        let block = self.put(Sketch::new(), 0.0).ground(self.width);
        let rise = self.size.y as i32 + 2;
        vec![("wall".into(), 0.0, block.step(rise).ground(4).step(-rise).ground(2))]
    }

    /// Enemies on the ground: in a file, or each on a terrace of its own.
    fn guards(&self) -> Vec<Design> {
        let (width, room) = (self.width, self.body.x + 1);
        // A shot comes from a wall.
        let wall = i32::from(self.thing.motion.movement == Movement::Shot);
        let file = |count: i32| {
            let apart = f64::from(self.thing.size.x) + 0.25;
            let span = (self.size.x + apart * f64::from(count - 1)).ceil() as i32;
            let coins = at(span / 2 - 1, self.size.y.ceil() as i32 + 2);
            let sketch = (0..count).fold(Sketch::new().coins(coins, IVec2::X, 3), |it, member| {
                it.thing(
                    &self.thing,
                    DVec2::X * (f64::from(span) - self.size.x - apart * f64::from(member)),
                )
            });
            // A long file is more than one jump, so a plank leads over it.
            let plank = if count > 2 && coins.y <= 3 { 3 } else { 0 };
            let sketch = sketch.row(at(coins.x, coins.y - 2), plank, Tile::OneWay);
            sketch.ground(span).step(wall).ground(2 * wall).step(-wall)
        };
        let terraces = |count: i32, rise: i32| {
            let terrace = |it: Sketch, _| {
                self.put(it.step(rise).ground(room), 0.0).ground(width + room * (1 - wall))
            };
            (0..count).fold(Sketch::new(), terrace).step(wall).ground(wall)
        };
        let mut designs = self.groups("file", self.group.min(2), 0.0, file);
        let count = self.group.max(2);
        designs.push(("terraces".into(), 0.3, terraces(count, 1)));
        if wall == 0 {
            designs.push(("steps down".into(), 0.2, terraces(count, -1)));
        }
        designs
    }

    /// What sweeps or switches across the way: in a row with room to wait between, or over a gap.
    fn hazards(&self) -> Vec<Design> {
        let (thing, width, between) = (&self.thing, self.width, self.body.x + 2);
        let top = self.size.y.max(thing.position.y - thing.sweep().min.y).ceil() as i32;
        let hangs = !self.usable.kind.stands && thing.role == Role::Hazard && top > self.body.y + 2;
        let has_roof = hangs && thing.motion.movement != Movement::Orbit;
        let bounce = if thing.launch > 0.0 { self.usable.kind.bounce as i32 } else { 0 };
        let hover = if thing.role == Role::Hazard || self.usable.kind.stands { 0.0 } else { 0.5 };
        let row = |count: i32| {
            let span = count * (width + between) - between;
            let roof = if has_roof { span + 2 } else { 0 };
            let sketch = Sketch::new().row(at(-1, top), roof, Tile::Solid);
            (1..=count).fold(sketch.row(at(0, top + 1), roof - 2, Tile::Solid), |it, member| {
                let it = it.coins(at(width / 2, top + bounce - 2), IVec2::Y, bounce.min(2));
                let it = self.put(it, hover).ground(width).coins(at(between / 2, 0), IVec2::X, 1);
                it.ground(if member < count { between } else { 0 })
            })
        };
        let mut designs = self.groups("row", 1, 0.0, row);
        if bounce > 0 {
            let gap = (self.jump + 3 - width) / 2;
            let leap = self.put(Sketch::new().pit(gap), 0.5 - self.size.y).pit(width + gap);
            designs.push(("leap".into(), 0.55, leap.ground(2)));
        } else if !self.usable.kind.stands && width <= self.hop() + 1 {
            let moat = self.put(Sketch::new().ground(1), -1.0).pond(width).ground(1);
            designs.push(("moat".into(), 0.35, moat));
        }
        designs
    }

    /// What is collected, over a mound.
    fn prizes(&self) -> Vec<Design> {
        let height = if self.usable.kind.stands { 0.0 } else { 1.0 };
        self.groups("row", 1, 0.0, |count| {
            let prize = |it: Sketch, _| self.put(it, height).ground(self.width + 1);
            (0..count).fold(Sketch::new().step(1).ground(1), prize).step(-1)
        })
    }
}
