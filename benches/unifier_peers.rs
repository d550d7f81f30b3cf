//! The unifier against the `polytype` crate and SWI-Prolog. Prints each ratio from one run, and
//! fails if a target is missed.

use std::hint::black_box;
use std::io::ErrorKind;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use milner_engine::{self as engine, Engine, Equation};
use milner_unify::Graph;

const SMALL_EQUATIONS: usize = 10_000;
const DOUBLINGS: usize = 30_000;
const ROUNDS: usize = 100;

/// The constructors of the small equations, by position.
const CONSTRUCTORS: [(&str, u32); 5] = [("int", 0), ("bool", 0), ("list", 1), ("→", 2), ("*", 2)];

/// A way to build terms, so that every contender builds the same ones.
trait Terms {
    type Term: Clone;
    fn variable(&mut self) -> Self::Term;
    fn apply<const N: usize>(&mut self, constructor: usize, of: [Self::Term; N]) -> Self::Term;
}

/// One of four equations such as a checker meets, with variables of its own. All are solvable.
#[inline(always)]
fn small_equation<T: Terms>(terms: &mut T, number: usize) -> (T::Term, T::Term) {
    macro_rules! term {
        (int) => {
            terms.apply(0, [])
        };
        (bool) => {
            terms.apply(1, [])
        };
        (($of:tt list)) => {{
            let of = [term!($of)];
            terms.apply(2, of)
        }};
        (($from:tt -> $to:tt)) => {{
            let of = [term!($from), term!($to)];
            terms.apply(3, of)
        }};
        (($one:tt * $two:tt)) => {{
            let of = [term!($one), term!($two)];
            terms.apply(4, of)
        }};
        ($variable:ident) => {
            $variable.clone()
        };
    }
    let (a, b, c) = (terms.variable(), terms.variable(), terms.variable());
    match number % 4 {
        0 => (term!((a -> (b list))), term!((int -> c))),
        1 => (term!((a -> a)), term!(((b list) -> (c list)))),
        2 => (term!(((a * b) -> a)), term!(((int * (bool list)) -> c))),
        _ => (term!(((a -> b) -> ((a list) -> (b list)))), term!(((int -> bool) -> c))),
    }
}

impl Terms for polytype::Context {
    type Term = polytype::Type;

    #[inline(always)]
    fn variable(&mut self) -> Self::Term {
        self.new_variable()
    }

    #[inline(always)]
    fn apply<const N: usize>(&mut self, constructor: usize, of: [Self::Term; N]) -> Self::Term {
        polytype::Type::Constructed(CONSTRUCTORS[constructor].0, of.into())
    }
}

/// The unifier's own crate.
struct Bare(Graph, [milner_unify::Constructor; 5]);

impl Terms for Bare {
    type Term = milner_unify::Type;

    #[inline(always)]
    fn variable(&mut self) -> Self::Term {
        self.0.variable()
    }

    #[inline(always)]
    fn apply<const N: usize>(&mut self, constructor: usize, of: [Self::Term; N]) -> Self::Term {
        self.0.apply(self.1[constructor], &of)
    }
}

/// The unifier behind ids that are checked.
struct Checked(Engine, [engine::Constructor; 5]);

impl Terms for Checked {
    type Term = engine::Type;

    #[inline(always)]
    fn variable(&mut self) -> Self::Term {
        self.0.variable().unwrap()
    }

    #[inline(always)]
    fn apply<const N: usize>(&mut self, constructor: usize, of: [Self::Term; N]) -> Self::Term {
        self.0.apply(self.1[constructor], &of).unwrap()
    }
}

fn solve_small<T: Terms>(terms: &mut T, mut unify: impl FnMut(&mut T, T::Term, T::Term)) {
    for number in 0..SMALL_EQUATIONS {
        let (left, right) = small_equation(terms, black_box(number));
        unify(terms, left, right);
    }
    black_box(terms);
}

/// The best time of each contender. They take turns, so that noise falls on all alike.
fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..ROUNDS {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let start = Instant::now();
            contender();
            *best = start.elapsed().min(*best);
        }
    }
    best
}

fn show(name: &str, time: Duration, peer: Option<Duration>) {
    let ratio = peer.map(|peer| format!("{:>9.1} times as fast", peer.div_duration_f64(time)));
    let milliseconds = time.as_secs_f64() * 1e3;
    println!("  {name:<42}{milliseconds:>10.3} ms{}", ratio.unwrap_or_default());
}

fn meets(target: u32, name: &str, time: Duration, peer: Duration) -> bool {
    let met = time * target <= peer;
    println!("  target for {name}, {target} times: {}", if met { "met" } else { "MISSED" });
    met
}

