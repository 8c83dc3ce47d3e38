//! The assertions of constraints, on a component's members and on a property's parameters.

use foldhash::{HashMap, HashMapExt};

use super::attribution::Attribution;
use super::membership::{Reported, missing_property, repeated_property};
use crate::base::span::Span;
use crate::base::{alternatives, quote};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::fixes;
use crate::check::plan::Trigger;
use crate::check::plan::conditions::{Place, applies, is_present};
use crate::check::view::View;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property, PropertyId, known};
use crate::rules::{Assertion, Constraint, Member};
use crate::value::text;

#[inline]
pub(super) fn on_component(
    cx: &Context<'_>,
    view: &View<'_>,
    constraints: &[(Trigger, usize)],
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    let place = Place { view, property: None };
    let triggered = constraints.iter().filter(|(trigger, _)| match *trigger {
        Trigger::Present(id) => view.get(id).is_some(),
        Trigger::Absent(id) => view.get(id).is_none(),
        Trigger::Always => true,
    });
    let constraints = triggered.map(|&(_, index)| &cx.rules.constraints[index]);
    for constraint in constraints.filter(|constraint| applies(cx.rules, &cx.calendar, constraint, place)) {
        Checker { cx, constraint, place, reported, findings }.check();
    }
}

/// `once` and `unique-by`, which look at all occurrences of a property together.
#[inline]
pub(super) fn on_repeats(
    cx: &Context<'_>,
    view: &View<'_>,
    constraints: &[usize],
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    for constraint in constraints.iter().map(|&index| &cx.rules.constraints[index]) {
        for &id in constraint.properties.iter().filter(|&&id| view.all(id).nth(1).is_some()) {
            Checker { cx, constraint, place: Place { view, property: None }, reported, findings }.repeats(id);
        }
    }
}

/// The assertions of a constraint that applies to this property, apart from those on values.
#[inline]
pub(super) fn on_property<'p>(
    cx: &Context<'_>,
    constraint: &Constraint,
    (view, property): (&'p View<'p>, &'p Property<'p>),
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    Checker { cx, constraint, place: Place { view, property: Some(property) }, reported, findings }.check();
}

/// Whether a constraint on this component forbids the member outright.
pub(super) fn forbids(cx: &Context<'_>, view: &View<'_>, member: Member) -> bool {
    let constraints = view.component.id.map_or(&[][..], |id| &cx.plan(id).on_component);
    let place = Place { view, property: None };
    constraints.iter().map(|&(_, index)| &cx.rules.constraints[index]).any(|constraint| {
        constraint.asserts(&Assertion::Forbid(member)) && applies(cx.rules, &cx.calendar, constraint, place)
    })
}

#[derive(Clone, Copy)]
enum Occurrence<'p> {
    Property(&'p Property<'p>),
    Component { begin: Span, span: Span },
    Parameter(&'p Property<'p>, &'p Parameter<'p>),
}

impl Occurrence<'_> {
    fn span(self) -> Span {
        match self {
            Self::Property(property) => property.span,
            Self::Component { begin, .. } => begin,
            Self::Parameter(_, parameter) => parameter.span,
        }
    }

    fn value(&self) -> &str {
        match self {
            Self::Property(property) => &property.value,
            Self::Component { .. } => "",
            Self::Parameter(_, parameter) => parameter.values.first().map_or("", |value| &value.text),
        }
    }

    fn removal(self, cx: &Context<'_>) -> Vec<Edit> {
        match self {
            Self::Property(&Property { span, .. }) | Self::Component { span, .. } => cx.editor.remove(span),
            Self::Parameter(property, parameter) => {
                cx.editor.change(property, &[Change::RemoveParameter(parameter)])
            }
        }
    }
}

struct Checker<'a, 'p, 'r> {
    cx: &'a Context<'a>,
    constraint: &'a Constraint,
    place: Place<'p>,
    reported: &'a mut Reported,
    findings: &'a mut Findings<'r>,
}

