//! Paths in the forms that configuration, baselines and reports compare and show.

use std::path::{Component, Path, PathBuf};

/// `path` as seen from `base`, without `.` and `..`. Links are not followed: a linked file is
/// configured by where it appears.
pub(crate) fn absolute(base: &Path, path: &Path) -> PathBuf {
    let mut whole = PathBuf::with_capacity(base.as_os_str().len() + path.as_os_str().len() + 1);
    whole.push(base);
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(whole.pop()),
            other => whole.push(other),
        }
    }
    whole
}

/// The way from the folder `base` to `path`, both absolute, with `/` on every system.
pub(crate) fn relative(base: &Path, path: &Path) -> String {
    let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_lose_their_dots_and_find_their_way_back() {
        let path = absolute(Path::new("/a/b"), Path::new("./../c/d.ics"));
        assert_eq!(path, Path::new("/a/c/d.ics"));
        assert_eq!(relative(Path::new("/a/b"), &path), "../c/d.ics");
        assert_eq!(absolute(Path::new("/a"), Path::new("/e.ics")), Path::new("/e.ics"));
    }
}
