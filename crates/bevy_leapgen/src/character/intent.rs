//! What a character is asked to do, kept until a tick takes it.

use bevy::prelude::*;
use leapgen_core::Input;

/// What a [`Character`](crate::Character) is asked to do. Write it to use input of your own.
///
/// A frame may hold no tick, and a key may go down and up within one frame. So presses are kept
/// until a tick has seen them.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Intent {
    pub(super) held: Input,
    pub(super) tapped: Input,
    pub(super) tilt: Option<f32>,
}

impl Intent {
    /// Sets what is held from now on.
    pub fn hold(&mut self, input: Input) {
        let changed = |now: i8, before: i8| if now == before { 0 } else { now };
        let mut fresh = Input::new(changed(input.x, self.held.x), changed(input.y, self.held.y));
        fresh.buttons = input.buttons & !self.held.buttons;
        self.tap(fresh);
        self.held = input;
    }

    /// Presses these for at least one tick.
    pub fn tap(&mut self, input: Input) {
        self.tapped = merge(input, self.tapped);
    }

    /// Sets how far the stick is tilted to the side from now on, up to 1, for controllers that heed it.
    pub fn tilt(&mut self, tilt: f32) {
        self.tilt = (tilt.abs() < 1.0).then_some(tilt.abs());
    }

    /// The input for the next tick, given that of the tick before.
    pub(super) fn take(&mut self, before: Input) -> Input {
        let mut input = merge(self.held, self.tapped);
        // A button that was let go and pressed again must be up for a tick to count twice.
        let again = self.tapped.buttons & before.buttons;
        input.buttons &= !again;
        self.tapped = Input::NONE;
        self.tapped.buttons = again;
        input
    }
}

fn merge(first: Input, second: Input) -> Input {
    let either = |first: i8, second: i8| if first == 0 { second } else { first };
    let mut input = Input::new(either(first.x, second.x), either(first.y, second.y));
    input.buttons = first.buttons | second.buttons;
    input
}

#[cfg(test)]
mod tests {
    use super::*;

    const JUMP: Input = Input::NONE.with(Input::JUMP, true);

    #[test]
    fn a_press_between_two_ticks_is_seen_once() {
        let mut intent = Intent::default();
        intent.hold(JUMP);
        intent.hold(Input::NONE);
        assert_eq!([intent.take(Input::NONE), intent.take(JUMP)], [JUMP, Input::NONE]);
    }

    #[test]
    fn a_release_and_a_press_between_two_ticks_make_a_new_press() {
        let mut intent = Intent::default();
        intent.hold(JUMP);
        assert_eq!([intent.take(Input::NONE), intent.take(JUMP)], [JUMP, JUMP]);
        intent.tap(JUMP);
        assert_eq!([intent.take(JUMP), intent.take(Input::NONE)], [Input::NONE, JUMP]);
    }
}
