//! Tiled's objects, and their templates.

use leapgen_core::{DVec2, Error};

use super::model::{self, Point, label};
use super::tilesets::{Ranges, Tilesets};
use crate::import::maps::drawing::{Form, Object};
use crate::import::maps::outline::{Frame, slivers};

/// An object in cells. A text is none.
pub(super) fn object(
    own: &model::Object,
    ranges: &Ranges,
    template: Option<&(model::Object, Ranges)>,
    tilesets: &mut Tilesets<'_>,
    cell: DVec2,
) -> Result<Option<Object>, Error> {
    let base = template.map_or(own, |template| &template.0);
    if own.text.is_some() || base.text.is_some() {
        return Ok(None);
    }
    let used = match (own.gid, template) {
        (Some(gid), _) => tilesets.tile(ranges, gid)?,
        (None, Some((base, ranges))) => tilesets.tile(ranges, base.gid.unwrap_or(0))?,
        (None, None) => None,
    };
    let usual = used.map_or(DVec2::ZERO, |used| tilesets.arts[used.art as usize].size * cell);
    let size = DVec2::new(
        own.width.or(base.width).unwrap_or(usual.x),
        own.height.or(base.height).unwrap_or(usual.y),
    );
    let (anchor, shift) = used.map(|used| tilesets.anchor(used)).unwrap_or_default();
    let place = placer(own, own.rotation.or(base.rotation), cell);
    let frame =
        Frame::new(shift - anchor * size, size).flipped(used.map(|it| it.flip).unwrap_or_default());
    let (form, points) =
        form(if own.polygon.is_some() || own.polyline.is_some() { own } else { base }, size);
    let mut own_label = label(&own.name, [&own.kind, &own.class], &own.properties);
    if template.is_some() {
        own_label.inherit(&label(&base.name, [&base.kind, &base.class], &base.properties));
    }
    Ok(Some(Object {
        title: format!("objects[{}]", own.id),
        label: own_label,
        art: used.map(|used| used.art),
        form,
        frame: frame.map(&place),
        points: points.into_iter().map(place).collect(),
    }))
}

/// A tile's collision shape, in shares of its `pixels`.
pub(super) fn polygons(shape: &model::Object, pixels: DVec2) -> Vec<Vec<DVec2>> {
    let size = DVec2::new(shape.width.unwrap_or(0.0), shape.height.unwrap_or(0.0));
    let place = placer(shape, shape.rotation, pixels);
    let (frame, (form, points)) = (Frame::new(DVec2::ZERO, size).map(&place), form(shape, size));
    let points: Vec<DVec2> = points.into_iter().map(place).collect();
    match form {
        Form::Point => Vec::new(),
        Form::Rectangle => vec![frame.corners()],
        Form::Ellipse => vec![frame.ellipse()],
        Form::Polygon => vec![points],
        Form::Line => slivers(&points, DVec2::Y),
    }
}

/// From pixels beside an object's place to cells of `unit` pixels.
fn placer(
    object: &model::Object,
    degrees: Option<f64>,
    unit: DVec2,
) -> impl Fn(DVec2) -> DVec2 + use<> {
    let turn = DVec2::from_angle(degrees.unwrap_or(0.0).to_radians());
    // So that a quarter turn is exact, and all turns are the same on every machine.
    let (turn, place) = ((turn * 1e9).round() / 1e9, DVec2::new(object.x, object.y));
    move |point| (place + turn.rotate(point)) / unit
}

fn form(object: &model::Object, size: DVec2) -> (Form, Vec<DVec2>) {
    let points = |list: &[Point]| list.iter().map(|it| DVec2::new(it.x, it.y)).collect();
    match (&object.polygon, &object.polyline) {
        (Some(list), _) if !list.is_empty() => (Form::Polygon, points(list)),
        (_, Some(list)) if list.len() > 1 => (Form::Line, points(list)),
        _ if size == DVec2::ZERO => (Form::Point, Vec::new()),
        _ if object.ellipse => (Form::Ellipse, Vec::new()),
        _ => (Form::Rectangle, Vec::new()),
    }
}
