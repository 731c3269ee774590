//! The cells that a tile or a shape fills, once it is placed, flipped and stretched.

use leapgen_core::{Area, DVec2, Error, IVec2, Tile};

use super::meaning::Fill;
use super::notes::Doubt;
use super::outline::{Frame, bounds, slope_outline, snapped, tile_in};
use super::source::{Source, near};

/// The steps of work that keeping a cell counts for, and that cutting a corner to a cell does.
const CELL_WORK: usize = 4;

#[derive(Default)]
pub(super) struct Footprint {
    pub(super) cells: Vec<(IVec2, Fill)>,
    pub(super) doubt: Option<Doubt>,
}

impl Footprint {
    /// That of a tile in a frame, with y up. `shapes` are its collision shapes.
    pub(super) fn of_tile(
        fill: Fill,
        shapes: &[Vec<DVec2>],
        frame: Frame,
        source: &Source<'_>,
    ) -> Result<Self, Error> {
        let (area, fits) = snapped(frame.area());
        let slope = fill.tile().and_then(Tile::slope);
        let is_one_cell = area.size() == DVec2::ONE && frame.is_upright();
        let outline = match slope {
            _ if !shapes.is_empty() && (fill == Fill::SOLID || slope.is_some()) => shapes.to_vec(),
            Some(heights) if !is_one_cell => vec![slope_outline(heights)],
            _ if frame.is_square_on() => {
                let (fill, doubt) = turned(fill, frame);
                let cells = cells_of(area, 1, source)?;
                // Only the top of a plank can be stood on.
                let is_left_out = |cell: &IVec2| {
                    fill.tile() == Some(Tile::OneWay) && f64::from(cell.y) + 1.0 < area.max.y
                };
                let cells = cells.filter(|cell| !is_left_out(cell)).map(|cell| (cell, fill));
                let doubt = doubt.or((!fits).then_some(Doubt::Rounded));
                return Ok(Self { cells: cells.collect(), doubt });
            }
            _ => vec![Frame::new(DVec2::ZERO, DVec2::ONE).corners()],
        };
        let placed = |shape: &Vec<DVec2>| shape.iter().map(|&share| frame.at(share)).collect();
        let fill = if slope.is_some() { Fill::SOLID } else { fill };
        Self::of_polygons(fill, &Vec::from_iter(outline.iter().map(placed)), source)
    }

    /// That of polygons, with y up. Solid ones make slopes where they have their shape.
    pub(super) fn of_polygons(
        fill: Fill,
        polygons: &[Vec<DVec2>],
        source: &Source<'_>,
    ) -> Result<Self, Error> {
        let points = polygons.concat();
        let is_ground = fill == Fill::SOLID || fill.tile().and_then(Tile::slope).is_some();
        let mut footprint = Self::default();
        for cell in cells_of(bounds(&points), points.len(), source)? {
            let (tile, is_exact) = tile_in(polygons, cell);
            if !is_exact || !is_ground && tile.slope().is_some() {
                footprint.doubt = Some(Doubt::Rounded);
            }
            if tile != Tile::Empty {
                footprint.cells.push((cell, if is_ground { Fill::Tile(tile) } else { fill }));
            }
        }
        // A thin wall is a wall.
        if footprint.cells.is_empty() && !points.is_empty() {
            let cells = cells_of(snapped(bounds(&points)).0, 1, source)?;
            let fill = if is_ground { Fill::SOLID } else { fill };
            footprint =
                Self { cells: cells.map(|it| (it, fill)).collect(), doubt: Some(Doubt::Rounded) };
        }
        Ok(footprint)
    }
}

/// The cells of an area, once the work for each is paid for.
pub(super) fn cells_of(
    area: Area,
    work: usize,
    source: &Source<'_>,
) -> Result<impl Iterator<Item = IVec2> + use<>, Error> {
    let size = (near(area.max)?.ceil() - near(area.min)?.floor()).max(DVec2::ONE);
    source.work.spend((size.element_product() as usize).saturating_mul(work.max(1) * CELL_WORK))?;
    Ok(area.cells())
}

/// What a tile is when it is flipped or turned as its frame is.
fn turned(fill: Fill, frame: Frame) -> (Fill, Option<Doubt>) {
    use Tile::*;
    let mirror = |tile| match tile {
        BeltLeft => BeltRight,
        BeltRight => BeltLeft,
        SlopeUp => SlopeDown,
        SlopeDown => SlopeUp,
        GentleUpLow => GentleDownLow,
        GentleDownLow => GentleUpLow,
        GentleUpHigh => GentleDownHigh,
        GentleDownHigh => GentleUpHigh,
        _ => tile,
    };
    match (fill.tile(), fill) {
        (Some(Spikes), _) if !frame.is_upright() => (Fill::HARMFUL, Some(Doubt::Turned)),
        (Some(OneWay), _) if !frame.is_upright() => (Fill::SOLID, Some(Doubt::Turned)),
        (Some(BeltLeft | BeltRight), _) if frame.is_on_its_side() => {
            (Fill::SOLID, Some(Doubt::Turned))
        }
        (Some(tile), Fill::Tile(_)) if frame.is_mirrored() => (Fill::Tile(mirror(tile)), None),
        (Some(tile), _) if frame.is_mirrored() => (Fill::Symbol(mirror(tile).symbol()), None),
        _ => (fill, None),
    }
}
