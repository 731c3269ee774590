//! A small generator whose route passes under a saw, with all other ground and things on show over it.

use leapgen_core::things::{Kit, Movement, Offset, Role, Shape, ThingKind, Things};
use leapgen_core::*;
use leapgen_io::{FileError, read_level};
use leapgen_motion::{AnyCharacter, Controller, Generator, Job, Level, Platformer, Recipe};

/// Top row first. It is laid three rows over the floor.
pub const GROUND: [&str; 5] = [
    r"---------/XX\-------H---bb?b---",
    r"-------//XXXX\----XXHX---------",
    r"------/XXXXXXX\\----H----------",
    r"-----/XXXXXXXXXX\---H----------",
    r"---XXXXXXXXXXXXXXXXXXXIIIX<<<X>",
];

settings! {
    /// A yard of things.
    pub struct Yard {
        /// What is on show.
        things: Things = Things::default();
    }
}

impl Generator for Yard {
    const NAME: &'static str = "yard";

    fn check(&self, _: &dyn Controller) -> Result<(), Error> {
        self.things.check().map_err(|error| error.within("things"))
    }

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let mut chunk = job.blank(IVec2::new(48, 36), IVec2::X);
        let (origin, at) = (chunk.tiles.origin(), chunk.area().min);
        chunk.tiles.fill(origin, IVec2::new(48, 1), Tile::Solid);
        for (y, row) in (4..).zip(GROUND.iter().rev()) {
            for (x, symbol) in (12..).zip(row.chars()) {
                chunk.tiles.set(origin + IVec2::new(x, y), Tile::from_symbol(symbol).unwrap());
            }
        }
        chunk.tiles.join_slopes();
        chunk.beat = 240;
        let mut saw = Kit::stock().kinds["saw"].thing("saw", 60, chunk.beat);
        saw.position = at + DVec2::new(8.5, 1.75);
        saw.motion.align(job.previous().map_or(0, |it| it.proof.as_ref().unwrap().end.tick), 50);
        chunk.things.push(saw);
        let kinds = self.things.names().map(|name| (name, self.things.kind(name).unwrap()));
        for (place, (name, kind)) in (0..).zip(kinds.filter(|it| it.1.ground.is_none())) {
            let mut thing = kind.thing(name, 60, chunk.beat);
            thing.motion.mirrored = job.index() == 1;
            let spot = IVec2::new(5 + place % 6 * 7, 13 + place / 6 % 4 * 6).as_dvec2();
            thing.position = at + spot - thing.sweep().center();
            chunk.things.push(thing);
        }
        chunk.exit = Area::of_cells(origin + IVec2::X * 46, IVec2::splat(4));
        if job.previous().is_none() {
            chunk.start = job.controller().body().standing(at + DVec2::new(1.5, 1.0));
            chunk.tape = "150R 20 172R".parse()?;
        } else {
            chunk.items.push(Item::standing(ItemKind::Goal, origin + IVec2::new(20, 1)));
            (chunk.tape, chunk.last) = ("150R".parse()?, true);
        }
        Ok(chunk)
    }
}

/// Every stock kind, and three of a designer's own.
pub fn full() -> Yard {
    let wisp = ThingKind::default().with(|it| {
        (it.shape, it.movement, it.color) = (Shape::Round, Movement::Shuttle, Rgb::hex(0x33ccaa));
        it.path = [(2.0, 0.0), (2.0, 1.5)]
            .map(|(x, y)| Offset::default().with(|it| (it.x, it.y) = (x, y)))
            .into();
        it.properties =
            [("damage", "3"), ("role", "é \"q\"")].map(|(a, b)| (a.into(), b.into())).into();
    });
    let block =
        ThingKind::default().with(|it| (it.role, it.width, it.belt) = (Role::Solid, 2.0, -2.0));
    let star =
        ThingKind::default().with(|it| (it.role, it.color) = (Role::Pickup, Rgb::hex(0xffcc00)));
    let own = [("will o' wisp", wisp), ("block", block), ("star", star)];
    let names = Kit::stock().kinds.keys().map(String::as_str).chain(own.iter().map(|it| it.0));
    let mut things = Things::weighted(names.map(|name| (name, 1.0)));
    things.kit.kinds = own.map(|(name, kind)| (name.into(), kind)).into();
    Yard { things }
}

pub fn level(settings: Yard) -> Level {
    Recipe::new(settings, Platformer::default()).unwrap().level(0, 9).unwrap()
}

pub fn open_level(text: impl AsRef<[u8]>) -> Result<Level, FileError> {
    read_level("a.json", text.as_ref(), &[Yard::default().into()], &AnyCharacter::default())
}
