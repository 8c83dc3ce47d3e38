//! The progress bar. A run that ends within a moment never draws it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const FIRST_AFTER: Duration = Duration::from_millis(500);
const THEN_EVERY: Duration = Duration::from_millis(100);

/// Numbers of inputs.
#[derive(Default)]
pub(super) struct Progress {
    found: AtomicU64,
    done: AtomicU64,
}

impl Progress {
    pub fn found(&self, inputs: usize) {
        self.found.fetch_add(inputs as u64, Ordering::Relaxed);
    }

    pub fn done(&self) {
        self.done.fetch_add(1, Ordering::Relaxed);
    }

    /// Draws on standard error while `work` runs, and clears the line afterwards.
    pub fn show_during<T>(&self, work: impl FnOnce() -> T) -> T {
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let (mut bar, mut wait) = (None, FIRST_AFTER);
                while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    let bar = bar.get_or_insert_with(new_bar);
                    bar.set_length(self.found.load(Ordering::Relaxed));
                    bar.set_position(self.done.load(Ordering::Relaxed));
                    bar.tick();
                    wait = THEN_EVERY;
                }
                bar.inspect(ProgressBar::finish_and_clear);
            });
            let _running = running;
            work()
        })
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} checking [{bar:30}] {pos}/{len} {elapsed}");
    ProgressBar::new(0).with_style(style.expect("the template is well-formed").progress_chars("=> "))
}
