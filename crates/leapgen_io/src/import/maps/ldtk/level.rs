//! One level of an LDtk project.

use std::collections::BTreeMap;
use std::rc::Rc;

use leapgen_core::{DVec2, Error, IVec2};

use super::model::{self, Entity, Field, Level, Project};
use crate::import::maps::drawing::{Art, Drawing, Flip, Form, Label, Layer, Object, Stamp};
use crate::import::maps::labels::{LABEL_WORK, says_solid, split};
use crate::import::maps::outline::Frame;
use crate::import::maps::scalar::Scalar;
use crate::import::maps::source::{Source, near, over};
use crate::limits;

/// What the levels of a project share, each by its uid.
pub(super) struct Definitions<'a> {
    source: &'a Source<'a>,
    usual_grid: u32,
    layers: BTreeMap<i64, (&'a model::LayerDefinition, Labels)>,
    /// Each with whether it says which tiles are solid.
    tilesets: BTreeMap<i64, (&'a model::Tileset, Labels, bool)>,
}

/// Those of tiles by their ids, or of an IntGrid's values.
type Labels = BTreeMap<u32, Rc<Label>>;

impl<'a> Definitions<'a> {
    pub(super) fn new(project: &'a Project, source: &'a Source<'a>) -> Result<Self, Error> {
        let (mut layers, mut tilesets) = (BTreeMap::new(), BTreeMap::new());
        for layer in &project.defs.layers {
            let groups =
                BTreeMap::from_iter(layer.int_grid_values_groups.iter().map(|it| (it.value, it)));
            let mut labels = Labels::new();
            for value in &layer.int_grid_values {
                let group = groups.get(&value.group_uid).and_then(|group| group.identifier.clone());
                let properties = Vec::from_iter(group.map(|name| (name, Scalar::Flag(true))));
                let label = Label {
                    classes: Vec::from_iter(value.identifier.clone()),
                    properties,
                    ..Label::default()
                };
                source.work.spend(label.weight())?;
                labels.insert(value.value as u32, Rc::new(label));
            }
            layers.insert(layer.uid, (layer, labels));
        }
        for tileset in &project.defs.tilesets {
            let mut labels = Labels::new();
            for tag in &tileset.enum_tags {
                source.work.spend(
                    tag.tile_ids.len().saturating_mul((tag.enum_value_id.len() + 16) * LABEL_WORK),
                )?;
                for &id in &tag.tile_ids {
                    Rc::make_mut(labels.entry(id).or_default())
                        .classes
                        .push(tag.enum_value_id.clone());
                }
            }
            for custom in &tileset.custom_data {
                source.work.spend(custom.data.len() * LABEL_WORK)?;
                let label = Rc::make_mut(labels.entry(custom.tile_id).or_default());
                match serde_json::from_str::<BTreeMap<String, Scalar>>(&custom.data) {
                    Ok(properties) => label.properties.extend(properties),
                    Err(_) => label.classes.extend(split(&custom.data)),
                }
            }
            let says_what_is_solid = labels.values().any(|label| says_solid(label));
            tilesets.insert(tileset.uid, (tileset, labels, says_what_is_solid));
        }
        Ok(Self { source, usual_grid: project.default_grid_size, layers, tilesets })
    }

    pub(super) fn drawing(&self, level: &Level) -> Result<Drawing, Error> {
        let missing = || Error::invalid("layerInstances", "they are missing");
        let layers = level.layer_instances.as_ref().ok_or_else(missing)?;
        if layers.len() > limits::MAP_LAYERS {
            return Err(over(limits::MAP_LAYERS, "layers"));
        }
        if let Some(layer) = layers.iter().find(|layer| layer.grid == 0) {
            return Err(Error::invalid("__gridSize", "it must be at least 1")
                .within(format!("layers[{}]", layer.name)));
        }
        // A cell is that of the layer that says the most about the ground.
        let fullest = |count: fn(&model::Layer) -> usize| {
            layers
                .iter()
                .filter(|it| count(it) > 0)
                .max_by_key(|it| count(it) as u128 * u128::from(it.grid).pow(2))
        };
        let ground = fullest(|it| it.int_grid_csv.iter().filter(|&&value| value > 0).count())
            .or_else(|| fullest(|it| it.grid_tiles.len()));
        let cell = f64::from(ground.map_or(self.usual_grid, |layer| layer.grid).max(1));
        let size = (DVec2::new(level.px_wid.into(), level.px_hei.into()) / cell).ceil();
        let size = self.source.level_size(size).map_err(|error| error.within("pxWid"))?;
        let mut drawing =
            Drawing { size, label: label(&level.field_instances), ..Drawing::default() };
        let differs = |it: &&model::Layer| {
            let has_ground = !it.grid_tiles.is_empty() || it.int_grid_csv.iter().any(|&it| it > 0);
            has_ground && f64::from(it.grid) != cell
        };
        drawing.remark = layers.iter().find(differs).map(|model::Layer { name, grid, .. }| {
            format!("the character is measured in tiles of {cell} pixels, though layer `{name}` has {grid}")
        });
        for layer in layers.iter().rev() {
            let added = self.add(layer, cell, &mut drawing);
            added.map_err(|error| error.within(format!("layers[{}]", layer.name)))?;
        }
        Ok(drawing)
    }

    fn add(&self, from: &model::Layer, cell: f64, drawing: &mut Drawing) -> Result<(), Error> {
        let (definition, grid) = (self.layers.get(&from.layer_def_uid), f64::from(from.grid));
        let scrolls_apart = definition
            .is_some_and(|(it, _)| it.parallax_factor_x != 0.0 || it.parallax_factor_y != 0.0);
        let labels = vec![Rc::new(Label { name: from.name.clone(), ..Label::default() })];
        let blank = |is_picture| Layer {
            labels: labels.clone(),
            offset: DVec2::new(from.offset_x, from.offset_y) / cell,
            step: grid / cell,
            is_picture,
            ..Layer::default()
        };
        let (mut layer, mut by_rules) = (blank(scrolls_apart), blank(true));
        by_rules.is_look = from.kind == "IntGrid";
        self.source.objects.spend(from.entity_instances.len())?;
        layer.objects.extend(from.entity_instances.iter().map(|it| object(it, grid, cell)));

        let mut arts = Arts { all: &mut drawing.arts, known: BTreeMap::new(), source: self.source };
        if from.kind == "IntGrid" {
            let cells = u64::from(from.columns) * u64::from(from.rows);
            if from.int_grid_csv.len() as u64 != cells {
                let cause = format!("it has {} values for {cells} cells", from.int_grid_csv.len());
                return Err(Error::invalid("intGridCsv", cause));
            }
            self.source.layer_cells.spend(from.int_grid_csv.len())?;
            for (at, &value) in (0..).zip(&from.int_grid_csv).filter(|it| *it.1 > 0) {
                let art = arts.index(value, || Art {
                    keys: vec![format!("{}:{value}", from.name), value.to_string()],
                    label: definition.and_then(|it| it.1.get(&value).cloned()).unwrap_or_default(),
                    size: DVec2::splat(grid / cell),
                    has_unlike_kin: definition.is_some_and(|it| it.1.len() > 1),
                    ..Art::default()
                })?;
                let cell = IVec2::new((at % from.columns) as i32, (at / from.columns) as i32);
                layer.stamps.push(Stamp { cell, art, flip: Flip::default() });
            }
            arts.known.clear();
        }
        for (tiles, layer) in
            [(&from.grid_tiles, &mut layer), (&from.auto_layer_tiles, &mut by_rules)]
        {
            for tile in tiles {
                let missing =
                    || Error::invalid("__tilesetDefUid", "the project has no such tileset");
                let (tileset, labels, says_what_is_solid) =
                    from.tileset.and_then(|uid| self.tilesets.get(&uid)).ok_or_else(missing)?;
                let side =
                    if tileset.tile_grid_size > 0 { tileset.tile_grid_size.into() } else { grid };
                let art = arts.index(tile.t, || Art {
                    keys: vec![format!("{}:{}", tileset.identifier, tile.t)],
                    label: labels.get(&tile.t).cloned().unwrap_or_default(),
                    size: DVec2::splat(side / cell),
                    has_unlike_kin: *says_what_is_solid,
                    ..Art::default()
                })?;
                let cell = near(DVec2::from(tile.px) / grid)?.round().as_ivec2();
                let flip = Flip { x: tile.f & 1 != 0, y: tile.f & 2 != 0, diagonal: false };
                layer.stamps.push(Stamp { cell, art, flip });
            }
        }
        drawing.layers.extend([layer, by_rules]);
        Ok(())
    }
}

/// The tiles or values that a layer uses.
struct Arts<'a> {
    all: &'a mut Vec<Art>,
    known: BTreeMap<u32, u32>,
    source: &'a Source<'a>,
}

