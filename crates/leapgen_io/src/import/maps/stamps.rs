//! Lays the tiles of a layer.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use leapgen_core::{DVec2, Error, IVec2, Tile};

use super::canvas::Canvas;
use super::drawing::{Art, Form, Layer, Stamp};
use super::footprint::{Footprint, cells_of};
use super::labels::{self, Bearer, LABEL_WORK};
use super::layers::Setting;
use super::meaning::{Fill, Meaning};
use super::notes::Doubt;
use super::objects::Placed;
use super::outline::{Frame, SNAP, snapped};
use super::source::near;
use super::things;
use crate::symbols::CHANCE;

/// What one tile, flipped one way, does in one layer.
struct Brush {
    meaning: Option<Meaning>,
    chance: Option<f32>,
    /// Each with the name to blame.
    doubts: Vec<(Doubt, String)>,
    /// As it was first laid, and the cell of the layer that it was laid for.
    footprint: Option<(Footprint, IVec2)>,
    first: IVec2,
    count: usize,
}

/// Lays a layer's tiles, and gives those that say nothing at all.
pub(super) fn lay(
    canvas: &mut Canvas<'_>,
    layer: &Layer,
    setting: &Setting,
) -> Result<Vec<(IVec2, u32)>, Error> {
    let (drawing, source) = (canvas.drawing, canvas.source);
    let offset = if layer.step == 1.0 { near(layer.offset)?.round() } else { near(layer.offset)? };
    let (mut brushes, mut bare) = (BTreeMap::new(), Vec::new());
    for &Stamp { cell, art: index, flip } in &layer.stamps {
        let art = &drawing.arts[index as usize];
        let corner = near(cell.as_dvec2() * layer.step + offset)?;
        let home = canvas.place(corner + layer.step / 2.0).floor().as_ivec2();
        let brush = match brushes.entry((index, flip)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                source.work.spend(art.label.weight() * LABEL_WORK + 64)?;
                new.insert(brush(canvas, art, layer, setting, home))
            }
        };
        brush.count += 1;
        let frame = |canvas: &Canvas<'_>| {
            // A tile that is turned on its side keeps its bottom left corner.
            let size = if flip.diagonal { DVec2::new(art.size.y, art.size.x) } else { art.size };
            let corner = corner + art.shift + DVec2::Y * (art.size.y - size.y);
            Frame::new(corner, size).flipped(flip).map(|point| canvas.place(point))
        };
        match brush.meaning {
            None if art.label.classes.is_empty() && brush.doubts.is_empty() => {
                bare.push((home, index))
            }
            None | Some(Meaning::Air) => {}
            Some(Meaning::Fill(fill)) => {
                let (footprint, first) = match &mut brush.footprint {
                    Some(known) if layer.step == 1.0 => known,
                    other => other.insert((
                        Footprint::of_tile(fill, &art.shapes, frame(canvas), source)?,
                        cell,
                    )),
                };
                source
                    .work
                    .spend(footprint.cells.len() * if brush.chance.is_some() { 8 } else { 1 })?;
                let by = (cell - *first) * IVec2::new(1, -1);
                let outside = (!canvas.lay(footprint, by, brush.chance)).then_some(Doubt::Outside);
                let shifted = (!offset.abs_diff_eq(layer.offset, SNAP)).then_some(Doubt::Rounded);
                for doubt in [footprint.doubt, outside, shifted].into_iter().flatten() {
                    if brush.doubts.iter().all(|known| known.0 != doubt) {
                        brush.doubts.push((doubt, art.keys[0].clone()));
                    }
                }
            }
            Some(Meaning::Mark(symbol)) => {
                source.work.spend(16)?;
                let cells = cells_of(snapped(frame(canvas).area()).0, 1, source)?;
                canvas.mark(symbol, cells.collect(), &art.keys[0], brush.chance);
            }
            Some(Meaning::Kind(kind)) => {
                source.work.spend(art.label.weight())?;
                let placed = Placed::new(Form::Rectangle, frame(canvas), Vec::new(), Some(art))?;
                let thing = things::of_kind(kind, &placed, &art.label, canvas.clock);
                canvas
                    .add_thing(thing.map_err(|error| error.within(&art.keys[0]))?, brush.chance)?;
            }
        }
    }
    for Brush { doubts, first, count, .. } in brushes.into_values() {
        doubts
            .iter()
            .for_each(|(it, name)| canvas.notes.add(*it, layer.name(), name, first, count));
    }
    Ok(bare)
}

/// A tile's own words come first, then its layer's, then its collision shapes.
fn brush(
    canvas: &mut Canvas<'_>,
    art: &Art,
    layer: &Layer,
    setting: &Setting,
    first: IVec2,
) -> Brush {
    let own = labels::read(&art.label, &art.keys, Bearer::Tile, canvas.legend);
    let (key, of_layer) = (&art.keys[0], setting.reading.meaning);
    let by_shape = (!art.shapes.is_empty()).then_some(Meaning::Fill(Fill::SOLID));
    let is_scenery = of_layer == Some(Meaning::Air);
    let mut doubts = Vec::new();
    let meaning = match (own.meaning, of_layer) {
        (Some(_), _) if own.is_mapped => own.meaning,
        (Some(Meaning::Fill(fill)), Some(Meaning::Fill(harm))) if harm.harms() && !fill.harms() => {
            Some(Meaning::Fill(if fill.tile().is_some_and(Tile::is_solid) {
                Fill::HARMFUL
            } else {
                harm
            }))
        }
        // Plain ground is whatever sort of ground its layer is.
        (Some(Meaning::Fill(Fill::SOLID)), Some(Meaning::Fill(sort))) if sort != Fill::SOLID => {
            doubts.extend(setting.doubt(layer.name()));
            of_layer
        }
        (Some(_), _) => own.meaning,
        (None, None) => {
            by_shape.or((layer.is_picture && own.doubt.is_none()).then_some(Meaning::Air))
        }
        (None, Some(Meaning::Air)) => by_shape.or(of_layer),
        (None, Some(Meaning::Mark(CHANCE))) if by_shape.is_some() => by_shape,
        (None, Some(_)) => {
            doubts.extend(setting.doubt(layer.name()));
            let is_trusted = setting.reading.is_mapped || by_shape.is_some() || own.doubt.is_some();
            doubts
                .extend((art.has_unlike_kin && !is_trusted).then(|| (Doubt::ByLayer, key.clone())));
            of_layer
        }
    };
    match (meaning, own.doubt) {
        (Some(Meaning::Air), _) if is_scenery || own.meaning.is_some() => {}
        (Some(_), Some(tag)) => doubts.push((Doubt::Guessed, tag)),
        (None, Some(tag)) => doubts.push((Doubt::UnknownTile, tag)),
        _ => {}
    }
    if is_scenery && matches!(meaning, Some(Meaning::Fill(_))) && !own.is_mapped {
        doubts.push((Doubt::AmongScenery, key.clone()));
    }
    let chance = canvas.chance(&art.label, key, first).or(setting.chance);
    Brush { meaning, chance, doubts, footprint: None, first, count: 0 }
}
