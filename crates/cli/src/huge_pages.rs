//! An allocator that puts large blocks on huge pages, where Linux gives those only on request.
//!
//! The source text and the checker's tables are a few large arrays. With small pages, faults and
//! address translation take about a tenth of the time of checking a large file.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::ptr::null_mut;

use rustix::mm::{self, Advice, MapFlags, MremapFlags, ProtFlags};

const HUGE_PAGE: usize = 2 << 20;
/// Below this, a huge page wastes too much.
const LARGE: usize = HUGE_PAGE / 2;
/// The alignment that any mapping has.
const SMALL_PAGE: usize = 4 << 10;

/// A block for which [`is_mapped`] holds is a mapping of its own, of [`mapped_size`] bytes. Any
/// other belongs to [`System`].
pub struct HugePages;

#[inline(always)]
fn is_mapped(size: usize, layout: Layout) -> bool {
    size >= LARGE && layout.align() <= SMALL_PAGE
}

/// Linux aligns a mapping to huge pages if its size is a multiple of theirs. A layout's size is
/// at most `isize::MAX`, so this cannot overflow.
fn mapped_size(size: usize) -> usize {
    size.next_multiple_of(HUGE_PAGE)
}

/// A new block of zeros, or null.
#[cold]
fn map(size: usize) -> *mut u8 {
    let (size, access) = (mapped_size(size), ProtFlags::READ | ProtFlags::WRITE);
    // SAFETY: the kernel picks the address, so no memory in use is replaced.
    let Ok(block) = (unsafe { mm::mmap_anonymous(null_mut(), size, access, MapFlags::PRIVATE) })
    else {
        return null_mut();
    };
    // SAFETY: the range is that new mapping, and this advice changes no contents. A kernel that
    // refuses it gives small pages.
    let _ = unsafe { mm::madvise(block, size, Advice::LinuxHugepage) };
    block.cast()
}

// SAFETY: a caller frees or resizes a block with the layout that it has, so `is_mapped` sends it
// back to where it came from. A mapping is at least as large and as aligned as its layout.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_mapped(layout.size(), layout) {
            true => map(layout.size()),
            // SAFETY: the caller's promises are those that `System` asks for.
            false => unsafe { System.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match is_mapped(layout.size(), layout) {
            true => map(layout.size()),
            // SAFETY: as in `alloc`.
            false => unsafe { System.alloc_zeroed(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match is_mapped(layout.size(), layout) {
            // SAFETY: the block is a whole mapping, which the caller no longer uses.
            true => drop(unsafe { mm::munmap(block.cast(), mapped_size(layout.size())) }),
            // SAFETY: the block came from `System`, with this layout.
            false => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_mapped(layout.size(), layout), is_mapped(size, layout)) {
            // SAFETY: the block came from `System`, with this layout.
            (false, false) => unsafe { System.realloc(block, layout, size) },
            (true, true) => {
                let [old, new] = [layout.size(), size].map(mapped_size);
                // SAFETY: the block is a whole mapping, which the caller allows to move.
                let moved = unsafe { mm::mremap(block.cast(), old, new, MremapFlags::MAYMOVE) };
                moved.map_or(null_mut(), <*mut c_void>::cast)
            }
            // SAFETY: the caller promises that the new layout is valid. The two blocks are
            // distinct, and each holds the bytes that are copied.
            _ => unsafe {
                let new = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !new.is_null() {
                    new.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                new
            },
        }
    }
}

/// This allocator is the test binary's too.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contents_survive_growing_and_shrinking_across_each_boundary() {
        let sizes = [8, LARGE - 1, LARGE, HUGE_PAGE, HUGE_PAGE + 1, 9 * LARGE];
        let expected = |size| (0..size).map(|index: usize| (index % 251) as u8);
        let mut bytes = Vec::new();
        for size in sizes.into_iter().chain(sizes.into_iter().rev()) {
            bytes.reserve_exact(size.saturating_sub(bytes.len()));
            bytes.extend(expected(size).skip(bytes.len()));
            bytes.truncate(size);
            bytes.shrink_to_fit();
            assert!(bytes.iter().copied().eq(expected(size)), "{size}");
        }
    }

    #[test]
    fn a_zeroed_block_is_zero_and_an_impossible_one_is_refused() {
        assert!(std::hint::black_box(vec![0u8; 3 * LARGE]).iter().all(|&byte| byte == 0));
        let mut bytes = vec![7u8; LARGE];
        assert!(std::hint::black_box(&mut bytes).try_reserve(1 << 60).is_err());
        assert_eq!(bytes[LARGE - 1], 7);
    }
}
