//! What the parts of a rule ask of one another.

use super::parser::Parser;
use super::part::Part;
use super::rule::{Frequency, Recur};
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Safety;
use crate::value::fault::Fault;

impl Parser<'_> {
    /// Drops from the rule what its frequency does not allow.
    #[inline]
    pub(super) fn check_conflicts(&mut self, rule: &mut Recur, is_frequency_known: bool) {
        self.check_frequency();
        if let (Some(count), Some(until)) = (self.get(Part::Count), self.get(Part::Until)) {
            let (first, later) = if count.start < until.start { (count, until) } else { (until, count) };
            let message = "a rule may have COUNT or UNTIL, but not both";
            self.note(
                Fault::new(Rule::COUNT_WITH_UNTIL, later.range(), message)
                    .related(first.range(), "already ends here"),
            );
        }
        if let Some(skip) = self.get(Part::Skip).filter(|_| !self.is_attempted(Part::Rscale)) {
            let fault =
                Fault::new(Rule::CONFLICTING_RULE_PART, skip.range(), "SKIP is allowed only with RSCALE")
                    .help("add RSCALE=GREGORIAN, or remove SKIP")
                    .cite("RFC 7529 4");
            self.reject(fault.fix(Safety::Unsafe, 0..0, "RSCALE=GREGORIAN;"));
        }
        if let Some(positions) = self.get(Part::BySetPos).filter(|_| !self.has_lists()) {
            let message = "BYSETPOS needs another BYxxx part to choose from";
            let fault = Fault::new(Rule::CONFLICTING_RULE_PART, positions.range(), message);
            self.reject(
                fault.help("add the days to choose from, such as BYDAY=MO,TU,WE,TH,FR, or remove BYSETPOS"),
            );
            rule.set_positions = Box::default();
        }
        if !is_frequency_known {
            return;
        }
        let frequency = rule.frequency;
        let is_daily_to_monthly = (Frequency::Daily..=Frequency::Monthly).contains(&frequency);
        for (part, list, is_barred, fix) in [
            (Part::ByMonthDay, &mut rule.month_days, frequency == Frequency::Weekly, "MONTHLY"),
            (Part::ByYearDay, &mut rule.year_days, is_daily_to_monthly, "YEARLY"),
            (Part::ByWeekNo, &mut rule.week_numbers, frequency != Frequency::Yearly, "YEARLY"),
        ] {
            if let Some(written) = self.get(part).filter(|_| is_barred) {
                let message = format!("{} is not allowed in a {} rule", part.name(), frequency.name());
                let fault = Fault::new(Rule::CONFLICTING_RULE_PART, written.range(), message);
                self.reject(fault.help(format!("remove it, or write FREQ={fix}")));
                *list = Box::default();
            }
        }
    }

    #[inline]
    fn check_frequency(&mut self) {
        let text = self.text;
        let Some(frequency) = self.get(Part::Freq) else {
            if !self.is_attempted(Part::Freq) {
                let message = match text {
                    "" => "the rule is empty".to_owned(),
                    _ if text.contains('=') => "the rule has no FREQ".to_owned(),
                    _ => format!("{} is not a rule, which has the form FREQ=WEEKLY;COUNT=10", quote(text)),
                };
                self.reject(Fault::new(Rule::MISSING_FREQ, 0..text.len(), message));
            }
            return;
        };
        if frequency.start == 0 {
            return;
        }
        let is_before = |&(part, _): &(Part, &str)| {
            part != Part::Rscale && self.get(part).is_some_and(|written| written.start < frequency.start)
        };
        if Part::ALL.iter().any(is_before) {
            let moved = format!("{};{}", frequency.text, &text[..frequency.start - 1]);
            let fault =
                Fault::new(Rule::FREQ_NOT_FIRST, frequency.range(), "FREQ is not the first part of the rule");
            self.note(fault.fix(Safety::Safe, 0..frequency.range().end, moved));
        }
    }
}
