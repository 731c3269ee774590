//! Maps of Tiled, as XML or JSON.

mod data;
mod model;
mod objects;
mod tilesets;
mod xml;

use std::collections::BTreeMap;
use std::rc::Rc;

use leapgen_core::{Area, DVec2, Error, IVec2};

use self::model::{Chunk, Map, Template, label};
use self::tilesets::{Ranges, Tilesets};
use super::drawing::{Drawing, Form, Layer, Stamp};
use super::outline::{bounds, snapped};
use super::source::{Source, is_xml, json, near, over};
use crate::{FileError, limits};

struct Reader<'a> {
    source: &'a Source<'a>,
    /// The pixels of a cell.
    cell: DVec2,
    is_infinite: bool,
    tilesets: Tilesets<'a>,
    ranges: Ranges,
    templates: BTreeMap<String, (model::Object, Ranges)>,
    layers: Vec<Layer>,
}

pub(super) fn read(source: &Source<'_>, text: &str) -> Result<Drawing, FileError> {
    let file = source.file;
    let refuse =
        |field: &str, cause: &str| FileError::of_setting(file, Error::invalid(field, cause));
    let map: Map =
        if is_xml(text) { xml::parse(file, text, "map", xml::map)? } else { json(file, text)? };
    match &*map.orientation {
        "orthogonal" => {}
        "" => return Err(refuse("orientation", "it is missing, so this is not a map of Tiled")),
        other => {
            let cause = format!("the map is {other:?}, and only orthogonal maps are read");
            return Err(refuse("orientation", &cause));
        }
    }
    let cell = DVec2::new(map.tilewidth.into(), map.tileheight.into());
    if cell.min_element() == 0.0 {
        return Err(refuse(
            if cell.x == 0.0 { "tilewidth" } else { "tileheight" },
            "it must be at least 1",
        ));
    }
    let size = |size: DVec2| source.level_size(size).map_err(|error| refuse("width", &error.cause));
    let stated = DVec2::new(map.width.into(), map.height.into());
    let stated = (!map.infinite).then(|| size(stated)).transpose()?;

    let mut tilesets = Tilesets::new(source, cell);
    let ranges = tilesets.add(file, map.tilesets)?;
    let (templates, layers) = Default::default();
    let mut reader =
        Reader { source, cell, is_infinite: map.infinite, tilesets, ranges, templates, layers };
    for layer in map.layers {
        reader.add(layer, &Layer::default())?;
    }
    let (corner, size) = match stated {
        Some(size) => (IVec2::ZERO, size),
        None => {
            let area = extent(&reader.layers).map_err(|error| refuse("layers", &error.cause))?;
            (area.min.as_ivec2(), size(area.size())?)
        }
    };
    let label = label("", ["", ""], &map.properties);
    let remark = (corner != IVec2::ZERO).then(|| {
        format!("row 1, column 1 is the tile at {}, {} in the editor", corner.x, corner.y)
    });
    Ok(Drawing { remark, corner, size, label, arts: reader.tilesets.arts, layers: reader.layers })
}

