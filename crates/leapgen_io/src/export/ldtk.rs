//! LDtk's project format.

use leapgen_core::{DVec2, Error, IVec2, Rgb, Tile, mix_seed};
use leapgen_motion::Level;
use serde_json::{Value, json};

use super::Export;
use super::ldtk_defs::{self as defs, THINGS_UID, TILES_UID};
use super::map::{Cell, Map, Object, hex};
use crate::json_layout::to_json;
use crate::picture::brush::WHITE;
use crate::picture::gear::IRON;
use crate::picture::{BRANCH, ROUTE, TILE};

const LEVEL_UID: u32 = 0;
/// LDtk's points lie on the grid of their layer, so that of routes is fine.
const ROUTE_GRID: u32 = 4;

/// The level as an `.ldtk` project of one level. The names of its pictures start with `stem`.
pub fn export_ldtk(level: &Level, stem: &str) -> Result<Export, Error> {
    let map = Map::new(level, stem)?;
    let mut project = Project {
        map: &map,
        seed: level.seed,
        uids: THINGS_UID,
        iids: 0,
        layers: Vec::new(),
        entities: Vec::new(),
    };
    let is_hidden = |object: &&Object| ["Decoration", "PowerUp"].contains(&object.class);
    let routes: Vec<Object> =
        map.routes.iter().map(|(class, points)| route(class, points)).collect();
    let kinds = map.cells.iter().map(|cell| Tile::ALL.iter().position(|&it| it == cell.tile));
    // The topmost comes first.
    let mut layers = [
        project.entity_layer("Regions", TILE, map.regions.iter()),
        project.entity_layer("Objects", TILE, map.objects.iter().filter(|it| !is_hidden(it))),
        project.entity_layer("Routes", ROUTE_GRID, routes.iter()),
        project.layer("IntGrid", "Collision", TILE, "intGridCsv", json!(Vec::from_iter(kinds))),
        project.tile_layer("Tiles", |cell| cell.look),
        project.entity_layer("Behind", TILE, map.objects.iter().filter(is_hidden)),
        project.tile_layer("Sky", |cell| cell.sky),
    ];
    for hidden in [0, 3] {
        layers[hidden]["visible"] = json!(false);
    }
    let level_fields = project.field_defs(&map.properties);
    let (pixels, background) = (map.size * TILE as i32, hex(map.background));
    let level = json!({
        "identifier": "Level_0", "iid": project.iid(), "uid": LEVEL_UID, "useAutoIdentifier": true,
        "worldX": 0, "worldY": 0, "worldDepth": 0, "pxWid": pixels.x, "pxHei": pixels.y,
        "__bgColor": background, "bgColor": background, "__smartColor": background,
        "bgPivotX": 0.5, "bgPivotY": 0.5, "__neighbours": [],
        "fieldInstances": fields(&map.properties, &level_fields), "layerInstances": layers,
    });
    let definitions = json!({
        "layers": project.layers, "entities": project.entities, "levelFields": level_fields,
        "tilesets": [defs::tileset(&map.tiles, TILES_UID), defs::tileset(&map.things, THINGS_UID)],
        "enums": [], "externalEnums": [],
    });
    let file = defs::project([project.iid(), project.iid()], project.uid(), definitions, level);
    Ok(map.export(to_json(&file, 5)))
}

/// The definitions so far.
struct Project<'a> {
    map: &'a Map,
    seed: u64,
    uids: u32,
    iids: u64,
    layers: Vec<Value>,
    entities: Vec<Value>,
}

