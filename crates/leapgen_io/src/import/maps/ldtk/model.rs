//! The parts of an LDtk project that are read. The crates for it ask for every field of one version.

use serde::Deserialize;

use crate::import::maps::scalar::Scalar;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a project of LDtk")]
pub(super) struct Project {
    pub(super) json_version: Option<String>,
    pub(super) default_grid_size: u32,
    pub(super) defs: Definitions,
    pub(super) levels: Vec<Level>,
    pub(super) worlds: Vec<World>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a world")]
pub(super) struct World {
    pub(super) identifier: String,
    pub(super) levels: Vec<Level>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "definitions")]
pub(super) struct Definitions {
    pub(super) layers: Vec<LayerDefinition>,
    pub(super) tilesets: Vec<Tileset>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a layer's definition")]
pub(super) struct LayerDefinition {
    pub(super) uid: i64,
    pub(super) parallax_factor_x: f64,
    pub(super) parallax_factor_y: f64,
    pub(super) int_grid_values: Vec<GridValue>,
    pub(super) int_grid_values_groups: Vec<GridValue>,
}

/// A value of an IntGrid, or a group of them.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a value of an IntGrid")]
pub(super) struct GridValue {
    #[serde(alias = "uid")]
    pub(super) value: i64,
    pub(super) identifier: Option<String>,
    pub(super) group_uid: i64,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a tileset")]
pub(super) struct Tileset {
    pub(super) uid: i64,
    pub(super) identifier: String,
    pub(super) tile_grid_size: u32,
    pub(super) enum_tags: Vec<EnumTag>,
    pub(super) custom_data: Vec<CustomData>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "an enum tag")]
pub(super) struct EnumTag {
    pub(super) enum_value_id: String,
    pub(super) tile_ids: Vec<u32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a tile's data")]
pub(super) struct CustomData {
    pub(super) tile_id: u32,
    pub(super) data: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a level of LDtk")]
pub(super) struct Level {
    pub(super) identifier: String,
    pub(super) px_wid: u32,
    pub(super) px_hei: u32,
    pub(super) external_rel_path: Option<String>,
    pub(super) field_instances: Vec<Field>,
    /// The topmost comes first.
    pub(super) layer_instances: Option<Vec<Layer>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "a layer")]
pub(super) struct Layer {
    #[serde(rename = "__identifier")]
    pub(super) name: String,
    #[serde(rename = "__type")]
    pub(super) kind: String,
    #[serde(rename = "__cWid")]
    pub(super) columns: u32,
    #[serde(rename = "__cHei")]
    pub(super) rows: u32,
    #[serde(rename = "__gridSize")]
    pub(super) grid: u32,
    #[serde(rename = "__pxTotalOffsetX")]
    pub(super) offset_x: f64,
    #[serde(rename = "__pxTotalOffsetY")]
    pub(super) offset_y: f64,
    #[serde(rename = "__tilesetDefUid")]
    pub(super) tileset: Option<i64>,
    pub(super) layer_def_uid: i64,
    pub(super) int_grid_csv: Vec<u32>,
    pub(super) grid_tiles: Vec<Tile>,
    pub(super) auto_layer_tiles: Vec<Tile>,
    pub(super) entity_instances: Vec<Entity>,
}

#[derive(Deserialize)]
#[serde(expecting = "a tile")]
pub(super) struct Tile {
    pub(super) px: [f64; 2],
    pub(super) t: u32,
    /// Bit 0 flips x, and bit 1 y.
    #[serde(default)]
    pub(super) f: u8,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an entity")]
pub(super) struct Entity {
    #[serde(rename = "__identifier")]
    pub(super) class: String,
    #[serde(rename = "__pivot", default)]
    pub(super) pivot: [f64; 2],
    #[serde(rename = "__tags", default)]
    pub(super) tags: Vec<String>,
    pub(super) px: [f64; 2],
    pub(super) width: f64,
    pub(super) height: f64,
    #[serde(default)]
    pub(super) field_instances: Vec<Field>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a field")]
pub(super) struct Field {
    #[serde(rename = "__identifier")]
    pub(super) name: String,
    #[serde(rename = "__value")]
    pub(super) value: Scalar,
}
