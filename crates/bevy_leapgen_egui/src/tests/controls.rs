//! Every setting has help, and a control that changes it and nothing else.

use std::collections::BTreeMap;

use bevy_egui::egui::{
    Context, Key, Modifiers, PointerButton, Pos2, Rect, Ui, UiBuilder, pos2, vec2,
};
use bevy_leapgen::data::settings::{Field, Kind, Value};
use bevy_leapgen::data::things::{Kit, Things};
use bevy_leapgen::data::{Curve, Rgb, Tunable, settings};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{OnChange, Streaming};

use super::screen::{Scene, Screen};
use crate::form::collections::blank;
use crate::form::row::id;
use crate::form::{Form, in_words};
use crate::theme;

/// What a form has of the narrowest panel.
const RIGHT: f32 = 365.0;

settings! {
    /// A game's own settings, in shapes that the stock ones do not have.
    struct Own {
        /// A number with no range.
        free: f32 = 1.0;
        /// A number that may be negative.
        signed: i32 = -2, -5..=5, "tiles";
        /// Curves by name.
        ramps: BTreeMap<String, Curve> = BTreeMap::new(), 0.0..=9.0, "";
        /// A curve that may be missing.
        ramp: Option<Curve> = None, 0.0..=9.0, "";
        /// Colours.
        tints: Vec<Rgb> = Vec::new();
        /// A choice that may be missing.
        then: Option<OnChange> = None;
        /// A list that may be missing.
        flags: Option<Vec<bool>> = None;
    }
}

struct Page {
    fields: Vec<Field>,
    value: Value,
}

impl Scene for Page {
    fn draw(&mut self, ui: &mut Ui) {
        let room = Rect::from_min_max(pos2(8.0, 0.0), pos2(RIGHT, 4000.0));
        ui.scope_builder(UiBuilder::new().max_rect(room), |ui| {
            theme::apply(ui.style_mut());
            Form::new(None).fields(ui, "", &self.fields, None, &mut self.value);
        });
    }
}

fn page(settings: &impl Tunable) -> Screen<Page> {
    let page = Page { fields: settings.schema(), value: settings.value() };
    let mut screen = Screen::new(page, Context::default());
    screen.size.y = 4000.0;
    screen
}

fn all() -> [Screen<Page>; 8] {
    [
        page(&PathFirst::default()),
        page(&Jumper::default()),
        page(&Hopper::default()),
        page(&Terrain::default()),
        page(&Platformer::default()),
        page(&Budget::default()),
        page(&Streaming::default()),
        page(&Own::default()),
    ]
}

/// The names of the fields and choices that lack help.
fn unexplained(kind: &Kind) -> Vec<&'static str> {
    let lacks = |help: &str| help.split_whitespace().count() == 0;
    match kind {
        Kind::Group(fields) => {
            let own = fields.iter().filter(|field| lacks(&field.help)).map(|field| field.name);
            own.chain(fields.iter().flat_map(|field| unexplained(&field.kind))).collect()
        }
        Kind::Choice(choices) => choices.iter().filter(|it| lacks(&it.1)).map(|it| it.0).collect(),
        Kind::List(inner) | Kind::Map(inner) | Kind::Optional(inner) => unexplained(inner),
        _ => Vec::new(),
    }
}

#[test]
fn every_setting_has_help_and_shows_it_with_its_range_on_hover() {
    for page in all() {
        assert_eq!(unexplained(&Kind::Group(page.scene.fields)), [""; 0]);
    }
    let mut fields = Platformer::fields();
    fields[2].help.clear();
    assert_eq!(unexplained(&Kind::List(Box::new(Kind::Group(fields)))), ["run_speed"]);

    let mut screen = page(&Platformer::default());
    screen.frames(2);
    screen.frame([bevy_egui::egui::Event::PointerMoved(screen.places("Run speed")[0].center())]);
    screen.frames(8);
    assert!(screen.shows(&Platformer::fields()[2].help) && screen.shows("0.5 to 40 tiles/s"));
}

/// A setting as errors name it, and as a JSON pointer.
struct Address(String, String);

impl Screen<Page> {
    fn at(&mut self, pointer: &str) -> &mut Value {
        self.scene.value.pointer_mut(pointer).unwrap()
    }

