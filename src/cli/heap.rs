//! Settings of the C library's allocator, for the command alone.

/// By default glibc extends a thread's heap a few pages at a time, each with a system call.
pub(super) fn grow_in_large_steps() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a number, under the allocator's lock. The pages cost nothing until used.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 16 << 20);
    }
}