impl Arts<'_> {
    fn index(&mut self, id: u32, make: impl FnOnce() -> Art) -> Result<u32, Error> {
        let index = *self.known.entry(id).or_insert(self.all.len() as u32);
        if index as usize == limits::MAP_TILES {
            return Err(over(limits::MAP_TILES, "different tiles"));
        } else if index as usize == self.all.len() {
            let art = make();
            self.source.work.spend(art.keys[0].len())?;
            self.all.push(art);
        }
        Ok(index)
    }
}

fn label(fields: &[Field]) -> Label {
    let properties = fields.iter().map(|it| (it.name.clone(), it.value.clone())).collect();
    Label { properties, ..Label::default() }
}

fn object(entity: &Entity, grid: f64, cell: f64) -> Object {
    let mut label = label(&entity.field_instances);
    label.classes.push(entity.class.clone());
    label.name = label.text("name").unwrap_or_default().into();
    // An export keeps a designer's own properties as JSON in one field.
    let own = label
        .text("properties")
        .and_then(|it| serde_json::from_str::<BTreeMap<String, Scalar>>(it).ok());
    label
        .properties
        .retain(|it| !it.0.eq_ignore_ascii_case("name") && (own.is_none() || it.0 != "properties"));
    label
        .properties
        .extend(own.into_iter().flatten().map(|(name, it)| (format!("own.{name}"), it)));
    label
        .properties
        .extend(entity.tags.iter().take(64).map(|tag| (tag.clone(), Scalar::Flag(true))));

    let points = match label.get("path").or(label.get("patrol")) {
        Some(Scalar::Points(points)) => points.iter().map(|it| (it + 0.5) * grid / cell).collect(),
        _ => Vec::new(),
    };
    let size = DVec2::new(entity.width, entity.height);
    let corner = DVec2::from(entity.px) - DVec2::from(entity.pivot) * size;
    let [x, y] = entity.px;
    Object {
        title: format!("{} at {x}, {y}", entity.class),
        label,
        art: None,
        form: if size == DVec2::ZERO { Form::Point } else { Form::Rectangle },
        frame: Frame::new(corner / cell, size / cell),
        points,
    }
}
