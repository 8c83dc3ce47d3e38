//! What users have written against a release.
