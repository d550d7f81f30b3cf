//! The names and type constructors that a term may use without defining them.

use std::collections::{BTreeMap, BTreeSet};

use crate::types::{ARROW, TUPLE};
use crate::{Error, Name, Scheme, Span, Type};

/// The rest of OCaml's `Stdlib`. To call one of these unbound would be to reject a valid program.
const OMITTED_VALUES: &str = "\
    raise raise_notrace __LOC__ __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__ __LOC_OF__ \
    __LINE_OF__ __POS_OF__ log10 expm1 log1p acos asin atan atan2 hypot cosh sinh tanh acosh \
    asinh atanh copysign mod_float frexp ldexp modf infinity neg_infinity nan max_float \
    min_float epsilon_float classify_float bool_of_string_opt bool_of_string int_of_string_opt \
    float_of_string_opt stdin stdout stderr print_bytes prerr_char prerr_string prerr_bytes \
    prerr_int prerr_float prerr_endline prerr_newline read_line read_int_opt read_int \
    read_float_opt read_float open_out open_out_bin open_out_gen flush flush_all output_char \
    output_string output_bytes output output_substring output_byte output_binary_int \
    output_value seek_out pos_out out_channel_length close_out close_out_noerr \
    set_binary_mode_out open_in open_in_bin open_in_gen input_char input_line input really_input \
    really_input_string input_byte input_binary_int input_value seek_in pos_in in_channel_length \
    close_in close_in_noerr set_binary_mode_in string_of_format format_of_string ^^ exit at_exit \
    valid_float_lexem unsafe_really_input do_at_exit";
const OMITTED_TYPES: &str = "\
    in_channel out_channel open_flag fpclass format format4 format6 floatarray \
    extension_constructor";

/// How a type constructor uses a parameter, as far as the value restriction cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variance {
    /// Values of the parameter only come out, as from a `list`.
    Covariant,
    /// Values of the parameter may also go in, as into a `ref`.
    Invariant,
}

/// Predefined names with their schemes, and the type constructors that annotations may use.
///
/// The default is empty. Arrows and tuples need no declaration.
///
/// ```
/// use milner_textbook::{Environment, Options, Scheme, Term, Type, Variance, algorithm_w};
///
/// let mut environment = Environment::ocaml();
/// environment.declare_type("tree", [Variance::Covariant]);
/// let tree = Type::constructor("tree", [Type::var("a")]);
/// environment.define("leaf", Scheme::closed(Type::arrow(Type::var("a"), tree)));
///
/// let term = Term::apply(Term::var("leaf"), Term::var("not"));
/// let scheme = algorithm_w(&term, &environment, Options::OCAML)?;
/// assert_eq!(scheme.to_ocaml(), "(bool -> bool) tree");
/// # Ok::<(), milner_textbook::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Environment {
    values: BTreeMap<Name, Scheme>,
    types: BTreeMap<Name, Vec<Variance>>,
    /// Whether this stands for OCaml's standard library, of which it has only a part.
    is_ocaml: bool,
}

