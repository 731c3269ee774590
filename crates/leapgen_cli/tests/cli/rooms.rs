//! Drawn rooms inside path-first and terrain levels.

use std::collections::{BTreeMap, BTreeSet};

use leapgen_core::rand::RngExt;
use leapgen_core::rooms::{Letter, Room, Rooms, Stop};
use leapgen_core::{Chunk, IVec2, ItemKind, LevelRng, Settings, Tile, Warnings, seeded};
use leapgen_motion::{AnyCharacter, AnyGenerator, Level, Platformer, Recipe};
use leapgen_pathfirst::{PathFirst, Redo, Waypoint};
use leapgen_terrain::Terrain;

use crate::long_runs::size;
use crate::presets::named_presets;
use crate::process::run_in;

/// Each generator that lays rooms, with the chunks that make about 240 columns.
fn with_rooms(rooms: &Rooms) -> [(AnyGenerator, u32); 3] {
    let pathfirst = PathFirst::default().with(|it| (it.width, it.rooms) = (240, rooms.clone()));
    let endless = pathfirst.clone().with(|it| (it.width, it.endless) = (64, true));
    let terrain = Terrain::default().with(|it| it.rooms = rooms.clone());
    [(pathfirst.into(), 1), (endless.into(), 4), (terrain.into(), 7)]
}

fn levels(rooms: &Rooms, seeds: u64) -> Vec<Level> {
    let of = |(generator, chunks): (AnyGenerator, u32)| {
        let recipe = Recipe::new(generator, Platformer::default()).unwrap();
        (0..seeds).map(move |seed| recipe.level(seed, chunks).unwrap())
    };
    with_rooms(rooms).into_iter().flat_map(of).collect()
}

/// One room of one's own, which comes often.
fn often(room: Room) -> Rooms {
    Rooms::weighted([("mine", 1.0)]).with(|it| {
        it.drawn.insert("mine".into(), room);
        it.spacing = 20.0.into();
    })
}

fn warnings(level: &Level) -> Vec<String> {
    let all = Warnings::from_iter(level.chunks.iter().map(AsRef::as_ref)).list();
    all.iter().map(ToString::to_string).filter(|it| it.starts_with("rooms")).collect()
}

#[derive(Clone, Debug)]
struct Found<'a> {
    name: &'a str,
    chunk: &'a Chunk,
    corner: IVec2,
    mirrored: bool,
}

/// Whether every cell of the picture, read without the generator's help, is in the chunk.
fn is_as_drawn(room: &Room, chunk: &Chunk, corner: IVec2, mirrored: bool) -> bool {
    let width = room.picture[0].len() as i32;
    let mut cells = room.picture.iter().rev().zip(0..).flat_map(|(row, y)| {
        let place = move |x: i32| corner + IVec2::new(if mirrored { width - 1 - x } else { x }, y);
        row.chars().zip(0..).map(move |(symbol, x)| (place(x), symbol))
    });
    cells.all(|(cell, symbol)| {
        let (tile, middle) = (chunk.tiles.get(cell).symbol(), cell.as_dvec2() + 0.5);
        let item = chunk
            .items
            .iter()
            .find(|it| it.kind != ItemKind::Decoration && it.area(0).contains(middle));
        let seen = match (item.map(|it| it.kind), tile, mirrored) {
            (Some(ItemKind::Coin), '-', _) => 'o',
            (Some(ItemKind::Treasure), '-', _) => '*',
            (Some(ItemKind::PowerUp), '?', _) | (None, _, false) => tile,
            (Some(_), ..) => '!',
            (_, '/', _) => '\\',
            (_, '\\', _) => '/',
            (_, '<', _) => '>',
            (_, '>', _) => '<',
            _ => tile,
        };
        let holds = |kinds: &[&str]| {
            let is_here = |it: &&leapgen_core::things::Thing| it.position.distance(middle) < 3.1;
            seen == '-' && chunk.things.iter().filter(is_here).any(|it| kinds.contains(&&*it.name))
        };
        match (symbol, room.letters.get(&symbol.to_string())) {
            (_, Some(letter)) if letter.chance < 1.0 && seen == '-' => true,
            (_, Some(letter)) => letter.is == seen.to_string() || holds(&[&letter.is]),
            ('S' | 'F', _) => seen == '-',
            ('E', _) => holds(&["walker", "flyer"]),
            ('+', _) => "X-".contains(seen),
            (':', _) => true,
            _ => seen == symbol,
        }
    })
}

