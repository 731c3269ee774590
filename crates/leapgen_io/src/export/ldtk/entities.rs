//! Objects as LDtk's entities, with their fields.

use leapgen_core::{DVec2, IVec2, Rgb};
use serde::Serialize;
use serde_json::{Value, json};

use super::defs::{self, OWN, THINGS_UID};
use super::{Project, ROUTE_GRID};
use crate::export::map::{Object, hex};
use crate::export::stream::{Either, each, with};
use crate::picture::brush::WHITE;
use crate::picture::gear::IRON;
use crate::picture::{BRANCH, ROUTE, TILE};

impl Project<'_> {
    /// Defines a class of entity by the first object that has it.
    pub(super) fn define(&mut self, object: &Object) {
        if self.definition(object).is_none() {
            let mut samples = self.values(object);
            samples.extend(object.points.first().map(|_| ("points", json!([]))));
            let (uid, fields) = (self.uid(), self.field_defs(&samples));
            let (color, tile) = (hex(color(object.class)), self.tile(object));
            self.entities.push(defs::entity(object.class, uid, &color, &tile, fields));
        }
    }

    pub(super) fn field_defs(&mut self, values: &[(&str, Value)]) -> Vec<Value> {
        values.iter().map(|(name, sample)| defs::field(name, self.uid(), sample)).collect()
    }

    /// The entity of an object whose class is defined. What sticks out of the level is moved in.
    pub(super) fn entity(&self, object: &Object, grid: u32) -> Option<impl Serialize> {
        let def = self.definition(object)?;
        let pixels = self.map.size * TILE as i32;
        let (corner, size) = match self.points(object).next() {
            Some(first) => (first * ROUTE_GRID as i32, IVec2::splat(ROUTE_GRID as i32)),
            None => (object.corner.round().as_ivec2(), object.size.round().as_ivec2()),
        };
        let size = size.min(pixels).max(IVec2::ONE);
        let corner = corner.min(pixels - size).max(IVec2::ZERO);
        let head = json!({
            "__identifier": object.class, "__grid": corner / grid as i32, "__pivot": [0, 0],
            "__tags": [], "__tile": self.tile(object), "__smartColor": def["color"],
            "__worldX": corner.x, "__worldY": corner.y, "iid": self.iid(), "defUid": def["uid"],
            "px": corner, "width": size.x, "height": size.y,
        });
        let definitions = def["fieldDefs"].as_array()?;
        let plain = Vec::from_iter(fields(&self.values(object), definitions));
        let line = definitions.get(plain.len()).map(|def| self.points_field(object, def));
        let all = plain.into_iter().map(Either::This).chain(line.map(Either::That));
        Some(with(head, "fieldInstances", each(all)))
    }

    fn definition(&self, object: &Object) -> Option<&Value> {
        self.entities.iter().find(|def| def["identifier"] == object.class)
    }

    fn tile(&self, object: &Object) -> Value {
        let things = &self.map.things;
        json!(object.sprite.map(|sprite| things.corner(sprite)).map(|[x, y]| {
            json!({"tilesetUid": THINGS_UID, "x": x, "y": y, "w": things.side, "h": things.side})
        }))
    }

    /// All of its fields but the points of a line, which come last.
    fn values(&self, object: &Object) -> Vec<(&'static str, Value)> {
        let mut values = vec![("name", json!(object.name))];
        values.extend(object.sprite.map(|_| ("picture", self.tile(object))));
        values.extend(object.properties.iter().cloned());
        // As JSON in one field, since all entities of a class share their fields.
        values.extend(object.own.as_ref().map(|own| (OWN, json!(own).to_string().into())));
        values
    }

    /// The cells of a line. Where it leaves the level, it runs along the edge.
    fn points(&self, object: &Object) -> impl Iterator<Item = IVec2> {
        let last = self.map.size * (TILE / ROUTE_GRID) as i32 - 1;
        let cell = move |point: &DVec2| {
            (point / f64::from(ROUTE_GRID)).as_ivec2().min(last).max(IVec2::ZERO)
        };
        object.points.chunk_by(move |a, b| cell(a) == cell(b)).map(move |same| cell(&same[0]))
    }

    fn points_field(&self, object: &Object, def: &Value) -> impl Serialize {
        let values = self.points(object).map(|it| json!({"cx": it.x, "cy": it.y}));
        let texts = self.points(object).map(|it| wrapped("String", format!("{},{}", it.x, it.y)));
        with(with(field(def, None), "__value", each(values)), "realEditorValues", each(texts))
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

pub(super) fn fields(values: &[(&str, Value)], defs: &[Value]) -> impl Iterator<Item = Value> {
    values.iter().zip(defs).map(|((name, value), def)| {
        let mut field = field(def, value.is_object().then_some(value));
        field["__value"] = value.clone();
        field["realEditorValues"] = json!([editor_value(name, value)]);
        field
    })
}

/// A field without its value.
fn field(def: &Value, tile: Option<&Value>) -> Value {
    json!({
        "__identifier": def["identifier"], "__type": def["__type"], "defUid": def["uid"],
        "__tile": tile,
    })
}

/// Games read `__value`, but the editor reads this.
fn editor_value(name: &str, value: &Value) -> Value {
    match value {
        Value::Object(it) => {
            wrapped("String", format!("{},{},{},{}", it["x"], it["y"], it["w"], it["h"]))
        }
        // The editor undoes this in a field of many lines, and in no other.
        Value::String(text) if name == OWN => wrapped("String", text.replace('\\', "\\\\")),
        _ => wrapped(defs::field_type(value), value),
    }
}

fn wrapped(kind: &str, value: impl Serialize) -> Value {
    json!({"id": format!("V_{kind}"), "params": [value]})
}
