//! Drawing in level coordinates, on a map or over the game.

use bevy::math::{DMat2, DVec2};
use bevy_egui::egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, pos2};
use bevy_leapgen::data::{Area, Chunk, IVec2, Input, ItemKind, Mark, Tile};

use crate::theme::{AMBER, BLUE, GREEN, RED};

pub(super) const BRANCH: Color32 = Color32::from_rgb(226, 130, 240);
pub(super) const GROUND: Color32 = Color32::from_rgb(92, 99, 122);

/// Cells smaller than this many points are drawn several as one.
const FINEST: f64 = 2.0;
/// A longer step of a route, in tiles, is a wrap from one side to the other.
const LONGEST_STEP: f64 = 5.0;

pub(super) struct Sketch {
    pub(super) painter: Painter,
    /// A point of the level, and where it is on the screen.
    anchor: (DVec2, Pos2),
    /// The screen's step for one tile along x, and along y.
    axes: DMat2,
    /// Holds all that is inside the painter's clip.
    pub(super) seen: Area,
}

impl Sketch {
    pub(super) fn new(painter: Painter, anchor: (DVec2, Pos2), axes: DMat2) -> Self {
        let clip = painter.clip_rect();
        let mut sketch = Self { painter, anchor, axes, seen: Area::default() };
        let corners = [clip.left_top(), clip.right_top(), clip.left_bottom(), clip.right_bottom()];
        let corners = corners.map(|it| sketch.to_level(it)).map(|it| Area { min: it, max: it });
        sketch.seen = corners.iter().fold(corners[0], |seen, corner| seen.union(corner));
        sketch
    }

    /// An upright view with `centre` in the middle of `rect`, and `scale` points to a tile.
    pub(super) fn upright(painter: &Painter, rect: Rect, centre: DVec2, scale: f64) -> Self {
        let axes = DMat2::from_diagonal(DVec2::new(scale, -scale));
        Self::new(painter.with_clip_rect(rect), (centre, rect.center()), axes)
    }

    pub(super) fn scale(&self) -> f64 {
        self.axes.x_axis.length()
    }

    pub(super) fn to_screen(&self, point: DVec2) -> Pos2 {
        let offset = (self.axes * (point - self.anchor.0)).as_vec2();
        pos2(self.anchor.1.x + offset.x, self.anchor.1.y + offset.y)
    }

    pub(super) fn to_level(&self, point: Pos2) -> DVec2 {
        let offset = point - self.anchor.1;
        self.anchor.0 + self.axes.inverse() * DVec2::new(offset.x.into(), offset.y.into())
    }

    fn quad(&self, mesh: &mut Mesh, Area { min, max }: Area, color: Color32) {
        self.corners(mesh, [min, min.with_x(max.x), max, min.with_y(max.y)], color);
    }

    fn corners(&self, mesh: &mut Mesh, corners: [DVec2; 4], color: Color32) {
        let first = mesh.vertices.len() as u32;
        for corner in corners {
            mesh.colored_vertex(self.to_screen(corner), color);
        }
        mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }

    /// Fills each cell in view that `color` has a colour for, with `gap` tiles between cells.
    pub(super) fn cells(&self, chunk: &Chunk, gap: f64, color: impl Fn(IVec2) -> Option<Color32>) {
        let (area, stride) = (chunk.area(), (FINEST / self.scale()).ceil().clamp(1.0, 1e6));
        let low = self.seen.min.max(area.min).floor().as_ivec2();
        let high = self.seen.max.min(area.max).ceil().as_ivec2();
        let mut mesh = Mesh::default();
        for y in (low.y..high.y).step_by(stride as usize) {
            let row =
                (low.x..high.x).step_by(stride as usize).map(|x| (x, color(IVec2::new(x, y))));
            // Cells that touch are drawn as one.
            for run in row.collect::<Vec<_>>().chunk_by(|a, b| a.1 == b.1 && gap == 0.0) {
                let (x, Some(color)) = run[0] else { continue };
                let min = IVec2::new(x, y).as_dvec2();
                let max = min + DVec2::new(run.len() as f64, 1.0) * stride;
                self.quad(&mut mesh, Area { min, max }.grown(-gap / 2.0), color);
            }
        }
        self.painter.add(mesh);
    }

