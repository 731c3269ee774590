//! A hash of what a level holds. It names each field, so fields that are added do not move it.

use leapgen_core::{Area, Chunk, DVec2, ItemKind, Patrol, PlatformKind, Rgb, State, Tape};
use leapgen_motion::Level;

pub fn hash(level: &Level) -> u32 {
    let mut hash = Fnv(0xcbf2_9ce4_8422_2325);
    hash.each(&level.chunks, |hash, chunk| hash.chunk(chunk));
    (hash.0 ^ hash.0 >> 32) as u32
}

/// FNV-1a. The standard library's hashers may change between versions of Rust.
struct Fnv(u64);

impl Fnv {
    fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn numbers<N: Into<f64>>(&mut self, numbers: impl IntoIterator<Item = N>) {
        numbers.into_iter().for_each(|number| self.bytes(&number.into().to_le_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.each(text.as_bytes(), |hash, &byte| hash.bytes(&[byte]));
    }

    fn each<T>(&mut self, list: &[T], add: impl Fn(&mut Self, &T)) {
        self.numbers([list.len() as u32]);
        list.iter().for_each(|entry| add(self, entry));
    }

    fn area(&mut self, area: Area) {
        self.numbers([area.min, area.max].iter().flat_map(DVec2::to_array));
    }

    fn patrol(&mut self, patrol: Patrol) {
        self.numbers([f64::from(patrol.distance), patrol.period.into(), patrol.phase.into()]);
    }

    fn tape(&mut self, tape: &Tape) {
        self.each(tape, |hash, it| hash.bytes(&[it.x as u8, it.y as u8, it.buttons]));
    }

    fn state(&mut self, state: &State) {
        self.numbers([state.tick as f64, state.position.x, state.position.y]);
        self.numbers([state.velocity.x, state.velocity.y, state.altitude]);
        self.bytes(&[state.grounded.into(), state.facing as u8, state.status as u8]);
    }

    fn chunk(&mut self, chunk: &Chunk) {
        self.area(chunk.area());
        self.text(&String::from_iter(chunk.tiles.iter().map(|(_, tile)| tile.symbol())));
        self.each(&chunk.items, |hash, item| {
            hash.item_kind(item.kind);
            hash.text(&item.name);
            hash.numbers(item.position.to_array());
            hash.numbers([item.size.x, item.size.y, item.altitude]);
            hash.patrol(item.patrol);
        });
        self.each(&chunk.platforms, |hash, platform| {
            use PlatformKind::*;
            hash.numbers([platform.x, platform.y, platform.width.into()]);
            hash.bytes(&[Solid, Moving, Crumbling, Spring].map(|it| (it == platform.kind).into()));
            hash.bytes(&[platform.on_route.into()]);
            hash.patrol(platform.patrol);
        });
        let walls = chunk.walls;
        self.bytes(&[walls.left, walls.right, walls.top, chunk.last].map(u8::from));
        self.bytes(&[chunk.view as u8]);
        self.each(&chunk.zones, |hash, zone| {
            let it = &zone.palette;
            hash.area(zone.area);
            hash.text(&it.name);
            for Rgb(red, green, blue) in [it.sky, it.ground, it.surface, it.accent] {
                hash.bytes(&[red, green, blue]);
            }
        });
        self.each(&chunk.pieces, |hash, piece| {
            hash.text(&piece.state);
            hash.text(&piece.decoration);
            hash.numbers([f64::from(piece.x), piece.width.into()]);
        });
        self.state(&chunk.start);
        self.tape(&chunk.tape);
        self.area(chunk.exit);
        self.each(&chunk.branches, |hash, branch| {
            hash.numbers([branch.fork]);
            hash.tape(&branch.tape);
            hash.area(branch.exit);
        });
        self.each(chunk.proof.as_slice(), |hash, proof| hash.state(&proof.end));
    }

    fn item_kind(&mut self, kind: ItemKind) {
        use ItemKind::*;
        let plain = [Coin, Treasure, PowerUp, Enemy, Goal, Checkpoint, Decoration];
        self.bytes(&plain.map(|it| (it == kind).into()));
        if let Boost { leap, risky } = kind {
            self.numbers([leap.x, leap.y, risky.into()]);
        }
    }
}
