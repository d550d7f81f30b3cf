// The C interface of the milner type inference engine.
// Written by cbindgen: to change it, edit crates/capi/src and run `.ci/c-interface --write`.
//
// A pointer must be null, or valid for its type and count; a string ends with a zero byte and is
// UTF-8. Null is an error, except for an array of no elements and where a comment allows it.
// Results are written only on success. One thread at a time may use an engine or a session.

#ifndef MILNER_H
#define MILNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header. `milner_version` and `milner_version_number` give the library's.
#define MILNER_VERSION_MAJOR 0
#define MILNER_VERSION_MINOR 1
#define MILNER_VERSION_PATCH 0
#define MILNER_VERSION_STRING "0.1.0"
// Version 1.2.3 is 1002003.
#define MILNER_VERSION_NUMBER \
  (MILNER_VERSION_MAJOR * 1000000 + MILNER_VERSION_MINOR * 1000 + MILNER_VERSION_PATCH)

// The engine-only library has no sessions. Its pkg-config file and its CMake targets say so.
#ifndef MILNER_ENGINE_ONLY
#define MILNER_HAS_SESSIONS 1
#endif

// How a call ended. Later versions may add values.
typedef enum MilnerStatus {
  // It succeeded.
  MILNER_STATUS_OK = 0,
  // The program is ill typed.
  MILNER_STATUS_TYPE_ERROR = 1,
  // A text cannot be parsed.
  MILNER_STATUS_SYNTAX_ERROR = 2,
  // A limit was reached or the work was cancelled, so there is no verdict.
  MILNER_STATUS_LIMIT = 3,
  // A pointer that is needed is null.
  MILNER_STATUS_NULL_POINTER = 4,
  // An id is made up, belongs to another engine, or was rolled back, freed, forgotten or closed.
  MILNER_STATUS_BAD_ID = 5,
  // A constructor was given the wrong number of arguments.
  MILNER_STATUS_ARITY = 6,
  // Any other misuse, such as a string that is not UTF-8.
  MILNER_STATUS_BAD_ARGUMENT = 7,
  // A bug in milner. The object that it happened in can only be freed.
  MILNER_STATUS_PANIC = 8,
  // The source uses a construct outside the supported language, or the call combines features
  // in a way that has no sound meaning. There is no verdict.
  MILNER_STATUS_UNSUPPORTED = 9,
  // A stored graph is damaged, is of a later version, or does not fit the engine.
  MILNER_STATUS_MALFORMED = 10,
} MilnerStatus;

// What the outermost layer of a type is. Those past the first four come only from the calls and
// the syntax that make such types.
typedef enum MilnerKind {
  // A variable that is not bound.
  MILNER_KIND_VARIABLE = 0,
  // A variable that was generalized.
  MILNER_KIND_QUANTIFIED = 1,
  // A rigid variable.
  MILNER_KIND_RIGID = 2,
  // A constructor applied to arguments.
  MILNER_KIND_APPLY = 3,
  // A constructor with fewer arguments than it takes.
  MILNER_KIND_PARTIAL = 4,
  // A type of a higher kind, which is the first argument, applied to the others.
  MILNER_KIND_APPLICATION = 5,
  // A row. Its arguments are the types of its fields and then its tail; `milner_fields` gives
  // them all at once, with the labels.
  MILNER_KIND_ROW = 6,
  // The row with no field.
  MILNER_KIND_EMPTY_ROW = 7,
  // A quantifier. In a graph its body is its argument; a view has none, so use `milner_open`.
  MILNER_KIND_FORALL = 8,
  // In a graph, a variable of a quantifier that the node is under.
  MILNER_KIND_BOUND = 9,
  // The error type.
  MILNER_KIND_ERROR = 10,
  // In a graph, a type that contains this node.
  MILNER_KIND_RECURSIVE = 11,
  // In a graph, the root of a scheme. Its arguments are its predicates and then its type. A row
  // among the predicates says which labels its tail cannot have.
  MILNER_KIND_QUALIFIED = 12,
} MilnerKind;

// Whether a row may have a label twice.
typedef enum MilnerLabels {
  // It may not.
  MILNER_LABELS_UNIQUE = 0,
  // It may, and the first hides the second.
  MILNER_LABELS_SCOPED = 1,
} MilnerLabels;

// Why two types cannot be made equal.
typedef enum MilnerConflict {
  // The two parts differ in their outermost layer.
  MILNER_CONFLICT_CLASH = 0,
  // The first part is a variable, and would have to equal the second, which contains it.
  MILNER_CONFLICT_CYCLE = 1,
  // Both parts are the rigid variable that would escape its scope.
  MILNER_CONFLICT_ESCAPE = 2,
  // Two rows differ in labels. The first part is a row of the fields that only the first type
  // has, and the second part likewise; one may be empty. `milner_fields` reads them.
  MILNER_CONFLICT_LABELS = 3,
  // Both parts are a row of the fields whose labels a row with unique labels would have twice.
  MILNER_CONFLICT_REPEATED = 4,
} MilnerConflict;

