//! Sound calendars, damaged and then fixed.
