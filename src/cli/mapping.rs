//! A large file mapped into memory, of which only a small part is resident at a time.

use std::fs::File;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::Mmap;

/// Pages are given back each time that so many more bytes have been released.
const ROUND_BYTES: usize = 8 << 20;

pub(super) struct Mapping {
    map: Mmap,
    released: AtomicUsize,
}

impl Mapping {
    pub fn new(file: &File) -> io::Result<Self> {
        // SAFETY: calint does not write a file that it has mapped. That no other program rewrites it in
        // place meanwhile cannot be enforced; the manual says so, and `--no-mmap` is the way out.
        Ok(Self { map: unsafe { Mmap::map(file) }?, released: AtomicUsize::new(0) })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.map
    }

    /// Counts a stretch that is done with, and now and then gives back the whole mapping; what is still
    /// in use returns at once. Giving back each stretch would interrupt the other threads every time,
    /// and leave behind the neighbouring pages that the kernel maps along with each one that is read.
    pub fn release(&self, stretch: &[u8]) {
        // Text that had to be decoded lies elsewhere.
        if !self.map.as_ptr_range().contains(&stretch.as_ptr()) {
            return;
        }
        let before = self.released.fetch_add(stretch.len(), Ordering::Relaxed);
        if before % ROUND_BYTES + stretch.len() >= ROUND_BYTES {
            // SAFETY: the mapping is a read-only one of a file, so its content does not change.
            #[cfg(unix)]
            let _ = unsafe { self.map.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
        }
    }
}
