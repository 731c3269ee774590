//! The stock kit's enemies, and the parts of one that has no art. Frames are 32×32, with the
//! middle of what can be touched in the middle.

use crate::ink::ink;
use crate::machines::{FRAME, ball, drawn, framed};
use crate::picture::Picture;

/// Frames whose feet are this far below the middle.
fn standing(name: &str, feet: i32) -> Vec<Picture> {
    let stand = |drawing: &Picture| {
        let mut frame = Picture::new(FRAME, FRAME);
        frame.stand(drawing, FRAME / 2, FRAME / 2 + feet);
        frame.outlined()
    };
    drawn(name).iter().map(stand).collect()
}

pub(crate) fn spiky() -> Vec<Picture> {
    standing("spiky", 6)
}

/// Sitting, crouched, rising and falling.
pub(crate) fn leaper() -> Vec<Picture> {
    standing("leaper", 6)
}

/// Its wing up, level, down and level.
pub(crate) fn flyer() -> Vec<Picture> {
    let (body, wings) = (framed(&drawn("flyer")[0]), drawn("wing"));
    let with = |wing: usize| {
        let mut frame = body.clone();
        frame.stamp(&wings[wing].crop(-1, -1, 11, 13).outlined(), 7, 8);
        frame
    };
    [0, 1, 2, 1].map(with).into()
}

pub(crate) fn monster() -> Vec<Picture> {
    let with = |wing: &Picture| {
        let mut frame = Picture::new(FRAME, FRAME);
        frame.stamp(wing, 3, 10);
        frame.stamp(&wing.mirrored(), 23, 10);
        frame.stamp(&drawn("monster")[0], 7, 9);
        frame.outlined()
    };
    drawn("bat wing").iter().map(with).collect()
}

/// What stands in for a kind with no art, 16 pixels across: a box, a ball, a spiked ball, a blob
/// and a spiked blob, in greys to be tinted, and eyes.
pub(crate) fn plain() -> Vec<Picture> {
    let greys = ['w', 'e', 's', 'S'].map(ink);
    let mut block = Picture::new(16, 16);
    block.rounded(0, 0, 16, 16, greys[2]);
    block.rounded(0, 0, 15, 15, greys[0]);
    block.rect(1, 1, 14, 14, greys[1]);
    let mut blob = ball(8.0, greys);
    blob.rounded(8, 17, 16, 7, greys[2]);
    blob.rect(8, 17, 16, 4, greys[1]);
    let spiked = |body: &Picture, turns: &[f32]| {
        let mut frame = crate::machines::spikes(7.0, 11.5, turns.iter().copied());
        frame.stamp(body, 0, 0);
        frame.outlined()
    };
    vec![
        framed(&block),
        ball(8.0, greys).outlined(),
        spiked(&ball(7.0, greys), &[0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875]),
        blob.outlined(),
        spiked(&blob, &[0.53, 0.64, 0.75, 0.86, 0.97]),
        drawn("eyes")[0].centred(FRAME, FRAME),
    ]
}
