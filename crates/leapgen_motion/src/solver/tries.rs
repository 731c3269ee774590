//! What waits in a search's queues.

/// An input to try from a node. The greatest has the least cost, and of equal costs the newest node.
///
/// A long search spends much of its time in comparing these, so each is one number. From the top, it
/// has the cost in 1/256 tiles, the node, the input and the regret. The cost and the input are inverted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Try(u128);

impl Try {
    /// `cost` is in tiles, and `choice` is the input's place in the repertoire.
    pub(super) fn new(cost: f32, node: usize, choice: u8) -> Self {
        Self::of((cost * 256.0) as u32, node as u32, choice, 0)
    }

    fn of(cost: u32, node: u32, choice: u8, regret: u8) -> Self {
        let parts = [!cost, node, (!choice).into(), regret.into()];
        Self(parts.into_iter().fold(0, |all, part| all << 32 | u128::from(part)))
    }

    pub(super) fn node(self) -> usize {
        (self.0 >> 64) as u32 as usize
    }

    pub(super) fn choice(self) -> usize {
        (!(self.0 >> 32) as u8).into()
    }

    /// How many tiles of the cost are for the work that has started from the same place.
    pub(super) fn regret(self) -> u8 {
        self.0 as u8
    }

    /// The same with a greater regret.
    pub(super) fn regretted(self, regret: u8) -> Self {
        let cost = (!(self.0 >> 96) as u32).saturating_add(u32::from(regret - self.regret()) << 8);
        Self::of(cost, self.node() as u32, self.choice() as u8, regret)
    }
}
