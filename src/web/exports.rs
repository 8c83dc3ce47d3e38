//! The functions of the WebAssembly module. The worker writes a request into the buffer, and reads
//! the answer from it.

use std::cell::RefCell;

use super::actions;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[unsafe(no_mangle)]
extern "C" fn calint_reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn calint_answer() -> *const u8 {
    BUFFER.set(actions::answer(&BUFFER.take()));
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn calint_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
