//! Naming a file that is not a text level.

const PICTURE: &str = "a picture; draw the level as text, or in Tiled or LDtk";
const SHEET: &str = "a spreadsheet; save it as CSV";

/// What a file is, if its first bytes tell.
pub(super) fn binary(bytes: &[u8]) -> Option<String> {
    let holds = |word: &[u8]| bytes.windows(word.len()).take(1 << 16).any(|it| it == word);
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => PICTURE.replacen("a ", "a PNG ", 1),
        [0xff, 0xd8, 0xff, ..] => PICTURE.replacen("a ", "a JPEG ", 1),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => PICTURE.replacen("a ", "a GIF ", 1),
        [b'P', b'K', 3, 4, ..] if holds(b"xl/") || holds(b"spreadsheet") => SHEET.into(),
        [b'P', b'K', 3, 4, ..] if holds(b"word/") => "a Word file; save it as plain text".into(),
        [b'P', b'K', 3, 4, ..] => "a zip archive; unpack it".into(),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Office file; save it as CSV or plain text".into(),
        [0x1f, 0x8b, ..] => "a gzip archive; unpack it".into(),
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF".into(),
        _ => return None,
    })
}

/// What a text is, if it starts and goes on as another format does.
pub(super) fn textual(text: &str) -> Option<String> {
    let is_code =
        |line: &&str| !line.is_empty() && !line.starts_with("//") && !line.starts_with("#![");
    let first = text.lines().map(str::trim).find(is_code)?;
    let has_key = |key| text.contains(&format!("\"{key}\""));
    let is_json = first.starts_with('{') && text.contains("\":");
    let is_xml = first.starts_with("<?xml") || first.starts_with("<map ");
    let is_field = |it: &[u8]| it[..3].iter().all(u8::is_ascii_lowercase) && it[3] == b':';
    let is_ron = first.starts_with('(') && text.as_bytes().windows(4).any(is_field);
    let what = match () {
        () if is_json && has_key("generator") && has_key("tape") => {
            "a level JSON; `leapgen replay` plays it"
        }
        () if is_json && has_key("jsonVersion") => "an LDtk project; give it the ending .ldtk",
        () if is_json && has_key("layers") => "a Tiled map; give it the ending .tmj",
        () if is_json && has_key("tilecount") => "a Tiled tileset; give the map that uses it",
        () if is_json && has_key("tiles") => "a legend; give it with --legend",
        () if is_json => "JSON",
        () if is_xml && text.contains("<map") => "a Tiled map; give it the ending .tmx",
        () if is_xml && text.contains("<tileset") => "a Tiled tileset; give the map that uses it",
        () if is_xml => "XML",
        () if first.starts_with("{\\rtf") => "rich text; save it as plain text",
        () if is_ron => "a RON config; give it with --config or --character",
        () => return None,
    };
    Some(what.into())
}
