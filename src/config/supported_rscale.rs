//! The calendars that a CalDAV server takes (RFC 7529 10.1).

/// The names in a `supported-rscale-set`, which may be inside a PROPFIND response. The error says why
/// the document is not one.
pub(crate) fn supported_rscale_set(xml: &str) -> Result<Vec<String>, String> {
    const CALDAV: &str = "urn:ietf:params:xml:ns:caldav";
    crate::read::xml::within_limits(xml).map_err(|refusal| refusal.to_string())?;
    let document =
        roxmltree::Document::parse(xml).map_err(|error| format!("it is not well-formed XML: {error}"))?;
    let set = document.descendants().find(|node| node.has_tag_name((CALDAV, "supported-rscale-set")));
    let set =
        set.ok_or_else(|| format!("it has no supported-rscale-set element in the namespace {CALDAV}"))?;
    let names = set.children().filter(|node| node.has_tag_name((CALDAV, "supported-rscale"))).map(|node| {
        let text: String =
            node.children().filter(|child| child.is_text()).filter_map(|child| child.text()).collect();
        calendar_name(text.trim())
    });
    names.collect()
}

/// In upper case.
pub(super) fn calendar_name(text: &str) -> Result<String, String> {
    match crate::base::names::is_name(text) {
        true => Ok(text.to_ascii_uppercase()),
        false => Err(format!("{} is not the name of a calendar", crate::base::quote(text))),
    }
}
