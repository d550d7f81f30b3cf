//! Statuses, and the conversion of C's pointers.

use std::ffi::{CStr, CString, c_char};
use std::ptr::NonNull;

use milner_engine::Error;

/// How a call ended. Later versions may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerStatus {
    /// It succeeded.
    Ok = 0,
    /// The program is ill typed.
    TypeError = 1,
    /// A text cannot be parsed.
    SyntaxError = 2,
    /// A limit was reached or the work was cancelled, so there is no verdict.
    Limit = 3,
    /// A pointer that is needed is null.
    NullPointer = 4,
    /// An id is made up, belongs to another engine, or was rolled back, freed, forgotten or closed.
    BadId = 5,
    /// A constructor was given the wrong number of arguments.
    Arity = 6,
    /// Any other misuse, such as a string that is not UTF-8.
    BadArgument = 7,
    /// A bug in milner. The object that it happened in can only be freed.
    Panic = 8,
    /// The source uses a construct outside the supported language, or the call combines features
    /// in a way that has no sound meaning. There is no verdict.
    Unsupported = 9,
    /// A stored graph is damaged, is of a later version, or does not fit the engine.
    Malformed = 10,
}

/// Why a call failed.
#[derive(Debug)]
pub(crate) enum Fault {
    Engine(Error),
    NullPointer,
    BadArgument(&'static str),
    Panic,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

impl Fault {
    pub fn status(&self) -> MilnerStatus {
        match self {
            Self::Engine(Error::Mismatch(_)) => MilnerStatus::TypeError,
            Self::Engine(Error::Syntax(_)) => MilnerStatus::SyntaxError,
            Self::Engine(Error::Limit(_)) => MilnerStatus::Limit,
            Self::Engine(Error::Foreign | Error::Stale) => MilnerStatus::BadId,
            Self::Engine(Error::Arity { .. }) => MilnerStatus::Arity,
            Self::Engine(Error::Unsupported(_)) => MilnerStatus::Unsupported,
            Self::Engine(Error::Malformed(_)) => MilnerStatus::Malformed,
            Self::Engine(_) | Self::BadArgument(_) => MilnerStatus::BadArgument,
            Self::NullPointer => MilnerStatus::NullPointer,
            Self::Panic => MilnerStatus::Panic,
        }
    }
}

pub(crate) fn status_message(status: u32) -> &'static CStr {
    let messages = [
        c"success",
        c"the program is ill typed",
        c"the text cannot be parsed",
        c"a limit was reached",
        c"a pointer is null",
        c"an id is not valid",
        c"the number of arguments is wrong",
        c"an argument is not valid",
        c"a bug in milner stopped the call",
        c"a construct is not supported",
        c"a graph is malformed",
    ];
    messages.get(status as usize).unwrap_or(&c"unknown status")
}

/// A few words on a `MilnerStatus`, in a static string.
#[unsafe(no_mangle)]
pub extern "C" fn milner_status_message(status: u32) -> *const c_char {
    status_message(status).as_ptr()
}

/// Frees a string that a function gave as `char *`. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: it came from `CString::into_raw`, and is freed once.
        drop(unsafe { CString::from_raw(string) });
    }
}

pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

pub(crate) unsafe fn text<'a>(string: *const c_char) -> Result<&'a str, Fault> {
    if string.is_null() {
        return Err(Fault::NullPointer);
    }
    // SAFETY: it is not null, so by the contract it ends with a zero byte.
    let string = unsafe { CStr::from_ptr(string) };
    string.to_str().map_err(|_| Fault::BadArgument("a string is not UTF-8"))
}

/// The value that C names by its position in `known`. Any other number is the misuse `unknown`.
pub(crate) fn choice<T: Copy>(known: &[T], number: u32, unknown: &'static str) -> Result<T, Fault> {
    known.get(number as usize).copied().ok_or(Fault::BadArgument(unknown))
}

/// A converted copy of an array, so that a result may overlap it.
pub(crate) unsafe fn array<C: Copy, T: From<C>>(
    items: *const C,
    count: usize,
) -> Result<Vec<T>, Fault> {
    if count == 0 {
        return Ok(Vec::new());
    }
    if items.is_null() {
        return Err(Fault::NullPointer);
    }
    if count > isize::MAX as usize / size_of::<C>() {
        return Err(Fault::BadArgument("a count is larger than any array"));
    }
    // SAFETY: it is not null, so by the contract it has `count` items.
    let items = unsafe { std::slice::from_raw_parts(items, count) };
    Ok(items.iter().map(|&item| item.into()).collect())
}

/// Room for results. It is checked before the work, so that a null pointer changes nothing.
pub(crate) struct Out<T> {
    start: NonNull<T>,
    capacity: usize,
}

impl<T> Out<T> {
    pub unsafe fn one(pointer: *mut T) -> Result<Self, Fault> {
        // SAFETY: the caller's promise is the same.
        unsafe { Self::many(pointer, 1) }
    }

    pub unsafe fn many(pointer: *mut T, capacity: usize) -> Result<Self, Fault> {
        let start = if capacity == 0 { Some(NonNull::dangling()) } else { NonNull::new(pointer) };
        Ok(Self { start: start.ok_or(Fault::NullPointer)?, capacity })
    }

    /// Writes as many values as fit.
    pub fn write(self, values: impl IntoIterator<Item = impl Into<T>>) {
        for (index, value) in values.into_iter().take(self.capacity).enumerate() {
            // SAFETY: whoever made `self` promised room for `capacity` values.
            unsafe { self.start.add(index).write(value.into()) };
        }
    }
}
