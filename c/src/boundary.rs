//! Errors, texts and arrays on their way across. No panic gets out.

use std::cell::RefCell;
use std::error::Error;
use std::ffi::{CStr, CString, c_char};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type Answer<T> = Result<T, Box<dyn Error>>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The call was given what an earlier one returned on failure, whose message says more.
#[derive(Debug)]
pub struct EarlierFailure;

impl fmt::Display for EarlierFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an expression is negative, so the call that made it has failed")
    }
}

impl Error for EarlierFailure {}

pub fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// What `work` returns, or else `failure` with the cause kept for `surebound_error`.
pub fn guard<T>(failure: T, work: impl FnOnce() -> Answer<T>) -> T {
    let panicked = |_| Err("surebound failed internally; this is a bug".into());
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked).unwrap_or_else(|cause| {
        LAST_ERROR.with_borrow_mut(|last| {
            if last.is_empty() || !cause.is::<EarlierFailure>() {
                *last = c_text(&cause.to_string());
            }
        });
        failure
    })
}

pub fn given<T>(handle: Option<T>, what: &str) -> Answer<T> {
    handle.ok_or_else(|| format!("the {what} is NULL").into())
}

/// Null reads as the empty text.
pub unsafe fn text<'a>(pointer: *const c_char) -> Answer<&'a str> {
    // SAFETY: by the crate's contract it ends in a zero byte.
    Ok(if pointer.is_null() { "" } else { unsafe { CStr::from_ptr(pointer) }.to_str()? })
}

pub unsafe fn array<'a, T>(pointer: *const T, count: usize) -> Option<&'a [T]> {
    // SAFETY: by the crate's contract it has `count` entries.
    (!pointer.is_null()).then(|| unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// Writes `values` to an array of `count`, unless that is null.
pub unsafe fn fill(pointer: *mut f64, count: usize, values: impl ExactSizeIterator<Item = f64>) -> Answer<()> {
    if values.len() != count {
        return Err(format!("the count is {count}, and the model has {} variables", values.len()).into());
    }
    for (index, value) in values.enumerate().filter(|_| !pointer.is_null()) {
        // SAFETY: by the crate's contract it has room for `count` entries.
        unsafe { pointer.add(index).write(value) };
    }
    Ok(())
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_error() -> *const c_char {
    LAST_ERROR.with_borrow(|last| last.as_ptr())
}
