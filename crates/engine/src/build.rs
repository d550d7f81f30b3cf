//! Making types.

use milner_unify::{Failure, Graph};
use smallvec::SmallVec;

use crate::ids::{Id, Kind};
use crate::{Constructor, Engine, Error, RawType, Type};

impl Engine {
    /// A new variable, which unification may bind.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (unknown, int) = (engine.variable()?, engine.constant("int"));
    /// engine.unify(unknown, int)?;
    /// assert_eq!(engine.print(unknown)?, "int");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline(always)]
    pub fn variable(&mut self) -> Result<Type, Error> {
        self.spend(1)?;
        let ty = self.graph.variable();
        Ok(self.stamp_new(ty))
    }

    /// A new rigid variable, as for checking a polymorphic annotation. It is equal only to
    /// itself, and no variable from outside the current [scope](Engine::enter) can come to
    /// contain it. It is printed as `name` after a quote, in a scheme that quantifies it too.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let outside = engine.variable()?;
    /// let scope = engine.enter()?;
    /// let (t, inside) = (engine.rigid("t")?, engine.variable()?);
    /// engine.unify(inside, t)?;
    /// let error = engine.unify(outside, t).unwrap_err();
    /// assert_eq!(engine.describe(&error), "cannot unify 'a with 't: 't would escape its scope");
    /// engine.leave(scope)?;
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn rigid(&mut self, name: &str) -> Result<Type, Error> {
        self.spend(1)?;
        let ty = self.graph.rigid(self.names.add(name));
        Ok(self.stamp_new(ty))
    }

    /// A constructor applied to as many arguments as it was declared with.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// let (list, int) = (engine.declare("list", 1), engine.constant("int"));
    /// assert!(engine.apply(list, &[int]).is_ok());
    /// assert_eq!(engine.apply(list, &[]), Err(Error::Arity { expected: 1, given: 0 }));
    /// ```
    #[inline(always)]
    pub fn apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Result<Type, Error> {
        let entry = self.entry(constructor)?;
        let (raw, arity) = (entry.raw, entry.plain_arity);
        if arguments.len() != arity as usize {
            return self.apply_slowly(constructor, arguments);
        }
        self.spend(arity)?;
        let ty = match *arguments {
            [] => return Ok(Type(Id::of(Kind::Constant, raw.index(), constructor.0.origin))),
            [only] => {
                let arguments = [self.usable_inline(only)?];
                self.graph.apply_plain(raw, &arguments)
            }
            [first, second] => {
                let arguments = [self.usable_inline(first)?, self.usable_inline(second)?];
                self.graph.apply_plain(raw, &arguments)
            }
            _ => {
                let arguments = self.all_usable(arguments)?;
                self.graph.apply_plain(raw, &arguments)
            }
        };
        Ok(self.stamp_new(ty))
    }

    /// As [`Engine::apply`], for any constructor, and not inlined.
    #[inline(never)]
    pub(crate) fn apply_slowly(
        &mut self,
        constructor: Constructor,
        arguments: &[Type],
    ) -> Result<Type, Error> {
        let entry = self.entry(constructor)?;
        let (raw, arity) = (entry.raw, entry.declaration.arity);
        if arguments.len() != arity as usize {
            return Err(Error::arity(arity as usize, arguments.len()));
        }
        let parts = self.all_usable(arguments)?;
        self.spend(arity)?;
        let ty = self.graph.apply(raw, &parts);
        if raw.is_alias() && arity > 0 {
            self.making(arguments[0], |graph| graph.restrict_rows(ty.index()..ty.index() + 1))?;
            self.note_rows(ty.index()..ty.index() + 1);
        }
        Ok(self.stamp(ty))
    }

    /// Makes types that can be at odds with the type `beside` them, as a row can with its tail.
    pub(crate) fn making<T>(
        &mut self,
        beside: Type,
        make: impl FnOnce(&mut Graph) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        let (first, mut made) = (self.graph.live_count(), None);
        let outcome = self.graph.atomically(|graph| {
            made = Some(make(graph)?);
            graph.settle_levels(0)
        });
        if let Err(failure) = outcome {
            self.check_deferred()?;
            return Err(self.failed(failure, beside, beside, 0));
        }
        self.note_rows(first..self.graph.live_count());
        Ok(made.expect("it succeeded"))
    }

