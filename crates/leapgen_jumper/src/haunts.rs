//! Where a player who makes no mistake may be, and so where nothing deadly may go.

use leapgen_core::things::Role;
use leapgen_core::{Area, DVec2, Platform};

use crate::airspace::sweep;
use crate::draft::Draft;
use crate::flight::Flight;

/// The room left round a proven path, in tiles.
const MARGIN: f64 = 0.25;

impl Draft<'_> {
    /// All that the body covers as it bounces anywhere on `floor`.
    pub(crate) fn column(&self, floor: Area, flight: &Flight) -> Area {
        let body = self.job.controller().body().size.as_dvec2();
        let (beside, above) = (DVec2::X * body.x / 2.0, DVec2::Y * (flight.height() + body.y));
        Area { min: floor.min - beside, max: floor.max + beside + above }
    }

    /// The bounces off everything up to the route's top, those between them, and the proven paths.
    pub(crate) fn haunts(&self) -> Vec<Area> {
        let (chunks, body, top) =
            (self.chunks(), self.job.controller().body(), self.top().platform);
        let column = |floor: Area, of: &Platform| self.column(floor, self.abilities.off(of.kind));
        let platforms = || chunks.iter().flat_map(|it| &it.platforms).filter(|it| it.y <= top.y);
        let mut haunts: Vec<Area> = platforms().map(|it| column(sweep(it), it)).collect();

        let route = || platforms().filter(|it| it.on_route);
        for (from, to) in route().zip(route().skip(1)) {
            let middle = sweep(to).center().with_y(from.y);
            haunts.push(column(sweep(from).union(&Area { min: middle, max: middle }), from));
        }
        for thing in chunks.iter().flat_map(|it| &it.things).filter(|it| it.sweep().max.y <= top.y)
        {
            let mut area = thing.sweep();
            if thing.role == Role::Carrier {
                (area.min.x, area.max.x) = (self.chunk.area().min.x, self.chunk.area().max.x);
            }
            let flight = self.repertoire.throw(thing).unwrap_or(&self.abilities.plain);
            haunts.push(if thing.on_route { self.column(area, flight) } else { area });
        }
        let behind = self.job.previous().into_iter().flat_map(|chunk| {
            let branches = chunk.branches.iter().map(|it| &it.path);
            branches.chain(chunk.proof.iter().map(|it| &it.path))
        });
        let paths = behind.chain(self.hops.iter().map(|hop| &hop.path)).flatten();
        haunts.extend(paths.map(|&at| body.area(at).grown(MARGIN)));
        haunts
    }

    /// Whether `area` is inside the shaft and the chunk, and above the fall line, and so on screen,
    /// for a player who bounces at height `y`.
    pub(crate) fn is_in_sight(&self, area: Area, y: f64) -> bool {
        let (chunk, limit) = (self.chunk.area(), f64::from(self.settings.fall_limit));
        let line = (y + self.abilities.plain.height() - limit).min(y - 1.0).max(chunk.min.y - 1.0);
        chunk.min.x <= area.min.x && area.max.x <= chunk.max.x && line <= area.min.y
    }

    /// Whether a body in `area` could ever meet a thing other than a pickup.
    pub(crate) fn meets_thing(&self, area: Area) -> bool {
        self.chunk.things.iter().any(|it| it.role != Role::Pickup && it.sweep().overlaps(&area))
    }
}
