//! An egui context that is clicked and typed on, and read as a person would.

use bevy_egui::egui::{
    Context, Event, Id, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, Ui, Vec2, vec2,
};

/// What is on a [`Screen`].
pub(super) trait Scene {
    fn draw(&mut self, ui: &mut Ui);
}

pub(super) struct Screen<S> {
    pub(super) scene: S,
    pub(super) context: Context,
    pub(super) size: Vec2,
    time: f64,
    /// The texts that the last frame showed, and where.
    texts: Vec<(String, Rect)>,
}

impl<S: Scene> Screen<S> {
    pub(super) fn new(scene: S, context: Context) -> Self {
        Self { scene, context, size: vec2(1280.0, 720.0), time: 0.0, texts: Vec::new() }
    }

    pub(super) fn frame(&mut self, events: impl Into<Vec<Event>>) {
        // Far enough apart that two clicks are not a double click.
        self.time += 0.2;
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, self.size)),
            time: Some(self.time),
            events: events.into(),
            ..Default::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.scene.draw(ui));
        output.textures_delta.clear();
        let texts = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(text) => Some((text.galley.text().to_owned(), text.visual_bounding_rect()))
                .filter(|(_, rect)| clipped.clip_rect.intersects(*rect)),
            _ => None,
        });
        self.texts = texts.collect();
    }

    pub(super) fn frames(&mut self, count: usize) {
        (0..count).for_each(|_| self.frame([]));
    }

    /// Where the texts that hold `part` are.
    pub(super) fn places(&self, part: &str) -> Vec<Rect> {
        self.texts.iter().filter(|(text, _)| text.contains(part)).map(|(_, rect)| *rect).collect()
    }

    pub(super) fn shows(&self, part: &str) -> bool {
        !self.places(part).is_empty()
    }

    pub(super) fn rect(&self, id: Id) -> Option<Rect> {
        self.context.read_response(id).map(|response| response.rect)
    }

    pub(super) fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        let press = Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        self.frame([Event::PointerMoved(pos), press]);
    }

    pub(super) fn click_with(&mut self, button: PointerButton, pos: Pos2) {
        self.button(pos, button, true);
        self.button(pos, button, false);
        self.frames(2);
    }

    pub(super) fn click(&mut self, pos: Pos2) {
        self.click_with(PointerButton::Primary, pos);
    }

    /// Clicks the topmost text that is `label`.
    #[track_caller]
    pub(super) fn press(&mut self, label: &str) {
        let Some((_, rect)) = self.texts.iter().rfind(|(text, _)| text == label) else {
            let texts: Vec<_> = self.texts.iter().map(|(text, _)| text).collect();
            panic!("`{label}` is not among {texts:?}");
        };
        self.click(rect.center());
    }

    pub(super) fn drag(&mut self, from: Pos2, by: Vec2) {
        self.button(from, PointerButton::Primary, true);
        (1..=3).for_each(|step| self.frame([Event::PointerMoved(from + by * step as f32 / 3.0)]));
        self.button(from + by, PointerButton::Primary, false);
        self.frames(1);
    }

    pub(super) fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([event(true), event(false)]);
    }

    /// Types over what the field at `pos` holds, and stays in it.
    pub(super) fn type_over(&mut self, pos: Pos2, text: &str) {
        self.click(pos);
        if text.contains('\n') {
            self.key(Modifiers::COMMAND, Key::A);
        }
        self.frame([Event::Text(text.into())]);
    }

    pub(super) fn enter(&mut self, pos: Pos2, text: &str) {
        self.type_over(pos, text);
        self.key(Modifiers::NONE, Key::Enter);
        self.frames(2);
    }

    /// Where a setting's control is.
    #[track_caller]
    pub(super) fn control(&self, path: &str) -> Rect {
        self.rect(crate::form::row::id(path, "control"))
            .unwrap_or_else(|| panic!("no control: {path}"))
    }

    /// Types a number into a setting's figure.
    pub(super) fn set(&mut self, path: &str, text: &str) {
        self.enter(self.control(path).right_center() - vec2(40.0, 0.0), text);
    }

    pub(super) fn fold(&mut self, path: &str, open: bool) {
        self.context.data_mut(|data| data.insert_temp(crate::form::row::id(path, "open"), open));
    }
}