/// The rooms that a level names, each of which must be there as it was drawn.
fn rooms_in<'a>(level: &'a Level, rooms: &Rooms) -> Vec<Found<'a>> {
    let mut found = Vec::new();
    for chunk in &level.chunks {
        for piece in &chunk.pieces {
            let Some(name) = piece.state.strip_prefix("room ") else { continue };
            let room = rooms.room(name).unwrap();
            let columns = piece.x..=piece.x + (piece.width as usize - room.picture[0].len()) as i32;
            let corners =
                columns.flat_map(|x| (0..chunk.tiles.size().y).map(move |y| IVec2::new(x, y)));
            let mut ways =
                [false, true].into_iter().flat_map(|it| corners.clone().map(move |at| (at, it)));
            let way = ways.find(|&(corner, mirrored)| is_as_drawn(room, chunk, corner, mirrored));
            let text = || leapgen_io::write_text_level(level);
            let (corner, mirrored) =
                way.unwrap_or_else(|| panic!("{name} at {}:\n{}", piece.x, text()));
            found.push(Found { name, chunk, corner, mirrored });
        }
    }
    found
}

const STEP: &str = r"------o--- ----XXX--- S--/XXX--F XXXXXXX^XX XXXXXXXXXX";

#[test]
fn the_check_of_a_room_rejects_one_with_a_tile_changed() {
    let rooms = often(Room::new(STEP));
    let level = &levels(&rooms, 1)[0];
    let Found { chunk, corner, .. } = rooms_in(level, &rooms)[0];
    let mut changed = chunk.clone();
    changed.tiles.set(corner + IVec2::new(7, 1), Tile::Solid);
    assert!(!is_as_drawn(&rooms.drawn["mine"], &changed, corner, false));
}

#[test]
fn a_room_is_mirrored_only_if_that_is_allowed() {
    let plain = often(Room::new(STEP));
    let either = plain.clone().with(|it| it.mirror = vec!["mine".into()]);
    for (rooms, ways) in [(plain, 1), (either, 2)] {
        for three in levels(&rooms, 3).chunks(3) {
            let found = three.iter().flat_map(|level| rooms_in(level, &rooms));
            assert_eq!(BTreeSet::from_iter(found.map(|it| it.mirrored)).len(), ways);
        }
    }
}

#[test]
fn rooms_come_by_their_weights_and_about_their_spacing_apart() {
    let mut rooms = often(Room::new(STEP));
    rooms.drawn.insert("late".into(), Room::new("S-=-=-F XX~~~XX"));
    rooms.weights.insert("late".into(), [(100.0, 0.0), (101.0, 1000.0)].into());
    for level in levels(&rooms, 2) {
        let found = rooms_in(&level, &rooms);
        assert!((3..=8).contains(&found.len()), "{}", found.len());
        assert!(found.iter().all(|it| it.name == "mine" || it.corner.x > 100));
        assert!(found.iter().any(|it| it.name == "late"));
        assert_eq!(warnings(&level), [""; 0]);
    }
}

#[test]
fn a_plan_comes_in_its_order_and_a_fixed_room_in_its_very_column() {
    let mut rooms = Rooms::default().with(|it| it.spacing = 15.0.into());
    // Its entry is high, so the level has to climb to it.
    let cliff = "S----- XX---- XX-o-- XX---- XX---- XX---F XXXXXX XXXXXX";
    rooms.drawn =
        [("step", STEP), ("cliff", cliff)].map(|it| (it.0.into(), Room::new(it.1))).into();
    let plan = [("step", Some(20)), ("cliff", None), ("cliff", Some(126)), ("orchard", None)];
    rooms.plan = plan.map(|(room, at)| Stop::new(room, at)).into();
    for level in levels(&rooms, size("LEVELS", 3).into()) {
        let found = rooms_in(&level, &rooms);
        let names: Vec<&str> = found.iter().map(|it| it.name).collect();
        assert_eq!(names, plan.map(|it| it.0), "{} {:?}", level.seed, warnings(&level));
        assert_eq!([found[0].corner.x, found[2].corner.x], [20, 126]);
    }
}

