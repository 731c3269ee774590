//! A picture and the few ways to paint on it. The origin is the top left.

use crate::ink::{CLEAR, Ink, OUTLINE, ink, mix};

#[derive(Clone, PartialEq)]
pub(crate) struct Picture {
    pub width: i32,
    pub height: i32,
    /// Painting past one side comes in at the other, so that the picture tiles.
    wraps: bool,
    pixels: Vec<Ink>,
}

/// The frames of the drawing called `name` in a file from `drawings/`.
pub(crate) fn drawing(file: &str, name: &str) -> Vec<Picture> {
    let header = format!("= {name}");
    let lines =
        file.lines().skip_while(|line| *line != header).skip(1).take_while(|line| !line.is_empty());
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split(' ').collect()).collect();
    assert!(!rows.is_empty(), "no drawing is called {name}");
    let frame = |index: usize| {
        let width = rows[0][index].len();
        assert!(
            rows.iter().all(|row| row[index].len() == width),
            "frame {index} of {name} is ragged"
        );
        Picture::from_fn(width as i32, rows.len() as i32, |x, y| {
            ink(rows[y as usize][index].as_bytes()[x as usize].into())
        })
    };
    (0..rows[0].len()).map(frame).collect()
}

/// Frames of one size, left to right and then top to bottom.
pub(crate) fn sheet(columns: usize, frames: &[Picture]) -> Picture {
    let (width, height) = (frames[0].width, frames[0].height);
    let mut sheet =
        Picture::new(width * columns as i32, height * frames.len().div_ceil(columns) as i32);
    for (index, frame) in frames.iter().enumerate() {
        sheet.stamp(frame, (index % columns) as i32 * width, (index / columns) as i32 * height);
    }
    sheet
}

impl Picture {
    pub fn new(width: i32, height: i32) -> Self {
        Self::from_fn(width, height, |_, _| CLEAR)
    }

    pub fn from_fn(width: i32, height: i32, paint: impl Fn(i32, i32) -> Ink) -> Self {
        let pixels = (0..width * height).map(|i| paint(i % width, i / width)).collect();
        Self { width, height, wraps: false, pixels }
    }

    pub fn wrapping(self) -> Self {
        Self { wraps: true, ..self }
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        let x = if self.wraps { x.rem_euclid(self.width) } else { x };
        ((0..self.width).contains(&x) && (0..self.height).contains(&y))
            .then(|| (y * self.width + x) as usize)
    }

    pub fn get(&self, x: i32, y: i32) -> Ink {
        self.index(x, y).map_or(CLEAR, |index| self.pixels[index])
    }

    pub fn has(&self, x: i32, y: i32) -> bool {
        self.get(x, y)[3] > 0
    }

    pub fn set(&mut self, x: i32, y: i32, ink: Ink) {
        if let Some(index) = self.index(x, y) {
            self.pixels[index] = ink;
        }
    }

    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32, ink: Ink) {
        for i in 0..width * height {
            self.set(x + i % width, y + i / width, ink);
        }
    }

    /// A rectangle without its corner pixels.
    pub fn rounded(&mut self, x: i32, y: i32, width: i32, height: i32, ink: Ink) {
        self.rect(x + 1, y, width - 2, height, ink);
        self.rect(x, y + 1, width, height - 2, ink);
    }

    pub fn oval(&mut self, x: i32, y: i32, across: i32, down: i32, ink: Ink) {
        for dy in -down..=down {
            let half =
                (across as f32 + 0.4) * (1.0 - (dy as f32 / (down as f32 + 0.4)).powi(2)).sqrt();
            self.rect(x - half as i32, y + dy, half as i32 * 2 + 1, 1, ink);
        }
    }

    pub fn stamp(&mut self, other: &Picture, left: i32, top: i32) {
        for (i, &over) in other.pixels.iter().enumerate().filter(|(_, ink)| ink[3] > 0) {
            let (x, y) = (left + i as i32 % other.width, top + i as i32 / other.width);
            let [red, green, blue, alpha] = over;
            let blended = mix(self.get(x, y), [red, green, blue, 255], f32::from(alpha) / 255.0);
            self.set(x, y, if self.has(x, y) { blended } else { over });
        }
    }

    /// Stamps `other` with the middle of its bottom edge at the point.
    pub fn stand(&mut self, other: &Picture, x: i32, floor: i32) {
        self.stamp(other, x - other.width / 2, floor - other.height);
    }

    pub fn crop(&self, left: i32, top: i32, width: i32, height: i32) -> Self {
        Self::from_fn(width, height, |x, y| self.get(left + x, top + y))
    }

    /// In the middle of a frame of the given size.
    pub fn centred(&self, width: i32, height: i32) -> Self {
        self.crop((self.width - width) / 2, (self.height - height) / 2, width, height)
    }

    /// At the bottom of a frame of the given size.
    pub fn grounded(&self, width: i32, height: i32) -> Self {
        self.crop((self.width - width) / 2, self.height - height, width, height)
    }

    pub fn mirrored(&self) -> Self {
        Self::from_fn(self.width, self.height, |x, y| self.get(self.width - 1 - x, y))
    }

    /// Repaints every pixel that is not clear.
    pub fn repainted(&self, paint: impl Fn(i32, i32, Ink) -> Ink) -> Self {
        let pixel = |x, y| if self.has(x, y) { paint(x, y, self.get(x, y)) } else { CLEAR };
        Self { wraps: self.wraps, ..Self::from_fn(self.width, self.height, pixel) }
    }

    pub fn outlined(&self) -> Self {
        self.edged(OUTLINE, &[(1, 0), (-1, 0), (0, 1), (0, -1)])
    }

    /// Paints each clear pixel that has a painted one at any of the offsets.
    pub fn edged(&self, ink: Ink, offsets: &[(i32, i32)]) -> Self {
        Self::from_fn(self.width, self.height, |x, y| {
            let touches = offsets.iter().any(|(dx, dy)| self.has(x + dx, y + dy));
            if touches && !self.has(x, y) { ink } else { self.get(x, y) }
        })
    }

    pub fn to_image(&self) -> image::RgbaImage {
        image::RgbaImage::from_fn(self.width as u32, self.height as u32, |x, y| {
            self.get(x as i32, y as i32).into()
        })
    }
}
