//! The definitions of an LDtk 1.5.3 project. Its schema requires even the editor's own settings.

use leapgen_core::Tile;
use serde_json::{Value, json};

use super::Layer;
use crate::export::map::Map;
use crate::export::sheet::Sheet;
use crate::export::tiles::class_of;
use crate::picture::TILE;

pub(super) const LEVEL_UID: u32 = 0;
pub(super) const TILES_UID: u32 = 1;
pub(super) const THINGS_UID: u32 = 2;
const CLASSES_UID: u32 = 3;
pub(super) const LAST_FIXED_UID: u32 = CLASSES_UID;

/// The field that holds a designer's own properties.
pub(super) const OWN: &str = "properties";

/// All of a project but its levels.
pub(super) fn project(iids: [String; 2], next_uid: u32, defs: Value, background: &Value) -> Value {
    json!({
        "__header__": {
            "fileType": "LDtk Project JSON", "app": "LDtk", "appVersion": "1.5.3",
            "schema": "https://ldtk.io/files/JSON_SCHEMA.json",
        },
        "iid": iids[0], "dummyWorldIid": iids[1], "jsonVersion": "1.5.3", "appBuildId": 0,
        "nextUid": next_uid, "identifierStyle": "Free", "toc": [], "flags": [], "worlds": [],
        "worldLayout": "Free", "worldGridWidth": 256, "worldGridHeight": 256,
        "defaultLevelWidth": 256, "defaultLevelHeight": 256, "defaultGridSize": TILE,
        "defaultEntityWidth": TILE, "defaultEntityHeight": TILE,
        "defaultPivotX": 0, "defaultPivotY": 0, "bgColor": "#40465b",
        "defaultLevelBgColor": background, "minifyJson": false, "externalLevels": false,
        "exportTiled": false, "simplifiedExport": false, "imageExportMode": "None",
        "exportLevelBg": true, "backupOnSave": false, "backupLimit": 10,
        "levelNamePattern": "Level_%idx", "customCommands": [], "backupRelPath": null,
        "pngFilePattern": null, "tutorialDesc": null, "defs": defs,
    })
}

pub(super) fn tilesets(map: &Map) -> [Value; 2] {
    let sheet = &map.tiles.sheet;
    let tag = |&tile: &Tile| {
        // What is left of the last row is blank, like the sky.
        let shown = sheet.keys().map(|look| look.tile).chain(std::iter::repeat(Tile::Empty));
        let ids = (0..sheet.columns * sheet.rows()).zip(shown).filter(|it| it.1 == tile);
        json!({"enumValueId": class_of(tile), "tileIds": Vec::from_iter(ids.map(|it| it.0))})
    };
    let mut tiles = tileset(sheet, TILES_UID);
    tiles["tagsSourceEnumUid"] = CLASSES_UID.into();
    tiles["enumTags"] = Tile::ALL.iter().map(tag).collect();
    [tiles, tileset(&map.things, THINGS_UID)]
}

/// The enum whose values tag the tileset.
pub(super) fn tile_classes() -> Value {
    let value = |&tile: &Tile| json!({"id": class_of(tile), "tileRect": null, "color": 0xd9a35c});
    json!({
        "identifier": "TileClass", "uid": CLASSES_UID, "tags": [], "iconTilesetUid": null,
        "externalRelPath": null, "externalFileChecksum": null,
        "values": Vec::from_iter(Tile::ALL.iter().map(value)),
    })
}

fn tileset<K: PartialEq>(sheet: &Sheet<K>, uid: u32) -> Value {
    json!({
        "identifier": sheet.name, "uid": uid, "relPath": sheet.file,
        "__cWid": sheet.columns, "__cHei": sheet.rows(), "tileGridSize": sheet.side,
        "pxWid": sheet.columns * sheet.side, "pxHei": sheet.rows() * sheet.side,
        "spacing": 0, "padding": 0, "tags": [], "enumTags": [], "customData": [],
        "savedSelections": [], "tagsSourceEnumUid": null, "embedAtlas": null,
        "cachedPixelData": null,
    })
}

