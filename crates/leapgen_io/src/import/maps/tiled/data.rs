//! The tile ids of a layer, in each of Tiled's encodings.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::read::{GzDecoder, ZlibDecoder};
use leapgen_core::Error;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::model::Data;

/// Exactly `cells` ids. It stops unpacking once there are more.
pub(super) fn ids(data: Data, compression: &str, cells: usize) -> Result<Vec<u32>, Error> {
    let refuse = |cause: String| Error::invalid("data", cause);
    let ids = match data {
        Data::Ids(ids) => ids,
        Data::Base64(mut text) => {
            text.retain(|letter| !letter.is_whitespace());
            let packed = STANDARD_NO_PAD.decode(text.trim_end_matches('='));
            let packed = packed.map_err(|_| refuse("this is not base64".into()))?;
            let most = 4 * (cells + 1);
            let bytes = match compression {
                "" => Ok(packed),
                "zlib" => at_most(ZlibDecoder::new(&packed[..]), most),
                "gzip" => at_most(GzDecoder::new(&packed[..]), most),
                "zstd" => unzstd(&packed, most),
                _ => {
                    return Err(Error::unknown(
                        "compression",
                        compression,
                        ["zlib", "gzip", "zstd"],
                    ));
                }
            };
            let bytes =
                bytes.map_err(|cause| refuse(format!("its {compression} is damaged: {cause}")))?;
            bytes.as_chunks().0.iter().map(|&id| u32::from_le_bytes(id)).collect()
        }
    };
    match ids.len() {
        count if count > cells => Err(refuse(format!("it has more tiles than its {cells} cells"))),
        count if count < cells => Err(refuse(format!("it has {count} tiles for {cells} cells"))),
        _ => Ok(ids),
    }
}

fn at_most(unpacked: impl Read, most: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    unpacked.take(most as u64).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// Not as a stream, which would first fill whatever window the data asks for.
fn unzstd(mut packed: &[u8], most: usize) -> Result<Vec<u8>, String> {
    let mut frame = FrameDecoder::new();
    frame.init(&mut packed).map_err(|error| error.to_string())?;
    let ended = frame.decode_blocks(&mut packed, BlockDecodingStrategy::UptoBytes(most));
    match ended.map_err(|error| error.to_string())? {
        true => Ok(frame.collect().unwrap_or_default()),
        false => Err("it unpacks to more tiles than the layer has cells".into()),
    }
}
