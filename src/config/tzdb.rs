//! Reading a time zone database from a folder of TZif files, as `zic` writes them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ignore::{DirEntry, WalkBuilder};

use super::disk::cause;
use crate::rules::DatabaseId;
use crate::time::zone::database::Database;

/// As in `America/Argentina/Salta`.
const DEEPEST: usize = 3;
/// The database has about 600, of up to 4 KB.
const MOST_FILES: usize = 5000;
const LARGEST_FILE: u64 = 1 << 16;

/// The error says why the folder is not one.
pub(crate) fn read_tzdb(folder: &Path) -> Result<DatabaseId, String> {
    let refuse = |why: &str| format!("not a time zone database: {why}");
    folder.read_dir().map_err(|error| format!("cannot read the time zone database: {}", cause(&error)))?;
    let real = folder.canonicalize().unwrap_or_default();
    if real.file_name().and_then(|name| name.to_str()).is_some_and(Database::is_area) {
        return Err(refuse("it is one area of it; name the folder above"));
    }
    let zones = zone_files(folder).map_err(|why| refuse(&why))?;
    if zones.is_empty() {
        return Err(refuse(match folder.join("northamerica").exists() {
            true => "it holds IANA's source files; compile them with `zic -d FOLDER`",
            false => "it has no TZif files, such as Europe/Berlin; /usr/share/zoneinfo is a usual place",
        }));
    }
    Database::register(release(folder), zones)
}

/// By name, in order.
fn zone_files(folder: &Path) -> Result<Vec<(String, Vec<u8>)>, String> {
    // This leaves out `posix`, `right`, `localtime` and the tables.
    let is_capitalised = |entry: &DirEntry| entry.file_name().as_encoded_bytes()[0].is_ascii_uppercase();
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).follow_links(true).max_depth(Some(DEEPEST)).filter_entry(is_capitalised);
    let files = walk.build().flatten().filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()));
    let mut zones = Vec::new();
    for (count, entry) in files.enumerate() {
        if count == MOST_FILES {
            return Err(format!("it has more than {MOST_FILES} files"));
        }
        let name = super::paths::relative(folder, entry.path());
        let bytes = start_of(entry.path()).map_err(|error| format!("{name}: {}", cause(&error)))?;
        if bytes.starts_with(b"TZif") || Database::built_in().named(&name).is_some() {
            zones.push((name, bytes));
        }
    }
    zones.sort_unstable();
    Ok(zones)
}

fn start_of(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_FILE).read_to_end(&mut bytes).map(|_| bytes)
}

/// Such as `2026a`, from the first line of a file in which distributions record it.
fn release(folder: &Path) -> Option<String> {
    ["tzdata.zi", "+VERSION", "version"].into_iter().find_map(|name| {
        let start = start_of(Some(&folder.join(name)).filter(|path| path.is_file())?).ok()?;
        let text = String::from_utf8_lossy(&start);
        let word = text.lines().next()?.trim_start_matches("# version").trim();
        let is_release = word.len() <= 40 && word.get(..4)?.bytes().all(|byte| byte.is_ascii_digit());
        is_release.then(|| word.to_owned())
    })
}
