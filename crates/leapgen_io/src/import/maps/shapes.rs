//! Objects that are ground or hazards.

use leapgen_core::things::{Role, Shape, Thing};
use leapgen_core::{DVec2, Error, IVec2, Platform, Rgb, Tile};

use super::canvas::Canvas;
use super::drawing::Form;
use super::footprint::Footprint;
use super::meaning::Fill;
use super::notes::Doubt;
use super::objects::Placed;
use super::outline::{Frame, SNAP, slivers, snapped};

pub(super) fn fill_in(
    canvas: &mut Canvas<'_>,
    fill: Fill,
    placed: &Placed<'_>,
    name: &str,
    chance: Option<f32>,
) -> Result<(), Error> {
    let (source, frame) = (canvas.source, placed.frame);
    if let Some(block) = block(fill, placed) {
        return canvas.add_thing(block, chance);
    }
    let footprint = match placed.form {
        Form::Point => {
            let cell = Frame::new(placed.foot().as_dvec2() + DVec2::Y, DVec2::new(1.0, -1.0));
            Footprint::of_tile(fill, &[], cell, source)
        }
        Form::Rectangle => {
            let shapes = placed.art.map_or(&[][..], |art| &art.shapes);
            let mut footprint = Footprint::of_tile(fill, shapes, frame, source);
            // A plank is thinner than its cell.
            if let (Ok(it), Some(Tile::OneWay), true) =
                (&mut footprint, fill.tile(), frame.is_upright() && frame.is_square_on())
            {
                let top = placed.area.max.y.round() as i32 - 1;
                it.cells.iter_mut().for_each(|(cell, _)| cell.y = top);
                it.doubt = None;
            }
            footprint
        }
        Form::Ellipse => Footprint::of_polygons(fill, &[frame.ellipse()], source),
        Form::Polygon => Footprint::of_polygons(fill, std::slice::from_ref(&placed.points), source),
        Form::Line => Footprint::of_polygons(fill, &slivers(&placed.points, -DVec2::Y), source),
    }?;
    let outside = (!canvas.lay(&footprint, IVec2::ZERO, chance)).then_some(Doubt::Outside);
    for doubt in footprint.doubt.into_iter().chain(outside) {
        canvas.note(doubt, name, placed.foot());
    }
    Ok(())
}

/// A floor, wall or hazard that is off the grid keeps its very shape, as a thing that stands still.
fn block(fill: Fill, placed: &Placed<'_>) -> Option<Thing> {
    let (mut area, is_round) = (placed.area, placed.form == Form::Ellipse);
    let (cells, mut fits) = snapped(area);
    let (name, role, color) = match fill.tile() {
        _ if fill.harms() => ("hazard", Role::Hazard, 0xd9434e),
        Some(Tile::Solid) => ("block", Role::Solid, 0x8a5a3c),
        Some(Tile::OneWay) if placed.frame.is_upright() => {
            area.min.y = area.max.y - f64::from(Platform::THICKNESS);
            let edges = [
                area.min.x - cells.min.x,
                area.max.x - cells.max.x,
                area.max.y - area.max.y.round(),
            ];
            fits = edges.iter().all(|gap| gap.abs() <= SNAP);
            ("plank", Role::Platform, 0xd9a35c)
        }
        _ => return None,
    };
    let is_plain = placed.frame.is_square_on()
        && placed.art.is_none_or(|art| art.shapes.is_empty() || role != Role::Solid);
    let is_needed = placed.form == Form::Rectangle && !fits || is_round && role == Role::Hazard;
    (is_plain && is_needed).then(|| {
        let mut thing = Thing::default();
        (thing.name, thing.role, thing.color) = (name.into(), role, Rgb::hex(color));
        thing.shape = if is_round { Shape::Round } else { Shape::Box };
        (thing.position, thing.size) =
            (area.center(), area.size().max(DVec2::splat(0.0625)).as_vec2());
        thing
    })
}
