//! What a run found, in each output format. Nothing here chooses where it goes.

mod changed_lines;
mod concise;
pub(crate) mod diff;
mod each;
mod excerpt;
mod format;
mod full;
mod github;
mod gitlab;
pub(crate) mod html;
mod identity;
mod job_summary;
mod json;
mod junit;
mod kept;
mod kinds;
mod layout;
mod members;
mod occurrence_list;
pub(crate) mod occurrences;
pub(crate) mod reference;
mod run;
mod sarif;
mod snippet;
mod spelling;
pub(crate) mod style;
mod summary;
mod verdict;

use std::io::{self, Write};

pub(crate) use format::Format;
pub(crate) use identity::Identity;
pub(crate) use kept::{Kept, Version};
pub(crate) use run::{Failed, FileReport, Run, TRANSPORT};
pub(crate) use spelling::counted;
#[cfg(feature = "http")]
pub(crate) use spelling::percent_encode;
use style::Palette;

impl Run {
    pub fn write(&self, out: &mut dyn Write, format: Format, palette: Palette) -> io::Result<()> {
        match format {
            Format::Full | Format::Unabridged => full::write(out, self, format, &[], palette),
            Format::Concise => concise::write(out, self, palette),
            Format::Json => json::write(out, self),
            Format::Github => github::write(out, self),
            Format::Gitlab => gitlab::write(out, self),
            Format::Sarif => sarif::write(out, self),
            Format::Junit => junit::write(out, self),
            Format::Html => html::write(out, self),
        }
    }

    /// What the format leaves out, in words for the user.
    pub fn omission(&self, format: Format) -> Option<String> {
        (format == Format::Sarif).then(|| sarif::omission(self)).flatten()
    }
}
