//! The JSON format. schema/output.schema.json describes it.

use std::io::{self, Write};

use super::each::write_each;
use super::members::{Members, write_value};
use super::run::Run;
use crate::diagnostic::{Action, Diagnostic, LocatedFix, Location, Related};
use crate::readers::Effects;

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    out.write_all(br#"{"version":1,"diagnostics":["#)?;
    write_each(out, run, ",", |out, file, index| {
        out.push(b'\n');
        diagnostic(out, &file.name, &file.diagnostics[index]);
        Ok(())
    })?;
    out.write_all(b"],\n\"failures\":")?;
    write_value(out, &run.failures)?;
    out.write_all(b",\n\"summary\":")?;
    write_value(out, &run.summary())?;
    out.write_all(b"}\n")
}

fn diagnostic(out: &mut Vec<u8>, path: &str, diagnostic: &Diagnostic) {
    out.text(r#"{"path":"#, Some(path));
    out.text(r#","rule":"#, Some(&diagnostic.rule));
    out.text(r#","severity":"#, Some(diagnostic.severity.as_str()));
    out.text(r#","message":"#, Some(&diagnostic.message));
    places(out, diagnostic.location, &diagnostic.related);
    out.text(r#","uid":"#, diagnostic.uid.as_deref());
    out.text(r#","help":"#, diagnostic.help.as_deref());
    out.text(r#","reference":"#, diagnostic.reference.as_deref());
    out.number(r#","count":"#, diagnostic.count);
    effects(out, diagnostic.effects);
    if let Some(part) = &diagnostic.part {
        out.text(r#","part":{"name":"#, Some(&part.name));
        places(out, part.location, &part.related);
        out.raw("}");
    }
    match &diagnostic.fix {
        Some(offered) => fix(out, offered),
        None => out.raw(r#","fix":null"#),
    }
    out.raw("}");
}

pub(super) fn effects(out: &mut Vec<u8>, effects: Effects) {
    out.text(r#","form":"#, effects.form());
    out.list(r#","effects":"#, &Vec::from_iter(effects.harmed()), |out, &(reader, effect)| {
        out.text(r#""reader":"#, Some(reader));
        out.text(r#","effect":"#, Some(effect.as_str()));
    });
    out.raw(r#","unharmed":["#);
    for (index, reader) in effects.unharmed().enumerate() {
        out.text(if index == 0 { "" } else { "," }, Some(reader));
    }
    out.raw("]");
}

fn places(out: &mut Vec<u8>, location: Location, related: &[Related]) {
    span(out, location);
    out.list(r#","related":"#, related, |out, related| {
        out.text(r#""message":"#, Some(&related.message));
        span(out, related.location);
    });
}

fn fix(out: &mut Vec<u8>, fix: &LocatedFix) {
    out.text(r#","fix":{"title":"#, Some(&fix.title));
    out.text(r#","safety":"#, Some(fix.safety.as_str()));
    if let Some(rewrite) = &fix.rewrite {
        out.text(
            r#","rewrite":"#,
            Some(match rewrite {
                Action::LineEndings => "line-endings",
                Action::Edits(_) => "many-edits",
                Action::Recode | Action::DropMark => "encoding",
            }),
        );
    }
    out.list(r#","edits":"#, &fix.edits, |out, (location, text)| {
        out.text(r#""text":"#, Some(text));
        span(out, *location);
    });
    out.raw("}");
}

fn span(out: &mut Vec<u8>, location: Location) {
    for (lead, position) in [(r#","start":{"line":"#, location.start), (r#","end":{"line":"#, location.end)] {
        out.number(lead, position.line);
        out.number(r#","column":"#, position.column);
        out.number(r#","offset":"#, position.offset);
        out.raw("}");
    }
}
