//! Lays the layers of a drawing, and their tiles.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use leapgen_core::{DVec2, Error, IVec2, Tile};

use super::canvas::Canvas;
use super::drawing::{Art, Drawing, Form, Layer, Stamp};
use super::footprint::{Footprint, cells_of};
use super::labels::{self, Bearer, Fill, LABEL_WORK, Meaning, Reading, are_alike};
use super::notes::Doubt;
use super::objects::{self, Placed};
use super::outline::{Frame, SNAP, snapped};
use super::source::{Source, near};
use super::{exports, things};
use crate::symbols::CHANCE;
use crate::{Legend, TextLevel};

/// What a layer says of all that it holds.
pub(super) struct Setting {
    pub(super) reading: Reading,
    pub(super) chance: Option<f32>,
    /// Whether its name is `platforms`, which is most often plain ground.
    is_platforms: bool,
}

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

pub(super) fn paint(
    drawing: &Drawing,
    legend: &Legend,
    source: &Source<'_>,
) -> Result<TextLevel, Error> {
    exports::refuse_hopper(drawing)?;
    let mut canvas = Canvas::new(drawing, legend, source)?;
    let mut bare = Vec::new();
    for layer in &drawing.layers {
        canvas.layer = layer.name();
        let within = |error: Error| error.within(format!("layers[{}]", layer.name()));
        let setting = setting(&mut canvas, layer).map_err(within)?;
        if setting.reading.is_mapped && setting.reading.meaning == Some(Meaning::Air) {
            continue;
        }
        bare.push((layer, lay_tiles(&mut canvas, layer, &setting).map_err(within)?));
        for object in &layer.objects {
            let laid = objects::lay(&mut canvas, object, layer.offset, &setting);
            laid.map_err(|error| within(error.within(&object.title)))?;
        }
    }
    // A tile that says nothing is only the look of what another layer puts there.
    for (layer, tiles) in bare {
        let mut found = BTreeMap::new();
        for (cell, art) in tiles.into_iter().filter(|it| !canvas.is_filled(it.0)) {
            found.entry(art).or_insert((cell, 0)).1 += 1;
        }
        for (art, (cell, count)) in found {
            let name = &drawing.arts[art as usize].keys[0];
            canvas.notes.add(Doubt::UnknownTile, layer.name(), name, cell, count);
        }
    }
    let clock = canvas.clock;
    let mut level = canvas.finish()?;
    exports::restore(&mut level, drawing, clock);
    Ok(level)
}

fn setting(canvas: &mut Canvas<'_>, layer: &Layer) -> Result<Setting, Error> {
    let mut setting = Setting { reading: Reading::default(), chance: None, is_platforms: false };
    let corner = IVec2::Y * (canvas.drawing.size.y - 1);
    // A legend that leaves a group out leaves out all of it.
    for label in layer.labels.iter().rev() {
        canvas.source.work.spend(label.weight() * LABEL_WORK)?;
        let mut reading = labels::read(label, &[], Bearer::Layer, canvas.legend);
        let is_platforms = ["platform", "platforms"].iter().any(|it| are_alike(it, &label.name))
            && label.classes.is_empty()
            && label.properties.is_empty()
            && !reading.is_mapped;
        if is_platforms {
            reading.meaning = Some(Meaning::Fill(Fill::SOLID));
        }
        let is_left_out =
            setting.reading.is_mapped && setting.reading.meaning == Some(Meaning::Air);
        if reading.meaning.is_some() && !is_left_out {
            (setting.reading, setting.is_platforms) = (reading, is_platforms);
        }
        setting.chance = canvas.chance(label, &label.name, corner).or(setting.chance);
    }
    if layer.is_picture && !setting.reading.is_mapped {
        setting.reading = Reading::default();
    }
    Ok(setting)
}

impl Setting {
    /// What is doubtful about taking the layer's word for something.
    pub(super) fn doubt(&self, layer: &str) -> Option<(Doubt, String)> {
        let is_scenery = self.reading.meaning == Some(Meaning::Air);
        let guessed = self.reading.doubt.clone().filter(|_| !is_scenery);
        let platforms = self.is_platforms.then(|| (Doubt::Platforms, layer.into()));
        platforms.or(guessed.map(|tag| (Doubt::Guessed, tag)))
    }
}

/// Lays a layer's tiles, and gives those that say nothing at all.
fn lay_tiles(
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
        (Some(Meaning::Fill(Fill::SOLID)), Some(Meaning::Fill(_))) => of_layer,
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
    let of_layer = (of_layer == Some(Meaning::Mark(CHANCE))).then_some(0.5);
    let chance = canvas.chance(&art.label, key, first).or(setting.chance).or(of_layer);
    Brush { meaning, chance, doubts, footprint: None, first, count: 0 }
}
