//! Converting a file, unless something would be lost.

use super::linter::Linter;
use super::report::Report;
use crate::base::limits::Refusal;
use crate::catalog::Rule;
use crate::diagnostic::{Diagnostic, Safety};
use crate::read::LOSSES;
use crate::source::Input;
use crate::write::{Format, Writer};

pub(crate) struct Conversion<'a> {
    pub report: Report<'a>,
    /// The new file, or else why there is none.
    pub output: Result<String, String>,
}

/// Always by the standard rules: no configuration may hide a loss, or change what is written.
pub(crate) fn convert(input: Input<'_>, format: Format) -> Result<Conversion<'_>, Refusal> {
    let linter = Linter::new();
    let mut writer = Writer::new(format, &linter.rules);
    let report = linter.run(input, Some(&mut |document, _| writer.add(document)))?;
    let is_loss = |diagnostic: &Diagnostic| match linter.rules.rule_named(&diagnostic.rule) {
        // Without a fix, the bytes are damaged or their code page is not known.
        Some(Rule::WRONG_ENCODING) => diagnostic.fixable.is_none(),
        rule => rule.is_some_and(|rule| LOSSES.contains(&rule)) && diagnostic.fixable != Some(Safety::Safe),
    };
    let diagnostics = report.diagnostics.iter().enumerate();
    let losses: Vec<usize> =
        diagnostics.filter(|(_, diagnostic)| is_loss(diagnostic)).map(|(at, _)| at).collect();
    let output =
        writer.finish().filter(|_| losses.is_empty()).ok_or_else(|| why_not(&report.diagnostics, &losses));
    Ok(Conversion { report, output })
}

fn why_not(diagnostics: &[Diagnostic], losses: &[usize]) -> String {
    let Some(first) = losses.first().map(|&index| &diagnostics[index]) else {
        return "not converted, as it holds no calendar".to_owned();
    };
    let more = if losses.len() > 1 { format!(", and {} more", losses.len() - 1) } else { String::new() };
    let start = first.location.start;
    format!("not converted, as data would be lost: {} at {}:{}{more}", first.rule, start.line, start.column)
}
