use std::sync::Arc;

use leapgen_core::things::Movement;
use leapgen_core::{Chunk, DVec2, IVec2, Item, ItemKind, Vec2};
use leapgen_io::{export_ldtk, export_tiled, export_tmx};
use leapgen_motion::Level;
use serde_json::{Value, json};

use crate::pictures::named;
use crate::yard;

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn changed(change: impl FnOnce(&mut Chunk)) -> Level {
    let mut level = yard::level(yard::full());
    change(Arc::make_mut(&mut level.chunks[0]));
    level
}

fn ldtk(level: &Level) -> Value {
    export_ldtk(level, "a").unwrap().map.parse().unwrap()
}

fn entities(project: &Value) -> impl Iterator<Item = &Value> {
    list(&project["levels"][0]["layerInstances"]).iter().flat_map(|it| list(&it["entityInstances"]))
}

/// Every object at a path of keys, through any lists on the way.
fn all_at<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a Value> {
    match (value, path) {
        (Value::Array(items), _) => items.iter().flat_map(|it| all_at(it, path)).collect(),
        (_, [key, rest @ ..]) => all_at(&value[key], rest),
        _ => vec![value],
    }
}

/// What `bevy_ecs_ldtk` 0.15 does not load without. `cargo xtask loaders` asks the loader itself.
const REQUIRED: [(&str, &str); 13] = [
    (
        "",
        "appBuildId backupLimit backupOnSave bgColor customCommands defaultEntityHeight \
         defaultEntityWidth defaultGridSize defaultLevelBgColor defaultPivotX defaultPivotY \
         dummyWorldIid exportLevelBg exportTiled externalLevels flags identifierStyle iid \
         imageExportMode jsonVersion levelNamePattern minifyJson nextUid simplifiedExport toc worlds",
    ),
    ("defs", "externalEnums levelFields"),
    (
        "defs.entities",
        "allowOutOfBounds color exportToToc fillOpacity height hollow identifier keepAspectRatio \
         limitBehavior limitScope lineOpacity maxCount nineSliceBorders pivotX pivotY renderMode \
         resizableX resizableY showName tags tileOpacity tileRenderMode uid width",
    ),
    (
        "defs.entities.fieldDefs",
        "__type allowedRefs allowedRefTags allowOutOfLevelRef autoChainRef canBeNull \
         editorAlwaysShow editorCutLongValues editorDisplayMode editorDisplayPos editorDisplayScale \
         editorLinkStyle editorShowInWorld exportToToc identifier isArray searchable symmetricalRef \
         type uid useForSmartColor",
    ),
    ("defs.enums", "identifier tags uid values"),
    (
        "defs.layers",
        "__type autoRuleGroups canSelectWhenInactive displayOpacity excludedTags gridSize \
         guideGridHei guideGridWid hideFieldsWhenInactive hideInList identifier inactiveOpacity \
         intGridValuesGroups parallaxFactorX parallaxFactorY parallaxScaling pxOffsetX pxOffsetY \
         renderInWorldView requiredTags tilePivotX tilePivotY type uiColor uid uiFilterTags \
         useAsyncRender",
    ),
    ("defs.layers.intGridValues", "color groupUid value"),
    (
        "defs.tilesets",
        "__cHei __cWid customData enumTags identifier padding pxHei pxWid savedSelections spacing \
         tags tileGridSize uid",
    ),
    (
        "levels",
        "__bgColor __neighbours __smartColor bgColor bgPivotX bgPivotY fieldInstances identifier \
         iid pxHei pxWid uid useAutoIdentifier worldDepth worldX worldY",
    ),
    (
        "levels.layerInstances",
        "__cHei __cWid __gridSize __identifier __opacity __pxTotalOffsetX __pxTotalOffsetY __type \
         autoLayerTiles iid intGridCsv layerDefUid levelId optionalRules pxOffsetX pxOffsetY seed \
         visible",
    ),
    ("levels.layerInstances.gridTiles", "a d f px src t"),
    (
        "levels.layerInstances.entityInstances",
        "__grid __identifier __pivot __smartColor __tags defUid height iid px width",
    ),
    (
        "levels.layerInstances.entityInstances.fieldInstances",
        "__identifier __type __value defUid realEditorValues",
    ),
];

#[test]
fn an_ldtk_project_has_every_field_that_bevys_loader_requires() {
    let project = ldtk(&changed(|_| {}));
    for (path, keys) in REQUIRED {
        let objects = all_at(&project, &Vec::from_iter(path.split_terminator('.')));
        assert!(!objects.is_empty(), "{path}");
        for key in keys.split(' ') {
            assert!(objects.iter().all(|it| it.get(key).is_some()), "{path}.{key}");
        }
    }
}