// How a constructor with arguments is printed.
typedef enum MilnerNotation {
  // `(int, bool) table`, which is the default.
  MILNER_NOTATION_POSTFIX = 0,
  // `table(int, bool)`
  MILNER_NOTATION_CALL = 1,
  // Between its arguments, binding as `*` does.
  MILNER_NOTATION_INFIX = 2,
  // Between its arguments, binding as `->` does.
  MILNER_NOTATION_ARROW = 3,
  // `Table Int Bool`
  MILNER_NOTATION_PREFIX = 4,
  // `Table<Int, Bool>`
  MILNER_NOTATION_ANGLE = 5,
  // `table[int, bool]`
  MILNER_NOTATION_SQUARE = 6,
  // With no name: `(int, bool)`.
  MILNER_NOTATION_TUPLE = 7,
  // Before its last argument, with the others as parameters: `(int, bool) -> int` if named `->`.
  MILNER_NOTATION_FUNCTION = 8,
  // Around a row, with no name: `{x : int | 'a}`.
  MILNER_NOTATION_BRACES = 9,
  // Around a row, with no name: `[X : int | 'a]`.
  MILNER_NOTATION_BRACKETS = 10,
  // Around a row, with no name: `<x : int | 'a>`.
  MILNER_NOTATION_CHEVRONS = 11,
} MilnerNotation;

// A style to start from.
typedef enum MilnerPreset {
  // `'a. 'a * 'b -> 'a list`, which a new engine has.
  MILNER_PRESET_OCAML = 0,
  // `forall a. (a, m a) -> List a`
  MILNER_PRESET_HASKELL = 1,
  // `forall T U. (T, U) -> List<T>`
  MILNER_PRESET_ANGLE = 2,
  // `forall[a b] (a, b) -> list[a]`
  MILNER_PRESET_SQUARE = 3,
} MilnerPreset;

// How a quantifier inside a type is printed. All three are read in any style.
typedef enum MilnerQuantifier {
  // `'a 'b. T`
  MILNER_QUANTIFIER_BARE = 0,
  // `forall a b. T`
  MILNER_QUANTIFIER_KEYWORD = 1,
  // `forall[a b] T`
  MILNER_QUANTIFIER_BRACKETED = 2,
} MilnerQuantifier;

// A flag that any thread may set to stop the engines and sessions that were given it.
typedef struct MilnerCancel MilnerCancel;

// A store of types, with a unifier and a generalizer over it.
typedef struct MilnerEngine MilnerEngine;

// The constructors and kept schemes that an engine shared. It never changes, so any number of
// threads may use it at once.
typedef struct MilnerPrelude MilnerPrelude;

#if defined(MILNER_HAS_SESSIONS)
// Checks OCaml source, one input after another, each with the definitions of those before it.
// An input that has an error changes nothing.
typedef struct MilnerSession MilnerSession;
#endif

// A type. Like every id it is copied freely and never freed, and all zeros is never valid.
typedef struct MilnerType {
  // Private to the engine.
  uint32_t bits[3];
} MilnerType;

// A type with quantified variables.
typedef struct MilnerScheme {
  // Private to the engine.
  uint32_t bits[3];
} MilnerScheme;

// One use of a scheme, or of a quantified type.
typedef struct MilnerInstance {
  // Its type.
  struct MilnerType ty;
  // What the quantified variables stand for, in order of first appearance.
  const struct MilnerType *arguments;
  // How many `arguments` there are.
  size_t argument_count;
  // The predicates that it needs, in the scheme's order: the host's to solve or to constrain.
  const struct MilnerType *context;
  // How many predicates `context` has.
  size_t context_count;
} MilnerInstance;

// One node of a `MilnerGraph`.
typedef struct MilnerNode {
  // What it is.
  enum MilnerKind kind;
  // A number that tells apart constructors of one name; zero for any other node.
  uint32_t constructor;
  // The name of a constructor or of a rigid variable; otherwise null.
  const char *name;
  // Positions among the nodes, all before this node's own.
  const uint32_t *arguments;
  // How many `arguments` there are.
  size_t argument_count;
} MilnerNode;

// Types copied out of an engine. A shared part is stored once. A function takes only a graph that
// another gave, and not a copy of one.
typedef struct MilnerGraph {
  // The nodes, each after its arguments.
  const struct MilnerNode *nodes;
  // How many `nodes` there are.
  size_t node_count;
  // The position among the nodes of each type that was exported.
  const uint32_t *roots;
  // How many `roots` there are.
  size_t root_count;
} MilnerGraph;

