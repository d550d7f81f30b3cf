use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use milner_capi::*;

/// The result of a call that must succeed.
#[track_caller]
pub fn get<T>(call: impl FnOnce(*mut T) -> MilnerStatus) -> T {
    let mut out = MaybeUninit::uninit();
    assert_eq!(call(out.as_mut_ptr()), MilnerStatus::Ok);
    unsafe { out.assume_init() }
}

pub fn take(string: *mut c_char) -> String {
    let text = unsafe { CStr::from_ptr(string) }.to_str().unwrap().to_owned();
    unsafe { milner_string_free(string) };
    text
}
