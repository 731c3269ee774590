//! A rectangle of cells, placed in the level.

use glam::IVec2;

use super::Area;

/// A rectangle of cells, addressed in level coordinates.
///
/// Outside the rectangle, reading gives the default value and writing does nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grid<T> {
    origin: IVec2,
    size: IVec2,
    cells: Vec<T>,
}

impl<T: Copy + Default> Grid<T> {
    /// `size` default cells, whose bottom left one is `origin`.
    pub fn new(origin: IVec2, size: IVec2) -> Self {
        let size = size.max(IVec2::ZERO);
        Self { origin, size, cells: vec![T::default(); size.x as usize * size.y as usize] }
    }

    /// The bottom left cell.
    #[inline]
    pub fn origin(&self) -> IVec2 {
        self.origin
    }

    /// The numbers of columns and rows.
    #[inline]
    pub fn size(&self) -> IVec2 {
        self.size
    }

    /// The rectangle that the cells cover.
    #[inline]
    pub fn area(&self) -> Area {
        Area::of_cells(self.origin, self.size)
    }

    /// Whether the cell is one of the grid's.
    #[inline]
    pub fn contains(&self, cell: IVec2) -> bool {
        self.index(cell).is_some()
    }

    /// The value of a cell.
    #[inline]
    pub fn get(&self, cell: IVec2) -> T {
        self.index(cell).map_or_else(T::default, |index| self.cells[index])
    }

    /// Changes a cell.
    #[inline]
    pub fn set(&mut self, cell: IVec2, value: T) {
        if let Some(index) = self.index(cell) {
            self.cells[index] = value;
        }
    }

    /// Changes `size` cells, from the cell `origin` up and to the right.
    pub fn fill(&mut self, origin: IVec2, size: IVec2, value: T) {
        let (area, own) = (Area::of_cells(origin, size), self.area());
        for cell in (Area { min: area.min.max(own.min), max: area.max.min(own.max) }).cells() {
            self.set(cell, value);
        }
    }

    /// Whether a cell has other than the default value, from the cell `first` up to but not
    /// including the column and the row of `end`.
    #[doc(hidden)]
    #[inline]
    pub fn has_any(&self, first: IVec2, end: IVec2) -> bool
    where
        T: PartialEq,
    {
        let local = |cell: i32, origin: i32, size: i32| {
            (i64::from(cell) - i64::from(origin)).max(0).min(size.into()) as usize
        };
        let Self { origin, size, ref cells } = *self;
        let columns = local(first.x, origin.x, size.x)..local(end.x, origin.x, size.x);
        let mut rows = local(first.y, origin.y, size.y)..local(end.y, origin.y, size.y);
        rows.any(|y| columns.clone().any(|x| cells[y * size.x as usize + x] != T::default()))
    }

    /// Every cell with its value, row by row from the bottom.
    pub fn iter(&self) -> impl Iterator<Item = (IVec2, T)> + '_ {
        self.area().cells().zip(self.cells.iter().copied())
    }

    #[inline]
    fn index(&self, cell: IVec2) -> Option<usize> {
        let (local, size) = (cell.wrapping_sub(self.origin).as_uvec2(), self.size.as_uvec2());
        (local.x < size.x && local.y < size.y)
            .then(|| local.y as usize * size.x as usize + local.x as usize)
    }
}