fn against_polytype() -> bool {
    let new_bare = || {
        let mut graph = Graph::default();
        let constructors = CONSTRUCTORS.map(|(_, arity)| graph.declare(arity));
        Bare(graph, constructors)
    };
    let (mut atomic, mut batched, mut engine) = (new_bare(), new_bare(), Engine::new());
    let constructors = CONSTRUCTORS.map(|(name, arity)| engine.declare(name, arity));
    let mut checked = Checked(engine, constructors);
    let (mut context, mut fast_context) = <(polytype::Context, polytype::Context)>::default();
    // Each keeps its memory between rounds, and holds the whole unifier at the end of one.
    let [peer, fast_peer, atomic, batched, checked] = race([
        &mut || {
            context.clean();
            solve_small(&mut context, |context, a, b| context.unify(&a, &b).unwrap());
        },
        &mut || {
            fast_context.clean();
            solve_small(&mut fast_context, |context, a, b| context.unify_fast(a, b).unwrap());
        },
        &mut || {
            atomic.0.reset();
            solve_small(&mut atomic, |bare, a, b| bare.0.unify(a, b).unwrap());
        },
        &mut || {
            batched.0.reset();
            solve_small(&mut batched, |bare, a, b| bare.0.unify_batched(a, b).unwrap());
            batched.0.check_cycles().unwrap();
        },
        &mut || {
            checked.0.reset();
            solve_small(&mut checked, |checked, a, b| checked.0.unify(a, b).unwrap());
        },
    ]);
    println!("{SMALL_EQUATIONS} small independent equations, building the terms included");
    println!(" where a failure changes nothing:");
    show("polytype 7, Context::unify", peer, None);
    show("milner-unify, Graph::unify", atomic, Some(peer));
    show("milner-engine, Engine::unify", checked, Some(peer));
    println!(" where a failure may leave bindings behind:");
    show("polytype 7, Context::unify_fast", fast_peer, None);
    show("milner-unify, Graph::unify_batched", batched, Some(fast_peer));
    meets(10, "Engine::unify", checked, peer)
}

/// SWI-Prolog's version, and the processor time of its one call on all the equations. Starting
/// it and building the terms are not counted.
fn time_prolog() -> Option<(String, Duration)> {
    let goal = format!(
        "length(Before, {DOUBLINGS}), Before = [_|Rest], \
         append(Rest, [_], Left), maplist([X, f(X, X)]>>true, Before, Right), \
         statistics(cputime, Start), unify_with_occurs_check(Left, Right), \
         statistics(cputime, End), Seconds is End - Start, \
         current_prolog_flag(version_data, swi(Major, Minor, Patch, _)), \
         format('~w.~w.~w ~f', [Major, Minor, Patch, Seconds])"
    );
    let output = match Command::new("swipl").args(["-q", "-g", &goal, "-t", "halt"]).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => return None,
        output => output.expect("swipl starts"),
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8_lossy(&output.stdout);
    let (version, seconds) = printed.split_once(' ').expect("a version and a time");
    Some((version.into(), Duration::from_secs_f64(seconds.trim().parse().expect("a time"))))
}

fn against_prolog() -> bool {
    let [time] = race([&mut || {
        let mut engine = Engine::new();
        let (f, mut previous) = (engine.declare("f", 2), engine.variable().unwrap());
        let equations = Vec::from_iter((0..DOUBLINGS as u64).map(|tag| {
            let right = engine.apply(f, &[previous; 2]).unwrap();
            previous = engine.variable().unwrap();
            Equation { left: previous, right, tag }
        }));
        engine.unify_all(&equations).unwrap();
        black_box(engine);
    }]);
    println!("x(i) = f(x(i-1), x(i-1)) for {DOUBLINGS} variables, batched");
    let Some((version, peer)) = time_prolog() else {
        show("milner-engine, Engine::unify_all", time, None);
        println!("  skipped the comparison: swipl is not installed (Debian: swi-prolog-nox)");
        return true;
    };
    show(&format!("SWI-Prolog {version}, unify_with_occurs_check"), peer, None);
    show("milner-engine, Engine::unify_all", time, Some(peer));
    meets(1000, "Engine::unify_all", time, peer)
}

fn main() -> ExitCode {
    // `cargo test --benches` runs this too, without the flag and without optimization.
    if !std::env::args().any(|argument| argument == "--bench") {
        println!("skipped: run `cargo bench -p milner-benches --bench unifier_peers`");
        return ExitCode::SUCCESS;
    }
    if against_polytype() & against_prolog() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
