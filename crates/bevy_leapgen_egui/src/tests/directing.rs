//! The pictures that can be edited: the path's map, and the terrain's tables.

use bevy_egui::egui::{Id, PointerButton, Pos2, vec2};
use bevy_leapgen::data::{DVec2, Mark};
use bevy_leapgen::pathfirst::Skin;
use bevy_leapgen::prelude::*;

use super::game::{Game, short};
use crate::form::row::id;

impl Game {
    fn path(&self) -> &PathFirst {
        self.level().generator.get().unwrap()
    }

    fn terrain(&self) -> &Terrain {
        self.level().generator.get().unwrap()
    }

    /// Where a point is on the map, which the short level fills from top to bottom.
    fn on_map(&self, point: DVec2) -> Pos2 {
        let (map, offset) =
            (self.rect(Id::new("leapgen map")).unwrap(), point - self.chunk().area().center());
        map.center()
            + vec2(offset.x as f32, -offset.y as f32) * map.height() / short().height as f32
    }

    fn floors(&self) -> Vec<(i32, i32)> {
        let chunk = self.chunk();
        let walked = chunk.marks.iter().filter(|(_, mark)| *mark == Mark::Walked);
        walked.map(|(cell, _)| (cell.x, cell.y)).collect()
    }
}

#[test]
fn waypoints_are_clicked_onto_the_map_in_any_order_and_the_path_goes_by_them() {
    let mut game = Game::start(short());
    let points = [DVec2::new(20.0, 9.0), DVec2::new(40.0, 12.0)];
    game.click(game.on_map(points[1]));
    game.click(game.on_map(points[0] - DVec2::X * 5.0));
    game.drag(
        game.on_map(points[0] - DVec2::X * 5.0),
        game.on_map(points[0]) - game.on_map(points[0] - DVec2::X * 5.0),
    );
    game.settle();
    let placed: Vec<_> = game.path().waypoints.iter().map(|it| (it.x, it.y)).collect();
    assert_eq!(placed, [(20.0, 9.0), (40.0, 12.0)]);
    let path = game.chunk().proof.unwrap().path;
    assert!(points.iter().all(|point| path.iter().any(|at| at.distance(*point) <= 2.0)));
    game.click_with(PointerButton::Secondary, game.on_map(points[0]));
    assert_eq!(game.path().waypoints.len(), 1);
}

#[test]
fn a_redone_stretch_keeps_the_rest_and_goes_with_its_seed() {
    let mut game = Game::start(short());
    let (before, landings) = (game.floors(), game.chunk().proof.unwrap().landings);
    let (from, to) = (landings[0].position, landings[3].position);
    game.press("Stretch");
    game.click(game.on_map(to));
    game.click(game.on_map(from));
    game.press("Redo stretch");
    game.settle();
    let redo = game.path().redo.clone();
    assert!(game.state().error().is_none() && (redo[0].from, redo[0].to) == (0, 3));
    let early = |floors: &[(i32, i32)]| floors.iter().filter(|it| f64::from(it.0) < from.x).count();
    assert!(game.floors() != before && early(&game.floors()) == early(&before));

    game.press("Roll");
    assert!(game.path().redo.is_empty());
    game.press("Undo");
    game.settle();
    assert!(game.level().seed == 7 && game.path().redo == redo);
    game.press("✖");
    game.level_mut().seed = 8;
    game.frames(1);
    assert!(game.path().redo.is_empty());
}

#[test]
fn a_skin_is_picked_or_rolled_anew_over_the_same_path() {
    let mut game = Game::start(short());
    let (floors, before) = (game.floors(), game.chunk());
    game.press("New skin");
    game.settle();
    assert!(game.floors() == floors && game.chunk().items != before.items);
    game.press("Skins ⏷");
    game.press("cave");
    assert_eq!(Some(&game.path().skin), Skin::named("cave").as_ref());
}

#[test]
fn a_cell_of_the_transition_matrix_is_dragged_and_cleared() {
    let mut game = Game::start(Terrain::default());
    game.press("Chain");
    game.until("the filter is known", |game| game.shows("The filter forbids"));
    let mut expected = game.terrain().clone();
    let row =
        game.places(&expected.pieces[3].name).into_iter().rfind(|it| it.right() < 90.0).unwrap();
    let first_column = row.right_center() + vec2(7.0, 0.0);
    game.drag(first_column, vec2(0.0, -60.0));
    assert!(game.terrain().transitions[3][0] > expected.transitions[3][0] + 0.1);
    game.click_with(PointerButton::Secondary, first_column);
    expected.transitions[3][0] = 0.0;
    assert_eq!(*game.terrain(), expected);
}

#[test]
fn a_piece_or_decoration_that_moves_or_goes_takes_its_rows_and_columns_along() {
    let mut game = Game::start(Terrain::default());
    let old = game.terrain().clone();
    game.size.y = 3000.0;
    game.fold("pieces", true);
    game.fold("decorations", true);
    game.frames(3);
    for (item, action) in
        [("pieces[1]", "Move down"), ("pieces[8]", "Remove"), ("decorations[1]", "Remove")]
    {
        game.click(game.rect(id(item, "tail")).unwrap().center());
        game.press(action);
    }
    game.settle();
    let new = game.terrain();
    assert_eq!(game.state().error(), None);
    assert_eq!((&new.pieces[2], new.pieces.len()), (&old.pieces[1], old.pieces.len() - 1));
    assert_eq!(new.transitions[2][1], old.transitions[1][2]);
    assert_eq!(new.transitions[8][10], old.transitions[9][11]);
    assert_eq!(new.emissions[8][1], old.emissions[9][2]);
}