impl Project<'_> {
    fn uid(&mut self) -> u32 {
        self.uids += 1;
        self.uids
    }

    /// A UUID that is the same in every export of a level.
    fn iid(&mut self) -> String {
        self.iids += 1;
        let bits = mix_seed(self.seed, self.iids);
        let (a, b, c) = (bits >> 32, bits >> 16 & 0xffff, bits & 0xfff);
        format!("{a:08x}-{b:04x}-4{c:03x}-8000-{:012x}", self.iids)
    }

    fn layer(&mut self, kind: &str, name: &str, grid: u32, key: &str, content: Value) -> Value {
        let (uid, has_tiles) = (self.uid(), kind == "Tiles");
        self.layers.push(defs::layer(kind, name, uid, grid));
        let size = self.map.size * (TILE / grid) as i32;
        let mut layer = json!({
            "__identifier": name, "__type": kind, "__cWid": size.x, "__cHei": size.y,
            "__gridSize": grid, "__opacity": 1, "__pxTotalOffsetX": 0, "__pxTotalOffsetY": 0,
            "__tilesetDefUid": has_tiles.then_some(TILES_UID),
            "__tilesetRelPath": has_tiles.then_some(&self.map.tiles.file),
            "iid": self.iid(), "levelId": LEVEL_UID, "layerDefUid": uid, "visible": true,
            "pxOffsetX": 0, "pxOffsetY": 0, "optionalRules": [], "seed": 0,
            "intGridCsv": [], "autoLayerTiles": [], "gridTiles": [], "entityInstances": [],
        });
        layer[key] = content;
        layer
    }

    fn tile_layer(&mut self, name: &str, look: fn(&Cell) -> Option<u32>) -> Value {
        let map = self.map;
        let tile = |(at, cell): (i32, &Cell)| {
            let (index, pixel) =
                (look(cell)?, IVec2::new(at % map.size.x, at / map.size.x) * TILE as i32);
            Some(
                json!({"px": pixel, "src": map.tiles.corner(index), "f": 0, "t": index, "d": [at], "a": 1}),
            )
        };
        self.layer(
            "Tiles",
            name,
            TILE,
            "gridTiles",
            (0..).zip(&map.cells).filter_map(tile).collect(),
        )
    }

    fn entity_layer<'o>(
        &mut self,
        name: &str,
        grid: u32,
        objects: impl Iterator<Item = &'o Object>,
    ) -> Value {
        let entities = objects.map(|object| self.entity(object, grid)).collect();
        self.layer("Entities", name, grid, "entityInstances", entities)
    }

    fn entity(&mut self, object: &Object, grid: u32) -> Value {
        let things = &self.map.things;
        let tile = json!(object.sprite.map(|sprite| things.corner(sprite)).map(|[x, y]| {
            json!({"tilesetUid": THINGS_UID, "x": x, "y": y, "w": things.side, "h": things.side})
        }));
        let mut values = vec![("name", json!(object.name))];
        values.extend(object.sprite.map(|_| ("picture", tile.clone())));
        values.extend(object.properties.iter().cloned());
        // As JSON in one field, since all entities of a class share their fields.
        values.extend(object.own.as_ref().map(|own| ("properties", json!(own).to_string().into())));

        let known = self.entities.iter().position(|def| def["identifier"] == object.class);
        let at = known.unwrap_or_else(|| {
            let (uid, fields) = (self.uid(), self.field_defs(&values));
            self.entities.push(defs::entity(
                object.class,
                uid,
                &hex(color(object.class)),
                &tile,
                fields,
            ));
            self.entities.len() - 1
        });
        let (iid, def) = (self.iid(), &self.entities[at]);
        let (corner, size) =
            (object.corner.round().as_ivec2(), object.size.round().as_ivec2().max(IVec2::ONE));
        json!({
            "__identifier": object.class, "__grid": corner.div_euclid(IVec2::splat(grid as i32)),
            "__pivot": [0, 0], "__tags": [], "__tile": tile, "__smartColor": def["color"],
            "__worldX": corner.x, "__worldY": corner.y, "iid": iid, "defUid": def["uid"],
            "px": corner, "width": size.x, "height": size.y,
            "fieldInstances": fields(&values, def["fieldDefs"].as_array().map_or(&[], Vec::as_slice)),
        })
    }

    fn field_defs(&mut self, values: &[(&str, Value)]) -> Vec<Value> {
        values.iter().map(|(name, sample)| defs::field(name, self.uid(), sample)).collect()
    }
}

fn color(class: &str) -> Rgb {
    match class {
        "Route" => ROUTE,
        "Branch" => BRANCH,
        "Way" => IRON,
        _ => WHITE,
    }
}

fn route(class: &'static str, points: &[DVec2]) -> Object {
    let grid = f64::from(ROUTE_GRID);
    let mut cells: Vec<IVec2> =
        points.iter().map(|point| (point / grid).floor().as_ivec2()).collect();
    cells.dedup();
    let path = cells.iter().map(|cell| json!({"cx": cell.x, "cy": cell.y})).collect();
    let (corner, size) = (cells[0].as_dvec2() * grid, DVec2::splat(grid));
    Object {
        class,
        name: String::new(),
        corner,
        size,
        sprite: None,
        properties: vec![("points", path)],
        own: None,
    }
}

fn fields(values: &[(&str, Value)], definitions: &[Value]) -> Value {
    let field = |((name, value), def): (&(&str, Value), &Value)| {
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        json!({
            "__identifier": name, "__type": def["__type"], "__value": value, "defUid": def["uid"],
            "__tile": value.is_object().then_some(value),
            "realEditorValues": Vec::from_iter(items.iter().map(editor_value)),
        })
    };
    values.iter().zip(definitions).map(field).collect()
}

/// Games read `__value`, but the editor reads this.
fn editor_value(value: &Value) -> Value {
    let text = match value {
        Value::Object(point) if point.contains_key("cx") => {
            format!("{},{}", point["cx"], point["cy"])
        }
        Value::Object(tile) => format!("{},{},{},{}", tile["x"], tile["y"], tile["w"], tile["h"]),
        Value::String(text) => text.replace('\\', "\\\\").replace('\n', "\\n"),
        _ => return json!({"id": format!("V_{}", defs::field_type(value)), "params": [value]}),
    };
    json!({"id": "V_String", "params": [text]})
}
