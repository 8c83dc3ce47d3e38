//! Files that are not in UTF-8.
