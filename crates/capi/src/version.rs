//! The version of the library, which may be later than that of the host's header.

use std::ffi::c_char;

/// The library's version, such as "0.1.0", in a static string.
#[unsafe(no_mangle)]
pub extern "C" fn milner_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The library's version, to compare with the header's `MILNER_VERSION_NUMBER`.
#[unsafe(no_mangle)]
pub extern "C" fn milner_version_number() -> u32 {
    const {
        part(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
            + part(env!("CARGO_PKG_VERSION_MINOR")) * 1_000
            + part(env!("CARGO_PKG_VERSION_PATCH"))
    }
}

const fn part(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(part @ ..1_000) => part,
        _ => panic!("each part of the version must be below 1,000"),
    }
}
