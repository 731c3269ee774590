//! Getting a character out of whatever it was put inside.

use leapgen_core::{Area, Chunk, DVec2, IVec2};

use crate::{Controller, Run, Scene, Surroundings};

/// How far around a buried body a place is looked for, in tiles, nearest first.
const RADII: [i32; 6] = [1, 2, 4, 8, 16, 48];

/// Up to this radius, places between the lines of the grid are tried too, for obstacles.
const FINE: i32 = 4;

impl Run {
    /// Moves a character that is inside ground or an obstacle to the nearest free place.
    pub fn unbury(&mut self, controller: &dyn Controller, scene: Scene<'_>) {
        let quiet = &mut |_| {};
        let world = Surroundings::new(controller, scene, &self.used, quiet);
        self.state.position = world.free_place_near(self.state.position);
    }
}

impl Surroundings<'_> {
    /// `point` if the body fits there, or else the nearest harmless place in the level where it does.
    pub(crate) fn free_place_near(&self, point: DVec2) -> DVec2 {
        if !self.scene.is_side_on() || !point.is_finite() || self.fits(point) {
            return point;
        }
        let nearest = RADII.into_iter().find_map(|radius| {
            let (columns, rows) = (self.stops(point, 0, radius), self.stops(point, 1, radius));
            let places = rows.iter().flat_map(|&y| columns.iter().map(move |&x| DVec2::new(x, y)));
            let mut places: Vec<DVec2> = places
                .filter(|place| place.distance(point) <= radius.into() && self.is_harmless(*place))
                .collect();
            // Of two that are as near, the higher.
            places.sort_by(|a, b| {
                a.distance_squared(point)
                    .total_cmp(&b.distance_squared(point))
                    .then(b.y.total_cmp(&a.y))
            });
            places.into_iter().find(|&place| self.fits(place))
        });
        nearest.unwrap_or(point)
    }

    /// Along one axis: where the body is, and where it would rest against each line of the grid.
    fn stops(&self, point: DVec2, axis: usize, radius: i32) -> Vec<f64> {
        let reach = f64::from(self.body.size[axis]) / 2.0 + self.body.gap();
        let mut stops = vec![point[axis]];
        for side in [-reach, reach] {
            let line = (point[axis] - side).round();
            stops.extend((-radius..=radius).map(|step| line + f64::from(step) + side));
        }
        if radius <= FINE && !self.scene.obstacles.is_empty() {
            stops
                .extend((-8 * radius..=8 * radius).map(|step| point[axis] + f64::from(step) / 8.0));
        }
        stops
    }

    pub(crate) fn fits(&self, point: DVec2) -> bool {
        let (area, scene) = (self.body.area(point), self.scene);
        let mut walls = scene.chunks.iter().flat_map(|chunk| chunk.walls.blocks(chunk.area()));
        let mut met = scene.obstacles.iter().filter_map(|it| it.touch(&self.body, point));
        let is_ground = |cell: IVec2| {
            let tile = self.tile(cell);
            let under_face = |[left, right]: [f64; 2]| {
                let height =
                    |x: f64| left + (right - left) * (x - f64::from(cell.x)).clamp(0.0, 1.0);
                area.min.y < f64::from(cell.y) + height(area.min.x).max(height(area.max.x))
            };
            tile.is_solid() || tile.slope().is_some_and(under_face)
        };
        !area.cells().any(is_ground)
            && !walls.any(|wall| wall.overlaps(&area))
            && !met.any(|it| it.distance < 0.0)
    }

    /// Whether the place is clear of hazards, and not under the level or outside its walls.
    fn is_harmless(&self, point: DVec2) -> bool {
        let body = self.body.area(point);
        let holds = |chunk: &&Chunk| {
            let Area { min, max } = chunk.area();
            (min.x..max.x).contains(&point.x)
                && body.min.y >= min.y
                && (body.max.y <= max.y || !chunk.walls.top)
        };
        self.scene.chunks.iter().any(holds)
            && !body.cells().any(|cell| self.scene.tile(cell).is_hazard())
    }
}
