//! Levels as pictures.

pub(crate) mod bodies;
pub(crate) mod brush;
pub(crate) mod gear;
pub(crate) mod ground;
mod scenery;
mod surfaces;
pub(crate) mod things;

use image::{ImageEncoder, RgbaImage, codecs::png::PngEncoder, imageops};
use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, ItemKind, Rgb, View};
use leapgen_motion::Level;
use tiny_skia::Pixmap;

use crate::{limits, symbols};
use brush::{Brush, WHITE, dark};

/// Pixels along a tile, unless that makes the picture larger than [`USUAL_PIXELS`].
pub(crate) const TILE: u32 = 16;
const USUAL_PIXELS: f64 = 16e6;
/// A level that is longer than this, in tiles, is folded.
const LONGEST_STRIP: i32 = 160;
/// The shape that folding aims for.
const ASPECT: f64 = 1.6;

pub(crate) const ROUTE: Rgb = Rgb::hex(0xe8336d);
pub(crate) const BRANCH: Rgb = Rgb::hex(0x2a6fdb);
const REST: Rgb = Rgb::hex(0x14a37f);

/// How a level is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureOptions {
    /// Pixels along a tile. By default 16, or fewer for a huge level.
    pub scale: Option<u32>,
    /// Whether the route, its branches and its rests are drawn. By default they are.
    pub route: bool,
    /// Whether a long level is cut into strips that lie side by side. By default it is.
    pub fold: bool,
}

impl Default for PictureOptions {
    fn default() -> Self {
        Self { scale: None, route: true, fold: true }
    }
}

impl PictureOptions {
    /// Whether a level of this many columns and rows can be drawn within [`limits::PIXELS`].
    pub fn check(self, tiles: DVec2) -> Result<(), Error> {
        Layout::new(tiles, self).map(drop)
    }
}

/// How a level lies on its picture. Sizes are in tiles.
struct Layout {
    size: IVec2,
    /// The axis on which it is cut, and that on which the strips follow each other.
    along: usize,
    across: usize,
    count: i32,
    strip: IVec2,
    scale: u32,
    pixels: DVec2,
}

impl Layout {
    fn new(tiles: DVec2, options: PictureOptions) -> Result<Self, Error> {
        let too_large = |what: &str| {
            let limit = limits::PIXELS;
            Error::invalid("scale", format!("a picture may have {limit} pixels; ask for {what}"))
        };
        let fits = |pixels: DVec2| pixels.element_product() <= limits::PIXELS as f64;
        if !fits(tiles.max(DVec2::ONE)) {
            return Err(too_large("a smaller level"));
        }
        let size = tiles.as_ivec2().max(IVec2::ONE);
        let (along, across) = if size.x >= size.y { (0, 1) } else { (1, 0) };
        let count = if options.fold { strip_count(size) } else { 1 };
        let (mut strip, mut sheet) = (size, size);
        strip[along] = (size[along] + count - 1) / count;
        (sheet[along], sheet[across]) = (strip[along], (size[across] + 1) * count - 1);

        let cells = sheet.as_dvec2().element_product();
        let fitting = ((USUAL_PIXELS / cells).sqrt() as u32).clamp(1, TILE);
        let scale = options.scale.unwrap_or(fitting).max(1);
        let pixels = sheet.as_dvec2() * f64::from(scale);
        let layout = Self { size, along, across, count, strip, scale, pixels };
        fits(pixels).then_some(layout).ok_or_else(|| too_large("a smaller scale or level"))
    }
}

/// A picture of a level. It is an error if it would have over [`limits::PIXELS`].
pub fn draw_level(level: &Level, options: PictureOptions) -> Result<RgbaImage, Error> {
    draw_level_with(level, options, &|_, _| {})
}

