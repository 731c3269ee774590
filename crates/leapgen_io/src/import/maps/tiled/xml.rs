//! Tiled's XML: `.tmx`, `.tsx` and `.tx`.

use std::str::FromStr;

use roxmltree::{Document, Node, ParsingOptions};
use serde::de::IgnoredAny;

use super::model::*;
use crate::import::maps::scalar::Scalar;
use crate::{FileError, limits};

/// The parser compares each attribute of a tag, and each namespace, with every other.
const MOST_ATTRIBUTES: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    file: &'a str,
    node: Node<'a, 'a>,
}

type Read<T> = Result<T, FileError>;

/// Reads a file whose root is named `root`.
pub(super) fn parse<T>(
    file: &str,
    text: &str,
    root: &str,
    read: fn(Element<'_>) -> Read<T>,
) -> Read<T> {
    let is_value = |rest: &&str| rest.trim_start().starts_with(['"', '\'']);
    let is_crowded = |tag: &str| tag.split('=').filter(is_value).count() > MOST_ATTRIBUTES;
    if text.split('<').any(is_crowded) || text.matches("xmlns").count() > MOST_ATTRIBUTES {
        let cause =
            format!("a tag is over the limit of {MOST_ATTRIBUTES} attributes or namespaces");
        return Err(FileError::invalid(file, cause));
    }
    if let Some(at) = text.find("<!ENTITY") {
        return Err(
            FileError::invalid(file, "Tiled writes no entities, and none are read").at(text, at)
        );
    }
    // Old maps name a DTD, which is never fetched.
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let blank = &text[..text.len() - text.trim_start().len()];
    let document = Document::parse_with_options(&text[blank.len()..], options).map_err(|error| {
        use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
        if matches!(error, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) {
            return FileError::invalid(file, "the file ends too early").at(text, text.len());
        }
        let at = error.pos();
        let cause = error.to_string().replace(&format!(" at {at}"), "");
        let place = Some((at.row as usize + blank.matches('\n').count(), at.col as usize));
        FileError { place, ..FileError::invalid(file, format!("this is not sound XML: {cause}")) }
    });
    let below_blank = |mut error: FileError| {
        error.place.iter_mut().for_each(|place| place.0 += blank.matches('\n').count());
        error
    };
    let document = document?;
    let element = Element { file, node: document.root_element() };
    match element.name() == root {
        true => read(element),
        false => Err(element.refuse("", format!("expected Tiled's <{root}>"))),
    }
    .map_err(below_blank)
}

impl<'a> Element<'a> {
    fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    fn refuse(self, attribute: &str, cause: String) -> FileError {
        let field = [self.name(), attribute].join(".").trim_end_matches('.').into();
        let error = FileError { field, ..FileError::invalid(self.file, cause) };
        error.at(self.node.document().input_text(), self.node.range().start)
    }

    fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    fn all<T>(self, name: &str, read: impl Fn(Self) -> Read<T>) -> Read<Vec<T>> {
        self.children().filter(|child| child.name() == name).map(read).collect()
    }

    fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    fn text(self, name: &str) -> String {
        self.node.attribute(name).unwrap_or_default().into()
    }

    /// All its text, even if a comment splits it.
    fn content(self) -> String {
        self.node.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
    }

    fn parsed<T: FromStr>(
        self,
        name: &str,
        what: &str,
        is_sound: fn(&T) -> bool,
    ) -> Read<Option<T>> {
        let parse = |text: &str| {
            let value = text.trim().parse().ok().filter(is_sound);
            value
                .ok_or_else(|| self.refuse(name, format!("expected {what}, not {:?}", start(text))))
        };
        self.node.attribute(name).map(parse).transpose()
    }

    fn whole(self, name: &str) -> Read<Option<u32>> {
        self.parsed(name, "a whole number of 0 or more", |_| true)
    }

    fn count(self, name: &str) -> Read<u32> {
        self.whole(name).map(Option::unwrap_or_default)
    }

    fn number(self, name: &str) -> Read<Option<f64>> {
        self.parsed(name, "a number", |it: &f64| it.is_finite())
    }

    fn point(self, x: &str, y: &str) -> Read<Point> {
        Ok(Point { x: self.number(x)?.unwrap_or(0.0), y: self.number(y)?.unwrap_or(0.0) })
    }

    fn properties(self) -> Read<Vec<Property>> {
        self.child("properties").map_or(Ok(Vec::new()), |list| list.all("property", property))
    }
}

fn start(text: &str) -> String {
    text.trim().chars().take(20).collect()
}

pub(super) fn map(it: Element<'_>) -> Read<Map> {
    Ok(Map {
        orientation: it.text("orientation"),
        width: it.count("width")?,
        height: it.count("height")?,
        tilewidth: it.count("tilewidth")?,
        tileheight: it.count("tileheight")?,
        infinite: it.count("infinite")? != 0,
        properties: it.properties()?,
        tilesets: it.all("tileset", tileset)?,
        layers: layers(it, 0)?,
    })
}

pub(super) fn template(it: Element<'_>) -> Read<Template> {
    let found = it.child("object").ok_or_else(|| it.refuse("", "it has no <object>".into()))?;
    Ok(Template { tileset: it.child("tileset").map(tileset).transpose()?, object: object(found)? })
}

pub(super) fn tileset(it: Element<'_>) -> Read<Tileset> {
    Ok(Tileset {
        firstgid: it.count("firstgid")?,
        kind: None,
        source: it.node.attribute("source").map(String::from),
        name: it.text("name"),
        tilewidth: it.count("tilewidth")?,
        tileheight: it.count("tileheight")?,
        tileoffset: it.child("tileoffset").map_or(Ok(Point::default()), |it| it.point("x", "y"))?,
        objectalignment: it.text("objectalignment"),
        tilerendersize: it.text("tilerendersize"),
        tiles: it.all("tile", tile)?,
    })
}

fn tile(it: Element<'_>) -> Read<Tile> {
    let of_image = |name| it.child("image").map_or(Ok(None), |image| image.whole(name));
    let shapes = |group: Element<'_>| layer(group, limits::NESTING).map(Box::new);
    Ok(Tile {
        id: it.count("id")?,
        kind: it.text("type"),
        class: it.text("class"),
        imagewidth: of_image("width")?,
        imageheight: of_image("height")?,
        width: it.whole("width")?,
        height: it.whole("height")?,
        properties: it.properties()?,
        objectgroup: it.child("objectgroup").map(shapes).transpose()?,
    })
}

fn property(it: Element<'_>) -> Read<Property> {
    let (kind, text) =
        (it.text("type"), it.node.attribute("value").map_or_else(|| it.content(), String::from));
    let value = match &*kind {
        "bool" => Scalar::Flag(Scalar::Text(text).is_on()),
        "int" | "float" | "object" => it.number("value")?.map_or(Scalar::Other, Scalar::Number),
        _ => Scalar::Text(text),
    };
    Ok(Property { name: it.text("name"), propertytype: it.text("propertytype"), kind, value })
}

fn layers(parent: Element<'_>, depth: usize) -> Read<Vec<Layer>> {
    let is_layer = |it: &Element<'_>| matches!(it.name(), "layer" | "objectgroup" | "group");
    let read = |it: Element<'_>| match depth > limits::NESTING {
        true => Err(it.refuse("", format!("groups are nested over {} deep", limits::NESTING))),
        false => layer(it, depth),
    };
    parent.children().filter(is_layer).map(read).collect()
}

