//! Content lines as generators and people damage them.
