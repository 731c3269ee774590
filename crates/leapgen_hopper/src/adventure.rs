//! The preset `adventure`, in code.

use crate::Hopper;

impl Hopper {
    /// A track for an ordinary player, which brings in tiles that crumble, rollers, and tiles that
    /// slide and blink, one after the other. It is `assets/presets/hopper/adventure.ron`.
    pub fn adventure() -> Self {
        let mut hopper = Self {
            max_hop: [(0.0, 1.5), (24.0, 2.0), (56.0, 2.3), (900.0, 3.0)].into(),
            speed: [(0.0, 2.3), (200.0, 2.8), (1000.0, 3.8), (2400.0, 4.4)].into(),
            density: [(0.0, 0.8), (100.0, 0.6), (400.0, 0.42), (1000.0, 0.28)].into(),
            crossings: [(0.0, 0.045), (300.0, 0.055), (1000.0, 0.08)].into(),
            ..Self::default()
        };
        let weights = [
            ("crumbling_tile", [(24.0, 0.0), (28.0, 3.0), (200.0, 1.0)]),
            ("roller", [(56.0, 0.0), (70.0, 4.0), (200.0, 2.0)]),
            ("sliding_tile", [(112.0, 0.0), (126.0, 5.0), (260.0, 2.0)]),
            ("blinking_tile", [(196.0, 0.0), (210.0, 5.0), (340.0, 2.0)]),
        ];
        hopper.things.weights = weights.map(|(name, curve)| (name.into(), curve.into())).into();
        hopper
    }
}