// What a `MilnerNode` leaves out. A field is zero or null for the kinds that it does not name.
typedef struct MilnerNodeDetail {
  // Of a row: the label of each argument but the last.
  const char *const *labels;
  // Of a quantified variable that was rigid: its name.
  const char *name;
  // Of a row: whether a label may come twice.
  bool is_scoped;
  // Of a constructor: how many arguments it takes.
  uint32_t arity;
  // Of a quantifier: how many variables it binds.
  uint32_t variable_count;
  // Of a bound variable: how many other quantifiers lie between it and its own.
  uint32_t depth;
  // Of a bound variable: which of its quantifier's variables it is.
  uint32_t index;
  // Of a recursive node: the position of the type that it stands for, which is after its own.
  uint32_t target;
} MilnerNodeDetail;

// A type constructor. Two are the same if their bits are.
typedef struct MilnerConstructor {
  // Private to the engine.
  uint32_t bits[3];
} MilnerConstructor;

// Says which of an engine's constructors one of a graph's stands for.
typedef struct MilnerLink {
  // The `constructor` of a `MilnerNode`.
  uint32_t number;
  // The engine's.
  struct MilnerConstructor constructor;
} MilnerLink;

// One step from a type to a part of it. Aliases are expanded on the way.
typedef struct MilnerStep {
  // The label of a row's field; null for a step to an argument.
  const char *label;
  // The constructor whose argument it is; all zeros for a field.
  struct MilnerConstructor constructor;
  // Which argument, counted from zero.
  uint32_t index;
} MilnerStep;

// The unification that put a part of a type in its place.
typedef struct MilnerOrigin {
  // False if the host built the type so, or if origins are not tracked.
  bool is_known;
  // The tag of that call, or zero.
  uint64_t tag;
} MilnerOrigin;

// Where two types differ, and why.
typedef struct MilnerExplanation {
  // From the top of both types to the parts at fault. It ends at a quantifier or an applied
  // variable, if they are inside one.
  const struct MilnerStep *path;
  // How many steps `path` has.
  size_t step_count;
  // That of the first type's part.
  struct MilnerOrigin left;
  // That of the second type's part.
  struct MilnerOrigin right;
} MilnerExplanation;

// A predicate that the engine has handed back, and no longer holds.
typedef struct MilnerPredicate {
  // A constructor of the host's, applied to what the predicate is about.
  struct MilnerType ty;
  // The number that the host gave it.
  uint64_t tag;
} MilnerPredicate;

// The right-hand side of a `let`.
typedef struct MilnerScope {
  // Private to the engine.
  uint32_t bits[3];
} MilnerScope;

// Predicates that were taken from an engine, in the order that they were made.
typedef struct MilnerPredicates {
  // The predicates.
  const struct MilnerPredicate *items;
  // How many `items` there are.
  size_t count;
} MilnerPredicates;

// The outermost layer of a type.
typedef struct MilnerView {
  // What it is.
  enum MilnerKind kind;
  // What the type now stands for. Variables that were made equal have the same bits here.
  struct MilnerType resolved;
  // All zeros unless it is a constructor, with all its arguments or some.
  struct MilnerConstructor constructor;
  // How many arguments `milner_argument` can give.
  uint32_t argument_count;
} MilnerView;

// One field of a row.
typedef struct MilnerField {
  // Its label.
  const char *label;
  // Its type.
  struct MilnerType ty;
} MilnerField;

// What is known of a row.
typedef struct MilnerRow {
  // Its kind; unique if it has no field.
  enum MilnerLabels labels;
  // In order of their labels, with the hidden ones of a label last.
  const struct MilnerField *fields;
  // How many `fields` there are.
  size_t field_count;
  // The empty row if it is closed, and most often a variable if it is open.
  struct MilnerType tail;
} MilnerRow;

#if defined(MILNER_HAS_SESSIONS)
// One error in a source.
typedef struct MilnerDiagnostic {
  // A syntax error, a type error, an unsupported construct or a limit.
  enum MilnerStatus status;
  // One short sentence. The string is the session's, and lasts until its next input.
  const char *message;
  // The line that it starts on, from one.
  size_t line;
  // The column that it starts at, in characters from one.
  size_t column;
  // The line of the place just after it.
  size_t end_line;
  // The column of the place just after it.
  size_t end_column;
} MilnerDiagnostic;
#endif

// How an engine prints and parses types.
typedef struct MilnerStyle {
  // The `MilnerNotation` of the host's constructors, and of an applied variable.
  uint32_t application;
  // That of tuples: `MILNER_NOTATION_INFIX` or `MILNER_NOTATION_TUPLE`.
  uint32_t tuples;
  // A `MilnerQuantifier`.
  uint32_t quantifier;
  // The code point that comes before a variable's name; zero for none.
  uint32_t sigil;
  // The names to give variables, in order. If there is none, they are `a` to `z`.
  const char *const *variables;
  // How many `variables` there are.
  size_t variable_count;
  // Likewise for the tails of rows. If there is none, they are named as other variables are.
  const char *const *row_variables;
  // How many `row_variables` there are.
  size_t row_variable_count;
  // The `MilnerLabels` of a row that is read with no constructor around it.
  uint32_t labels;
  // Whether to read applied variables, and constructors with too few arguments.
  bool higher_kinds;
} MilnerStyle;

