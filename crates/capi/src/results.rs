//! Results of any size. C owns each, and one function frees them all.

use std::any::Any;
use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr::null;

use crate::boundary::c_string;

/// The arrays and strings that a result points to. They stay in place when this moves.
#[derive(Default)]
pub(crate) struct Storage(Vec<Box<dyn Any>>);

/// Large and aligned enough for any result's own fields.
type Room = MaybeUninit<[u64; 8]>;

/// What C sees comes first, so that a pointer to it is a pointer to all that it points into.
#[repr(C)]
struct Owned {
    public: Room,
    storage: Storage,
}

impl Storage {
    /// The start of a stored array, which is null if it is empty, and its length.
    pub fn array<T: 'static>(
        &mut self,
        items: impl IntoIterator<Item = impl Into<T>>,
    ) -> (*const T, usize) {
        let items: Vec<T> = items.into_iter().map(Into::into).collect();
        if items.is_empty() {
            return (null(), 0);
        }
        let array = (items.as_ptr(), items.len());
        self.0.push(Box::new(items));
        array
    }

    pub fn string(&mut self, text: &str) -> *const c_char {
        self.array::<u8>(c_string(text).into_bytes_with_nul()).0.cast()
    }

    /// Gives C a result that points into this storage, for `milner_result_free` to free.
    pub fn into_result<T: Copy>(self, public: T) -> *mut T {
        const { assert!(size_of::<T>() <= size_of::<Room>() && align_of::<T>() <= align_of::<Room>()) };
        let result =
            Box::into_raw(Box::new(Owned { public: Room::uninit(), storage: self })).cast::<T>();
        // SAFETY: the new allocation starts with a `Room`, which `T` was just seen to fit.
        unsafe { result.write(public) };
        result
    }
}

/// Frees a `MilnerRow`, `MilnerInstance`, `MilnerPredicates`, `MilnerExplanation` or `MilnerStyle`
/// that a function gave, with its arrays and strings. Until then it lasts, even if its engine is
/// freed. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_result_free(result: *mut c_void) {
    if !result.is_null() {
        // SAFETY: it came from `Storage::into_result`, and is freed once.
        drop(unsafe { Box::from_raw(result.cast::<Owned>()) });
    }
}
