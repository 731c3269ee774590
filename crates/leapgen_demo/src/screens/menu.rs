//! Immediate-mode menu widgets that keyboard, mouse and gamepad all drive.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use super::Screen;
use crate::audio::Sound;
use crate::controls::{Control, Presses};
use crate::draw::{Canvas, DARK, Frame, GOLD, Layer, PALE, Pen, View, WHITE};

/// The distance from one row of a menu to the next.
pub(super) const ROW: f32 = 19.0;

#[derive(Resource, Default)]
pub(crate) struct Menu {
    /// The widget in hand, counted in the order of drawing.
    pub focus: usize,
    /// Each widget drawn so far, and whether it uses left and right itself.
    widgets: Vec<(Rect, bool)>,
    /// This frame's step, with y down.
    step: IVec2,
    stick: IVec2,
    confirm: bool,
    pointer: Option<Vec2>,
    click: bool,
    pub(super) back: bool,
    pub(super) key: Option<KeyCode>,
    /// Whether the last press came from a gamepad, so that hints name its buttons.
    pub(super) gamepad: bool,
    /// Seconds for which this screen has shown.
    pub(super) age: f32,
    frames: u32,
}

impl Menu {
    /// Whether this is the screen's first frame.
    pub(super) fn is_new(&self) -> bool {
        self.frames == 1
    }

    /// Forgets this frame's presses.
    pub(super) fn swallow(&mut self) {
        (self.step, self.confirm, self.click, self.back, self.key) = default();
    }

    fn move_focus(&mut self) {
        let Some(&(from, adjusts)) = self.widgets.get(self.focus) else { return };
        let step = if adjusts { self.step.with_x(0) } else { self.step }.as_vec2();
        let cost = |to: Rect| {
            let offset = to.center() - from.center();
            let (ahead, aside) = (offset.dot(step), offset.perp_dot(step).abs());
            let (in_line, round) =
                (step.x == 0.0 || aside < 8.0, if ahead < 0.0 { 1e4 } else { 0.0 });
            // With nothing ahead, the focus comes round to the far end.
            (in_line && ahead.abs() > 8.0).then_some(ahead + aside * 0.02 + round)
        };
        let costs = self
            .widgets
            .iter()
            .enumerate()
            .filter_map(|(index, widget)| Some((index, cost(widget.0)?)));
        self.focus = costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(self.focus, |best| best.0);
    }
}

pub(super) fn read_input(
    presses: Presses,
    mouse: Res<ButtonInput<MouseButton>>,
    window: Single<&Window, With<PrimaryWindow>>,
    (view, screen, time): (Res<View>, Res<State<Screen>>, Res<Time<Real>>),
    mut menu: ResMut<Menu>,
    mut sounds: MessageWriter<Sound>,
    mut last_cursor: Local<Option<Vec2>>,
) {
    if screen.is_changed() {
        (menu.focus, menu.age, menu.frames, menu.widgets) = default();
    }
    menu.frames = menu.frames.saturating_add(1);
    menu.age += time.delta_secs();
    let axis = |less, more| i32::from(more) - i32::from(less);
    let pressed = |control, key| presses.control(control) || presses.key(key);
    let tilt: Vec2 = presses.gamepads.iter().map(Gamepad::left_stick).sum();
    let stick = IVec2::new(axis(tilt.x < -0.6, tilt.x > 0.6), axis(tilt.y > 0.6, tilt.y < -0.6));
    let keys = IVec2::new(
        axis(
            pressed(Control::Left, KeyCode::ArrowLeft),
            pressed(Control::Right, KeyCode::ArrowRight),
        ),
        axis(pressed(Control::Up, KeyCode::ArrowUp), pressed(Control::Down, KeyCode::ArrowDown)),
    );
    let step = if menu.stick == IVec2::ZERO && stick != IVec2::ZERO { stick } else { keys };
    menu.step = if step.y == 0 { step } else { step.with_x(0) };
    menu.stick = stick;
    // A jump that was meant for the game must not skip the score.
    let jump = presses.control(Control::Jump) && (*screen != Screen::Over || menu.age > 0.4);
    // Jump may be bound to an arrow, which only moves here.
    menu.confirm = (jump && keys == IVec2::ZERO)
        || presses.key(KeyCode::Enter)
        || presses.key(KeyCode::NumpadEnter);
    menu.back = presses.key(KeyCode::Escape) || presses.button(GamepadButton::East);
    menu.key = presses.any_key();
    let on_gamepad = stick != IVec2::ZERO
        || presses.gamepads.iter().any(|pad| pad.get_just_pressed().next().is_some());
    menu.gamepad = on_gamepad || (menu.gamepad && menu.key.is_none());

    let before = menu.focus;
    menu.move_focus();
    let cursor = window.physical_cursor_position();
    let pointer = cursor.map(|at| at / view.zoom - Vec2::X * view.inset);
    let moved =
        std::mem::replace(&mut *last_cursor, cursor).is_some_and(|last| Some(last) != cursor);
    menu.click = mouse.just_pressed(MouseButton::Left);
    // A pointer that lies still does not take the focus from the keys.
    if let Some(at) = pointer.filter(|_| menu.click || moved) {
        menu.focus =
            menu.widgets.iter().position(|widget| widget.0.contains(at)).unwrap_or(menu.focus);
    }
    menu.pointer = pointer;
    menu.widgets.clear();
    if menu.focus != before {
        sounds.write(Sound::Move);
    }
}

