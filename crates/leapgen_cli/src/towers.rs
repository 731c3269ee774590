//! Learning from tall levels. Terrain only runs across, so they give a path-first config.

use leapgen_core::{Chunk, IVec2, Settings, Tile};
use leapgen_io::{Aim, TextLevel};
use leapgen_motion::Platformer;
use leapgen_pathfirst::{PathFirst, Waypoint};

/// A run of floor with air over it.
struct Ledge {
    row: i32,
    length: f32,
    is_plank: bool,
}

pub(crate) fn is_tall(level: &TextLevel) -> bool {
    matches!(level.direction(), Aim::Up | Aim::Down)
}

/// A tower of the examples' size and direction, whose ledges are like theirs, and how many those
/// are. `None` if they have none over the ground.
pub(crate) fn learn(examples: &[TextLevel]) -> Option<(PathFirst, usize)> {
    let each: Vec<Vec<Ledge>> = examples.iter().map(|it| ledges(&it.chunk)).collect();
    let all = || each.iter().flatten();
    let lengths = sorted(all().map(|ledge| ledge.length));
    let rises = each.iter().flat_map(|it| it.windows(2)).map(|it| (it[1].row - it[0].row) as f32);
    let rises = sorted(rises.filter(|&rise| rise > 0.0));
    let part = |list: &[f32], quarters: usize| list.get(list.len() * quarters / 4).copied();
    let size =
        |axis| part(&sorted(examples.iter().map(|it| it.chunk.tiles.size()[axis] as f32)), 2);
    let (width, height) = (size(0)?.clamp(16.0, 240.0), size(1)?.clamp(16.0, 1024.0));
    let (short, long, rise) = (part(&lengths, 1)?, part(&lengths, 3)?, part(&rises, 2)?);

    let (stock, round) = (Platformer::default(), |value: f32| (value * 100.0).round() / 100.0);
    let time = |length: f32| round((length / stock.run_speed).clamp(0.05, 10.0));
    let mut ends = [Waypoint::new(4.0, 3.0), Waypoint::new((width / 2.0).round(), height - 7.0)];
    if 2 * examples.iter().filter(|it| it.direction() == Aim::Down).count() > examples.len() {
        ends.reverse();
    }
    let tower = PathFirst::default().with(|it| {
        (it.width, it.height) = (width as u32, height as u32);
        [it.start, it.goal] = ends.map(Some);
        it.min_platform_time = time(short / 2.0).into();
        it.max_platform_time = time(long).into();
        it.height_variance = round((rise / stock.jump_height).clamp(0.5, 3.0)).into();
        it.skin.planks =
            round(all().filter(|it| it.is_plank).count() as f32 / lengths.len() as f32);
    });
    Some((tower, lengths.len()))
}

fn sorted(numbers: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut numbers: Vec<f32> = numbers.collect();
    numbers.sort_by(f32::total_cmp);
    numbers
}

/// From the bottom up, without the tops of the side walls.
fn ledges(chunk: &Chunk) -> Vec<Ledge> {
    let (mut ledges, mut last) = (Vec::<Ledge>::new(), None);
    for (cell, tile) in chunk.tiles.iter() {
        let over = cell + IVec2::Y;
        if !tile.is_floor() || !chunk.tiles.contains(over) || chunk.tiles.get(over) != Tile::Empty {
            continue;
        }
        match ledges.last_mut().filter(|_| last == Some(cell - IVec2::X)) {
            Some(ledge) => ledge.length += 1.0,
            None => ledges.push(Ledge { row: cell.y, length: 1.0, is_plank: tile == Tile::OneWay }),
        }
        last = Some(cell);
    }
    ledges
}
