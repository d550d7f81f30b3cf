//! Running a closure on a stack of its own. The closure is told the lowest address it may use.

cfg_select! {
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64")) => {
        use corosensei::stack::{DefaultStack, Stack};

        /// The guard page counts as part of a stack, and no page is larger than this.
        const GUARD_PAGE: usize = 64 << 10;

        /// Memory for a stack. Switching to it takes a few instructions, and valgrind is told.
        pub struct Segment(DefaultStack);

        impl Segment {
            pub fn new(size: usize) -> Option<Self> {
                DefaultStack::new(size).ok().map(Self)
            }

            pub fn run<T>(&mut self, work: impl FnOnce(usize) -> T) -> T {
                let bottom = self.0.limit().get() + GUARD_PAGE;
                corosensei::on_stack(&mut self.0, || work(bottom))
            }
        }
    }
    _ => {
        /// The size of a stack. `stacker` runs on more targets, but maps memory for each run.
        pub struct Segment(usize);

        impl Segment {
            pub fn new(size: usize) -> Option<Self> {
                Some(Self(size))
            }

            pub fn run<T>(&mut self, work: impl FnOnce(usize) -> T) -> T {
                stacker::grow(self.0, || {
                    let remaining = stacker::remaining_stack().unwrap_or(0);
                    work(super::stack_address().saturating_sub(remaining))
                })
            }
        }
    }
}
