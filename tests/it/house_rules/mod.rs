//! Constraints about time, the value keys and conditions that go with them, and the example rule files.

mod bounds;
mod examples;
mod overlaps;
mod settings;
mod support;
mod values;