impl Environment {
    /// OCaml's basic types, its operators, and common functions such as `not`, `fst` and `ref`.
    ///
    /// A term that uses another name of `Stdlib`, such as `stdin`, gets [`Error::Unsupported`].
    ///
    /// ```
    /// let environment = milner_textbook::Environment::ocaml();
    /// assert_eq!(environment.get("fst").unwrap().to_ocaml(), "'a * 'b -> 'a");
    /// ```
    pub fn ocaml() -> Self {
        let mut environment = Self { is_ocaml: true, ..Self::default() };
        for name in "int char string bytes float bool unit exn int32 int64 nativeint".split(' ') {
            environment.declare_type(name, []);
        }
        for name in ["list", "option", "lazy_t"] {
            environment.declare_type(name, [Variance::Covariant]);
        }
        for name in ["ref", "array"] {
            environment.declare_type(name, [Variance::Invariant]);
        }
        environment.declare_type("result", [Variance::Covariant; 2]);

        let [int, float, bool, char, string, unit] =
            &["int", "float", "bool", "char", "string", "unit"].map(Type::constant);
        let [a, b] = &["a", "b"].map(Type::var);
        let [list, reference] = &["list", "ref"].map(|name| Type::constructor(name, [a.clone()]));
        let counter = &Type::constructor("ref", [int.clone()]);
        let pair = &Type::tuple([a.clone(), b.clone()]);
        let function = &Type::arrow(a.clone(), b.clone());
        let functions: &[(&str, &[&Type], &Type)] = &[
            ("+ - * / mod land lor lxor lsl lsr asr", &[int, int], int),
            ("~- ~+ succ pred abs lnot", &[int], int),
            ("max_int min_int", &[], int),
            ("+. -. *. /. **", &[float, float], float),
            ("~-. ~+. sqrt exp log sin cos tan floor ceil abs_float", &[float], float),
            ("= <> < > <= >= == !=", &[a, a], bool),
            ("compare", &[a, a], int),
            ("min max", &[a, a], a),
            ("&& || & or", &[bool, bool], bool),
            ("not", &[bool], bool),
            ("^", &[string, string], string),
            ("@", &[list, list], list),
            ("|>", &[a, function], b),
            ("@@", &[function, a], b),
            ("fst", &[pair], a),
            ("snd", &[pair], b),
            ("ref", &[a], reference),
            ("!", &[reference], a),
            (":=", &[reference, a], unit),
            ("incr decr", &[counter], unit),
            ("ignore", &[a], unit),
            ("failwith invalid_arg", &[string], a),
            ("float float_of_int", &[int], float),
            ("truncate int_of_float", &[float], int),
            ("int_of_char", &[char], int),
            ("char_of_int", &[int], char),
            ("string_of_int", &[int], string),
            ("string_of_float", &[float], string),
            ("string_of_bool", &[bool], string),
            ("int_of_string", &[string], int),
            ("float_of_string", &[string], float),
            ("print_int", &[int], unit),
            ("print_float", &[float], unit),
            ("print_char", &[char], unit),
            ("print_string print_endline", &[string], unit),
            ("print_newline", &[unit], unit),
        ];
        for &(names, parameters, result) in functions {
            let curry = |result, &parameter: &&Type| Type::arrow(parameter.clone(), result);
            let ty = parameters.iter().rfold(result.clone(), curry);
            for name in names.split(' ') {
                environment.define(name, Scheme::closed(ty.clone()));
            }
        }
        environment
    }

    /// Adds or replaces a name.
    ///
    /// A free variable of the scheme is one unknown type, shared with the other schemes and the
    /// annotations that name it.
    pub fn define(&mut self, name: &str, scheme: Scheme) {
        self.values.insert(name.into(), scheme);
    }

    /// Adds or replaces a type constructor, with the variance of each parameter.
    ///
    /// Schemes may use constructors that are not declared; those count as invariant.
    pub fn declare_type(&mut self, name: &str, parameters: impl IntoIterator<Item = Variance>) {
        self.types.insert(name.into(), parameters.into_iter().collect());
    }

    /// The scheme of a name.
    pub fn get(&self, name: &str) -> Option<&Scheme> {
        self.values.get(name)
    }

    /// Every name with its scheme, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Scheme)> {
        self.values.iter()
    }

    /// Fails if OCaml has a value of this name, which is not defined here.
    pub(crate) fn refuse_omitted_value(&self, name: &str, span: Span) -> Result<(), Error> {
        self.refuse_omitted(OMITTED_VALUES, "value", name, span)
    }

    /// Fails if OCaml has a type of this name, which is not declared here.
    pub(crate) fn refuse_omitted_type(&self, name: &str, span: Span) -> Result<(), Error> {
        self.refuse_omitted(OMITTED_TYPES, "type", name, span)
    }

    fn refuse_omitted(&self, list: &str, kind: &str, name: &str, span: Span) -> Result<(), Error> {
        if self.is_ocaml && list.split(' ').any(|omitted| omitted == name) {
            return Err(Error::unsupported(format!("the library {kind} `{name}`"), span));
        }
        Ok(())
    }

    pub(crate) fn arity(&self, constructor: &str) -> Option<usize> {
        self.types.get(constructor).map(Vec::len)
    }

    /// The variables of `ty` that are anywhere left of an arrow or under an invariant constructor.
    pub(crate) fn input_variables<'t>(&self, ty: &'t Type) -> BTreeSet<&'t Name> {
        let mut found = BTreeSet::new();
        let mut outputs = vec![ty];
        while let Some(ty) = outputs.pop() {
            let Type::Constructor(name, arguments) = ty else { continue };
            for (position, argument) in arguments.iter().enumerate() {
                if self.is_covariant(name, position) {
                    outputs.push(argument);
                } else {
                    found.extend(argument.occurrences());
                }
            }
        }
        found
    }

    fn is_covariant(&self, constructor: &str, position: usize) -> bool {
        match constructor {
            ARROW => position == 1,
            TUPLE => true,
            _ => {
                self.types.get(constructor).and_then(|parameters| parameters.get(position))
                    == Some(&Variance::Covariant)
            }
        }
    }
}