/// The same, with more drawn `over` each window on the level.
pub(crate) fn draw_level_with(
    level: &Level,
    options: PictureOptions,
    over: &dyn Fn(&mut Brush<'_>, Area),
) -> Result<RgbaImage, Error> {
    let area = level.area();
    let Layout { size, along, across, count, strip, scale, pixels } =
        Layout::new(area.size(), options)?;
    let paper = image::Rgba([255; 4]);
    let mut picture = RgbaImage::from_pixel(pixels.x as u32, pixels.y as u32, paper);
    for index in 0..count {
        let (mut origin, mut corner) = (area.min.as_ivec2(), IVec2::ZERO);
        origin[along] += index * strip[along];
        corner[across] = index * (size[across] + 1) * scale as i32;
        let mut pixmap = blank(strip.as_uvec2().x * scale, strip.as_uvec2().y * scale);
        let window = Area::of_cells(origin, strip);
        draw_window(&mut Brush::over(&mut pixmap, window), level, window, options.route);
        over(&mut Brush::over(&mut pixmap, window), window);
        imageops::overlay(&mut picture, &to_image(&pixmap), corner.x.into(), corner.y.into());
    }
    Ok(picture)
}

/// A picture as the bytes of a PNG file.
pub fn write_png(picture: &RgbaImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    PngEncoder::new(&mut bytes)
        .write_image(picture, picture.width(), picture.height(), image::ExtendedColorType::Rgba8)
        .expect("a picture that is not empty always encodes");
    bytes
}

pub(crate) fn blank(width: u32, height: u32) -> Pixmap {
    Pixmap::new(width.max(1), height.max(1)).expect("pictures are far below tiny-skia's limit")
}

pub(crate) fn to_image(pixmap: &Pixmap) -> RgbaImage {
    RgbaImage::from_fn(pixmap.width(), pixmap.height(), |x, y| {
        let color = pixmap.pixels()[(y * pixmap.width() + x) as usize].demultiply();
        image::Rgba([color.red(), color.green(), color.blue(), color.alpha()])
    })
}

fn strip_count(size: IVec2) -> i32 {
    let shape = f64::from(size.x) / f64::from(size.y) / ASPECT;
    match size.max_element() > LONGEST_STRIP {
        true => (shape.max(1.0 / shape).sqrt().round() as i32).max(1),
        false => 1,
    }
}

fn draw_window(brush: &mut Brush<'_>, level: &Level, window: Area, route: bool) {
    let chunks = level.chunks.iter().map(|chunk| &**chunk);
    let near: Vec<&Chunk> = chunks.filter(|it| it.area().overlaps(&window.grown(16.0))).collect();
    let view = symbols::view_of(level);
    ground::sky(brush, &near, window, level.area(), view);
    let draw_items = |brush: &mut Brush<'_>, scenery: bool| {
        for chunk in &near {
            for item in chunk.items.iter().filter(|it| (it.kind == ItemKind::Decoration) == scenery)
            {
                things::item(brush, item, chunk.palette(item.position), view);
            }
        }
    };
    draw_items(brush, true);
    ground::tiles(brush, &near, window, view);
    if view == View::Above {
        draw_items(brush, true);
    }
    for chunk in &near {
        for platform in &chunk.platforms {
            things::platform(brush, platform, chunk.palette(DVec2::new(platform.x, platform.y)));
        }
        gear::things(brush, chunk, window);
    }
    if route {
        let longest_step = level.area().size().x / 2.0;
        let branches =
            near.iter().flat_map(|chunk| &chunk.branches).map(|it| (it.path.clone(), BRANCH));
        for (path, color) in branches.chain([(route_of(near.iter().copied()), ROUTE)]) {
            for stretch in unbroken(&path, longest_step) {
                let points: Vec<_> = stretch.iter().map(|point| (point.x, point.y)).collect();
                brush.faded(0.55).line(&points, 0.2, WHITE);
                brush.line(&points, 0.1, color);
            }
        }
        for rest in near.iter().flat_map(|chunk| &chunk.proof).flat_map(|proof| &proof.rests) {
            for (radius, color) in [(0.3, dark(REST, 0.5)), (0.24, WHITE), (0.16, REST)] {
                brush.oval(rest.position.into(), (radius, radius), color);
            }
        }
    }
    draw_items(brush, false);
    if let Some(first) = level.chunks.first() {
        things::hero(
            &mut brush.inside(level.recipe.controller().body().area(first.start.position)),
        );
    }
}

/// The body's centre on each tick.
pub(crate) fn route_of<'a>(chunks: impl IntoIterator<Item = &'a Chunk>) -> Vec<DVec2> {
    let path = |chunk: &'a Chunk| {
        chunk.proof.iter().flat_map(|proof| [&chunk.start.position].into_iter().chain(&proof.path))
    };
    let mut route: Vec<DVec2> = chunks.into_iter().flat_map(path).copied().collect();
    route.dedup();
    route
}

/// A path, cut where it wraps around the screen.
pub(crate) fn unbroken(path: &[DVec2], longest_step: f64) -> impl Iterator<Item = &[DVec2]> {
    path.chunk_by(move |a, b| (a.x - b.x).abs() < longest_step).filter(|stretch| stretch.len() > 1)
}
