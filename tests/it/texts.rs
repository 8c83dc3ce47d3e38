//! Texts, addresses and values that do not say what their author meant.
