//! URI and CAL-ADDRESS (RFC 5545 3.3.13, 3.3.3).

mod fix;
mod syntax;

use syntax::{Kind, check_syntax};
pub(crate) use syntax::{after_scheme, authority, is_link, is_valid};

use super::fault::Parsed;
use crate::catalog::Rule;

#[inline]
pub(crate) fn check(text: &str) -> Parsed<()> {
    check_as(text, Kind::Uri)
}

pub(crate) fn check_xml_reference(text: &str) -> Parsed<()> {
    check_as(text, Kind::XmlReference)
}

#[inline]
pub(crate) fn check_address(text: &str) -> Parsed<()> {
    check_as(text, Kind::Address).map_err(|mut fault| {
        fault.rule = Rule::INVALID_ADDRESS;
        fault
    })
}

#[inline]
fn check_as(text: &str, kind: Kind) -> Parsed<()> {
    check_syntax(text, kind).map_err(|fault| fix::advise(fault, text, kind))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_what_rfc_3986_takes() {
        for text in
            ["https://u:p@[::1]:80/a,b;c?d=%20#e?", "tel:+1-555-0100,,,1%23", "urn:uuid:1", "file:///a", "x:"]
        {
            assert!(check(text).is_ok(), "{text}");
        }
        for text in
            ["", "/a/b", "1:2", "http://a b", "http://a/%2", "http://a/#b#c", "http://a:x/", "a:[b]", "a:é"]
        {
            assert!(check(text).is_err(), "{text}");
        }
    }

    #[test]
    fn repairs_encode_what_is_not_allowed() {
        let (_, _, text) = check(r"https://example.com/a b\,ü").unwrap_err().fix.unwrap();
        assert_eq!(text, "https://example.com/a%20b,%C3%BC");
    }
}