    /// Works the control of every field, and gives those where that did not change just the field.
    fn try_fields(&mut self, group: &Address, fields: &[Field]) -> Vec<String> {
        let dot = if group.0.is_empty() { "" } else { "." };
        let each = fields.iter().flat_map(|field| {
            let (path, name) = (&group.0, field.name);
            let address = Address(format!("{path}{dot}{name}"), format!("{}/{name}", group.1));
            self.try_setting(&address, field, &field.kind)
        });
        each.collect()
    }

    fn try_setting(&mut self, address: &Address, field: &Field, kind: &Kind) -> Vec<String> {
        let Address(path, pointer) = address;
        self.fold(path, true);
        self.frames(2);
        let control = self.rect(id(path, "control")).filter(|rect| rect.right() < RIGHT - 20.0);
        let Some(control) = control else { return vec![path.clone()] };
        let part =
            |key: &str, step: &str| Address(format!("{path}[{key}]"), format!("{pointer}{step}"));
        let faults = match kind {
            Kind::Group(fields) => self.try_fields(address, fields),
            Kind::Optional(inner) => {
                *self.at(pointer) = Value::Null;
                self.frames(1);
                self.click(control.left_center() + vec2(8.0, 0.0));
                match **inner {
                    _ if self.at(pointer).is_null() => vec![path.clone()],
                    Kind::Curve | Kind::List(_) => self.try_setting(&part("?", ""), field, inner),
                    _ => self.try_setting(address, field, inner),
                }
            }
            Kind::List(item) if **item != Kind::Text => {
                let items = self.at(pointer).as_array_mut().unwrap();
                items.resize(1, blank(item, field));
                self.try_setting(&part("0", "/0"), field, item)
            }
            Kind::Map(item) => {
                match self.rect(id(path, "new")) {
                    Some(field) => self.enter(field.center(), "new"),
                    // Kinds of thing are picked from menus.
                    None => self.at(pointer)["new"] = blank(item, field),
                }
                let all = id(&format!("{path}[new]"), "all");
                self.context.data_mut(|data| data.insert_temp(all, true));
                self.try_setting(&part("new", "/new"), field, item)
            }
            _ => {
                let (mut expected, old) = (self.scene.value.clone(), self.at(pointer).clone());
                self.operate(path, kind, control, &old);
                let new = self.at(pointer).clone();
                *expected.pointer_mut(pointer).unwrap() = new.clone();
                if new != old && self.scene.value == expected { vec![] } else { vec![path.clone()] }
            }
        };
        self.fold(path, false);
        faults
    }

    fn operate(&mut self, path: &str, kind: &Kind, control: Rect, old: &Value) {
        let text = self.rect(id(path, "text")).map_or(Pos2::ZERO, |rect| rect.center());
        match kind {
            Kind::Flag => self.click(control.left_center() + vec2(8.0, 0.0)),
            Kind::Curve if old.is_array() => {
                self.drag(
                    self.rect(id(path, "point").with(0_usize)).unwrap().center(),
                    vec2(12.0, -12.0),
                );
            }
            Kind::Integer | Kind::Number | Kind::Curve => self.set(path, "77"),
            Kind::Text | Kind::Color => self.enter(text, "#123456"),
            Kind::List(_) => {
                self.type_over(text, "X-X\nXXX");
                self.click(pos2(900.0, 10.0));
            }
            Kind::Choice(choices) => {
                self.click(control.center());
                self.press(&in_words(choices.iter().find(|it| old != it.0).unwrap().0));
            }
            _ => {}
        }
    }
}

#[test]
fn every_setting_has_a_control_that_fits_the_panel_and_changes_only_it() {
    let root = Address(String::new(), String::new());
    for mut page in all() {
        let fields = page.scene.fields.clone();
        assert_eq!(page.try_fields(&root, &fields), [""; 0]);
    }
    // The check itself, on a form that leaves a field out.
    let mut page = page(&Budget::default());
    let fields = page.scene.fields.clone();
    page.scene.fields.remove(1);
    assert_eq!(page.try_fields(&root, &fields), [fields[1].name]);
}

