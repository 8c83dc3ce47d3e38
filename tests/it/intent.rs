//! What is legal, and unlikely to be what the author meant.