#[test]
fn a_room_of_the_plan_that_has_no_place_gets_a_warning() {
    let mut rooms = Rooms::default();
    rooms.plan = vec![Stop::new("orchard", Some(30)), Stop::new("orchard", Some(40))];
    for level in levels(&rooms, 1) {
        assert_eq!(rooms_in(&level, &rooms).len(), 1);
        let warning = &warnings(&level)[0];
        assert!(warning.starts_with(
            "rooms.plan[1]: `orchard` is left out: there is no way to it in column 40"
        ));
    }
}

#[test]
fn a_room_that_cannot_be_crossed_is_left_out_and_the_warning_says_where() {
    let wall = "------------ ------XX---- ------XX---- ------XX---- ------XX---- S-----XX---F XXXXXXXXXXXX";
    let rooms = often(Room::new(wall));
    for level in levels(&rooms, 1) {
        assert!(rooms_in(&level, &rooms).is_empty());
        let stopped = "rooms.drawn[mine]: `mine` is left out: with a `slack` of 0.05 s, the character gets as far as row 6, column 6";
        assert!(warnings(&level)[0].starts_with(stopped), "{:?}", warnings(&level));
    }
    for (generator, chunks) in with_rooms(&rooms) {
        let jumper = Platformer::default().with(|it| it.double_jump = true);
        let level = Recipe::new(generator, jumper).unwrap().level(0, chunks).unwrap();
        assert!(!rooms_in(&level, &rooms).is_empty());
    }
}

#[test]
fn a_room_is_left_out_if_it_has_a_trap_or_a_way_only_over_its_roof() {
    let pit = format!("S-------F {} XXXXXXXXX", "XXX--XXXX ".repeat(5));
    let shut = "XXXXXXXXX ----X---- S---X---F XXXXXXXXX";
    for (picture, cause) in
        [(&*pit, "could neither go on nor die"), (shut, "as far as row 3, column 4")]
    {
        let rooms = often(Room::new(picture));
        let level = &levels(&rooms, 1)[0];
        assert!(rooms_in(level, &rooms).is_empty());
        assert!(warnings(level)[0].contains(cause), "{:?}", warnings(level));
    }
}

#[test]
fn a_run_of_cells_is_there_as_often_as_its_chance_says() {
    let mut room = Room::new("--cc---- S--++--F XXXXXXXX");
    room.letters
        .insert("c".into(), Letter::default().with(|it| (it.is, it.chance) = ("o".into(), 0.2)));
    let (rooms, mut seen) = (often(room), Vec::new());
    for level in levels(&rooms, 8) {
        for Found { chunk, corner, .. } in rooms_in(&level, &rooms) {
            let blocks = [3, 4].map(|x| chunk.tiles.get(corner + IVec2::new(x, 1)) == Tile::Solid);
            let coin = (corner + IVec2::splat(2)).as_dvec2() + 0.5;
            assert_eq!(blocks[0], blocks[1]);
            seen.push([
                blocks[0],
                chunk.items.iter().any(|it| it.kind == ItemKind::Coin && it.position == coin),
            ]);
        }
    }
    let share = |what: usize| seen.iter().filter(|it| it[what]).count() as f64 / seen.len() as f64;
    assert!(seen.len() > 80 && (share(0) - 0.5).abs() < 0.13 && (share(1) - 0.2).abs() < 0.1);
}

#[test]
fn the_generator_fills_a_gap_that_no_jump_clears_and_not_always_alike() {
    let rooms = Rooms::weighted([("chasm", 1.0)]).with(|it| it.spacing = 20.0.into());
    for two in levels(&rooms, 2).chunks(2) {
        let found: Vec<Found> = two.iter().flat_map(|level| rooms_in(level, &rooms)).collect();
        let filling = |it: &Found| -> String {
            let cells = (0..8).flat_map(|y| (6..22).map(move |x| IVec2::new(x, y)));
            cells.map(|cell| it.chunk.tiles.get(it.corner + cell).symbol()).collect()
        };
        let fillings = BTreeSet::from_iter(found.iter().map(filling));
        assert!(
            fillings.len() >= 3 && fillings.iter().all(|it| it.contains(['X', '='])),
            "{fillings:?}"
        );
    }
}

