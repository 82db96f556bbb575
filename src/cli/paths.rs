//! What a path on the command line stands for.

use std::fs;
use std::path::{Component, Path, PathBuf};

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The folder that a file is in; the current one for a bare name and for `-`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path without links, `.` or `..`, also where its end does not exist yet.
pub(super) fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        let mut real = fs::canonicalize(".").unwrap_or_default();
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => _ = real.pop(),
                _ => real.push(part),
            }
            real = fs::canonicalize(&real).unwrap_or(real);
        }
        real
    })
}

/// Where a file stands, without following a link that it may be itself.
pub(super) fn real_place(file: &Path) -> PathBuf {
    real_path(folder_of(file)).join(file.file_name().unwrap_or_default())
}

/// The way from a folder to a file, of which both are real paths, as a relative URL. That holds any name as text.
pub(super) fn address(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let encoded = |part: Component| {
        let spell = |&byte: &u8| match byte {
            _ if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        part.as_os_str().as_encoded_bytes().iter().map(spell).collect::<String>()
    };
    let upwards = folder.components().skip(shared).map(|_| "..".to_owned());
    Vec::from_iter(upwards.chain(file.components().skip(shared).map(encoded))).join("/")
}

/// The file that an [`address`] leads to.
pub(super) fn addressed(folder: &Path, address: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in address.split('/') {
        let mut pieces = part.split('%');
        let mut bytes = pieces.next()?.as_bytes().to_vec();
        for piece in pieces {
            let (digits, rest) = piece.split_at_checked(2)?;
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            bytes.extend(rest.bytes());
        }
        #[cfg(unix)]
        let name: std::ffi::OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes);
        #[cfg(not(unix))]
        let name = String::from_utf8(bytes).ok()?;
        if part == ".." { _ = path.pop() } else { path.push(name) }
    }
    Some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_leads_back_to_its_file() {
        let (folder, file) = (Path::new("/a/out"), Path::new("/a/in/<b> #1 100%é.gdl"));
        assert_eq!(address(folder, file), "../in/%3Cb%3E%20%231%20100%25%C3%A9.gdl");
        assert_eq!(addressed(folder, &address(folder, file)).unwrap(), file);
        assert_eq!(addressed(folder, "a%4"), None);
    }
}