// Two types that must be equal.
typedef struct MilnerEquation {
  // The first type.
  struct MilnerType left;
  // The second type.
  struct MilnerType right;
  // Any number of the host's, such as a position in its source.
  uint64_t tag;
} MilnerEquation;

// An equation that has no solution.
typedef struct MilnerMismatch {
  // The equation, as it was given.
  struct MilnerEquation equation;
  // What is wrong.
  enum MilnerConflict conflict;
  // The parts of the types that are at fault.
  struct MilnerType parts[2];
} MilnerMismatch;

// A state to return to.
typedef struct MilnerSnapshot {
  // Private to the engine.
  uint32_t bits[3];
} MilnerSnapshot;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The type that quantifies these distinct variables, rigid or not, over a copy of `body`. The
// variables themselves stay as they are.
enum MilnerStatus milner_forall(struct MilnerEngine *engine,
                                const struct MilnerType *variables,
                                size_t count,
                                struct MilnerType body,
                                struct MilnerType *out);

// A scheme that has no predicates as a type, with a quantifier if it has variables to quantify.
enum MilnerStatus milner_scheme_type(struct MilnerEngine *engine,
                                     struct MilnerScheme scheme,
                                     struct MilnerType *out);

// The body of a quantified type, with new variables for those that it binds. Any other type is
// given back. Free the result with `milner_result_free`.
enum MilnerStatus milner_open(struct MilnerEngine *engine,
                              struct MilnerType ty,
                              struct MilnerInstance **out);

// As `milner_open`, with rigid variables of the current scope. Enter one first, so that their
// escape is reported.
enum MilnerStatus milner_skolemize(struct MilnerEngine *engine,
                                   struct MilnerType ty,
                                   struct MilnerInstance **out);

// Makes `expected` an instance of `found`, or fails as `milner_unify` does: `found` must be at
// least as polymorphic. Only the outermost quantifiers are opened.
enum MilnerStatus milner_subsume(struct MilnerEngine *engine,
                                 struct MilnerType found,
                                 struct MilnerType expected,
                                 uint64_t tag);

// A few words on a `MilnerStatus`, in a static string.
const char *milner_status_message(uint32_t status);

// Frees a string that a function gave as `char *`. Null is allowed.
void milner_string_free(char *string);

// A new engine, which knows functions and tuples and no other constructor.
struct MilnerEngine *milner_engine_new(void);

// Frees an engine and all its types. Null is allowed.
void milner_engine_free(struct MilnerEngine *engine);

// Removes all types, schemes, scopes and snapshots, and counts work from zero. Constructors,
// constants, kept schemes and the memory stay.
enum MilnerStatus milner_engine_reset(struct MilnerEngine *engine);

// Sets the most type nodes, the most steps from now on, and the flag that cancels. Zero means
// the default limit, and `cancel` may be null.
enum MilnerStatus milner_engine_set_limits(struct MilnerEngine *engine,
                                           uint64_t nodes,
                                           uint64_t steps,
                                           const struct MilnerCancel *cancel);

// One short line on the latest call that failed; empty if none has. Ask before unifying more,
// since types are shown as they are now. The string is the engine's, and lasts until another
// call fails.
const char *milner_engine_error(struct MilnerEngine *engine);

// A new flag, not set.
struct MilnerCancel *milner_cancel_new(void);

// Sets or clears the flag. Any thread may call this at any time.
enum MilnerStatus milner_cancel_set(const struct MilnerCancel *cancel, bool to);

// Frees a flag, even one that an engine still has. Null is allowed.
void milner_cancel_free(struct MilnerCancel *cancel);

// Copies types out of the engine, into a graph to be freed with `milner_graph_free`.
enum MilnerStatus milner_export(struct MilnerEngine *engine,
                                const struct MilnerType *types,
                                size_t count,
                                struct MilnerGraph **out);

// As `milner_export`, for the body of a scheme.
enum MilnerStatus milner_export_scheme(struct MilnerEngine *engine,
                                       struct MilnerScheme scheme,
                                       struct MilnerGraph **out);

// The rest of what is known of the node at a position. Its strings last as long as the graph.
enum MilnerStatus milner_graph_detail(const struct MilnerGraph *graph,
                                      uint32_t position,
                                      struct MilnerNodeDetail *out);

// Frees a graph and all that it points to. Null is allowed.
void milner_graph_free(struct MilnerGraph *graph);

// A graph in its stored form, which is versioned JSON, to be freed with `milner_string_free`.
enum MilnerStatus milner_graph_to_json(const struct MilnerGraph *graph, char **out);