fn layer(it: Element<'_>, depth: usize) -> Read<Layer> {
    let (offset, holder) = (it.point("offsetx", "offsety")?, it.child("data"));
    let encoding = holder.map(|holder| holder.text("encoding")).unwrap_or_default();
    let chunk = |it: Element<'_>| {
        let place =
            |name| it.parsed(name, "a whole number", |_| true).map(Option::unwrap_or_default);
        let (width, height) = (it.count("width")?, it.count("height")?);
        Ok(Chunk {
            x: place("x")?,
            y: place("y")?,
            width,
            height,
            data: Some(data(it, &encoding)?),
        })
    };
    let chunks = holder.map_or(Ok(Vec::new()), |holder| holder.all("chunk", chunk))?;
    Ok(Layer {
        kind: if it.name() == "layer" { "tilelayer" } else { it.name() }.into(),
        name: it.text("name"),
        class: it.text("class"),
        offsetx: offset.x,
        offsety: offset.y,
        parallaxx: it.number("parallaxx")?,
        parallaxy: it.number("parallaxy")?,
        properties: it.properties()?,
        width: it.count("width")?,
        height: it.count("height")?,
        compression: holder.map(|holder| holder.text("compression")).unwrap_or_default(),
        data: holder.filter(|_| chunks.is_empty()).map(|it| data(it, &encoding)).transpose()?,
        chunks,
        objects: it.all("object", object)?,
        layers: layers(it, depth + 1)?,
    })
}

fn data(it: Element<'_>, encoding: &str) -> Read<Data> {
    let id = |text: &str| {
        text.parse().map_err(|_| it.refuse("", format!("{:?} is not a tile's id", start(text))))
    };
    match encoding {
        "" => it.all("tile", |tile| tile.count("gid")).map(Data::Ids),
        "base64" => Ok(Data::Base64(it.content())),
        "csv" => {
            let text = it.content();
            let ids = text.split([',', '\n']).map(str::trim).filter(|text| !text.is_empty());
            ids.map(id).collect::<Read<_>>().map(Data::Ids)
        }
        _ => {
            Err(it.refuse("encoding", format!("expected csv or base64, not {:?}", start(encoding))))
        }
    }
}

fn object(it: Element<'_>) -> Read<Object> {
    let points = |shape: Element<'_>| {
        let point = |pair: &str| {
            let (x, y) = pair.split_once(',')?;
            Some(Point { x: x.parse().ok()?, y: y.parse().ok()? })
        };
        let text = shape.text("points");
        let points = text.split_whitespace().map(point).collect::<Option<Vec<_>>>();
        let points = points.filter(|all| all.iter().all(|it| (it.x + it.y).is_finite()));
        points.ok_or_else(|| shape.refuse("points", "expected points such as \"0,0 16,-8\"".into()))
    };
    let Point { x, y } = it.point("x", "y")?;
    Ok(Object {
        id: it.count("id")?,
        template: it.node.attribute("template").map(String::from),
        name: it.text("name"),
        kind: it.text("type"),
        class: it.text("class"),
        x,
        y,
        width: it.number("width")?,
        height: it.number("height")?,
        rotation: it.number("rotation")?,
        gid: it.whole("gid")?,
        ellipse: it.child("ellipse").is_some(),
        polygon: it.child("polygon").map(points).transpose()?,
        polyline: it.child("polyline").map(points).transpose()?,
        text: it.child("text").map(|_| IgnoredAny),
        properties: it.properties()?,
    })
}
