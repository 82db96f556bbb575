//! aiSee's way to write a link: `href:ADDRESS` in the third info field.

/// The address, safe or not.
pub(crate) fn link_in(info: &str) -> Option<&str> {
    Some(without_handlers(info).trim_start().strip_prefix("href:")?.trim())
}

/// The link ends where the first handler starts. Any other semicolon belongs to the address.
fn without_handlers(link: &str) -> &str {
    let starts_handler = |part: &str| {
        let part = part.trim_start();
        let (name, rest) = part.split_at(part.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_event = name.len() > 2 && name[..2].eq_ignore_ascii_case("on");
        rest.trim_start().starts_with(':') && (is_event || name.eq_ignore_ascii_case("target"))
    };
    let mut semicolons = link.match_indices(';').map(|(at, _)| at);
    &link[..semicolons.find(|&at| starts_handler(&link[at + 1..])).unwrap_or(link.len())]
}
