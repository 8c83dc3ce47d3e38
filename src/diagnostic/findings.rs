//! Where readers and checks put what they find.

use foldhash::{HashMap, HashMapExt};

use super::finding::Finding;
use super::reach::Repeat;
use crate::base::limits;
use crate::catalog::{Rule, Severities};

pub(crate) struct Findings<'r> {
    severities: &'r Severities,
    list: Vec<Finding>,
    /// For each rule reported through [`Findings::once`], where its groups are in `list`.
    groups: HashMap<Rule, HashMap<String, usize>>,
    /// Rules waived for the component being checked.
    waived: &'r [Rule],
    /// Where that component starts.
    pub component: Option<u32>,
}

impl<'r> Findings<'r> {
    pub fn new(severities: &'r Severities) -> Self {
        Self { severities, list: Vec::new(), groups: HashMap::new(), waived: &[], component: None }
    }

    /// Whether a rule is on. Only worth asking before costly work.
    #[inline]
    pub fn wants(&self, rule: Rule) -> bool {
        self.severities.of(rule).is_some() && !self.waived.contains(&rule)
    }

    /// Names the component now being checked, so that its waived faults do not become the first
    /// occurrence of a group and hide the others.
    #[inline]
    pub fn enter<U: AsRef<str>>(&mut self, unescaped_uid: impl FnOnce() -> U) {
        self.waived = self.severities.waived_for(unescaped_uid);
    }

    pub fn leave(&mut self) {
        self.waived = &[];
    }

    pub fn add(&mut self, finding: Finding) {
        if self.wants(self.severities.configured_as(finding.rule, finding.formerly)) && !self.is_full() {
            self.list.push(finding);
        }
    }

    /// Reports a fault of the whole file: all occurrences with the same rule and `group` become one
    /// diagnostic, at the first, with a count. `first` runs only for a new group. To make the fix
    /// cover later occurrences too, extend the fix of the finding that is returned.
    pub fn once(&mut self, rule: Rule, group: &str, first: impl FnOnce() -> Finding) -> Option<&mut Finding> {
        if !self.wants(rule) || self.is_full() {
            return None;
        }
        let groups = self.groups.entry(rule).or_default();
        if let Some(&index) = groups.get(group) {
            self.list[index].count += 1;
            self.list[index].repeats.extend(self.component.map(Repeat::Within));
            return Some(&mut self.list[index]);
        }
        groups.insert(group.to_owned(), self.list.len());
        self.list.push(Finding { group: Some(group.to_owned()), ..first() });
        self.list.last_mut()
    }

    /// Like [`Findings::once`] for a finding that is already built; its edits join the group's.
    pub fn add_to_group(&mut self, group: &str, finding: Finding) {
        let rule = finding.rule;
        let (mut later, is_in_component) = (Some(finding), self.component.is_some());
        let first = self.once(rule, group, || later.take().expect("the closure runs at most once"));
        if let (Some(first), Some(later)) = (first, later) {
            // `absorb` counts it, and knows its place better.
            first.count -= 1;
            first.repeats.pop_if(|_| is_in_component);
            first.absorb(later);
        }
    }

    /// The finding that [`Findings::once`] has made for a group.
    pub fn group(&mut self, rule: Rule, group: &str) -> Option<&mut Finding> {
        self.list.get_mut(*self.groups.get(&rule)?.get(group)?)
    }

    /// One of the last few findings, for a reader that has since learnt more about it.
    pub fn recent(&mut self, is_it: impl Fn(&Finding) -> bool) -> Option<&mut Finding> {
        self.list.iter_mut().rev().take(8).find(|finding| is_it(finding))
    }

    /// Past the limit nothing more is kept and the file is refused, so long loops may stop early.
    pub fn is_full(&self) -> bool {
        self.list.len() > limits::FINDINGS
    }

    /// The findings in the order they were made. Groups from other collectors are merged later.
    pub fn into_list(self) -> Vec<Finding> {
        self.list
    }

    /// Takes over what another collector found.
    pub fn extend(&mut self, findings: Vec<Finding>) {
        let room = (limits::FINDINGS + 1).saturating_sub(self.list.len());
        self.list.extend(findings.into_iter().take(room));
    }
}
