//! Runs of cells in a row.

use leapgen_core::IVec2;

/// Some cells of one row, side by side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub row: i32,
    pub left: i32,
    pub right: i32,
}

impl Span {
    pub fn between(a: IVec2, b: IVec2) -> Self {
        Self { row: a.y, left: a.x.min(b.x), right: a.x.max(b.x) }
    }

    /// The runs of this span's cells that pass a test.
    pub fn runs(self, test: impl Fn(IVec2) -> bool) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for cell in self.cells().filter(|&cell| test(cell)) {
            match runs.last_mut() {
                Some(run) if run.right + 1 == cell.x => run.right = cell.x,
                _ => runs.push(Self::between(cell, cell)),
            }
        }
        runs
    }

    pub fn len(self) -> i32 {
        self.right - self.left + 1
    }

    pub fn first(self) -> IVec2 {
        IVec2::new(self.left, self.row)
    }

    pub fn middle(self) -> IVec2 {
        IVec2::new(self.left.midpoint(self.right), self.row)
    }

    /// The span less `cells` at each end.
    pub fn inset(self, cells: i32) -> Self {
        Self { left: self.left + cells, right: self.right - cells, ..self }
    }

    pub fn cells(self) -> impl Iterator<Item = IVec2> {
        (self.left..=self.right).map(move |x| IVec2::new(x, self.row))
    }
}