// Reads `length` bytes of the stored form, which need not be trusted, into a graph to be freed with
// `milner_graph_free`. The engine only holds the message of a failure.
enum MilnerStatus milner_graph_from_json(struct MilnerEngine *engine,
                                         const char *json,
                                         size_t length,
                                         struct MilnerGraph **out);

// The kept scheme of each root of a graph; `count` must be the number of roots. Every variable must
// be quantified. A constructor that no link names stands for the engine's latest of its name and
// arity, so declare them first. With no links, a graph that has two such namesakes is refused.
enum MilnerStatus milner_import(struct MilnerEngine *engine,
                                const struct MilnerGraph *graph,
                                const struct MilnerLink *links,
                                size_t link_count,
                                struct MilnerScheme *out,
                                size_t count);

// Declares a constructor that stands for `body`, with its arguments in place of `parameters`,
// which are distinct variables and all those of the body. It is printed and viewed by name.
enum MilnerStatus milner_declare_alias(struct MilnerEngine *engine,
                                       const char *name,
                                       const struct MilnerType *parameters,
                                       size_t count,
                                       struct MilnerType body,
                                       struct MilnerConstructor *out);

// The type with aliases expanded until its outermost layer is none.
enum MilnerStatus milner_expand(struct MilnerEngine *engine,
                                struct MilnerType ty,
                                struct MilnerType *out);

// A constructor with at most as many arguments as it takes. An alias must have them all.
enum MilnerStatus milner_partial(struct MilnerEngine *engine,
                                 struct MilnerConstructor constructor,
                                 const struct MilnerType *arguments,
                                 size_t count,
                                 struct MilnerType *out);

// A type of a higher kind, most often a variable, applied to one more argument. It unifies with
// any constructor that has a last argument. Kinds are the host's to check.
enum MilnerStatus milner_application(struct MilnerEngine *engine,
                                     struct MilnerType function,
                                     struct MilnerType argument,
                                     struct MilnerType *out);

// The type of an expression that had a mistake. It unifies with any type and makes that type's
// variables the error type too, and a predicate on it is dropped.
enum MilnerStatus milner_error_type(struct MilnerEngine *engine, struct MilnerType *out);

// From now on, lets a type contain itself anywhere under a constructor or in a row's field.
enum MilnerStatus milner_allow_cycles(struct MilnerEngine *engine);

// From now on, lets a type contain itself if this constructor, which is no alias, lies on the way.
enum MilnerStatus milner_allow_cycles_under(struct MilnerEngine *engine,
                                            struct MilnerConstructor constructor);

// From now on, remembers the tag of the call that binds each variable, for `milner_explain`. Calls
// are then several times slower.
enum MilnerStatus milner_track_origins(struct MilnerEngine *engine);

// Explains the type error that `milner_mismatch` gives; ask before unifying more. Free the result
// with `milner_result_free`. If there is no such error it is `MILNER_STATUS_BAD_ARGUMENT`, which
// like a null pointer does not count as a call that failed.
enum MilnerStatus milner_explain(struct MilnerEngine *engine, struct MilnerExplanation **out);

// Makes a predicate wait until one of its variables is bound or made equal to another of them; it
// may also wake for no reason. Solve what is already known first. If a variable of it is
// generalized, it becomes part of the scheme, and `milner_instantiate` makes a copy wait with the
// tag zero.
enum MilnerStatus milner_constrain(struct MilnerEngine *engine,
                                   struct MilnerType predicate,
                                   uint64_t tag);

// Whether a predicate has woken. If so, takes the one that woke first into `predicate`.
enum MilnerStatus milner_next_woken(struct MilnerEngine *engine,
                                    bool *out,
                                    struct MilnerPredicate *predicate);

// Takes the predicates that have a variable which an open scope could generalize. Free the result
// with `milner_result_free`.
enum MilnerStatus milner_take_young(struct MilnerEngine *engine,
                                    struct MilnerScope scope,
                                    struct MilnerPredicates **out);

// Takes every predicate, to give defaults or report what is left. Free the result with
// `milner_result_free`.
enum MilnerStatus milner_take_pending(struct MilnerEngine *engine, struct MilnerPredicates **out);

// As `milner_generalize_all`, for schemes that each ask for the predicates of `context`, in this
// order, and then for any young one that still waits.
enum MilnerStatus milner_generalize_qualified(struct MilnerEngine *engine,
                                              struct MilnerScope scope,
                                              const struct MilnerType *context,
                                              size_t context_count,
                                              const struct MilnerType *types,
                                              size_t count,
                                              struct MilnerScheme *out);

// As `milner_instantiate_listing`, and hands the predicates to the host instead of making them
// wait. Free the result with `milner_result_free`.
enum MilnerStatus milner_instantiate_qualified(struct MilnerEngine *engine,
                                               struct MilnerScheme scheme,
                                               struct MilnerInstance **out);