#[test]
fn nothing_in_an_ldtk_project_is_outside_its_level() {
    let project = ldtk(&changed(|chunk| {
        for far in [DVec2::splat(-9.0), DVec2::splat(900.0)] {
            chunk.items.push(Item::new(ItemKind::Coin, far));
            chunk.proof.as_mut().unwrap().path.push(far.with_x(chunk.start.position.x));
        }
        chunk.things[0].motion.path = vec![Vec2::splat(-500.0), Vec2::splat(500.0)];
        chunk.things[0].size = Vec2::splat(4000.0);
    }));
    let number = |value: &Value| value.as_i64().unwrap();
    let [width, height] = ["pxWid", "pxHei"].map(|it| number(&project["levels"][0][it]));
    let is_inside = |x, y| (0..width).contains(&x) && (0..height).contains(&y);
    let mut points = 0;
    for it in entities(&project) {
        let [x, y, w, h] = [&it["px"][0], &it["px"][1], &it["width"], &it["height"]].map(number);
        assert!(is_inside(x, y) && is_inside(x + w - 1, y + h - 1), "{}", it["px"]);
        for point in list(&it["fieldInstances"]).iter().flat_map(|it| list(&it["__value"])) {
            assert!(is_inside(4 * number(&point["cx"]), 4 * number(&point["cy"])), "{point}");
            points += 1;
        }
    }
    assert!(points > 9);
}

#[test]
fn every_format_has_a_things_place_size_and_angle_without_loss() {
    let angle = 33.333_33_f32;
    let level = changed(|chunk| {
        let thing = &mut chunk.things[0];
        (thing.name, thing.size) = ("odd".into(), Vec2::new(0.123_456_7, 1.1));
        thing.position = DVec2::new(10.0 / 3.0, 7.000_000_001);
        (thing.motion.movement, thing.motion.angle) = (Movement::Swing, angle.to_radians());
    });
    assert_eq!(level.area().min, DVec2::ZERO);
    let wanted = json!(["3.3333333333333335,7.000000001 0.1234567,1.1", 33.33333]);

    let map: Value = export_tiled(&level, "a").unwrap().map.parse().unwrap();
    let odd = named(&named(&map["layers"], "name", "objects")["objects"], "name", "odd");
    let values = ["exact", "angle"].map(|it| &named(&odd["properties"], "name", it)["value"]);
    assert_eq!(json!(values), wanted);

    let project = ldtk(&level);
    let mut fields = entities(&project).map(|it| &it["fieldInstances"]);
    let odd = fields.find(|it| it[0]["__value"] == "odd").unwrap();
    assert_eq!(
        json!(["exact", "angle"].map(|it| &named(odd, "__identifier", it)["__value"])),
        wanted
    );

    let xml = export_tmx(&level, "a").unwrap().map;
    assert!(xml.contains(&format!("value={}", wanted[0])) && xml.contains("value=\"33.33333\""));
}

#[test]
fn every_tile_of_a_tileset_has_its_class() {
    let level = changed(|chunk| chunk.tiles.set(IVec2::ONE, leapgen_core::Tile::Ice));
    let map: Value = export_tiled(&level, "a").unwrap().map.parse().unwrap();
    for set in list(&map["tilesets"]) {
        let classed = list(&set["tiles"]).iter().filter(|it| it["type"].is_string());
        assert_eq!(set["tilecount"], classed.count());
    }
    let project = ldtk(&level);
    let tags = list(&project["defs"]["tilesets"][0]["enumTags"]);
    for tile in list(&map["tilesets"][0]["tiles"]) {
        let tag = tags.iter().find(|it| list(&it["tileIds"]).contains(&tile["id"])).unwrap();
        assert_eq!(tag["enumValueId"], tile["type"]);
    }
}

#[test]
fn a_tmx_map_has_the_layers_objects_and_properties_of_the_tmj() {
    let level = changed(|_| {});
    let (json, xml) = (export_tiled(&level, "a").unwrap(), export_tmx(&level, "a").unwrap());
    assert_eq!(json.pictures, xml.pictures);
    let map: Value = json.map.parse().unwrap();
    let mut rest = xml.map.as_str();
    let mut next = |wanted: String| {
        let wanted = wanted.replace("\\\"", "&#34;");
        rest = rest.split_once(&wanted).unwrap_or_else(|| panic!("{wanted}")).1;
    };
    for layer in list(&map["layers"]) {
        next(format!("id=\"{}\" name={}", layer["id"], layer["name"]));
        for row in list(&layer["data"]).chunks(map["width"].as_u64().unwrap() as usize) {
            next(format!("\n{}", Vec::from_iter(row.iter().map(Value::to_string)).join(",")));
        }
        for it in list(&layer["objects"]) {
            next(format!("<object id=\"{}\" name={} type={}", it["id"], it["name"], it["type"]));
            next(format!(
                "x=\"{}\" y=\"{}\"",
                it["x"].as_f64().unwrap(),
                it["y"].as_f64().unwrap()
            ));
            for it in list(&it["properties"]) {
                let value = it["value"].as_str().map_or(it["value"].to_string(), String::from);
                next(format!("name={} type={} value={}", it["name"], it["type"], json!(value)));
            }
        }
    }
}

#[test]
fn a_name_cannot_break_a_tmx_map() {
    let level = changed(|chunk| chunk.things[0].name = "<a b=\"&\">\n\0é".into());
    let xml = export_tmx(&level, "R&D").unwrap().map;
    assert!(xml.contains("name=\"&#60;a b=&#34;&#38;&#34;&#62;&#10;\u{fffd}é\""));
    assert!(xml.contains("source=\"R&#38;D.tiles.png\""));
}