    /// A chunk's ground, platforms and things, and what matters of its items.
    pub(super) fn ground(&self, chunk: &Chunk, tick: u64) {
        self.cells(chunk, 0.0, |cell| match chunk.tiles.get(cell) {
            Tile::Empty => None,
            Tile::Spikes => Some(RED.gamma_multiply(0.7)),
            Tile::Water => Some(BLUE.gamma_multiply(0.45)),
            Tile::OneWay | Tile::Box => Some(Color32::from_rgb(150, 126, 92)),
            Tile::Brick => Some(Color32::from_rgb(190, 104, 72)),
            Tile::Ladder => Some(Color32::from_rgb(214, 180, 110).gamma_multiply(0.6)),
            Tile::Ice => Some(Color32::from_rgb(176, 228, 246)),
            Tile::BeltLeft | Tile::BeltRight => Some(AMBER.gamma_multiply(0.8)),
            tile => tile.slope().is_none().then_some(GROUND),
        });
        let mut mesh = Mesh::default();
        let shown = Area {
            min: self.seen.min.max(chunk.area().min),
            max: self.seen.max.min(chunk.area().max),
        };
        for cell in shown.cells().filter(|_| self.scale() >= FINEST) {
            if let Some([left, right]) = chunk.tiles.get(cell).slope() {
                let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, right), (0.0, left)];
                self.corners(
                    &mut mesh,
                    corners.map(|it| cell.as_dvec2() + DVec2::from(it)),
                    GROUND,
                );
            }
        }
        for platform in &chunk.platforms {
            self.quad(&mut mesh, platform.area(tick), GROUND);
        }
        for item in &chunk.items {
            let color = match item.kind {
                ItemKind::Enemy => RED,
                ItemKind::Goal => GREEN,
                _ => continue,
            };
            self.quad(&mut mesh, item.area(tick), color);
        }
        self.painter.add(mesh);
        self.things(chunk, tick);
    }

    /// How the generator came by each cell.
    pub(super) fn marks(&self, chunk: &Chunk) {
        self.cells(chunk, 0.1, |cell| match chunk.marks.get(cell) {
            Mark::Walked => Some(GREEN.gamma_multiply(0.6)),
            Mark::Reserved => Some(Color32::from_rgba_unmultiplied(40, 80, 255, 60)),
            Mark::Patched => Some(AMBER.gamma_multiply(0.6)),
            _ => None,
        });
    }

    /// The tape, in amber where it holds the first button, the branches, the rests and the ways of
    /// things.
    pub(super) fn route(&self, chunk: &Chunk, width: f32, outlined: bool) {
        let Some(proof) = &chunk.proof else { return };
        let mut lines = Vec::new();
        for branch in &chunk.branches {
            self.trace(&mut lines, &branch.path, |_| BRANCH);
        }
        let jumps = |tick| chunk.tape.get(tick).is_some_and(|it: &Input| it.holds(Input::JUMP));
        self.trace(
            &mut lines,
            &proof.path,
            |tick| if jumps(tick) { AMBER } else { Color32::WHITE },
        );
        // An outline makes it show on any sky.
        let outline = Stroke::new(width + 2.0, Color32::from_black_alpha(170));
        for (points, _) in lines.iter().filter(|_| outlined) {
            self.painter.add(Shape::line(points.clone(), outline));
        }
        for (points, color) in lines {
            self.painter.add(Shape::line(points, Stroke::new(width, color)));
        }
        self.ways(chunk, width * 0.6);
    }

    /// Cuts what is in view of a path into lines of one colour.
    fn trace(
        &self,
        lines: &mut Vec<(Vec<Pos2>, Color32)>,
        path: &[DVec2],
        color: impl Fn(usize) -> Color32,
    ) {
        let (near, mut joined) = (self.seen.grown(1.0), false);
        for (tick, step) in (1..).zip(path.windows(2)) {
            if !near.contains(step[1]) || step[0].distance(step[1]) > LONGEST_STEP {
                joined = false;
                continue;
            }
            let (to, color) = (self.to_screen(step[1]), color(tick));
            match lines.last_mut().filter(|line| joined && line.1 == color) {
                Some((points, _)) if points[points.len() - 1].distance(to) < 1.0 => {}
                Some((points, _)) => points.push(to),
                None if step[0] == step[1] => continue,
                None => lines.push((vec![self.to_screen(step[0]), to], color)),
            }
            joined = true;
        }
    }

    pub(super) fn player(&self, place: Option<DVec2>, radius: f32) {
        if let Some(place) = place {
            let rim = Stroke::new(1.5, Color32::WHITE);
            self.painter.circle(self.to_screen(place), radius, Color32::from_rgb(240, 70, 90), rim);
        }
    }
}
