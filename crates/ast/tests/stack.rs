//! Recursion on stacks whose bounds the thread does not know.

use std::panic::catch_unwind;

use milner_ast::{Nested, StackGuard, descend, on_own_stack};

struct Walk(StackGuard);

impl Nested for Walk {
    type Error = ();

    fn guard(&mut self) -> &mut StackGuard {
        &mut self.0
    }

    fn too_deep(&mut self) {}
}

fn nest(walk: &mut Walk, depth: usize) -> Result<usize, ()> {
    let Some(rest) = depth.checked_sub(1) else { return Ok(0) };
    descend(walk, |walk| Ok(std::hint::black_box([nest(walk, rest)?; 8])[0] + 1))
}

fn walk(depth: usize, budget: usize) -> Result<usize, ()> {
    nest(&mut Walk(StackGuard::new(budget)), depth)
}

#[test]
#[cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
fn a_walk_leaves_a_small_foreign_stack() {
    let stack = corosensei::stack::DefaultStack::new(16 << 10).unwrap();
    assert_eq!(corosensei::on_stack(stack, || walk(500_000, 1 << 30)), Ok(500_000));
}

#[test]
fn the_first_segment_is_not_taken_from_the_budget() {
    for (depth, expected) in [(10_000, Ok(10_000)), (500_000, Err(()))] {
        assert_eq!(walk(depth, 0), expected);
        assert_eq!(on_own_stack(|| walk(depth, 0)), expected);
    }
}

#[test]
fn a_panic_passes_through_and_leaves_no_stale_bounds() {
    assert!(catch_unwind(|| on_own_stack(|| panic!("a bug"))).is_err());
    assert!(!StackGuard::new(0).has_room());
    assert!(on_own_stack(|| StackGuard::new(0).has_room()));
}

#[test]
fn a_walk_runs_while_its_thread_ends() {
    struct WalksLast;
    impl Drop for WalksLast {
        fn drop(&mut self) {
            assert_eq!(walk(1000, 0), Ok(1000));
        }
    }
    thread_local!(static LAST: WalksLast = const { WalksLast });
    assert_eq!(std::thread::spawn(|| LAST.with(|_| walk(1, 0))).join().unwrap(), Ok(1));
}
