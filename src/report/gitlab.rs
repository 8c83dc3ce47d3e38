//! GitLab's Code Quality report.

use std::io::{self, Write};

use super::each::{message_with_part, write_each};
use super::members::Members;
use super::run::Run;
use crate::base::clean::clean;
use crate::catalog::Severity;

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    out.write_all(b"[")?;
    write_each(out, run, ",", |out, file, index| {
        let diagnostic = &file.diagnostics[index];
        let severity = match diagnostic.severity {
            Severity::Error => "major",
            Severity::Warning => "minor",
            Severity::Info => "info",
        };
        out.text("\n{\"description\":", Some(&clean(&message_with_part(diagnostic))));
        out.text(r#","check_name":"#, Some(&diagnostic.rule));
        write!(out, r#","fingerprint":"{:032x}""#, file.fingerprints[index])?;
        out.text(r#","severity":"#, Some(severity));
        out.text(r#","location":{"path":"#, Some(&file.name));
        out.number(r#","lines":{"begin":"#, diagnostic.location.start.line);
        out.number(r#","end":"#, diagnostic.location.end.line);
        out.write_all(b"}}}")
    })?;
    out.write_all(b"]\n")
}
