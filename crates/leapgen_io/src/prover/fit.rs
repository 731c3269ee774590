//! Fitting what a level holds to one character.

use std::collections::BTreeSet;

use leapgen_core::things::{Kit, Role, Thing, Things};
use leapgen_core::{Area, Chunk, Error, Grid, IVec2, Item, ItemKind, Tile, View};
use leapgen_motion::{Controller, Kinds};

use crate::TextLevel;
use crate::text_level::{HARM, HARM_MARGIN};

/// The longest that a player can be asked to wait for a beat, in seconds.
const LONGEST_BEAT: u64 = 30;

/// The drawn chunk on the character's clock, with springs that throw it as high as their kind says.
pub(super) async fn fitted(
    drawing: &TextLevel,
    controller: &dyn Controller,
    warnings: &mut Vec<String>,
) -> Result<Chunk, Error> {
    let mut chunk = drawing.chunk.clone();
    (chunk.index, chunk.tape, chunk.branches, chunk.proof) = Default::default();
    retime(&mut chunk, drawing.tick_rate, controller.tick_rate());
    launch(&mut chunk.things, controller, warnings).await?;
    // A body hovers by its gap, and must not hover over the harm.
    let short = (2.0 * controller.body().gap() as f32 - HARM_MARGIN).max(0.0);
    chunk.things.iter_mut().filter(|it| it.name == HARM).for_each(|it| it.size += 2.0 * short);
    let Chunk { items, tiles, .. } = &mut chunk;
    for goal in items.iter_mut().filter(|item| item.kind == ItemKind::Goal) {
        cut_short(goal, tiles);
    }
    Ok(chunk)
}

/// Ends a flag under the first ground over it, through which it could be touched from above.
fn cut_short(goal: &mut Item, tiles: &Grid<Tile>) {
    let (area, x) = (Area::around(goal.position, goal.size), goal.position.x.floor() as i32);
    let is_ground = |&y: &i32| {
        let tile = tiles.get(IVec2::new(x, y));
        tile.is_floor() || tile.slope().is_some()
    };
    let rows = (area.min.y.round() as i32).max(0)..(area.max.y.ceil() as i32).min(tiles.size().y);
    if let Some(roof) = rows.skip_while(is_ground).find(is_ground) {
        let height = f64::from(roof) - area.min.y;
        (goal.position.y, goal.size.y) = (area.min.y + height / 2.0, height as f32);
    }
}

fn retime(chunk: &mut Chunk, drawn_rate: u32, rate: u32) {
    let scale = |ticks: &mut u32| {
        let scaled = (f64::from(*ticks) * f64::from(rate) / f64::from(drawn_rate)).round() as u32;
        *ticks = scaled.max((*ticks).min(1));
    };
    let mut periods = Vec::new();
    let items = chunk.items.iter_mut().map(|item| &mut item.patrol);
    for patrol in items.chain(chunk.platforms.iter_mut().map(|platform| &mut platform.patrol)) {
        [&mut patrol.period, &mut patrol.phase].into_iter().for_each(scale);
        periods.push(patrol.period);
    }
    for thing in &mut chunk.things {
        let Thing { motion, warning, crumbles, returns, carries, .. } = thing;
        let maybe = motion.on.iter_mut().chain(crumbles).chain(returns);
        maybe.chain([&mut motion.period, &mut motion.phase, warning, carries]).for_each(scale);
        periods.extend(thing.is_timed().then_some(thing.motion.period));
    }
    // With no common beat the proof claims none, and holds only from the tape's own ticks.
    let beat = periods.into_iter().filter(|&it| it > 0).try_fold(1, |beat: u64, period| {
        let multiples = (1..).map(|times| times * beat);
        let fits = |it: &u64| it.is_multiple_of(period.into());
        multiples.take_while(|&it| it <= LONGEST_BEAT * u64::from(rate)).find(fits)
    });
    chunk.beat = beat.filter(|&beat| beat > 1 && !chunk.things.is_empty()).unwrap_or(0) as u32;
}

/// Gives a speed to each thing of a stock kind that throws, unless it was drawn with one.
async fn launch(
    things: &mut [Thing],
    controller: &dyn Controller,
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
    let stock = |thing: &Thing| {
        let (name, kind) = Kit::stock().kinds.get_key_value(&thing.name)?;
        let throws = kind.bounce > 0.0 && matches!(thing.role, Role::Spring | Role::Enemy);
        (throws && thing.launch == 0.0).then_some(name.as_str())
    };
    let names: Vec<&str> = things.iter().filter_map(stock).collect();
    let kinds = Kinds::try_out(controller, &Things::default(), &names, View::Side).await?;
    let mut failed = BTreeSet::new();
    for thing in things {
        let Some(name) = stock(thing) else { continue };
        match kinds.get(name) {
            Some(usable) => thing.launch = usable.thing.launch,
            None => _ = failed.insert(name),
        }
    }
    let warning =
        |name| format!("no speed makes a `{name}` throw this character as high as it should");
    warnings.extend(failed.into_iter().map(warning));
    Ok(())
}