#[test]
fn a_route_to_the_left_takes_rooms_that_face_that_way_or_may_be_mirrored() {
    let leftward = |rooms: &Rooms| {
        let generator = PathFirst::default().with(|it| {
            (it.start, it.goal) = (Some(Waypoint::new(155.0, 6.0)), Some(Waypoint::new(4.0, 6.0)));
            it.rooms = rooms.clone();
        });
        let level = Recipe::new(generator, Platformer::default()).unwrap().level(1, 1).unwrap();
        (rooms_in(&level, rooms).len(), warnings(&level).len())
    };
    let facing = STEP.replace('S', "s").replace('F', "S").replace('s', "F");
    assert!(matches!(leftward(&often(Room::new(&facing))), (1.., 0)));
    assert!(matches!(leftward(&Rooms::stock().with(|it| it.spacing = 20.0.into())), (1.., 0)));
    assert_eq!(leftward(&often(Room::new(STEP))), (0, 1));
}

#[test]
fn branches_and_a_redone_stretch_leave_the_rooms_as_they_were() {
    let rooms = Rooms::default().with(|it| it.plan = vec![Stop::new("foundry", Some(100))]);
    let generator = PathFirst::default().with(|it| (it.rooms, it.branches) = (rooms.clone(), 1));
    let redone = generator.clone().with(|it| it.redo = vec![Redo::new(1, 4, 1)]);
    let [first, second] = [generator, redone]
        .map(|it| Recipe::new(it, Platformer::default()).unwrap().level(2, 1).unwrap());
    assert_ne!(first.chunks[0].tiles, second.chunks[0].tiles);
    assert_eq!(rooms_in(&first, &rooms)[0].corner, rooms_in(&second, &rooms)[0].corner);
    assert_eq!(second.chunks[0].branches.len(), 1);
}

#[test]
fn a_level_with_rooms_does_not_depend_on_those_that_were_made_before_it() {
    let rooms =
        Rooms::weighted([("chasm", 1.0), ("ruin", 1.0)]).with(|it| it.spacing = 20.0.into());
    for (generator, chunks) in with_rooms(&rooms) {
        let [used, fresh] =
            [(); 2].map(|()| Recipe::new(generator.clone(), Platformer::default()).unwrap());
        used.level(0, chunks).unwrap();
        assert!(used.level(1, chunks).unwrap().chunks == fresh.level(1, chunks).unwrap().chunks);
    }
}

#[test]
fn every_stock_room_is_crossed_from_both_sides_by_the_stock_character() {
    assert!(Room::stock().len() >= 12);
    let rooms = Rooms::stock().with(|it| {
        it.spacing = 1.0.into();
        it.plan = it
            .mirror
            .iter()
            .cycle()
            .take(6 * it.mirror.len())
            .map(|name| Stop::new(name, None))
            .collect();
    });
    let terrain = Terrain::adventure().with(|it| it.rooms = rooms.clone());
    let level = Recipe::new(terrain, Platformer::default()).unwrap().level(0, 90).unwrap();
    assert_eq!(warnings(&level), [""; 0]);
    assert!(
        rooms_in(&level, &rooms)
            .iter()
            .zip(&rooms.plan)
            .filter(|it| it.0.name == it.1.room)
            .count()
            == rooms.plan.len()
    );
}

#[test]
fn a_mistake_in_a_room_is_named_with_its_place() {
    let picture = |picture| often(Room::new(picture));
    let lettered = |is: &str| {
        often(Room::new("S-w-F XXXXX").with(|it| {
            _ = it.letters.insert("w".into(), Letter::default().with(|it| it.is = is.into()))
        }))
    };
    let backwards = vec![Stop::new("ruin", Some(90)), Stop::new("ruin", Some(50))];
    for (rooms, error) in [
        (picture("S-w-F XXXXX"), "rooms.drawn[mine].picture[0]: `w` in column 3: the symbols are"),
        (
            picture("S-S-F XXXXX"),
            "rooms.drawn[mine].picture[0]: `S` in column 3: a room has only one",
        ),
        (
            picture("S---F -XXXX"),
            "rooms.drawn[mine].picture: the entry, `S`, at row 1, column 1 has no floor",
        ),
        (
            picture("----- XXXX-"),
            "rooms.drawn[mine].picture: the exit, `F`, is not marked, and column 5",
        ),
        (picture(""), "rooms.drawn[mine].picture: 0×0 is outside"),
        (lettered("swa"), "rooms.drawn[mine].letters[w].is: unknown kind `swa`"),
        (
            Rooms::weighted([("ruins", 1.0)]),
            "rooms.weights[ruins]: unknown room `ruins`; did you mean `ruin`?",
        ),
        (
            Rooms::default().with(|it| it.plan = backwards),
            "rooms.plan[1].at: 50 is not after the 90 of plan[0]",
        ),
    ] {
        for (generator, _) in with_rooms(&rooms) {
            let found = Recipe::new(generator, Platformer::default()).unwrap_err().to_string();
            assert!(found.starts_with(error), "{found}");
        }
    }
}

