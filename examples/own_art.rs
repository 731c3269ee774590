//! Your own art, through observers. What they do counts against the frame budget.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_leapgen::Streaming;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins.set(ImagePlugin::default_nearest()), PathFirstPlugin))
        .insert_resource(ClearColor(Color::srgb_u8(32, 28, 54)))
        .init_resource::<Art>()
        .add_observer(draw_tile)
        .add_observer(draw_item)
        .add_systems(Startup, start)
        .run();
}

fn start(mut commands: Commands, art: Res<Art>) {
    // Without this, a level has merged `LevelBlock`s, but no entity for each tile.
    let streaming = Streaming::default().with(|it| it.tile_entities = true);
    let level = commands.spawn(Level::new(PathFirst::default()).with_streaming(streaming)).id();
    let sprite = sized(&art.hero, Vec2::splat(30.0));
    let player = commands.spawn((Player, InLevel(level), sprite)).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn draw_tile(
    added: On<Add, LevelTile>,
    mut commands: Commands,
    tiles: Query<(&LevelTile, &LevelPart)>,
    art: Res<Art>,
) -> Result {
    let (tile, part) = tiles.get(added.entity)?;
    let image = match (tile.tile, tile.neighbor(part, IVec2::Y)) {
        (Tile::Solid, Tile::Solid) => &art.brick,
        (Tile::Solid | Tile::Box, _) => &art.moss,
        (Tile::OneWay, _) => &art.plank,
        (Tile::Water, _) => &art.lava,
        _ => &art.spikes,
    };
    commands.entity(added.entity).insert(sized(image, part.size()));
    Ok(())
}

fn draw_item(
    added: On<Add, LevelItem>,
    mut commands: Commands,
    items: Query<(&LevelItem, &LevelPart)>,
    art: Res<Art>,
) -> Result {
    let (item, part) = items.get(added.entity)?;
    let image = match item.item.kind {
        ItemKind::Coin | ItemKind::Treasure | ItemKind::Goal => &art.gem,
        ItemKind::Enemy => &art.slime,
        _ => return Ok(()),
    };
    commands.entity(added.entity).insert(sized(image, part.size()));
    Ok(())
}

fn sized(image: &Handle<Image>, size: Vec2) -> Sprite {
    Sprite { image: image.clone(), custom_size: Some(size), ..default() }
}

/// A game would load these with the `AssetServer`.
#[derive(Resource)]
struct Art {
    brick: Handle<Image>,
    moss: Handle<Image>,
    plank: Handle<Image>,
    spikes: Handle<Image>,
    lava: Handle<Image>,
    gem: Handle<Image>,
    slime: Handle<Image>,
    hero: Handle<Image>,
}

impl FromWorld for Art {
    fn from_world(world: &mut World) -> Self {
        let mut draw = |rows: &str| world.add_asset(picture(rows));
        Self {
            brick: draw("bbkbbb bbkbbb kkkkkk bbbbbk bbbbbk kkkkkk"),
            moss: draw("gggggg gbggbg kkkgkk bbbbbk bbbbbk kkkkkk"),
            plank: draw("yyyyyy .k..k. ...... ...... ...... ......"),
            spikes: draw("...... ...... ...... .r..r. rrrrrr rrrrrr"),
            lava: draw("rrrrrr rryrrr rrrrrr rrrrry yrrrrr rrrrrr"),
            gem: draw("..yy.. .ywyy. ywyyyy yyyyyy .yyyy. ..yy.."),
            slime: draw("..rr.. .rrrr. rwrrwr rkrrkr rrrrrr r.rr.r"),
            hero: draw(".wwww. wwwwww wkwwkw wwwwww wwwwww w.ww.w"),
        }
    }
}

fn picture(rows: &str) -> Image {
    let pixels = rows.split_whitespace().flat_map(str::chars).flat_map(|letter| match letter {
        'b' => [92, 84, 128, 255],
        'k' => [52, 46, 80, 255],
        'g' => [96, 200, 140, 255],
        'y' => [250, 200, 80, 255],
        'r' => [226, 72, 96, 255],
        'w' => [245, 245, 255, 255],
        _ => [0; 4],
    });
    let size = Extent3d { width: 6, height: 6, ..default() };
    let format = TextureFormat::Rgba8UnormSrgb;
    Image::new(size, TextureDimension::D2, pixels.collect(), format, RenderAssetUsages::all())
}
