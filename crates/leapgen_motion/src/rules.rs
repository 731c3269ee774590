//! What comes of touching things, after the controller has moved the body.

use leapgen_core::things::Role;
use leapgen_core::{Area, DVec2, IVec2, Item, ItemKind, State, Status, ThingId, Tile};

use crate::act::launch;
use crate::figure::Figure;
use crate::locks::DOOR_REACH;
use crate::{Act, Controller, Event, Run, Scene};

/// How far above or below a character seen from above an item is still touched, in tiles.
const ALTITUDE_REACH: f32 = 0.9;

/// Applies the rules to one tick of a run.
pub(crate) struct Referee<'a, 'b> {
    pub run: &'b mut Run,
    pub controller: &'b dyn Controller,
    pub scene: Scene<'a>,
    pub report: &'b mut dyn FnMut(Event),
}

impl Referee<'_, '_> {
    /// Uses something up, or starts it crumbling. False if it already was, and has not come back.
    fn take(&mut self, id: ThingId) -> bool {
        let tick = self.run.state.tick;
        let is_back = |&used: &u64| {
            let back = self.scene.thing(id).and_then(|thing| thing.back_at(used));
            back.is_some_and(|back| tick >= back || tick < used)
        };
        let fresh = self.run.used.get(&id).is_none_or(is_back);
        if fresh {
            self.run.used.insert(id, tick);
        }
        fresh
    }

    /// Crumbles or springs what the body has come to stand on.
    #[inline]
    pub fn tread(&mut self) {
        let Some(id) = self.run.state.platform else { return };
        let Some(floor) = self.scene.figure(id) else { return };
        if floor.crumbles() && self.take(id) {
            (self.report)(Event::Crumbled(id));
        }
        if let Some(spring) = floor.thing().filter(|thing| thing.role == Role::Spring) {
            self.bounce(spring.launch);
            (self.report)(Event::Bounced(id));
        }
    }

    /// Opens the boxes and breaks the bricks that the head has hit.
    pub fn bump(&mut self, head: Area) {
        let scene = self.scene;
        for (id, item) in scene.items_near(head) {
            if item.kind == ItemKind::PowerUp && item.area(0).overlaps(&head) && self.take(id) {
                (self.report)(Event::Collected(id));
            }
        }
        for cell in head.cells().filter(|&cell| scene.tile(cell) == Tile::Brick) {
            if let Some(id) = scene.brick(cell).filter(|&id| self.take(id)) {
                (self.report)(Event::Broke(id));
            }
        }
    }

    /// Meets the items and things that the body overlaps.
    pub fn touch(&mut self, body: Area, feet_before: f64) {
        let (scene, State { tick, altitude, .. }) = (self.scene, self.run.state);
        let (x, reach) = (body.center().x, body.size().x);
        let touches = |item: &Item| {
            // Most items are far away, and this spares working out their patrols.
            (item.position.x - x).abs()
                < reach + f64::from(item.size.x + item.patrol.distance.abs())
                && (item.altitude - altitude).abs() <= ALTITUDE_REACH
                && item.area(tick).overlaps(&body)
        };
        let feet = [feet_before, body.min.y];
        scene.each_item(body, |id, item| {
            if touches(item) {
                self.meet(id, Figure::Item(item), feet);
            }
        });
        scene.each_thing(body, |id, thing| {
            if !thing.role.is_floor() && altitude <= ALTITUDE_REACH && thing.hits(tick, body) {
                self.meet(id, Figure::Thing(thing), feet);
            } else if thing.role == Role::Door
                && thing.hits(tick, body.grown(DOOR_REACH))
                && scene.is_unlocked(id, &self.run.used)
                && self.take(id)
            {
                (self.report)(Event::Opened(id));
            }
        });
    }

    fn meet(&mut self, id: ThingId, figure: Figure<'_>, [feet_before, feet]: [f64; 2]) {
        let State { tick, carried, .. } = self.run.state;
        if let Figure::Item(Item { kind: ItemKind::Goal, .. }) = figure {
            self.run.state.status = Status::Finished;
        }
        let used = self.run.used.get(&id).copied();
        let Some(role) = figure.role().filter(|_| figure.is_there(tick, used)) else { return };
        // What rises into a falling body is stomped by where it was.
        let middle = figure.height(tick).min(figure.height(tick.saturating_sub(1)));
        match role {
            Role::Pickup | Role::Carrier | Role::Key => {
                self.take(id);
                if let Some(carrier) = figure.thing().filter(|_| role == Role::Carrier) {
                    let state = &mut self.run.state;
                    (state.carried, state.carried_at) = (carrier.carries, carrier.launch);
                }
                (self.report)(Event::Collected(id));
            }
            // Nobody can be asked to dodge while being carried.
            _ if carried > 0 => {}
            Role::Enemy if feet < feet_before && feet_before >= middle => {
                self.take(id);
                self.bounce(figure.thing().map_or(0.0, |thing| thing.launch));
                (self.report)(Event::Stomped(id));
            }
            Role::Enemy | Role::Spiked if self.run.shields > 0 => {
                self.take(id);
                self.run.shields -= 1;
                (self.report)(Event::Shielded(id));
            }
            _ => self.run.state.status = Status::Dead,
        }
    }

    /// Throws the body up at `speed`, or with 0 as its controller sees fit.
    fn bounce(&mut self, speed: f32) {
        let before = self.run.state;
        self.run.state = self.controller.rebound(before);
        self.run.state.grounded = false;
        if speed > 0.0 {
            self.run.state = throw_up(self.controller, &before, self.run.state, speed);
        }
    }
}

/// The state with this upward speed, which the controller is told of as it is of a game's act.
pub(crate) fn throw_up(
    controller: &dyn Controller,
    before: &State,
    mut state: State,
    speed: f32,
) -> State {
    let velocity = state.velocity.with_y(speed);
    launch(&mut state, velocity);
    controller.acted_on(Act::SetVelocity(velocity), before, state)
}

/// A hazard fills the lower half of its cell, less a margin at each side that forgives a graze.
pub(crate) fn touches_hazard(scene: Scene<'_>, body: Area) -> bool {
    let hurts = |cell: IVec2| {
        let corner = cell.as_dvec2();
        let harm =
            Area { min: corner + DVec2::new(0.125, 0.0), max: corner + DVec2::new(0.875, 0.5) };
        harm.overlaps(&body) && scene.tile(cell).is_hazard()
    };
    let [first, end] = body.cell_range();
    (first.y..end.y).any(|y| (first.x..end.x).any(|x| hurts(IVec2::new(x, y))))
}