#[derive(SystemParam)]
pub(super) struct Ui<'w> {
    pub canvas: ResMut<'w, Canvas>,
    pub menu: ResMut<'w, Menu>,
    pub view: Res<'w, View>,
    sounds: MessageWriter<'w, Sound>,
    next: ResMut<'w, NextState<Screen>>,
}

impl Ui<'_> {
    pub fn go(&mut self, screen: Screen) {
        self.next.set(screen);
    }

    /// Whether the widget that covers `area` has the focus, and whether it was pressed.
    pub fn widget(&mut self, area: Rect, adjusts: bool) -> (bool, bool) {
        let focused = self.menu.focus == self.menu.widgets.len();
        self.menu.widgets.push((area, adjusts));
        let pressed = (focused && self.menu.confirm) || self.clicked(area);
        if pressed {
            self.sounds.write(Sound::Choose);
        }
        (focused, pressed)
    }

    pub fn clicked(&self, area: Rect) -> bool {
        self.menu.click && self.menu.pointer.is_some_and(|at| area.contains(at))
    }

    /// Dims the game and draws a headed panel. Returns the panel's first row, which is `width` wide.
    pub fn panel(&mut self, heading: &str, width: f32, rows: f32) -> Rows {
        self.canvas.fill(Layer::Screen, self.view.screen(), DARK.with_alpha(0.55));
        let drop = (1.0 - self.menu.age / 0.15).max(0.0).powi(2) * 16.0;
        let size = Vec2::new(width + 20.0, rows * ROW + 26.0);
        let corner = ((self.view.size - size) / 2.0 - Vec2::Y * drop).floor();
        self.canvas.frame(Frame::Panel, Rect::from_corners(corner, corner + size));
        self.canvas.text(
            heading,
            corner + Vec2::new((size.x / 2.0).floor(), 2.0),
            Pen::new(GOLD).big(),
        );
        let first = corner + Vec2::new(10.0, 18.0);
        Rows(Rect::from_corners(first, first + Vec2::new(width, ROW - 2.0)))
    }

    /// A blank button. Returns the pen to write on it with, and whether it was pressed.
    pub fn plate(&mut self, area: Rect, adjusts: bool) -> (Pen, bool) {
        let (focused, pressed) = self.widget(area, adjusts);
        self.canvas.frame(if focused { Frame::Chosen } else { Frame::Button }, area);
        (Pen::new(if focused { DARK } else { WHITE }), pressed)
    }

    pub fn button(&mut self, area: Rect, label: &str) -> bool {
        let (pen, pressed) = self.plate(area, false);
        self.canvas.text(label, area.center().floor(), pen);
        pressed
    }

    /// A setting between two arrows. Returns the step that the player took through its values: -1, 0 or 1.
    pub fn choice(&mut self, area: Rect, label: &str, value: &str) -> i32 {
        let focused = self.menu.focus == self.menu.widgets.len();
        let (pen, pressed) = self.plate(area, true);
        let (y, middle) = (area.center().y.floor(), area.max.x - 48.0);
        self.canvas.text(label, Vec2::new(area.min.x + 7.0, y), pen.left());
        for (text, offset) in [("←", -39.0), (value, 0.0), ("→", 39.0)] {
            self.canvas.text(text, Vec2::new(middle + offset, y), pen);
        }
        if focused && self.menu.step.x != 0 {
            self.sounds.write(Sound::Choose);
            return self.menu.step.x;
        }
        if self.clicked(Rect::new(middle - 48.0, area.min.y, middle - 16.0, area.max.y)) {
            -1
        } else {
            i32::from(pressed)
        }
    }

    pub fn switch(&mut self, area: Rect, label: &str, on: &mut bool) {
        *on ^= self.choice(area, label, if *on { "On" } else { "Off" }) != 0;
    }

    /// A choice among named values that comes round at the ends.
    pub fn pick<T: Copy + PartialEq>(
        &mut self,
        area: Rect,
        label: &str,
        value: &mut T,
        all: &[(T, &str)],
    ) {
        let index = all.iter().position(|entry| entry.0 == *value).unwrap_or(0);
        let step = self.choice(area, label, all[index].1);
        *value = all[(index as i32 + step).rem_euclid(all.len() as i32) as usize].0;
    }

    /// A name on the left and its value on the right.
    pub fn fact(&mut self, area: Rect, name: &str, value: &str) {
        let y = area.center().y.floor();
        self.canvas.text(name, Vec2::new(area.min.x + 3.0, y), Pen::new(PALE).left());
        self.canvas.text(value, Vec2::new(area.max.x - 3.0, y), Pen::new(WHITE).right());
    }

    /// Key caps and what they do, along the bottom of the window, on as many lines as they need.
    pub fn hints(&mut self, hints: &[(Vec<String>, &str)]) {
        let mut lines: Vec<(f32, Vec<_>)> = Vec::new();
        for hint in hints {
            let caps: f32 = hint.0.iter().map(|cap| self.canvas.key_cap_width(cap)).sum();
            let width = caps + self.canvas.text_width(hint.1) + 12.0;
            match lines.last_mut().filter(|line| line.0 + width <= self.view.size.x) {
                Some(line) => (line.0, _) = (line.0 + width, line.1.push(hint)),
                None => lines.push((width, vec![hint])),
            }
        }
        let screen = self.view.screen();
        let strip = Rect {
            min: screen.min.with_y(screen.max.y - 4.0 - lines.len() as f32 * 17.0),
            ..screen
        };
        self.canvas.fill(Layer::Screen, strip, DARK).alpha(0.45);
        for (row, (width, line)) in lines.into_iter().rev().enumerate() {
            let mut at = Vec2::new(
                (self.view.size.x - width) / 2.0 + 4.0,
                self.view.size.y - 11.0 - row as f32 * 17.0,
            )
            .floor();
            for (caps, meaning) in line {
                for cap in caps {
                    self.canvas.key_cap(cap, at);
                    at.x += self.canvas.key_cap_width(cap);
                }
                self.canvas.text(meaning, at + Vec2::X * 3.0, Pen::new(WHITE).left());
                at.x += self.canvas.text_width(meaning) + 12.0;
            }
        }
    }

    /// The hints for getting about a menu.
    pub fn menu_hints(&mut self) {
        let [choose, back] = if self.menu.gamepad { ["A", "B"] } else { ["Enter", "Esc"] }
            .map(|cap| vec![cap.into()]);
        let hints = [
            (["←", "↑", "↓", "→"].map(String::from).into(), "Move"),
            (choose, "Choose"),
            (back, "Back"),
        ];
        self.hints(&hints);
    }
}

/// Hands out the rows of a panel from the top.
pub(super) struct Rows(Rect);

impl Rows {
    pub fn take(&mut self) -> Rect {
        self.take_share(1.0)
    }

    /// A row that is lower or higher than a button's.
    pub fn take_share(&mut self, share: f32) -> Rect {
        let (row, height) = (self.0, (ROW * share).round());
        self.0 = Rect::from_corners(row.min + Vec2::Y * height, row.max + Vec2::Y * height);
        Rect::new(row.min.x, row.min.y, row.max.x, row.min.y + height - 2.0)
    }

    /// A row in two halves.
    pub fn pair(&mut self) -> [Rect; 2] {
        let row = self.take();
        let middle = row.center().x.floor();
        [
            Rect { max: row.max.with_x(middle - 1.0), ..row },
            Rect { min: row.min.with_x(middle + 1.0), ..row },
        ]
    }
}
