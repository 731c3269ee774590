//! Text as people save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{FileError, limits};

/// A file's text, with `\n` for every line end and no byte-order mark.
///
/// It reads UTF-8 and UTF-16, with or without a mark. Other bytes are read as Windows-1252, which
/// leaves the ASCII of every code page as it is.
pub(crate) fn decode_text(file: &str, bytes: &[u8]) -> Result<String, FileError> {
    decode(file, bytes, limits::LEVEL_BYTES).map(|decoded| decoded.text)
}

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Whether the file is in a code page, so that its letters beyond ASCII are a guess.
    pub(crate) guessed: bool,
}

pub(crate) fn decode(file: &str, bytes: &[u8], limit: usize) -> Result<Decoded, FileError> {
    limits::check_size(file, bytes.len(), limit)?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(FileError::invalid(file, "the file is UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let body = &bytes[mark..];
    let (text, guessed) = match encoding.decode_without_bom_handling(body) {
        (text, false) => (text, false),
        (_, true) if encoding == UTF_8 => (patchwork(body).into(), true),
        (text, true) => {
            let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
            return Err(FileError::invalid(file, "the UTF-16 breaks off here").at(&text, at));
        }
    };
    // Tools can stack marks, and DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.find('\0') {
        Some(at) => {
            Err(FileError::invalid(file, "this is not text: it holds a zero byte").at(&text, at))
        }
        None => Ok(Decoded { text, guessed }),
    }
}

/// One byte from another editor must not garble the UTF-8 around it.
fn patchwork(bytes: &[u8]) -> String {
    let mut text = String::new();
    for run in bytes.utf8_chunks() {
        text.extend([run.valid(), &WINDOWS_1252.decode_without_bom_handling(run.invalid()).0]);
    }
    text
}

/// Our files are mostly ASCII, so in UTF-16 most of every second byte is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = || bytes.chunks_exact(2).take(2048);
    let mostly_zero =
        |at: usize| 2 * pairs().filter(|pair| pair[at] == 0).count() > pairs().count();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}