impl<'a, 'p> Checker<'a, 'p, '_> {
    #[inline]
    fn check(&mut self) {
        let Self { constraint, place, .. } = *self;
        let has = |member: &Member| is_present(*member, place);
        for assertion in &constraint.assertions {
            match assertion {
                Assertion::Require(member) if !has(member) => self.missing(assertion.members()),
                Assertion::RequireAny(members) if !members.iter().any(has) => self.missing(members),
                Assertion::Forbid(member) if has(member) => self.forbid(*member),
                Assertion::AtMostOnce(member) if has(member) => self.at_most_once(*member),
                Assertion::Exclusive(members) if members.iter().filter(|it| has(it)).count() > 1 => {
                    self.exclusive(members);
                }
                Assertion::Reject => self.reject(),
                Assertion::Same(id) => self.same(*id),
                _ => {}
            }
        }
    }

    #[cold]
    fn reject(&mut self) {
        let Place { view, property } = self.place;
        match (property, self.constraint.parameter) {
            (Some(_), Some(id)) => self.forbid(Member::Parameter(id)),
            (Some(property), None) => self.forbidden(&property.name, "here", Occurrence::Property(property)),
            (None, _) => {
                let occurrence =
                    Occurrence::Component { begin: view.component.begin, span: view.component.span };
                self.forbidden(&view.name(), "here", occurrence);
            }
        }
    }

    fn name(&self, member: Member) -> &'a str {
        match member {
            Member::Property(id) => &self.cx.rules.property(id).about.name,
            Member::Component(id) => &self.cx.rules.component(id).about.name,
            Member::Parameter(id) => &self.cx.rules.parameter(id).about.name,
            Member::AnyComponent => "component",
        }
    }

    fn owner(&self) -> String {
        self.place
            .property
            .map_or_else(|| self.place.view.name(), |property| property.name.to_ascii_uppercase())
    }

    fn occurrences(&self, member: Member) -> impl Iterator<Item = Occurrence<'p>> + use<'p> {
        let Place { view, property } = self.place;
        let properties = if let Member::Property(id) = member { Some(view.all(id)) } else { None };
        let children = matches!(member, Member::Component(_) | Member::AnyComponent).then(|| view.children());
        let children = children.into_iter().flatten().filter(move |child| {
            member == Member::AnyComponent || child.id.map(Member::Component) == Some(member)
        });
        let parameters = property.into_iter().flat_map(move |property| {
            let named = property
                .parameters
                .iter()
                .filter(move |parameter| parameter.id.map(Member::Parameter) == Some(member));
            named.map(move |parameter| Occurrence::Parameter(property, parameter))
        });
        (properties.into_iter().flatten().map(Occurrence::Property))
            .chain(children.map(|child| Occurrence::Component { begin: child.begin, span: child.span }))
            .chain(parameters)
    }

    fn report(&mut self, finding: Finding, name: &str, value: &str) {
        self.findings.add(Attribution::Constraint(self.constraint).word(finding, name, value));
    }

    /// Whether the member is still to be reported; from now on it is not.
    fn claim(&mut self, member: Member) -> bool {
        self.reported.insert(member)
    }

    #[cold]
    fn missing(&mut self, members: &[Member]) {
        let Place { view, property } = self.place;
        if view.component.cut_off || !self.claim(members[0]) {
            return;
        }
        let names = alternatives(members.iter().map(|&member| self.name(member)));
        let message = format!("{} has no {names}", self.owner());
        let mut finding = match (members, property) {
            (_, Some(property)) => Finding::new(Rule::MISSING_PARAMETER, property.name.span(), message),
            (&[Member::Property(id)], _) => self.missing_property(id),
            _ => {
                let finding = Finding::new(members[0].missing(), view.component.begin, message);
                crate::check::zones::with_filling(self.cx, finding, view.component)
            }
        };
        if self.constraint.context.is_some() {
            finding.message.push_str(", which it needs");
        }
        self.report(finding, &names, "");
    }

    fn missing_property(&self, id: PropertyId) -> Finding {
        let finding = missing_property(self.cx, self.place.view, id);
        // A related label points at the property under a misspelt name.
        let is_open = finding.fix.is_none() && finding.related.is_empty();
        let Some(value) = self.constraint.placeholder.as_ref().filter(|_| is_open) else { return finding };
        let line = format!("{}:{}", self.name(Member::Property(id)), text::escape(value));
        let edits = self.cx.editor.add_property(self.place.view.component, &line);
        finding.fix(Safety::Unsafe, format!("add {line}"), edits)
    }

    #[cold]
    fn forbid(&mut self, member: Member) {
        if is_present(member, self.place) && self.claim(member) {
            let location =
                format!("{} {}", if self.place.property.is_some() { "on" } else { "in" }, self.owner());
            for occurrence in self.occurrences(member) {
                self.forbidden(self.name(member), &location, occurrence);
            }
        }
    }

    #[cold]
    fn forbidden(&mut self, name: &str, location: &str, occurrence: Occurrence<'_>) {
        let rule = match occurrence {
            Occurrence::Property(_) => Rule::FORBIDDEN_PROPERTY,
            Occurrence::Component { .. } => Rule::MISPLACED_COMPONENT,
            Occurrence::Parameter(..) => Rule::FORBIDDEN_PARAMETER,
        };
        let name = name.to_ascii_uppercase();
        let mut finding = Finding::new(rule, occurrence.span(), format!("{name} is not allowed {location}"));
        if let Some(safety) = self.constraint.removal {
            finding = finding.fix(safety, format!("remove {name}"), occurrence.removal(self.cx));
            if rule == Rule::MISPLACED_COMPONENT && self.constraint.rule.is_none() {
                finding = finding.help("remove the component");
            }
        }
        self.report(finding, &name, occurrence.value());
    }

    fn at_most_once(&mut self, member: Member) {
        if let Member::Property(id) = member
            && self.place.view.all(id).nth(1).is_none()
        {
            return;
        }
        let mut occurrences = self.occurrences(member).peekable();
        let Some(first) = occurrences.next().filter(|_| occurrences.peek().is_some() && self.claim(member))
        else {
            return;
        };
        let name = self.name(member);
        for later in occurrences {
            let finding = match (first, later) {
                (Occurrence::Property(first), Occurrence::Property(later)) => {
                    repeated_property(self.cx, self.place.view, first, later)
                }
                _ => {
                    let message = format!("{name} may appear only once in {}", self.owner());
                    Finding::new(member.repeated(), later.span(), message)
                        .related(first.span(), "first given here")
                }
            };
            self.report(finding, name, later.value());
        }
    }

    #[cold]
    fn exclusive(&mut self, members: &[Member]) {
        let first_of = |&member: &Member| Some((self.occurrences(member).next()?, member));
        let mut present: Vec<_> = members.iter().filter_map(first_of).collect();
        present.sort_by_key(|(occurrence, _)| occurrence.span());
        let (first, first_name) = (present[0].0, self.name(present[0].1));
        for &(later, member) in &present[1..] {
            if !self.claim(member) {
                continue;
            }
            let name = self.name(member);
            let message = format!("{name} cannot be used together with {first_name}");
            let mut finding = Finding::new(Rule::CONFLICTING_PROPERTIES, later.span(), message)
                .related(first.span(), format!("{first_name} is given here"));
            if let (Occurrence::Property(first), Occurrence::Property(second)) = (first, later)
                && fixes::give_the_same_end(self.cx, self.place.view, first, second)
            {
                finding = finding.fix(
                    Safety::Safe,
                    format!("remove {name}, which says the same"),
                    later.removal(self.cx),
                );
            }
            self.report(finding, name, later.value());
        }
    }

    fn same(&mut self, id: PropertyId) {
        let view = self.place.view;
        let listed = view.children().filter_map(|child| child.uid).filter(|_| id == known::UID);
        let own = view.component.components.iter().filter(|_| view.parent.is_some());
        let own = own
            .filter_map(|child| child.property(id))
            .map(|found| (found.value.as_str(), found.value.span()));
        let mut values = listed.chain(own);
        let Some((first, first_span)) = values.next() else { return };
        let mut others = values.filter(|&(value, _)| value != first);
        let Some((value, span)) = others.next() else { return };
        let name = self.name(Member::Property(id));
        let message = format!("{name} {} differs from that of the first component", quote(value));
        let finding = Finding::new(Rule::CONFLICTING_PROPERTIES, span, message)
            .related(first_span, format!("the first {name}"));
        self.report(Finding { count: 1 + others.count(), ..finding }, name, value);
    }

    #[cold]
    fn repeats(&mut self, id: PropertyId) {
        let Self { cx, constraint, place: Place { view, .. }, .. } = *self;
        if self.reported.contains(&Member::Property(id)) {
            return;
        }
        let name = self.name(Member::Property(id));
        let parameter = constraint.assertions.iter().find_map(|assertion| match assertion {
            Assertion::Unique(parameter) => *parameter,
            _ => None,
        });
        let counts = |property: &&Property<'_>| {
            !property.is_faulty()
                && applies(cx.rules, &cx.calendar, constraint, Place { view, property: Some(property) })
        };
        let mut seen: HashMap<Option<String>, &Property<'_>> = HashMap::new();
        for later in view.all(id).filter(counts) {
            let key =
                parameter.and_then(|id| later.parameter_value(id)).map(|value| value.to_ascii_uppercase());
            let first = *seen.entry(key).or_insert(later);
            if !std::ptr::eq(first, later) {
                let mut finding = repeated_property(cx, view, first, later);
                if let Some(parameter) = parameter {
                    let by = self.name(Member::Parameter(parameter));
                    finding.message = format!("{name} may appear only once for each {by}");
                }
                self.report(finding, name, &later.value);
            }
        }
    }
}
