//! The tilesets of a map, inside it or in files of their own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use leapgen_core::{DVec2, Error};

use super::model::{self, Tileset, label};
use super::{objects, xml};
use crate::FileError;
use crate::import::maps::drawing::{Art, Flip};
use crate::import::maps::labels::{LABEL_WORK, says_solid};
use crate::import::maps::source::{Source, is_xml, json, over};
use crate::limits;

pub(super) struct Tilesets<'a> {
    source: &'a Source<'a>,
    /// The pixels of a cell.
    cell: DVec2,
    sets: Vec<Set>,
    by_path: BTreeMap<PathBuf, usize>,
    /// The tiles that are in use.
    pub(super) arts: Vec<Art>,
}

struct Set {
    /// Its tiles are sorted by id.
    tileset: Tileset,
    says_what_is_solid: bool,
    arts: BTreeMap<u32, u32>,
}

/// The first id of each tileset of a map or template, in order, with its place among all.
pub(super) type Ranges = Vec<(u32, usize)>;

/// A tile in use.
#[derive(Clone, Copy)]
pub(super) struct Used {
    pub(super) art: u32,
    pub(super) flip: Flip,
    set: usize,
}

impl<'a> Tilesets<'a> {
    pub(super) fn new(source: &'a Source<'a>, cell: DVec2) -> Self {
        Self { source, cell, sets: Vec::new(), by_path: BTreeMap::new(), arts: Vec::new() }
    }

    /// Adds the tilesets of the map or template `file`.
    pub(super) fn add(&mut self, file: &str, tilesets: Vec<Tileset>) -> Result<Ranges, FileError> {
        let mut ranges = Vec::new();
        for (at, mut tileset) in tilesets.into_iter().enumerate() {
            let first = tileset.firstgid;
            if let Some(name) = tileset.source.take() {
                let path = Path::new(file).with_file_name("").join(&name);
                let known = self.by_path.entry(path).or_insert(self.sets.len());
                if *known < self.sets.len() {
                    ranges.push((first, *known));
                    continue;
                }
                let (path, text) =
                    self.source.open(file, &format!("tilesets[{at}].source"), &name)?;
                tileset = match is_xml(&text) {
                    true => xml::parse(&path, &text, "tileset", xml::tileset)?,
                    false => json(&path, &text)?,
                };
                let is_other = tileset.kind.as_ref().is_some_and(|kind| kind != "tileset");
                if is_other || tileset.tilewidth == 0 {
                    return Err(FileError::invalid(&path, "this is not a tileset of Tiled"));
                }
            }
            tileset.tiles.sort_by_key(|tile| tile.id);
            let mut says_what_is_solid = false;
            for tile in &tileset.tiles {
                let label = label("", [&tile.kind, &tile.class], &tile.properties);
                let spent = self.source.work.spend(label.weight() * LABEL_WORK);
                spent.map_err(|error| FileError::of_setting(file, error))?;
                if tile.objectgroup.is_some() || says_solid(&label) {
                    says_what_is_solid = true;
                    break;
                }
            }
            ranges.push((first, self.sets.len()));
            self.sets.push(Set { tileset, says_what_is_solid, arts: BTreeMap::new() });
        }
        ranges.sort_unstable();
        Ok(ranges)
    }

    /// The tile that an id stands for. Its top bits say how it is flipped, and 0 is none.
    pub(super) fn tile(&mut self, ranges: &Ranges, gid: u32) -> Result<Option<Used>, Error> {
        let [x, y, diagonal] = [31, 30, 29].map(|bit| gid >> bit & 1 == 1);
        let id = gid & 0x0fff_ffff;
        if id == 0 {
            return Ok(None);
        }
        let &(first, set) = ranges[..ranges.partition_point(|range| range.0 <= id)]
            .last()
            .ok_or_else(|| Error::invalid("", format!("no tileset has the tile {id}")))?;
        let art = match self.sets[set].arts.get(&(id - first)) {
            Some(&art) => art,
            None if self.arts.len() == limits::MAP_TILES => {
                return Err(over(limits::MAP_TILES, "different tiles"));
            }
            None => {
                let (index, art) = (self.arts.len() as u32, self.art(set, id - first));
                self.source.work.spend(art.keys[0].len())?;
                self.arts.push(art);
                self.sets[set].arts.insert(id - first, index);
                index
            }
        };
        Ok(Some(Used { art, flip: Flip { x, y, diagonal }, set }))
    }

    /// The share of a tile object's width and height at which it has its place, and how far its
    /// tileset moves it, in pixels.
    pub(super) fn anchor(&self, used: Used) -> (DVec2, DVec2) {
        let Tileset { objectalignment: side, tileoffset, .. } = &self.sets[used.set].tileset;
        let share = |low, high| {
            if side.contains(low) {
                0.0
            } else if side.contains(high) {
                1.0
            } else {
                0.5
            }
        };
        let anchor = match &**side {
            "" | "unspecified" => DVec2::Y,
            _ => DVec2::new(share("left", "right"), share("top", "bottom")),
        };
        (anchor, DVec2::new(tileoffset.x, tileoffset.y))
    }

    fn art(&self, set: usize, id: u32) -> Art {
        let Set { tileset, says_what_is_solid, .. } = &self.sets[set];
        let (found, plain) =
            (tileset.tiles.binary_search_by_key(&id, |it| it.id), model::Tile::default());
        let tile = found.map_or(&plain, |at| &tileset.tiles[at]);
        let width = tile.width.or(tile.imagewidth).unwrap_or(tileset.tilewidth);
        let height = tile.height.or(tile.imageheight).unwrap_or(tileset.tileheight);
        let pixels = DVec2::new(width.into(), height.into());
        let pixels = if pixels.min_element() > 0.0 { pixels } else { self.cell };
        let size = if tileset.tilerendersize == "grid" { DVec2::ONE } else { pixels / self.cell };

        let mut own = label("", [&tile.kind, &tile.class], &tile.properties);
        let mut shapes = Vec::new();
        for shape in tile.objectgroup.iter().flat_map(|group| &group.objects) {
            let more = label("", [&shape.kind, &shape.class], &shape.properties);
            own.classes.extend(more.classes);
            own.properties.extend(more.properties);
            shapes.extend(objects::polygons(shape, pixels));
        }
        let offset = DVec2::new(tileset.tileoffset.x, tileset.tileoffset.y) / self.cell;
        let bare = (set == 0).then(|| id.to_string());
        Art {
            keys: [format!("{}:{id}", tileset.name)].into_iter().chain(bare).collect(),
            label: Rc::new(own),
            shapes,
            // A tile that is larger than its cell stands out at the top and the right.
            shift: offset + DVec2::Y * (1.0 - size.y),
            size,
            has_unlike_kin: *says_what_is_solid,
        }
    }
}