// The instance of a scheme that is `ty`, to be freed with `milner_result_free`; or null, unless
// there is one that binds no variable of either. Unlike `milner_match_scheme`, it can expand
// aliases and split rows.
enum MilnerStatus milner_match_instance(struct MilnerEngine *engine,
                                        struct MilnerScheme scheme,
                                        struct MilnerType ty,
                                        struct MilnerInstance **out);

// Shares the constructors and the kept schemes that there are now, except those with a weak
// variable. This engine goes on using them, but can no longer change or free them. Free the
// result with `milner_prelude_free`.
enum MilnerStatus milner_share(struct MilnerEngine *engine, struct MilnerPrelude **out);

// A new engine in which the ids of the prelude's constructors, constants and schemes are valid;
// null if the prelude is. Nothing is copied, so one for each module is cheap.
struct MilnerEngine *milner_prelude_engine(const struct MilnerPrelude *prelude);

// Frees a prelude. The engines that were made from it stay valid. Null is allowed.
void milner_prelude_free(struct MilnerPrelude *prelude);

// The outermost layer of what a type now stands for.
enum MilnerStatus milner_view(struct MilnerEngine *engine,
                              struct MilnerType ty,
                              struct MilnerView *out);

// One argument of a type, counted from zero.
enum MilnerStatus milner_argument(struct MilnerEngine *engine,
                                  struct MilnerType ty,
                                  uint32_t index,
                                  struct MilnerType *out);

// Whether two types are already equal.
enum MilnerStatus milner_equal(struct MilnerEngine *engine,
                               struct MilnerType left,
                               struct MilnerType right,
                               bool *out);

// A type as text, to be freed with `milner_string_free`. One too large as a tree has its shared
// parts named.
enum MilnerStatus milner_print(struct MilnerEngine *engine, struct MilnerType ty, char **out);

// As `milner_print`, for `count` types and as many strings, with one name for a variable in all of
// them.
enum MilnerStatus milner_print_all(struct MilnerEngine *engine,
                                   const struct MilnerType *types,
                                   size_t count,
                                   char **out);

// As `milner_print`, for a scheme. The variables that it does not quantify are `'_weak1` and so
// on.
enum MilnerStatus milner_print_scheme(struct MilnerEngine *engine,
                                      struct MilnerScheme scheme,
                                      char **out);

// Frees a `MilnerRow`, `MilnerInstance`, `MilnerPredicates`, `MilnerExplanation` or `MilnerStyle`
// that a function gave, with its arrays and strings. Until then it lasts, even if its engine is
// freed. Null is allowed.
void milner_result_free(void *result);

// Declares a constructor of one row, such as that of records. If the `MilnerNotation` is one
// around a row, the parser reads it as this constructor, on a row with these `MilnerLabels`.
enum MilnerStatus milner_declare_rows(struct MilnerEngine *engine,
                                      const char *name,
                                      uint32_t notation,
                                      uint32_t labels,
                                      struct MilnerConstructor *out);

// The row with no field, which closes a row that ends in it.
enum MilnerStatus milner_empty_row(struct MilnerEngine *engine, struct MilnerType *out);

// The row with these fields, in any order, and then those of `tail`: a variable, the empty row or
// another row. `labels` is a `MilnerLabels`; to repeat a unique label is a type error.
enum MilnerStatus milner_row(struct MilnerEngine *engine,
                             uint32_t labels,
                             const struct MilnerField *fields,
                             size_t count,
                             struct MilnerType tail,
                             struct MilnerType *out);

// The fields and the tail of a row, to be freed with `milner_result_free`. Any other type, such as
// the empty row or a variable, has no field and is its own tail.
enum MilnerStatus milner_fields(struct MilnerEngine *engine,
                                struct MilnerType row,
                                struct MilnerRow **out);

// Opens a scope, before the right-hand side of a `let` is typed. Scopes nest, and closing one
// closes those opened after it.
enum MilnerStatus milner_enter(struct MilnerEngine *engine, struct MilnerScope *out);

// Closes a scope and generalizes nothing.
enum MilnerStatus milner_leave(struct MilnerEngine *engine, struct MilnerScope scope);

// Closes a scope, and quantifies the variables of `ty` that belong to it alone. The types made in
// the scope can still be read, but are not to be unified again.
enum MilnerStatus milner_generalize(struct MilnerEngine *engine,
                                    struct MilnerScope scope,
                                    struct MilnerType ty,
                                    struct MilnerScheme *out);

// As `milner_generalize`, for `count` types and as many schemes.
enum MilnerStatus milner_generalize_all(struct MilnerEngine *engine,
                                        struct MilnerScope scope,
                                        const struct MilnerType *types,
                                        size_t count,
                                        struct MilnerScheme *out);

// As `milner_generalize`, under the relaxed value restriction: it quantifies only the variables
// that are covariant wherever they occur.
enum MilnerStatus milner_generalize_restricted(struct MilnerEngine *engine,
                                               struct MilnerScope scope,
                                               struct MilnerType ty,
                                               struct MilnerScheme *out);

