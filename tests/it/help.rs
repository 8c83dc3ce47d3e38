//! Following the help to the letter.
