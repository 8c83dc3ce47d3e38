//! What the page can ask for.

use serde::Deserialize;
use serde_json::{Value, json};

use super::buffer::{Buffer, Edit};
use super::marks::marks;
use crate::base::capitalised;
use crate::base::limits::Refusal;
use crate::diagnostic::Safety;
use crate::engine::{self, Linter};
use crate::report::html::{Faults, Setting, Verdict};
use crate::report::style::Palette;
use crate::report::{FileReport, Format, Kept, Run, Version};
use crate::rules::{profile_names, profile_purpose};
use crate::source::Input;
use crate::write;

#[derive(Deserialize)]
struct Request {
    #[serde(flatten)]
    action: Action,
    name: String,
    edits: Vec<Edit>,
    #[serde(default)]
    profiles: Vec<String>,
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Action {
    About,
    Open,
    Check,
    Fix { unsafe_fixes: bool },
    Convert { to: String },
    Report,
    Save,
}

/// The JSON of an answer, and the file that goes with it.
type Answer = Result<(Value, Vec<u8>), Box<dyn std::error::Error>>;

/// Answers the web page. Both ways, a message is one line of JSON and then a file's bytes.
pub fn answer(message: &[u8]) -> Vec<u8> {
    let failed =
        |error: Box<dyn std::error::Error>| (json!({"error": capitalised(&format!("{error}."))}), Vec::new());
    let (head, bytes) = act(message).unwrap_or_else(failed);
    [head.to_string().as_bytes(), b"\n", &bytes].concat()
}

fn act(message: &[u8]) -> Answer {
    let (head, opened) =
        message.split_at(memchr::memchr(b'\n', message).map_or(message.len(), |end| end + 1));
    let request: Request = serde_json::from_slice(head)?;
    let bytes = if request.edits.is_empty() {
        opened.to_vec()
    } else {
        Buffer::new(opened).edited(&request.edits)?
    };
    let linter =
        || request.profiles.iter().fold(Linter::builder(), |builder, name| builder.profile(name)).build();
    match &request.action {
        Action::About => Ok((about(), Vec::new())),
        Action::Open => Ok((json!({"text": Buffer::new(&bytes).editor_text()}), Vec::new())),
        Action::Check => check(&run(&request.name, &bytes, linter()?)?, &bytes),
        Action::Fix { unsafe_fixes } => fix(&linter()?, &bytes, *unsafe_fixes),
        Action::Convert { to } => convert(&bytes, to),
        Action::Report => {
            let mut page = Vec::new();
            run(&request.name, &bytes, linter()?)?.write(&mut page, Format::Html, Palette(false))?;
            Ok((json!({}), page))
        }
        Action::Save => Ok((json!({}), bytes)),
    }
}

fn about() -> Value {
    let profile = |name| json!({"name": name, "about": profile_purpose(name).replace('`', "")});
    json!({"version": env!("CARGO_PKG_VERSION"), "profiles": profile_names().map(profile).collect::<Vec<_>>()})
}

fn run(name: &str, bytes: &[u8], linter: Linter) -> Result<Run, Refusal> {
    let kept = Kept { current: Version::of(Input::new(bytes), &linter), previous: None };
    let mut file = FileReport::new(name.to_owned(), linter.check(bytes)?, linter, Format::Html);
    file.kept = Some(Box::new(kept));
    Ok(Run { files: vec![file], checked: 1, ..Run::default() })
}

fn check(run: &Run, bytes: &[u8]) -> Answer {
    let (verdict, faults, summary) = (Verdict::of(run), Faults::of(run, Setting::Editor), run.summary());
    let buffer = Buffer::new(bytes);
    let head = json!({
        "verdict": verdict.text,
        "tone": verdict.tone,
        "faults": faults.markup.into_string(),
        "marks": marks(&buffer, &run.files[0].diagnostics),
        "fixable": summary.fixable,
        "fixableUnsafe": summary.fixable_unsafe,
        "facts": buffer.facts(),
    });
    Ok((head, serde_json::to_vec(&faults.previews.into_iter().next().unwrap_or_default())?))
}

fn fix(linter: &Linter, bytes: &[u8], unsafe_fixes: bool) -> Answer {
    let fixed = linter.fix(Input::new(bytes), if unsafe_fixes { Safety::Unsafe } else { Safety::Safe })?;
    let bytes = fixed.bytes.unwrap_or_else(|| bytes.to_vec());
    let text = Buffer::new(&bytes).editor_text();
    Ok((json!({"text": text, "applied": fixed.applied, "withheld": fixed.withheld}), bytes))
}

fn convert(bytes: &[u8], to: &str) -> Answer {
    let format = match to {
        "ics" => write::Format::Ics,
        "xcal" => write::Format::Xcal,
        "jcal" => write::Format::Jcal,
        _ => return Err(format!("there is no format {to}").into()),
    };
    let output = engine::convert(Input::new(bytes), format)?.output?;
    Ok((json!({"text": Buffer::new(output.as_bytes()).editor_text()}), output.into_bytes()))
}
