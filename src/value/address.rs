//! Mail addresses, by the shape that they have in practice.

use crate::base::scan::{first_of, plain_uri_length, starts_with_token};

const MAILTO: &str = "mailto:";

#[inline]
pub(crate) fn after_mailto(text: &str) -> Option<&str> {
    text.strip_prefix(MAILTO).or_else(|| starts_with_token(text, MAILTO).then(|| &text[MAILTO.len()..]))
}

/// Without any `mailto:` at its start, however often it stands there and however it is spaced.
pub(crate) fn without_prefixes(mut text: &str) -> &str {
    const NAME: &str = "mailto";
    while starts_with_token(text, NAME)
        && let Some(rest) = text[NAME.len()..].trim_start().strip_prefix([':', ';'])
    {
        text = rest.trim_start();
    }
    text
}

/// Whether a text is plainly one address, which `logo@2x.png` and `Lunch@noon` are not.
pub(crate) fn is_mail_address(text: &str) -> bool {
    const FILE_TYPES: &str = "png jpg jpeg gif svg webp avif heic ico bmp tif tiff pdf htm html txt csv ics js css \
                              gz wav mp3 mp4 doc docx xls xlsx ppt pptx";
    let is_made_of = |part: &str, marks: &str| {
        !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || marks.contains(c))
    };
    let Some((user, host)) = text.split_once('@') else { return false };
    let is_domain = host.rsplit_once('.').is_some_and(|(_, top)| {
        top.starts_with(char::is_alphabetic) && !FILE_TYPES.split(' ').any(|it| it.eq_ignore_ascii_case(top))
    });
    is_made_of(user, ".-_+'=")
        && host.split('.').all(|label| is_made_of(label, "-_"))
        && (is_domain || host == "localhost")
}

/// Whether an address has an ending that hardly a file has. Where any link may stand, it takes that.
pub(crate) fn is_no_file_name(address: &str) -> bool {
    const ENDINGS: &str = "com org net edu gov info eu uk de fr it es nl ch at ca au jp cn br io";
    let ending = address.rsplit('.').next().unwrap_or(address);
    ENDINGS.split(' ').any(|it| it.eq_ignore_ascii_case(ending))
}

/// The name and the address of `Jo Doe <jo@example.com>` or `jo@example.com (Jo Doe)`, as a mail header
/// writes them.
pub(crate) fn mailbox(text: &str) -> Option<(&str, &str)> {
    let (name, address) = match text.trim().strip_suffix(')') {
        Some(rest) => rest.split_once('(').map(|(address, name)| (name, address.trim()))?,
        None => text.trim().strip_suffix('>')?.rsplit_once('<')?,
    };
    let address = after_mailto(address).unwrap_or(address);
    (is_mail_address(address) && !name.contains(['<', '@'])).then(|| (name.trim().trim_matches('"'), address))
}

/// True for most addresses, and for none that has a fault of these kinds or is no URI.
#[inline]
pub(crate) fn is_ordinary(text: &str) -> bool {
    const MARKS: &[u8; 6] = b"@:,;/%";
    let Some(address) = after_mailto(text) else { return false };
    let (user, rest) = address.split_at(first_of(address.as_bytes(), MARKS));
    rest.strip_prefix('@').is_some_and(|host| {
        !user.is_empty()
            && !host.is_empty()
            && first_of(host.as_bytes(), MARKS) == host.len()
            && placeholder_in(user, host).is_none()
            && plain_uri_length(address.as_bytes()) == address.len()
    })
}

/// Nil and Nan are names too.
#[inline]
pub(crate) fn placeholder_in<'t>(user: &'t str, host: &'t str) -> Option<&'t str> {
    [user, host].into_iter().find(|part| matches!(*part, "undefined" | "null" | "None" | "NaN"))
}