#[test]
fn a_number_becomes_a_curve_whose_points_are_added_kept_in_order_and_removed() {
    let mut screen = page(&PathFirst::default());
    screen.frames(2);
    screen.click(screen.control("rhythm").right_center() - vec2(8.0, 0.0));
    let point = |screen: &Screen<Page>, index: usize| {
        screen.rect(id("rhythm", "point").with(index)).unwrap().center()
    };
    let curve = |screen: &Screen<Page>| {
        PathFirst::default().with_value(&screen.scene.value).unwrap().rhythm.points().to_vec()
    };
    screen.click(point(&screen, 0).lerp(point(&screen, 1), 0.5) - vec2(0.0, 20.0));
    assert!(curve(&screen).len() == 3 && curve(&screen)[1].1 > curve(&screen)[0].1);
    screen.drag(point(&screen, 1), vec2(900.0, -900.0));
    assert_eq!(curve(&screen)[1], (199.0, 1.0));
    screen.click_with(PointerButton::Secondary, point(&screen, 0));
    assert_eq!(curve(&screen).len(), 2);
    screen.click(screen.rect(id("rhythm", "tail")).unwrap().center());
    assert_eq!(screen.scene.value, PathFirst::default().value());
}

#[test]
fn escape_drops_what_was_typed_and_looking_at_a_number_does_not_round_it() {
    let own = Own::default().with(|it| (it.free, it.tints) = (0.123_456_7, vec![Rgb::hex(7)]));
    let mut screen = page(&own);
    screen.fold("tints", true);
    screen.frames(2);
    screen.click(screen.control("free").center());
    screen.type_over(screen.rect(id("tints[0]", "text")).unwrap().center(), "#ffffff");
    screen.key(Modifiers::NONE, Key::Escape);
    screen.frames(2);
    assert_eq!(screen.scene.value, own.value());
}

#[test]
fn kinds_are_picked_from_menus_and_an_own_one_takes_its_weight_along() {
    let mut screen = page(&PathFirst::default());
    let things = |screen: &Screen<Page>| {
        PathFirst::default().with_value(&screen.scene.value).unwrap().things
    };
    screen.fold("things", true);
    screen.fold("things.kit", true);
    screen.frames(2);
    for label in ["➕ Add a kind ⏷", "⏹ ferry", "➕ New, like ⏷", "⏹ lift"] {
        screen.press(label);
    }
    assert!(things(&screen).names().eq(["ferry", "lift_2"]));
    assert_eq!(things(&screen).kit.kinds["lift_2"], Kit::stock().kinds["lift"]);
    let has = |screen: &Screen<Page>, field| {
        screen.rect(id(&format!("things.kit.kinds[lift_2].{field}"), "control"))
    };
    assert!(has(&screen, "pause").is_some() && has(&screen, "angle").is_none());

    screen.set("things.kit.kinds[lift_2].width", "5");
    screen.enter(screen.rect(id("things.kit.kinds[lift_2]", "name")).unwrap().center(), "raft");
    assert!(things(&screen).names().eq(["ferry", "raft"]));
    assert_eq!(things(&screen).kit.kinds["raft"].width, 5.0);

    screen.click(screen.rect(id("things.weights[raft]", "tail")).unwrap().center());
    screen.press("➕ Add a kind ⏷");
    assert!(screen.shows("Your own") && !screen.shows("⏹ ferry"));
    screen.press("⏹ raft");
    assert_eq!(things(&screen).names().count(), 2);
    screen.click(screen.rect(id("things.kit.kinds[raft]", "tail")).unwrap().center());
    assert_eq!(things(&screen), Things::weighted([("ferry", 1.0)]));
}

#[test]
fn rooms_are_picked_from_menus() {
    let mut screen = page(&PathFirst::default());
    for path in ["rooms", "rooms.weights"] {
        screen.fold(path, true);
    }
    screen.frames(2);
    for label in ["➕ Add a room ⏷", "ruin"] {
        screen.press(label);
    }
    screen.fold("rooms.weights", false);
    screen.fold("rooms.drawn", true);
    screen.frames(2);
    for label in ["Change a stock room ⏷", "chasm"] {
        screen.press(label);
    }
    let rooms = PathFirst::default().with_value(&screen.scene.value).unwrap().rooms;
    assert_eq!(rooms.names(), ["ruin"]);
    assert_eq!(rooms.drawn["chasm"], bevy_leapgen::data::rooms::Room::stock()["chasm"]);
}
