//! Tiled's XML format, `.tmx`.

use std::fmt::{Display, Formatter, Result, Write};

use leapgen_core::settings::Value;

use super::{Content, Layer, Property, Tiled, Tileset, VERSION};
use crate::export::map::{Object, hex};
use crate::picture::TILE;

impl Display for Tiled<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let map = self.map;
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        start(out, 0, "map", &[("version", &VERSION), ("orientation", &"orthogonal")])?;
        attributes(out, &[("renderorder", &"right-down"), ("infinite", &0)])?;
        attributes(out, &[("width", &map.size.x), ("height", &map.size.y)])?;
        attributes(out, &[("tilewidth", &TILE), ("tileheight", &TILE)])?;
        attributes(out, &[("backgroundcolor", &text(&hex(map.background)))])?;
        attributes(out, &[("nextlayerid", &(self.layers.len() + 1))])?;
        attributes(out, &[("nextobjectid", &self.next_object)])?;
        writeln!(out, ">")?;
        properties(out, 1, &super::listed(&map.properties))?;
        self.tilesets.iter().try_for_each(|it| tileset(out, it))?;
        (1..).zip(&self.layers).try_for_each(|(id, it)| layer(out, self, id, it))?;
        writeln!(out, "</map>")
    }
}

fn tileset(out: &mut Formatter<'_>, set: &Tileset<'_>) -> Result {
    start(out, 1, "tileset", &[("firstgid", &set.first_gid), ("name", &set.name)])?;
    attributes(out, &[("tilewidth", &set.side), ("tileheight", &set.side)])?;
    attributes(out, &[("tilecount", &set.tiles.len()), ("columns", &set.columns)])?;
    writeln!(out, ">")?;
    let (width, height) = (set.columns * set.side, set.rows * set.side);
    start(out, 2, "image", &[("source", &set.file), ("width", &width), ("height", &height)])?;
    writeln!(out, "/>")?;
    for (id, (class, list)) in set.tiles.iter().enumerate() {
        start(out, 2, "tile", &[("id", &id), ("type", class)])?;
        end_with_properties(out, "tile", list)?;
    }
    writeln!(out, " </tileset>")
}

fn layer(out: &mut Formatter<'_>, tiled: &Tiled<'_>, id: u32, layer: &Layer<'_>) -> Result {
    let (visible, size) = (u8::from(layer.visible), tiled.map.size);
    let shared: &Attributes<'_> = &[("id", &id), ("name", &layer.name), ("visible", &visible)];
    match &layer.content {
        Content::Tiles(cells) => {
            start(out, 1, "layer", shared)?;
            attributes(out, &[("width", &size.x), ("height", &size.y)])?;
            write!(out, ">\n  <data encoding=\"csv\">")?;
            for (at, cell) in (0..).zip(*cells) {
                out.write_str(if at == 0 { "" } else { "," })?;
                out.write_str(if at % size.x == 0 { "\n" } else { "" })?;
                write!(out, "{cell}")?;
            }
            writeln!(out, "\n</data>\n </layer>")
        }
        Content::Objects { first_id, color, objects } => {
            start(out, 1, "objectgroup", shared)?;
            if let Some(color) = color {
                attributes(out, &[("color", &text(&hex(*color)))])?;
            }
            writeln!(out, r#" draworder="index">"#)?;
            (*first_id..).zip(objects).try_for_each(|(id, it)| object(out, tiled, id, it))?;
            writeln!(out, " </objectgroup>")
        }
    }
}

fn object(out: &mut Formatter<'_>, tiled: &Tiled<'_>, id: usize, object: &Object) -> Result {
    let (Object { class, name, size, .. }, at) = (object, super::place(object));
    start(out, 2, "object", &[("id", &id), ("name", name), ("type", class)])?;
    if let Some(gid) = tiled.gid(object) {
        attributes(out, &[("gid", &gid)])?;
    }
    attributes(out, &[("x", &at.x), ("y", &at.y)])?;
    if object.points.is_empty() {
        attributes(out, &[("width", &size.x), ("height", &size.y)])?;
        return end_with_properties(out, "object", &super::properties(object));
    }
    write!(out, ">\n   <polyline points=\"")?;
    for (at, step) in super::steps(object).enumerate() {
        write!(out, "{}{},{}", if at == 0 { "" } else { " " }, step.x, step.y)?;
    }
    writeln!(out, "\"/>\n  </object>")
}

/// Ends a tile or an object, whose first tag is still open.
fn end_with_properties(out: &mut Formatter<'_>, tag: &str, list: &[Property<'_>]) -> Result {
    if list.is_empty() {
        return writeln!(out, "/>");
    }
    writeln!(out, ">")?;
    properties(out, 3, list)?;
    writeln!(out, "  </{tag}>")
}

fn properties(out: &mut Formatter<'_>, depth: usize, list: &[Property<'_>]) -> Result {
    writeln!(out, "{:depth$}<properties>", "")?;
    for (name, value) in list {
        let (kind, value) = (super::type_of(value), text(value));
        start(out, depth + 1, "property", &[("name", name), ("type", &kind), ("value", &value)])?;
        writeln!(out, "/>")?;
    }
    writeln!(out, "{:depth$}</properties>", "")
}

type Attributes<'a> = [(&'a str, &'a dyn Display)];

/// Begins a tag, and leaves it open.
fn start(out: &mut Formatter<'_>, depth: usize, tag: &str, list: &Attributes<'_>) -> Result {
    write!(out, "{:depth$}<{tag}", "")?;
    attributes(out, list)
}

fn attributes(out: &mut Formatter<'_>, list: &Attributes<'_>) -> Result {
    for (name, value) in list {
        write!(out, " {name}=\"")?;
        for letter in value.to_string().chars() {
            match letter {
                '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => write!(out, "&#{};", letter as u32)?,
                // XML has no way to write these.
                ..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER)?,
                _ => out.write_char(letter)?,
            }
        }
        out.write_char('"')?;
    }
    Ok(())
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
