//! What a map holds, whichever editor made it. Lengths are in cells, with y down.

use std::collections::BTreeSet;
use std::rc::Rc;

use leapgen_core::{DVec2, Error, IVec2};

use super::outline::Frame;
use super::scalar::Scalar;

#[derive(Default)]
pub(super) struct Drawing {
    /// The top left cell.
    pub(super) corner: IVec2,
    pub(super) size: IVec2,
    pub(super) label: Label,
    pub(super) arts: Vec<Art>,
    /// From the back to the front.
    pub(super) layers: Vec<Layer>,
    /// What a designer should know of how it was laid on cells.
    pub(super) remark: Option<String>,
}

/// All that a designer wrote on a map, layer, tile or object.
#[derive(Clone, Default)]
pub(super) struct Label {
    pub(super) name: String,
    pub(super) classes: Vec<String>,
    pub(super) properties: Vec<(String, Scalar)>,
}

/// A tile of a tileset, or a value of an IntGrid.
#[derive(Default)]
pub(super) struct Art {
    /// What a legend may call it. Messages use the first.
    pub(super) keys: Vec<String>,
    pub(super) label: Rc<Label>,
    /// Its collision shapes, in a square from 0 to 1.
    pub(super) shapes: Vec<Vec<DVec2>>,
    /// Its top left corner, from that of its cell.
    pub(super) shift: DVec2,
    pub(super) size: DVec2,
    /// Whether others of its set are told apart from it, so that its layer may not speak for it.
    pub(super) has_unlike_kin: bool,
}

#[derive(Default)]
pub(super) struct Layer {
    /// Its own, then those of the groups around it.
    pub(super) labels: Vec<Rc<Label>>,
    pub(super) offset: DVec2,
    /// The side of its own cells.
    pub(super) step: f64,
    /// Whether it is a picture unless a tile says otherwise: it scrolls apart, or rules drew it.
    pub(super) is_picture: bool,
    /// Whether it is the look of an IntGrid, whose name it shares.
    pub(super) is_look: bool,
    pub(super) stamps: Vec<Stamp>,
    pub(super) objects: Vec<Object>,
}

#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub(super) cell: IVec2,
    pub(super) art: u32,
    pub(super) flip: Flip,
}

/// The diagonal flip, which exchanges x and y, comes first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Flip {
    pub(super) x: bool,
    pub(super) y: bool,
    pub(super) diagonal: bool,
}

pub(super) struct Object {
    /// What messages call it.
    pub(super) title: String,
    /// With what it has from a template.
    pub(super) label: Label,
    pub(super) art: Option<u32>,
    pub(super) form: Form,
    /// Its rectangle, as it is flipped and turned.
    pub(super) frame: Frame,
    /// The points of a polygon or a line, or else those that it goes through.
    pub(super) points: Vec<DVec2>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Point,
    Rectangle,
    Ellipse,
    Polygon,
    Line,
}

impl Layer {
    pub(super) fn name(&self) -> &str {
        self.labels.first().map_or("", |label| &label.name)
    }
}

impl Label {
    /// What it costs to read or copy.
    pub(super) fn weight(&self) -> usize {
        let property = |(name, value): &(String, Scalar)| match value {
            Scalar::Text(text) => name.len() + text.len() / 8 + 4,
            _ => name.len() + 4,
        };
        let classes = self.classes.iter().map(|class| class.len() + 4);
        self.name.len() + classes.chain(self.properties.iter().map(property)).sum::<usize>()
    }

    /// Takes from `base` what it does not say itself.
    pub(super) fn inherit(&mut self, base: &Self) {
        if self.name.is_empty() {
            self.name.clone_from(&base.name);
        }
        if self.classes.is_empty() {
            self.classes.clone_from(&base.classes);
        }
        let own: BTreeSet<String> = self.properties.iter().map(|it| it.0.clone()).collect();
        self.properties.extend(base.properties.iter().filter(|it| !own.contains(&it.0)).cloned());
    }

    pub(super) fn get(&self, name: &str) -> Option<&Scalar> {
        let found = self.properties.iter().find(|it| it.0.eq_ignore_ascii_case(name));
        found.map(|it| &it.1).filter(|value| **value != Scalar::Other)
    }

    pub(super) fn text(&self, name: &str) -> Option<&str> {
        match self.get(name) {
            Some(Scalar::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub(super) fn flag(&self, name: &str) -> Option<bool> {
        self.get(name).map(Scalar::is_on)
    }

    pub(super) fn number(&self, name: &str, low: f64, high: f64) -> Result<Option<f64>, Error> {
        let number = match self.get(name) {
            None => return Ok(None),
            Some(Scalar::Number(number)) => Some(*number),
            Some(Scalar::Text(text)) => text.trim().parse().ok(),
            Some(_) => None,
        };
        match number {
            Some(number) if (low..=high).contains(&number) => Ok(Some(number)),
            Some(number) => {
                Err(Error::invalid(name, format!("{number:?} is outside {low} to {high}")))
            }
            None => Err(Error::invalid(name, format!("expected a number from {low} to {high}"))),
        }
    }
}