// The scheme that quantifies nothing, as the parameter of a function needs.
enum MilnerStatus milner_monomorphic(struct MilnerEngine *engine,
                                     struct MilnerType ty,
                                     struct MilnerScheme *out);

// A copy of a scheme that no rollback or reset removes. The scheme must quantify all its
// variables.
enum MilnerStatus milner_keep(struct MilnerEngine *engine,
                              struct MilnerScheme scheme,
                              struct MilnerScheme *out);

// Ends a top-level definition: keeps its `count` schemes, writes their new ids to `out`, which may
// be `schemes`, and frees every other type, scheme, scope and snapshot that is not kept. Weak
// variables stay shared, and a later definition can bind them. After an error nothing is freed.
enum MilnerStatus milner_end_definition(struct MilnerEngine *engine,
                                        const struct MilnerScheme *schemes,
                                        size_t count,
                                        struct MilnerScheme *out);

// Gives up a kept scheme. Once it is forgotten as often as it was kept, its id is no longer valid
// and its memory is reused. A scheme that is shared, or was never kept, is left alone.
enum MilnerStatus milner_forget(struct MilnerEngine *engine, struct MilnerScheme scheme);

// As `milner_parse`, with every variable quantified. The scheme is kept.
enum MilnerStatus milner_parse_scheme(struct MilnerEngine *engine,
                                      const char *source,
                                      struct MilnerScheme *out);

// The scheme's type, with a new variable for each quantified one.
enum MilnerStatus milner_instantiate(struct MilnerEngine *engine,
                                     struct MilnerScheme scheme,
                                     struct MilnerType *out);

// As `milner_instantiate`, and lists the new variables in order of first appearance. `count` gets
// their number, and `arguments` as many as fit.
enum MilnerStatus milner_instantiate_listing(struct MilnerEngine *engine,
                                             struct MilnerScheme scheme,
                                             struct MilnerType *out,
                                             struct MilnerType *arguments,
                                             size_t capacity,
                                             size_t *count);

// One-way matching, which binds no variable: whether `ty` is an instance of the scheme. If so,
// lists what the quantified variables stand for, as `milner_instantiate_listing` does.
enum MilnerStatus milner_match_scheme(struct MilnerEngine *engine,
                                      struct MilnerScheme scheme,
                                      struct MilnerType ty,
                                      bool *out,
                                      struct MilnerType *arguments,
                                      size_t capacity,
                                      size_t *count);

#if defined(MILNER_HAS_SESSIONS)
// A new session with OCaml's standard library.
struct MilnerSession *milner_session_new(void);
#endif

#if defined(MILNER_HAS_SESSIONS)
// Frees a session and its strings. Null is allowed.
void milner_session_free(struct MilnerSession *session);
#endif

#if defined(MILNER_HAS_SESSIONS)
// Starts the session again with the host's own prelude, an interface of `length` bytes, in place
// of the standard library. The limits stay, for the inputs that follow.
enum MilnerStatus milner_session_set_prelude(struct MilnerSession *session,
                                             const char *source,
                                             size_t length);
#endif

#if defined(MILNER_HAS_SESSIONS)
// Checks `length` bytes of definitions, in any encoding that a file may have. The answer is their
// signature. On failure the status is that of the first diagnostic.
enum MilnerStatus milner_session_check(struct MilnerSession *session,
                                       const char *source,
                                       size_t length);
#endif

#if defined(MILNER_HAS_SESSIONS)
// As `milner_session_check`, for one expression. The answer is its principal type.
enum MilnerStatus milner_session_infer(struct MilnerSession *session,
                                       const char *source,
                                       size_t length);
#endif

#if defined(MILNER_HAS_SESSIONS)
// The answer to the latest input; empty if that failed or the session is null. The string is the
// session's, and lasts until its next input.
const char *milner_session_answer(const struct MilnerSession *session);
#endif

#if defined(MILNER_HAS_SESSIONS)
// One error of the latest input, counted from zero. Past the last, the status is
// `MILNER_STATUS_BAD_ARGUMENT`.
enum MilnerStatus milner_session_diagnostic(const struct MilnerSession *session,
                                            size_t index,
                                            struct MilnerDiagnostic *out);
#endif

#if defined(MILNER_HAS_SESSIONS)
// Sets the most bytes, type nodes and steps for each input, and the flag that cancels. Zero means
// the default limit, and `cancel` may be null.
enum MilnerStatus milner_session_set_limits(struct MilnerSession *session,
                                            uint64_t source_bytes,
                                            uint64_t nodes,
                                            uint64_t steps,
                                            const struct MilnerCancel *cancel);
#endif

// The style of a `MilnerPreset`, or null if there is no such preset. Change any of its fields, give
// it to `milner_set_style`, and free it with `milner_result_free`.
struct MilnerStyle *milner_style_new(uint32_t preset);

