//! The preset `adventure`, in code.

use crate::Jumper;

impl Jumper {
    /// A climb for an ordinary player, which brings in monsters, rockets, platforms that blink and
    /// rise, and more, one after the other. It is `assets/presets/jumper/adventure.ron`.
    pub fn adventure() -> Self {
        let mut jumper = Self {
            sigma: [(0.0, 0.6), (900.0, 1.5)].into(),
            gap: [(0.0, 0.52), (900.0, 0.72)].into(),
            platform_width: [(0.0, 3.0), (300.0, 2.5), (1200.0, 2.0)].into(),
            slack: [(0.0, 0.16), (900.0, 0.1)].into(),
            strict_slack: true,
            solid: [(0.0, 10.0), (900.0, 6.0)].into(),
            moving: [(40.0, 0.0), (100.0, 1.5), (900.0, 3.0)].into(),
            crumbling: [(150.0, 0.0), (220.0, 1.0)].into(),
            moving_speed: [(40.0, 1.3), (900.0, 2.5)].into(),
            moving_range: [(40.0, 2.5), (900.0, 4.5)].into(),
            ..Self::default()
        };
        let weights = [
            ("crumbler", [(10.0, 0.0), (20.0, 1.5), (150.0, 0.6)]),
            ("monster", [(30.0, 0.0), (45.0, 2.5), (200.0, 1.8)]),
            ("rocket", [(50.0, 0.0), (70.0, 0.6), (250.0, 0.3)]),
            ("blinker", [(90.0, 0.0), (110.0, 2.0), (300.0, 1.2)]),
            ("lift", [(140.0, 0.0), (160.0, 1.8), (350.0, 0.9)]),
            ("flyer", [(220.0, 0.0), (240.0, 1.2), (400.0, 0.6)]),
            ("saw", [(300.0, 0.0), (320.0, 1.5), (500.0, 0.9)]),
            ("pop_spikes", [(500.0, 0.0), (520.0, 1.2), (700.0, 0.7)]),
        ];
        jumper.things.weights = weights.map(|(name, curve)| (name.into(), curve.into())).into();
        jumper
    }
}