impl Reader<'_> {
    fn add(&mut self, mut from: model::Layer, group: &Layer) -> Result<(), FileError> {
        let (file, field) = (self.source.file, format!("layers[{}]", from.name));
        let refuse = |error: Error| FileError::of_setting(file, error.within(&field));
        if group.labels.len() > limits::NESTING {
            return Err(refuse(Error::invalid(
                "",
                format!("groups are nested over {} deep", limits::NESTING),
            )));
        } else if self.layers.len() == limits::MAP_LAYERS {
            return Err(refuse(over(limits::MAP_LAYERS, "layers")));
        }
        let own = Rc::new(label(&from.name, [&from.class, ""], &from.properties));
        let scrolls_apart = [from.parallaxx, from.parallaxy].iter().flatten().any(|&it| it != 1.0);
        let mut layer = Layer {
            labels: [own].into_iter().chain(group.labels.iter().cloned()).collect(),
            offset: group.offset + DVec2::new(from.offsetx, from.offsety) / self.cell,
            step: 1.0,
            is_picture: group.is_picture || scrolls_apart,
            ..Layer::default()
        };
        match &*from.kind {
            "tilelayer" => self.add_tiles(&mut from, &mut layer).map_err(refuse)?,
            "objectgroup" => self.source.objects.spend(from.objects.len()).map_err(refuse)?,
            "group" => return from.layers.into_iter().try_for_each(|it| self.add(it, &layer)),
            "imagelayer" => return Ok(()),
            other => {
                let known = ["tilelayer", "objectgroup", "group", "imagelayer"];
                return Err(refuse(Error::unknown("type", other, known)));
            }
        }
        for own in from.objects.iter().filter(|_| from.kind == "objectgroup") {
            let title = || format!("objects[{}]", own.id);
            if let Some(name) = own.template.as_ref().filter(|it| !self.templates.contains_key(*it))
            {
                let template = self.template(name, &format!("{field}.{}.template", title()))?;
                self.templates.insert(name.clone(), template);
            }
            let template = own.template.as_ref().and_then(|name| self.templates.get(name));
            let object =
                objects::object(own, &self.ranges, template, &mut self.tilesets, self.cell);
            if let Some(object) = object.map_err(|error| refuse(error.within(title())))? {
                self.source
                    .work
                    .spend(2 * (object.label.weight() + object.points.len()))
                    .map_err(refuse)?;
                layer.objects.push(object);
            }
        }
        self.layers.push(layer);
        Ok(())
    }

    fn add_tiles(&mut self, from: &mut model::Layer, layer: &mut Layer) -> Result<(), Error> {
        let mut chunks = std::mem::take(&mut from.chunks);
        // An empty layer of an infinite map has a size, and nothing in it.
        let is_blank = |data: &model::Data| match data {
            model::Data::Ids(ids) => ids.is_empty(),
            model::Data::Base64(text) => text.trim().is_empty(),
        };
        if chunks.is_empty() && !(self.is_infinite && from.data.as_ref().is_none_or(is_blank)) {
            chunks.push(Chunk {
                x: 0,
                y: 0,
                width: from.width,
                height: from.height,
                data: from.data.take(),
            });
        }
        for Chunk { x, y, width, height, data } in chunks {
            let (corner, size) = (IVec2::new(x, y), DVec2::new(width.into(), height.into()));
            let cells = size.element_product() as usize;
            self.source.layer_cells.spend(cells)?;
            near(corner.as_dvec2())?;
            let data = data.ok_or_else(|| Error::invalid("data", "it is missing"))?;
            for (at, gid) in (0..).zip(data::ids(data, &from.compression, cells)?) {
                let used = self.tilesets.tile(&self.ranges, gid).map_err(|it| it.within("data"))?;
                let cell = corner + IVec2::new((at % width) as i32, (at / width) as i32);
                layer.stamps.extend(used.map(|used| Stamp {
                    cell,
                    art: used.art,
                    flip: used.flip,
                }));
            }
        }
        Ok(())
    }

    fn template(&mut self, name: &str, field: &str) -> Result<(model::Object, Ranges), FileError> {
        let (path, text) = self.source.open(self.source.file, field, name)?;
        let Template { tileset, object } = match is_xml(&text) {
            true => xml::parse(&path, &text, "template", xml::template)?,
            false => json(&path, &text)?,
        };
        Ok((object, self.tilesets.add(&path, Vec::from_iter(tileset))?))
    }
}

/// The cells that an infinite map uses. Lines do not count.
fn extent(layers: &[Layer]) -> Result<Area, Error> {
    let of_layer = |layer: &Layer| {
        let tiles = layer.stamps.iter().map(|stamp| Area::of_cells(stamp.cell, IVec2::ONE));
        // The sky of an export spans its level, which some of its objects stand out of.
        let objects = layer.objects.iter().filter(|it| it.label.get("exact").is_none());
        let objects = objects.filter_map(|object| match object.form {
            Form::Line => None,
            Form::Polygon => Some(bounds(&object.points)),
            _ => Some(object.frame.area()),
        });
        let all = tiles.chain(objects).map(|area| snapped(area.moved(layer.offset)).0);
        all.reduce(|all, next| all.union(&next))
    };
    let area = layers.iter().filter_map(of_layer).reduce(|all, next| all.union(&next));
    let area = area.ok_or_else(|| Error::invalid("", "nothing is drawn"))?;
    near(area.min).and(near(area.max)).map(|_| area)
}
