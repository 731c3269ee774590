//! Finding what of the level is in the way of one move.

use leapgen_core::things::Role;
use leapgen_core::{Area, DVec2, IVec2, ThingId, Tile};

use crate::Surroundings;
use crate::collision::mover::{Block, Move};
use crate::figure::Figure;

impl Surroundings<'_> {
    /// Finds the blocks in the way of a move. Neighbours in a row are merged.
    pub(crate) fn gather(&self, step: Move, tick: u64, blocks: &mut Vec<Block>) {
        let (body, lane) = (self.body.area(step.from), self.lane(step));
        let falls = step.axis == 1 && step.distance < 0.0;
        // A one-way floor catches only a falling body whose feet were above it.
        let catches = |top: f64| falls && top <= body.min.y;

        lane.cells().for_each(|cell| {
            let (tile, area) = (self.tile(cell), Area::of_cells(cell, IVec2::ONE));
            if let Some(heights) = tile.slope() {
                blocks.extend(self.slope_blocks(step, lane, area, heights));
            } else if tile.is_solid()
                || tile != Tile::Empty && catches(area.max.y) && self.scene.is_plank(cell)
            {
                let joins = |last: &Block| {
                    last.area.max == area.min + DVec2::Y
                        && last.area.min.y == area.min.y
                        && last.gradient == 0.0
                };
                match blocks.last_mut() {
                    Some(last) if joins(last) => last.area.max = area.max,
                    _ => blocks.push(Block::flat(area, None)),
                }
            }
        });
        // Cut to the neighbourhood, since rapier is less exact on long shapes.
        let near = lane.grown(1.0);
        let mut add = |area: Area, platform| {
            let area = Area { min: area.min.max(near.min), max: area.max.min(near.max) };
            blocks.push(Block::flat(area, platform));
        };
        self.scene.each_wall(lane, |wall| add(wall, None));
        let mut add_floor = |id: ThingId, figure: Figure<'_>| {
            let area = figure.area(tick);
            let blocks = match figure {
                Figure::Platform(_) => area.overlaps(&lane.union(&body)),
                _ if figure.role().is_some_and(Role::is_solid) => {
                    area.overlaps(&lane) && !area.overlaps(&body)
                }
                _ => catches(area.max.y) && area.overlaps(&lane.union(&body)),
            };
            if blocks && self.is_there(id, figure, tick) {
                add(area, Some(id));
            }
        };
        if falls {
            self.scene.each_platform(lane, |id, platform| {
                if catches(platform.y) && platform.y > lane.min.y {
                    add_floor(id, Figure::Platform(platform));
                }
            });
        }
        self.scene.each_thing(lane, |id, thing| {
            if thing.role.is_solid() || falls && thing.role.is_floor() {
                add_floor(id, Figure::Thing(thing));
            }
        });
    }

    /// The space that a move needs, besides the body's own.
    #[inline]
    pub(super) fn lane(&self, step: Move) -> Area {
        let (axis, body) = (step.axis, self.body.area(step.from));
        let mut lane = body;
        if step.stepping {
            let contact = self.body.contact;
            lane = body.grown(
                step.distance.abs() + f64::from(contact.autostep + contact.autostep_width) + 1.0,
            );
        } else if step.distance > 0.0 {
            lane.min[axis] = body.max[axis];
            lane.max[axis] += step.distance + self.gap;
        } else {
            lane.max[axis] = body.min[axis];
            lane.min[axis] += step.distance - self.gap;
        }
        lane
    }

    /// A slope is a wedge on a slab. From its back and from below, the wedge is a block too.
    fn slope_blocks(
        &self,
        step: Move,
        lane: Area,
        cell: Area,
        [left, right]: [f64; 2],
    ) -> impl Iterator<Item = Block> {
        let (body, toe) = (self.body.area(step.from), cell.min.y + left.min(right));
        let slab = Area { max: cell.max.with_y(toe), ..cell };
        let area =
            Area { min: cell.min.with_y(toe), max: cell.max.with_y(cell.min.y + left.max(right)) };
        let wedge = Block { area, platform: None, gradient: right - left };
        let meets_face = match step.axis {
            _ if step.stepping => true,
            0 => step.distance * wedge.gradient > 0.0 && body.min.y >= toe,
            _ => step.distance < 0.0 && body.min.y >= toe,
        };
        let is_reached = || {
            let stop = step.rest_against(&wedge, &self.body);
            step.stepping || (stop - step.from)[step.axis].abs() < step.distance.abs()
        };
        let upper = match meets_face {
            true => Some(wedge).filter(|_| is_reached()),
            false => Some(Block::flat(area, None)).filter(|_| !area.overlaps(&body)),
        };
        let blocks = [upper, Some(Block::flat(slab, None)).filter(|_| toe > cell.min.y)];
        blocks.into_iter().flatten().filter(move |block| block.area.overlaps(&lane))
    }
}