pub(super) fn layer(&Layer { kind, name, uid, grid, .. }: &Layer<'_>) -> Value {
    const COLORS: [&str; 5] = ["#8a5a3c", "#d9a35c", "#f2a93b", "#e5483f", "#2f8fdd"];
    let value = |((value, &tile), color): ((u32, &Tile), &&str)| {
        let name = class_of(tile);
        json!({"value": value, "identifier": name, "color": color, "tile": null, "groupUid": 0})
    };
    let values = (0..).zip(Tile::ALL).skip(1).zip(COLORS.iter().cycle()).map(value);
    json!({
        "__type": kind, "type": kind, "identifier": name, "uid": uid, "gridSize": grid,
        "tilesetDefUid": (kind == "Tiles").then_some(TILES_UID),
        "intGridValues": Vec::from_iter(values.filter(|_| kind == "IntGrid")),
        "intGridValuesGroups": [], "autoRuleGroups": [], "guideGridWid": 0, "guideGridHei": 0,
        "displayOpacity": 1, "inactiveOpacity": 1, "hideInList": false,
        "hideFieldsWhenInactive": false, "canSelectWhenInactive": true, "renderInWorldView": true,
        "pxOffsetX": 0, "pxOffsetY": 0, "parallaxFactorX": 0, "parallaxFactorY": 0,
        "parallaxScaling": true, "requiredTags": [], "excludedTags": [], "uiFilterTags": [],
        "useAsyncRender": false, "tilePivotX": 0, "tilePivotY": 0, "uiColor": null, "doc": null,
        "autoSourceLayerDefUid": null, "autoTilesKilledByOtherLayerUid": null, "biomeFieldUid": null,
    })
}

pub(super) fn entity(
    name: &str,
    uid: u32,
    color: &Value,
    tile: &Value,
    fields: Vec<Value>,
) -> Value {
    let has_tile = !tile.is_null();
    json!({
        "identifier": name, "uid": uid, "color": color, "width": TILE, "height": TILE,
        "renderMode": if has_tile { "Tile" } else { "Rectangle" }, "tileRenderMode": "Stretch",
        "tilesetId": has_tile.then_some(THINGS_UID), "tileRect": tile, "hollow": false,
        "tileOpacity": 1, "fillOpacity": 0, "lineOpacity": u8::from(!has_tile), "showName": false,
        "resizableX": true, "resizableY": true, "keepAspectRatio": false, "allowOutOfBounds": true,
        "tags": [], "exportToToc": false, "nineSliceBorders": [], "maxCount": 0,
        "limitScope": "PerLevel", "limitBehavior": "MoveLastOne", "pivotX": 0, "pivotY": 0,
        "minWidth": null, "maxWidth": null, "minHeight": null, "maxHeight": null, "doc": null,
        "uiTileRect": null, "fieldDefs": fields,
    })
}

/// The type of the field that holds `value`. A list is one of points, and an object is a tile.
pub(super) fn field_type(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "Bool",
        Value::Number(number) if number.is_f64() => "Float",
        Value::Number(_) => "Int",
        Value::Array(_) => "Array<Point>",
        Value::Object(_) => "Tile",
        _ => "String",
    }
}

pub(super) fn field(name: &str, uid: u32, sample: &Value) -> Value {
    let (inner, display) = match field_type(sample) {
        "Array<Point>" => ("Point", "PointPath"),
        "Tile" => ("Tile", "EntityTile"),
        _ if name == OWN => ("Text", "Hidden"),
        plain => (plain, "Hidden"),
    };
    json!({
        "identifier": name, "uid": uid, "__type": field_type(sample), "type": format!("F_{inner}"),
        "isArray": sample.is_array(), "canBeNull": sample.is_string(),
        "tilesetUid": sample.is_object().then_some(THINGS_UID),
        "editorDisplayMode": display, "editorDisplayScale": 1, "editorDisplayPos": "Above",
        "editorLinkStyle": "StraightArrow", "editorAlwaysShow": sample.is_array(),
        "editorShowInWorld": true, "editorCutLongValues": true, "useForSmartColor": false,
        "exportToToc": false, "searchable": false, "symmetricalRef": false, "autoChainRef": true,
        "allowOutOfLevelRef": true, "allowedRefs": "OnlySame", "allowedRefTags": [],
        "allowedRefsEntityUid": null, "arrayMinLength": null, "arrayMaxLength": null, "doc": null,
        "editorDisplayColor": null, "editorTextPrefix": null, "editorTextSuffix": null,
        "min": null, "max": null, "regex": null, "acceptFileTypes": null, "defaultOverride": null,
        "textLanguageMode": null,
    })
}