#[test]
fn a_config_takes_a_room_from_a_text_file_or_a_map() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let layer = |name: &str, more: &str, data: &str| {
        format!(
            r#"<layer name="{name}" width="12" height="4">{more}<data encoding="csv">{data}</data></layer>"#
        )
    };
    let cells =
        |rows: [&str; 4]| rows.concat().chars().map(String::from).collect::<Vec<_>>().join(",");
    let empty = "000000000000";
    let drawn = format!(
        r#"<map version="1.8" orientation="orthogonal" width="12" height="4" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="t" tilewidth="16" tileheight="16" tilecount="3" columns="3"><image source="t.png" width="48" height="16"/>
        <tile id="0" type="ground"/><tile id="1" type="generate"/><tile id="2" type="coin"/></tileset>{}{}
        <objectgroup name="o"><object type="entry" x="0" y="32" width="16" height="16"/><object type="exit" x="176" y="32" width="16" height="16"/>
        <object type="pop_spikes" x="32" y="40" width="32" height="8"/></objectgroup></map>"#,
        layer("a", "", &cells([empty, "003000022000", "000000022000", "111111122111"])),
        layer(
            "b",
            r#"<properties><property name="chance" type="float" value="0.5"/></properties>"#,
            &cells([empty, empty, "000001000000", empty])
        ),
    );
    write("cellar.tmx", &drawn);
    write(
        "cellar.txt",
        "The cellar\np = pop_spikes\n\n............\n..o....::\nS.pp.+.::..F\n#######::###\n",
    );
    let [text, map] = ["txt", "tmx"].map(|ending| {
        write(
            "c.ron",
            &format!(
                r#"(rooms: (drawn: {{"c": "cellar.{ending}"}}, plan: [(room: "c", at: 30)]))"#
            ),
        );
        run_in(folder.path(), "generate pathfirst --config c.ron --format json").json()
    });
    assert_eq!(text["config"]["rooms"]["drawn"]["c"]["picture"][1], "--o----::---");
    assert_eq!(
        (&text["pieces"][0]["x"], &text["things"][0]["name"]),
        (&30.into(), &"pop_spikes".into())
    );
    assert_eq!((&text["tiles"], &text["things"]), (&map["tiles"], &map["things"]));

    write("cellar.tmx", &drawn.replace(r#"width="32""#, r#"width="48""#).replace("coin", "thingy"));
    let errors = run_in(folder.path(), "generate pathfirst --config c.ron").errors;
    for doubt in
        ["rooms.drawn[c].doubts[1]: row 3, column 4: `pop_spikes` has the size", "`thingy`"]
    {
        assert!(errors.contains(doubt), "{errors}");
    }
    // A kind of one's own is unknown to the readers, but no cause for a warning.
    write("cellar.tmx", &drawn.replace("pop_spikes", "bud"));
    write("cellar.txt", "p = bud\n\nS-p--F\nXXXXXX\n");
    write(
        "own.ron",
        r#"(things: (kit: (kinds: {"bud": (role: Pickup)})), rooms: (plan: [(room: "c")]))"#,
    );
    for file in ["cellar.tmx", "cellar.txt"] {
        let line =
            format!("generate pathfirst --config own.ron --set rooms.drawn.c={file} --format json");
        let ran = run_in(folder.path(), &line);
        assert!(!ran.errors.contains("rooms"), "{}", ran.errors);
        assert_eq!(ran.json()["things"][0]["name"], "bud");
    }
    write("cellar.tmx", "<map");
    let ran = run_in(folder.path(), "generate pathfirst --config c.ron");
    assert!(ran.status == 2 && ran.errors.contains("cellar.tmx"), "{}", ran.errors);
}

/// A floor with anything at all scattered over it.
fn scribble(rng: &mut LevelRng) -> Room {
    const SYMBOLS: &[u8] = br"XXXX==^~?bHI<>/\oo*E+::sl";
    let (width, height) = (rng.random_range(2..24), rng.random_range(1..10));
    let (holes, clutter) = (rng.random_range(0.0..0.4), rng.random_range(0.0..0.25));
    let mut symbol = |usual: char, other: f64| match rng.random_bool(other) {
        true => char::from(SYMBOLS[rng.random_range(0..SYMBOLS.len())]),
        false => usual,
    };
    let mut rows: Vec<String> =
        (0..height).map(|_| (0..width).map(|_| symbol('-', clutter)).collect()).collect();
    rows.push((0..width).map(|_| symbol('X', holes)).collect());
    let letter = |is: &str| Letter::default().with(|it| it.is = is.into());
    let letters = [("s".into(), letter("saw")), ("l".into(), letter("lift"))].into();
    Room::new(&rows.join(" ")).with(|it| it.letters = letters)
}

/// Gives how many of the rooms were laid.
fn scribbles_are_laid_or_explained(count: u32) -> u32 {
    let mut laid = 0;
    for seed in 0..count.into() {
        let mut rng = seeded(seed, "scribble");
        let mut rooms = often(scribble(&mut rng));
        rooms.mirror.extend(rng.random_bool(0.5).then(|| "mine".into()));
        rooms.plan.extend(
            rng.random_bool(0.5).then(|| Stop::new("mine", Some(rng.random_range(0..239)))),
        );
        let (generator, chunks) = with_rooms(&rooms)[seed as usize % 3].clone();
        let made =
            Recipe::new(generator, Platformer::default()).and_then(|it| it.level(seed, chunks));
        match made {
            Ok(level) => {
                level.replay().unwrap();
                let is_laid =
                    level.chunks.iter().flat_map(|it| &it.pieces).any(|it| it.state == "room mine");
                assert!(is_laid || !warnings(&level).is_empty(), "{seed}");
                laid += u32::from(is_laid);
            }
            Err(error) => assert!(
                error.setting.starts_with("rooms.drawn[mine]"),
                "{seed}: {error} {rooms:#?}"
            ),
        }
    }
    laid
}

#[test]
fn a_scribbled_room_is_laid_or_explained() {
    assert!(scribbles_are_laid_or_explained(6) > 0);
}

#[test]
#[ignore = "takes minutes"]
fn sweep_scribbled_rooms() {
    let count = size("LEVELS", 300);
    println!("{} of {count} were laid", scribbles_are_laid_or_explained(count));
}

/// Prints, for each adventure and character, the rooms that were laid and why others were not.
fn finish_adventures(seeds: u64, characters: &[&str]) {
    let all = named_presets("character", &AnyCharacter::default());
    for (name, character) in all.iter().filter(|it| characters.contains(&&*it.0)) {
        let generators: [(AnyGenerator, u32); 2] =
            [(PathFirst::adventure().into(), 1), (Terrain::adventure().into(), 6)];
        for (generator, chunks) in generators {
            let (kind, recipe) =
                (generator.name(), Recipe::new(generator, character.clone()).unwrap());
            let (mut laid, mut with_rooms, mut left_out) =
                (BTreeMap::<String, u32>::new(), 0, BTreeSet::new());
            for seed in 0..seeds {
                let level = recipe.level(seed, chunks).unwrap();
                level.replay().unwrap();
                let found = rooms_in(&level, &Rooms::default());
                with_rooms += u64::from(!found.is_empty());
                found.iter().for_each(|it| *laid.entry(it.name.into()).or_default() += 1);
                left_out.extend(
                    level
                        .chunks
                        .iter()
                        .flat_map(|it| &it.warnings)
                        .filter(|it| it.setting.starts_with("rooms"))
                        .map(|it| it.cause.clone()),
                );
            }
            let count: u32 = laid.values().sum();
            println!(
                "{kind} {name}: {seeds} finished, {with_rooms} with rooms; {count} as drawn: {laid:?}\n{left_out:#?}"
            );
            assert!(10 * with_rooms >= 9 * seeds);
        }
    }
}

#[test]
fn adventures_have_rooms_as_they_were_drawn() {
    finish_adventures(2, &["default", "tall"]);
}

#[test]
#[ignore = "takes minutes"]
fn sweep_adventures_with_rooms_for_five_characters() {
    let seeds = size("LEVELS", 1000).into();
    finish_adventures(seeds, &["default", "heavy", "floaty", "tall", "acrobat"]);
}