// Sets how types are printed and parsed. Each constructor that has the former style's notation
// takes the new one's, unless it is shared.
enum MilnerStatus milner_set_style(struct MilnerEngine *engine, const struct MilnerStyle *style);

// Sets how a constructor is printed, to a `MilnerNotation`.
enum MilnerStatus milner_set_notation(struct MilnerEngine *engine,
                                      struct MilnerConstructor constructor,
                                      uint32_t notation);

// Declares a constructor that is equal only to itself, even if another has its name.
enum MilnerStatus milner_declare(struct MilnerEngine *engine,
                                 const char *name,
                                 uint32_t arity,
                                 struct MilnerConstructor *out);

// Declares a constructor without arguments and gives its one type, which no rollback or reset
// removes.
enum MilnerStatus milner_constant(struct MilnerEngine *engine,
                                  const char *name,
                                  struct MilnerType *out);

// The constructor of function types, `->`.
enum MilnerStatus milner_arrow(struct MilnerEngine *engine, struct MilnerConstructor *out);

// Says which of a constructor's arguments are covariant, for `milner_generalize_restricted`: those
// whose byte is not zero. At first none is.
enum MilnerStatus milner_set_covariant(struct MilnerEngine *engine,
                                       struct MilnerConstructor constructor,
                                       const uint8_t *covariant,
                                       size_t count);

// A new variable.
enum MilnerStatus milner_variable(struct MilnerEngine *engine, struct MilnerType *out);

// A new rigid variable: it is equal only to itself, and no variable from outside the current scope
// can come to contain it.
enum MilnerStatus milner_rigid(struct MilnerEngine *engine,
                               const char *name,
                               struct MilnerType *out);

// A constructor applied to as many arguments as it was declared with.
enum MilnerStatus milner_apply(struct MilnerEngine *engine,
                               struct MilnerConstructor constructor,
                               const struct MilnerType *arguments,
                               size_t count,
                               struct MilnerType *out);

// The type of functions from `parameter` to `result`.
enum MilnerStatus milner_function(struct MilnerEngine *engine,
                                  struct MilnerType parameter,
                                  struct MilnerType result,
                                  struct MilnerType *out);

// The type of tuples with these components, of which there must be at least one.
enum MilnerStatus milner_tuple(struct MilnerEngine *engine,
                               const struct MilnerType *components,
                               size_t count,
                               struct MilnerType *out);

// The type that a text such as `'a list -> int` stands for, over the declared constructors. Each
// call has variables of its own.
enum MilnerStatus milner_parse(struct MilnerEngine *engine,
                               const char *source,
                               struct MilnerType *out);

// Makes two types equal, or fails and changes nothing. `milner_mismatch` gives the tag back.
enum MilnerStatus milner_unify(struct MilnerEngine *engine,
                               struct MilnerType left,
                               struct MilnerType right,
                               uint64_t tag);

// Has the effect of `milner_unify` on each equation in turn, in near-linear time. It stops at the
// first that has no solution, and those before it stay solved.
enum MilnerStatus milner_unify_all(struct MilnerEngine *engine,
                                   const struct MilnerEquation *equations,
                                   size_t count);

// As `milner_unify`, but leaves the occurs check and the escapes of rigid variables to
// `milner_check_deferred`, so that any number of calls take near-linear time in all. Closing a
// scope, unifying, committing or keeping may find the error sooner. Whichever call does reports
// the first equation that has no solution; that one and the later deferred ones are undone.
enum MilnerStatus milner_unify_deferred(struct MilnerEngine *engine,
                                        struct MilnerType left,
                                        struct MilnerType right,
                                        uint64_t tag);

// Does the checks that `milner_unify_deferred` left. Until then, reading a type that contains
// itself is `MILNER_STATUS_BAD_ARGUMENT`.
enum MilnerStatus milner_check_deferred(struct MilnerEngine *engine);

// The details of the latest call that failed, if that was a type error; otherwise
// `MILNER_STATUS_BAD_ARGUMENT`. It does not itself count as a call that failed.
enum MilnerStatus milner_mismatch(const struct MilnerEngine *engine, struct MilnerMismatch *out);

// Opens a snapshot. Snapshots nest, and closing one closes those taken after it.
enum MilnerStatus milner_snapshot(struct MilnerEngine *engine, struct MilnerSnapshot *out);

// Undoes all that was done since the snapshot, and closes it. The ids of the types, schemes and
// scopes made since are no longer valid.
enum MilnerStatus milner_rollback(struct MilnerEngine *engine, struct MilnerSnapshot snapshot);

// Keeps all that was done since the snapshot, and closes it.
enum MilnerStatus milner_commit(struct MilnerEngine *engine, struct MilnerSnapshot snapshot);

// The library's version, such as "0.1.0", in a static string.
const char *milner_version(void);

// The library's version, to compare with the header's `MILNER_VERSION_NUMBER`.
uint32_t milner_version_number(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MILNER_H */
