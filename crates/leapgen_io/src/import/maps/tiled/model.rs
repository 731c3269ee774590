//! Tiled's files, named as in its JSON. The XML is read into the same types.

use std::fmt;

use serde::de::{IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::import::maps::drawing::Label;
use crate::import::maps::labels::split;
use crate::import::maps::scalar::Scalar;

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a map of Tiled")]
pub(super) struct Map {
    pub(super) orientation: String,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) tilewidth: u32,
    pub(super) tileheight: u32,
    pub(super) infinite: bool,
    pub(super) properties: Vec<Property>,
    pub(super) tilesets: Vec<Tileset>,
    pub(super) layers: Vec<Layer>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a property")]
pub(super) struct Property {
    pub(super) name: String,
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) propertytype: String,
    pub(super) value: Scalar,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a tileset")]
pub(super) struct Tileset {
    pub(super) firstgid: u32,
    /// In JSON, which has no root to tell a tileset by.
    #[serde(rename = "type")]
    pub(super) kind: Option<String>,
    pub(super) source: Option<String>,
    pub(super) name: String,
    pub(super) tilewidth: u32,
    pub(super) tileheight: u32,
    pub(super) tileoffset: Point,
    pub(super) objectalignment: String,
    pub(super) tilerendersize: String,
    pub(super) tiles: Vec<Tile>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a tile")]
pub(super) struct Tile {
    pub(super) id: u32,
    /// Tiled 1.9 alone writes `class`.
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) class: String,
    pub(super) imagewidth: Option<u32>,
    pub(super) imageheight: Option<u32>,
    pub(super) width: Option<u32>,
    pub(super) height: Option<u32>,
    pub(super) properties: Vec<Property>,
    pub(super) objectgroup: Option<Box<Layer>>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a layer")]
pub(super) struct Layer {
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) name: String,
    pub(super) class: String,
    pub(super) offsetx: f64,
    pub(super) offsety: f64,
    pub(super) parallaxx: Option<f64>,
    pub(super) parallaxy: Option<f64>,
    pub(super) properties: Vec<Property>,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) compression: String,
    pub(super) data: Option<Data>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) objects: Vec<Object>,
    pub(super) layers: Vec<Layer>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a chunk")]
pub(super) struct Chunk {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) data: Option<Data>,
}

pub(super) enum Data {
    Ids(Vec<u32>),
    Base64(String),
}

/// What it leaves out, it has from its template.
#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object")]
pub(super) struct Object {
    pub(super) id: u32,
    pub(super) template: Option<String>,
    pub(super) name: String,
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) class: String,
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: Option<f64>,
    pub(super) height: Option<f64>,
    pub(super) rotation: Option<f64>,
    pub(super) gid: Option<u32>,
    pub(super) ellipse: bool,
    pub(super) polygon: Option<Vec<Point>>,
    pub(super) polyline: Option<Vec<Point>>,
    pub(super) text: Option<IgnoredAny>,
    pub(super) properties: Vec<Property>,
}

#[derive(Deserialize)]
#[serde(expecting = "a template")]
pub(super) struct Template {
    pub(super) tileset: Option<Tileset>,
    pub(super) object: Object,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, expecting = "a point")]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn label(name: &str, classes: [&str; 2], properties: &[Property]) -> Label {
    // A game's own types have paths, as in `my_game::Spikes`.
    let last = |path: &str| path.rsplit("::").next().unwrap_or(path).to_owned();
    let property = |it: &Property| match &*it.kind {
        "class" => (last(&it.propertytype), Scalar::Flag(true)),
        _ => (it.name.clone(), it.value.clone()),
    };
    Label {
        name: name.into(),
        classes: classes.into_iter().flat_map(split).map(|class| last(&class)).collect(),
        properties: properties.iter().map(property).collect(),
    }
}

impl<'a> Deserialize<'a> for Data {
    fn deserialize<D: Deserializer<'a>>(json: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'a> Visitor<'a> for Either {
            type Value = Data;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a list of tile ids, or base64")
            }

            fn visit_str<E>(self, text: &str) -> Result<Data, E> {
                Ok(Data::Base64(text.into()))
            }

            fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Data, A::Error> {
                let ids = std::iter::from_fn(|| list.next_element().transpose());
                ids.collect::<Result<_, _>>().map(Data::Ids)
            }
        }
        json.deserialize_any(Either)
    }
}
