//! Blank images for a headless app, as a player is mostly spawned together with its sprite.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;
use bevy_image::{Image, TextureAtlasLayout};

pub(super) fn plugin(app: &mut App) {
    app.init_asset::<Image>().init_asset::<TextureAtlasLayout>().register_asset_loader(Blanks);
}

#[derive(TypePath)]
struct Blanks;

impl AssetLoader for Blanks {
    type Asset = Image;
    type Settings = ();
    type Error = std::io::Error;

    async fn load(
        &self,
        _: &mut dyn Reader,
        (): &(),
        _: &mut LoadContext<'_>,
    ) -> std::io::Result<Image> {
        Ok(Image::default())
    }
}
