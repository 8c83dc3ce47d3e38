//! Changes to the model, as edits of the text in its own format.

mod change;
mod editor;
mod markup;

pub(crate) use change::Change;
pub(crate) use editor::Editor;