    /// The type of functions from `parameter` to `result`.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let int = engine.constant("int");
    /// let successor = engine.function(int, int)?;
    /// assert_eq!(engine.print(successor)?, "int -> int");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline(always)]
    pub fn function(&mut self, parameter: Type, result: Type) -> Result<Type, Error> {
        self.spend(2)?;
        let arguments = [self.usable_inline(parameter)?, self.usable_inline(result)?];
        let ty = self.graph.apply_plain(self.constructors.arrow, &arguments);
        Ok(self.stamp_new(ty))
    }

    /// The type of tuples with these components. A single component is its own tuple, and none
    /// is an [`Error::Arity`].
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let int = engine.constant("int");
    /// let point = engine.tuple(&[int, int, int])?;
    /// assert_eq!(engine.print(point)?, "int * int * int");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn tuple(&mut self, components: &[Type]) -> Result<Type, Error> {
        match *components {
            [] => Err(Error::arity(1, 0)),
            [only] => self.usable(only).map(|_| only),
            _ => {
                let constructor = self.tuple_constructor(components.len() as u32);
                self.apply(constructor, components)
            }
        }
    }

    /// Lends the engine to [`ty!`](crate::ty), whether its caller owns it or has a reference.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __build(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<Type, Error>,
    ) -> Result<Type, Error> {
        build(self)
    }

    pub(crate) fn all_usable(&mut self, types: &[Type]) -> Result<SmallVec<[RawType; 8]>, Error> {
        types.iter().map(|&ty| self.usable(ty)).collect()
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: u32) -> Result<(), Error> {
        self.graph.spend(steps).map_err(Error::stopped)
    }
}

/// Builds a type from Rust variables, and gives a `Result<Type, Error>`.
///
/// | write | for |
/// |---|---|
/// | `name` | a variable that holds a [`Type`] |
/// | `{ expression }` | any other expression that gives a [`Type`] |
/// | `_` | a new variable |
/// | `name(A, B)` | a variable that holds a [`Constructor`], applied |
/// | `A -> B` | a function |
/// | `(A, B)` | a tuple; `(A)` only groups |
///
/// ```
/// use milner_engine::{Engine, ty};
///
/// let mut engine = Engine::new();
/// let (list, a, b) = (engine.declare("list", 1), engine.variable()?, engine.variable()?);
/// let map = ty!(engine, (a -> b) -> list(a) -> list((b, _)))?;
/// assert_eq!(engine.print(map)?, "('a -> 'b) -> 'a list -> ('b * 'c) list");
/// # Ok::<(), milner_engine::Error>(())
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __ty {
    (@type $e:ident $name:ident ($($arguments:tt)*) -> $($result:tt)+) => {
        $crate::__ty!(@type $e ($name($($arguments)*)) -> $($result)+)
    };
    (@type $e:ident $parameter:tt -> $($result:tt)+) => {{
        let parameter = $crate::__ty!(@type $e $parameter);
        let result = $crate::__ty!(@type $e $($result)+);
        $e.function(parameter, result)?
    }};
    (@type $e:ident $name:ident ($($arguments:tt)*)) => {{
        let arguments = $crate::__ty!(@list $e [] [] $($arguments)*);
        $e.apply($name, &arguments)?
    }};
    (@type $e:ident ($($components:tt)+)) => {{
        let components = $crate::__ty!(@list $e [] [] $($components)+);
        $e.tuple(&components)?
    }};
    (@type $e:ident _) => { $e.variable()? };
    (@type $e:ident $name:ident) => { $name };
    (@type $e:ident { $value:expr }) => { $value };
    (@list $e:ident [$($done:expr,)*] []) => { [$($done),*] };
    (@list $e:ident [$($done:expr,)*] [$($open:tt)+] $(, $($rest:tt)*)?) => {
        $crate::__ty!(@list $e [$($done,)* $crate::__ty!(@type $e $($open)+),] [] $($($rest)*)?)
    };
    (@list $e:ident $done:tt [$($open:tt)*] $next:tt $($rest:tt)*) => {
        $crate::__ty!(@list $e $done [$($open)* $next] $($rest)*)
    };
    ($engine:expr, $($ty:tt)+) => {
        $engine.__build(|_engine| {
            let ty = $crate::__ty!(@type _engine $($ty)+);
            ::core::result::Result::Ok(ty)
        })
    };
}
