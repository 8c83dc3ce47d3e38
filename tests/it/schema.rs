//! `calint schema` with large rule files.

use crate::folder::{Folder, Ran};

fn each(count: usize, make: impl Fn(usize) -> String) -> String {
    (0..count).map(make).collect()
}

fn schema(rules: &str) -> Ran {
    Folder::new().with("house.yaml", format!("version: 1\n{rules}")).run("schema --rules house.yaml")
}

fn properties(count: usize) -> String {
    format!("properties:\n{}", each(count, |n| format!("  X-P{n}: {{types: [TEXT]}}\n")))
}

#[test]
fn a_requirement_holds_after_more_conditions_than_a_grammar_can_spell_out() {
    let conditions =
        each(12, |n| format!("- {{in: VEVENT, when: {{X-P{n}: present}}, require: X-P{}}}\n", n + 12));
    let rules = format!("{}constraints:\n{conditions}- {{in: VEVENT, require: X-P24}}", properties(25));
    schema(&rules).expect(0).says("property.x-p12+").says("property.x-p24+");
}

#[test]
fn too_much_work_is_refused_by_name() {
    let names = each(9000, |n| format!("X-P{n}, "));
    let ran = schema(&format!("{}constraints: [{{in: VEVENT, exclusive: [{names}]}}]", properties(9000)));
    assert_eq!(ran.expect(2).complains("limit of 30000000 steps to turn rules into a grammar").stdout, "");
}

#[test]
fn components_nested_deeper_than_a_calendar_may_be_take_anything() {
    let chain = each(70, |n| format!("  X-C{n}: {{components: [X-C{}]}}\n", n + 1));
    let ran = schema(&format!("components:\n  VEVENT: {{components: [X-C0]}}\n{chain}  X-C70: {{}}"));
    let grammar = ran.expect(0).stdout;
    assert!(grammar.contains("component.x-c60 =") && !grammar.contains("component.x-c69 ="));
}
