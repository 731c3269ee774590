//! Lays the objects of a drawing.

use leapgen_core::{Area, DVec2, Error, IVec2, Item, ItemKind, View};

use super::canvas::Canvas;
use super::drawing::{Art, Form, Object};
use super::footprint::cells_of;
use super::labels::{self, Bearer, LABEL_WORK};
use super::layers::Setting;
use super::meaning::{Fill, Meaning};
use super::notes::{Doubt, UNNAMED};
use super::outline::{Frame, SNAP, bounds, snapped};
use super::shapes::fill_in;
use super::source::near;
use super::{exports, things};
use crate::symbols::{CHANCE, GENERATE, item_cell, item_from};
use crate::text_level::Cue;

/// An object at its place in the level, with y up.
pub(super) struct Placed<'a> {
    pub(super) form: Form,
    pub(super) frame: Frame,
    pub(super) points: Vec<DVec2>,
    pub(super) art: Option<&'a Art>,
    pub(super) area: Area,
}

impl<'a> Placed<'a> {
    pub(super) fn new(
        form: Form,
        frame: Frame,
        points: Vec<DVec2>,
        art: Option<&'a Art>,
    ) -> Result<Self, Error> {
        points.iter().chain(&frame.corners()).try_for_each(|&point| near(point).map(drop))?;
        let is_outline = matches!(form, Form::Polygon | Form::Line);
        let area = if is_outline { bounds(&points) } else { frame.area() };
        Ok(Self { form, frame, points, art, area })
    }

    /// The cell of its foot. One that is set a little into the floor stands on it.
    pub(super) fn foot(&self) -> IVec2 {
        DVec2::new(self.area.center().x, self.area.min.y + 2.0 * SNAP).floor().as_ivec2()
    }
}

pub(super) fn lay(
    canvas: &mut Canvas<'_>,
    object: &Object,
    offset: DVec2,
    setting: &Setting,
) -> Result<(), Error> {
    let art = object.art.map(|index| &canvas.drawing.arts[index as usize]);
    let place = |point: DVec2| canvas.place(point + offset);
    let points = object.points.iter().copied().map(place).collect();
    let placed = Placed::new(object.form, object.frame.map(place), points, art)?;
    let mut label = object.label.clone();
    if let Some(art) = art {
        label.inherit(&art.label);
    }
    canvas.source.work.spend(label.weight())?;
    let name = label.classes.iter().chain([&label.name]).chain(art.map(|art| &art.keys[0]));
    let name = name.map(String::as_str).find(|name| !name.is_empty()).unwrap_or(UNNAMED);
    let (foot, of_layer) = (placed.foot(), setting.reading.meaning);
    let chance = canvas.chance(&label, name, foot).or(setting.chance);
    if exports::lay(canvas, &placed, &label, chance)? {
        return Ok(());
    }

    canvas.source.work.spend(label.weight() * LABEL_WORK)?;
    // A class of the object's own says more than its picture does.
    let keys = art.filter(|_| object.label.classes.is_empty()).map_or(&[][..], |art| &art.keys);
    let own = labels::read(&label, keys, Bearer::Object, canvas.legend);
    let has_shapes = art.is_some_and(|art| !art.shapes.is_empty());
    let meaning = match (own.meaning, of_layer) {
        (Some(meaning), _) => Some(meaning),
        (None, Some(Meaning::Mark(_) | Meaning::Kind(_))) if own.stranger.is_some() => None,
        (None, Some(meaning)) => {
            if let Some((doubt, name)) = setting.doubt(canvas.layer) {
                canvas.note(doubt, &name, foot);
            }
            Some(meaning)
        }
        (None, None) => {
            (has_shapes && own.stranger.is_none()).then_some(Meaning::Fill(Fill::SOLID))
        }
    };
    let doubt = match meaning {
        Some(Meaning::Fill(_)) => own.doubt.as_ref(),
        Some(Meaning::Mark(_)) => own.stranger.as_ref(),
        _ => None,
    };
    doubt.into_iter().for_each(|tag| canvas.note(Doubt::Guessed, tag, foot));
    match meaning {
        Some(Meaning::Air) => {}
        Some(Meaning::Fill(fill)) => fill_in(canvas, fill, &placed, name, chance)?,
        Some(Meaning::Mark(symbol)) => mark(canvas, symbol, &placed, name, chance)?,
        Some(Meaning::Kind(kind)) => {
            canvas.add_thing(things::of_kind(kind, &placed, &label, canvas.clock)?, chance)?
        }
        None => {
            canvas.note(Doubt::UnknownObject, name, foot);
            let kind = own.stranger.or(Some(label.name.clone())).filter(|it| !it.is_empty());
            if let Some(name) = kind.filter(|_| canvas.level.chunk.tiles.contains(foot)) {
                let mirrored =
                    placed.frame.is_mirrored() != label.flag("mirrored").unwrap_or(false);
                canvas.level.cues.push((foot, Cue::Kind { name, mirrored }));
                canvas.by_chance(foot, chance);
            }
        }
    }
    Ok(())
}

fn mark(
    canvas: &mut Canvas<'_>,
    symbol: char,
    placed: &Placed<'_>,
    name: &str,
    chance: Option<f32>,
) -> Result<(), Error> {
    let item = item_from(symbol, placed.foot(), View::Side).filter(|it| it.kind != ItemKind::Enemy);
    match item {
        Some(mut item) if placed.area.size().min_element() > 0.0 => {
            // A flag is touched where it is drawn.
            if matches!(item.kind, ItemKind::Goal | ItemKind::Checkpoint) {
                item.size = placed.area.size().as_vec2();
            }
            item.position = placed.area.center();
            add_item(canvas, item, chance);
        }
        _ if symbol == CHANCE || symbol == GENERATE => {
            let cells = cells_of(snapped(placed.area).0, 8, canvas.source)?;
            canvas.mark(symbol, cells.collect(), name, chance);
        }
        _ => canvas.mark(symbol, vec![placed.foot()], name, chance),
    }
    Ok(())
}

pub(super) fn add_item(canvas: &mut Canvas<'_>, item: Item, chance: Option<f32>) {
    canvas.by_chance(item_cell(&item, View::Side), chance);
    canvas.level.chunk.items.push(item);
}
