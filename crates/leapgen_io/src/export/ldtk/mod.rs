//! LDtk's project format.

mod defs;
mod entities;

use std::cell::Cell;

use leapgen_core::{Error, IVec2, Tile, mix_seed};
use leapgen_motion::Level;
use serde::Serialize;
use serde_json::{Value, json};

use super::Export;
use super::map::{Map, Object, hex};
use super::stream::{each, with};
use crate::json_layout::to_json;
use crate::picture::TILE;
use defs::{LAST_FIXED_UID, LEVEL_UID, TILES_UID};

/// LDtk's points lie on the grid of their layer, so that of routes is fine.
const ROUTE_GRID: u32 = 4;

/// The level as an `.ldtk` project of one level. The names of its pictures start with `stem`.
pub fn export_ldtk(level: &Level, stem: &str) -> Result<Export, Error> {
    let map = Map::new(level, stem)?;
    let mut project = Project {
        map: &map,
        seed: level.seed,
        uids: LAST_FIXED_UID,
        iids: Cell::new(0),
        entities: Vec::new(),
    };
    let (behind, objects) = map.objects.iter().partition(|it| it.is_behind());
    // The topmost comes first.
    let layers = [
        Layer { visible: false, ..project.entities("Regions", TILE, map.regions.iter().collect()) },
        project.entities("Objects", TILE, objects),
        project.entities("Routes", ROUTE_GRID, map.lines.iter().collect()),
        Layer { visible: false, kinds: &map.tiles.ground, ..project.layer("IntGrid", "Collision") },
        Layer { looks: &map.tiles.ground, ..project.layer("Tiles", "Tiles") },
        project.entities("Behind", TILE, behind),
        Layer { looks: &map.tiles.sky, ..project.layer("Tiles", "Sky") },
    ];
    let fields = project.field_defs(&map.properties);
    let (pixels, background) = (map.size * TILE as i32, hex(map.background));
    let level = json!({
        "identifier": "Level_0", "iid": project.iid(), "uid": LEVEL_UID, "useAutoIdentifier": true,
        "worldX": 0, "worldY": 0, "worldDepth": 0, "pxWid": pixels.x, "pxHei": pixels.y,
        "__bgColor": background, "bgColor": background, "__smartColor": background,
        "bgRelPath": null, "bgPos": null, "__bgPos": null, "bgPivotX": 0.5, "bgPivotY": 0.5,
        "externalRelPath": null, "__neighbours": [],
        "fieldInstances": Vec::from_iter(entities::fields(&map.properties, &fields)),
    });
    let definitions = json!({
        "layers": Vec::from_iter(layers.iter().map(defs::layer)), "entities": project.entities,
        "levelFields": fields, "tilesets": defs::tilesets(&map),
        "enums": [defs::tile_classes()], "externalEnums": [],
    });
    let iids = [project.iid(), project.iid()];
    let head = defs::project(iids, project.uid(), definitions, &background);
    let level = with(level, "layerInstances", each(layers.iter().map(|it| project.instance(it))));
    Ok(map.export(to_json(&with(head, "levels", [level]), 5)))
}

/// The definitions so far.
struct Project<'a> {
    map: &'a Map,
    seed: u64,
    uids: u32,
    iids: Cell<u64>,
    entities: Vec<Value>,
}

/// Every layer has all three lists, and its `kind` says which one is used.
struct Layer<'a> {
    kind: &'static str,
    name: &'static str,
    uid: u32,
    grid: u32,
    visible: bool,
    kinds: &'a [u32],
    looks: &'a [u32],
    objects: Vec<&'a Object>,
}

#[derive(Serialize)]
struct GridTile {
    px: IVec2,
    src: [u32; 2],
    f: u8,
    t: u32,
    d: [i32; 1],
    a: u8,
}

impl<'a> Project<'a> {
    fn uid(&mut self) -> u32 {
        self.uids += 1;
        self.uids
    }

    /// A UUID that is the same in every export of a level.
    fn iid(&self) -> String {
        let count = self.iids.get() + 1;
        self.iids.set(count);
        let bits = mix_seed(self.seed, count);
        let (a, b, c) = (bits >> 32, bits >> 16 & 0xffff, bits & 0xfff);
        format!("{a:08x}-{b:04x}-4{c:03x}-8000-{count:012x}")
    }

    fn layer(&mut self, kind: &'static str, name: &'static str) -> Layer<'a> {
        let (uid, objects) = (self.uid(), Vec::new());
        Layer { kind, name, uid, grid: TILE, visible: true, kinds: &[], looks: &[], objects }
    }

    fn entities(&mut self, name: &'static str, grid: u32, objects: Vec<&'a Object>) -> Layer<'a> {
        objects.iter().for_each(|object| self.define(object));
        Layer { grid, objects, ..self.layer("Entities", name) }
    }

    fn instance(&self, layer: &Layer<'_>) -> impl Serialize {
        let (&Layer { kind, name, uid, grid, visible, .. }, map) = (layer, self.map);
        let (size, has_tiles) = (map.size * (TILE / grid) as i32, kind == "Tiles");
        let head = json!({
            "__identifier": name, "__type": kind, "__cWid": size.x, "__cHei": size.y,
            "__gridSize": grid, "__opacity": 1, "__pxTotalOffsetX": 0, "__pxTotalOffsetY": 0,
            "__tilesetDefUid": has_tiles.then_some(TILES_UID), "overrideTilesetUid": null,
            "__tilesetRelPath": has_tiles.then_some(&map.tiles.sheet.file),
            "iid": self.iid(), "levelId": LEVEL_UID, "layerDefUid": uid, "visible": visible,
            "pxOffsetX": 0, "pxOffsetY": 0, "optionalRules": [], "seed": 0, "autoLayerTiles": [],
        });
        let kinds = (layer.kinds.iter())
            .map(|&cell| Tile::ALL.iter().position(|&it| it == map.tiles.tile(cell)));
        let tiles = (0..).zip(layer.looks).filter_map(move |(at, cell)| {
            let t = cell.checked_sub(1)?;
            let px = IVec2::new(at % size.x, at / size.x) * TILE as i32;
            Some(GridTile { px, src: map.tiles.sheet.corner(t), f: 0, t, d: [at], a: 1 })
        });
        let entities = layer.objects.iter().filter_map(move |object| self.entity(object, grid));
        let head = with(with(head, "intGridCsv", each(kinds)), "gridTiles", each(tiles));
        with(head, "entityInstances", each(entities))
    }
}
