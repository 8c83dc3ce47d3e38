//! One finding: where it is, its source lines, its effect and what to do.

use maud::{Markup, html};

use super::snippet::snippet;
use super::text::{one_line, prose};
use crate::base::capitalised;
use crate::diagnostic::{Diagnostic, Safety};
use crate::report::run::FileReport;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Report,
    /// The web page, where a finding leads to its line and buttons make the fixes.
    Editor,
}

/// The indexes of a page's calendar, and of a fault in that.
#[derive(Clone, Copy)]
pub(super) struct OnCalendar {
    pub calendar: usize,
    pub fault: usize,
}

pub(super) struct Finding<'r> {
    pub file: &'r FileReport,
    pub diagnostic: &'r Diagnostic,
    pub anchor: String,
    pub on_calendar: Option<OnCalendar>,
    pub names_file: bool,
    pub setting: Setting,
}

impl Finding<'_> {
    pub fn render(&self) -> Markup {
        let diagnostic = self.diagnostic;
        let start = diagnostic.location.start;
        html! {
            div.finding id=(self.anchor) tabindex="-1" data-line=(start.line) data-column=(start.column) {
                h3 { (prose(&capitalised(&diagnostic.message))) }
                p.where { span { (self.whereabouts()) } " " span.actions { (self.actions()) } }
                @if let Some(kept) = self.file.kept.as_ref().filter(|_| !diagnostic.is_about_transport()) {
                    (snippet(&kept.current.text, diagnostic))
                }
                (self.advice())
            }
        }
    }

    fn whereabouts(&self) -> Markup {
        let Diagnostic { component, uid, part, .. } = self.diagnostic;
        let file = self.names_file.then(|| html! { bdi { (one_line(&self.file.name, 500)) } });
        let part = part.as_ref().map(|part| html! { "decoded " (one_line(&part.name, 100)) });
        let component = component.as_ref().map(|(name, summary)| match (summary, uid) {
            (Some(label), _) | (None, Some(label)) => {
                html! { bdi.event title=[uid.as_ref().map(|uid| format!("UID {}", one_line(uid, 200)))] { (one_line(label, 80)) } }
            }
            (None, None) => html! { (one_line(name, 80)) },
        });
        html! {
            @for (index, piece) in [component, file, part].into_iter().flatten().enumerate() {
                @if index > 0 { " · " } (piece)
            }
        }
    }

    fn actions(&self) -> Markup {
        html! {
            @if self.setting == Setting::Editor {
                button.locate type="button" { "Go to line " (self.diagnostic.location.start.line) }
            }
            @if let Some(OnCalendar { calendar, fault }) = self.on_calendar {
                button.locate type="button" data-calendar=(calendar) data-fault=(fault) { "Show on calendar" }
            }
        }
    }

    fn advice(&self) -> Markup {
        let Diagnostic { help, reference, fix, effects, .. } = self.diagnostic;
        html! {
            dl.advice {
                @if let Some(effect) = effects.sentence() {
                    dt { "Effect" }
                    dd.harm[effects.harmed().next().is_some()] { (prose(&effect.replacen("none:", "None:", 1))) }
                }
                @if help.is_some() || reference.is_some() {
                    dt { "Help" }
                    dd {
                        @if let Some(help) = help { (prose(&capitalised(help))) " " }
                        @if let Some(reference) = reference { span.reference { "(" (prose(reference)) ")" } }
                    }
                }
                @if let Some(fix) = fix {
                    dt { "Fix" }
                    dd {
                        (prose(&capitalised(&fix.title))) " "
                        span.reference {
                            @match (self.setting, fix.safety) {
                                (Setting::Editor, Safety::Safe) => "(safe)",
                                (Setting::Editor, Safety::Unsafe) => "(a guess)",
                                (Setting::Report, Safety::Safe) => "(with --fix)",
                                (Setting::Report, Safety::Unsafe) => "(a guess, with --fix --unsafe-fixes)",
                            }
                        }
                    }
                }
            }
        }
    }
}
