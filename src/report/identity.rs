//! What makes a diagnostic the same one after the file has been edited or reordered.

use foldhash::HashMap;

use crate::base::stable_hash::fnv1a;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity<'d> {
    pub rule: &'d str,
    /// Never set for a fault of the whole file, whose first occurrence may move to another event.
    pub uid: Option<&'d str>,
    pub group: Option<&'d str>,
}

impl<'d> Identity<'d> {
    pub fn of(diagnostic: &'d Diagnostic) -> Self {
        let group = diagnostic.group.as_deref();
        Self { rule: &diagnostic.rule, uid: diagnostic.uid.as_deref().filter(|_| group.is_none()), group }
    }
}

/// One for each diagnostic, all different. Services store them, so the recipe must not change.
pub(super) fn fingerprints(path: &str, diagnostics: &[Diagnostic]) -> Vec<u128> {
    let mut seen: HashMap<Identity<'_>, u64> = HashMap::default();
    let fingerprint = |identity @ Identity { rule, uid, group }| {
        let earlier = seen.entry(identity).or_default();
        *earlier += 1;
        let kind = if group.is_some() { "group" } else { "uid" };
        let texts = [path, rule, kind, group.or(uid).unwrap_or_default()];
        fnv1a(
            earlier.to_le_bytes().into_iter().chain(texts.iter().flat_map(|text| text.bytes().chain([0xFF]))),
        )
    };
    diagnostics.iter().map(Identity::of).map(fingerprint).collect()
}
