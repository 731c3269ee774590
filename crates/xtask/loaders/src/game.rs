//! The smallest game that loads a map.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::asset::{RecursiveDependencyLoadState, UntypedAssetId};
use bevy::image::{CompressedImageFormats, ImageLoader, TextureAtlasPlugin};
use bevy::prelude::*;
use bevy_ecs_ldtk::prelude::*;
use bevy_ecs_tiled::prelude::*;

use crate::census::Census;

const PATIENCE: Duration = Duration::from_secs(120);

/// What the loader for the file's ending spawns, or why it does not.
pub fn spawn(folder: &Path, file: &str) -> Result<Census, String> {
    let mut app = App::new();
    let assets = AssetPlugin { file_path: folder.display().to_string(), ..default() };
    app.add_plugins((MinimalPlugins, assets, TransformPlugin, ImagePlugin::default()))
        .add_plugins((TextureAtlasPlugin, LdtkPlugin, TiledPlugin::default()))
        // The renderer would do this.
        .register_asset_loader(ImageLoader::new(CompressedImageFormats::NONE))
        .insert_resource(LevelSelection::index(0));
    app.finish();
    let (server, file) = (app.world().resource::<AssetServer>().clone(), file.to_owned());
    if file.ends_with(".ldtk") {
        let project: Handle<LdtkProject> = server.load(file);
        app.world_mut().spawn(LdtkWorldBundle { ldtk_handle: project.clone().into(), ..default() });
        settle(&mut app, project.id().into()).map(|()| count_ldtk(app.world_mut()))
    } else {
        let map: Handle<TiledMapAsset> = server.load(file);
        app.world_mut().spawn(TiledMap(map.clone()));
        settle(&mut app, map.id().into()).map(|()| count_tiled(app.world_mut(), &map))
    }
}

/// Runs until the map and its pictures are loaded, and some frames more, in which it is spawned.
fn settle(app: &mut App, map: UntypedAssetId) -> Result<(), String> {
    let start = Instant::now();
    loop {
        assert!(start.elapsed() < PATIENCE, "the map neither loads nor fails");
        app.update();
        match app.world().resource::<AssetServer>().recursive_dependency_load_state(map) {
            RecursiveDependencyLoadState::Loaded => break,
            RecursiveDependencyLoadState::Failed(error) => return Err(error.to_string()),
            _ => std::thread::sleep(Duration::from_millis(10)),
        }
    }
    (0..5).for_each(|_| app.update());
    Ok(())
}

fn count_ldtk(world: &mut World) -> Census {
    let mut census = Census::default();
    let mut ground = 0;
    for tile in world.query::<&TileEnumTags>().iter(world) {
        census.add_tile(&tile.tags[0]);
        ground += usize::from(tile.tags[0] != "Sky");
    }
    assert_eq!(world.query::<&IntGridCell>().iter(world).count(), ground);
    world.query::<&EntityInstance>().iter(world).for_each(|it| census.add(&it.identifier));
    census
}

fn count_tiled(world: &mut World, handle: &Handle<TiledMapAsset>) -> Census {
    let mut tiles = world.query_filtered::<&TileTextureIndex, With<TiledTile>>();
    let mut objects = world.query::<(&TiledObjectId, &TiledObject, Has<TiledObjectVisuals>)>();
    let map = &world.resource::<Assets<TiledMapAsset>>().get(handle).expect("it has loaded").map;
    let mut census = Census::default();
    for index in tiles.iter(world) {
        let class = map.tilesets()[0].get_tile(index.0).map(|tile| tile.user_type.clone());
        census.add_tile(&class.expect("every tile has a class"));
    }
    for (id, shape, has_sprite) in objects.iter(world) {
        assert_eq!(has_sprite, matches!(shape, TiledObject::Tile { .. }));
        census.add(&get_object_from_map(map, id.0).expect("it is in the map").user_type);
    }
    census
}
