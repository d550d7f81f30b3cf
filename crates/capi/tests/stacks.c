// Deep inputs on small stacks: a thread's, and coroutines' in each kind of memory. It prints the
// most that the calls used, and fails if that is more than docs/c-interface.md says.

#define _GNU_SOURCE
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "milner.h"

enum { DEPTH = 50000, PROMISED = 16 << 10, STACK = 32 << 10, PAINT = 0xA5 };

static void require(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, what);
        exit(1);
    }
}

#define REQUIRE(condition) require(condition, #condition, __LINE__)
#define OK(call) require((call) == MILNER_STATUS_OK, #call, __LINE__)

// `middle` inside `depth` of `before` and of `after`. It lasts until the next call.
static const char *nested(int depth, const char *start, const char *before, const char *middle,
                          const char *after) {
    static char text[32 * DEPTH];
    char *end = stpcpy(text, start);
    for (int i = 0; i < depth; i++) end = stpcpy(end, before);
    end = stpcpy(end, middle);
    for (int i = 0; i < depth; i++) end = stpcpy(end, after);
    return text;
}

// Takes two copies of a type through the calls that walk one.
static void exercise(const char *text) {
    MilnerEngine *engine = milner_engine_new();
    MilnerConstructor list;
    MilnerScope scope;
    MilnerSnapshot snapshot;
    MilnerType one, other, variable, function;
    MilnerScheme scheme;
    MilnerGraph *graph;
    MilnerPrelude *prelude;
    char *printed;
    bool holds;
    size_t count;
    OK(milner_declare(engine, "list", 1, &list));
    OK(milner_variable(engine, &variable));
    OK(milner_enter(engine, &scope));
    OK(milner_parse(engine, text, &one));
    OK(milner_parse(engine, text, &other));
    OK(milner_equal(engine, one, other, &holds));
    OK(milner_snapshot(engine, &snapshot));
    OK(milner_unify(engine, variable, one, 0));
    OK(milner_unify(engine, one, other, 0));
    OK(milner_rollback(engine, snapshot));
    OK(milner_function(engine, variable, one, &function));
    OK(milner_unify_deferred(engine, one, other, 0));
    OK(milner_unify_deferred(engine, variable, function, 0));
    REQUIRE(milner_check_deferred(engine) == MILNER_STATUS_TYPE_ERROR);
    REQUIRE(*milner_engine_error(engine));
    OK(milner_generalize_restricted(engine, scope, one, &scheme));
    OK(milner_end_definition(engine, &scheme, 1, &scheme));
    OK(milner_forget(engine, scheme));
    OK(milner_parse_scheme(engine, text, &scheme));
    OK(milner_share(engine, &prelude));
    milner_engine_free(engine);

    engine = milner_prelude_engine(prelude);
    milner_prelude_free(prelude);
    OK(milner_instantiate(engine, scheme, &one));
    OK(milner_match_scheme(engine, scheme, one, &holds, NULL, 0, &count));
    OK(milner_print(engine, one, &printed));
    OK(milner_export(engine, &one, 1, &graph));
    milner_string_free(printed);
    milner_graph_free(graph);
    milner_engine_free(engine);
}

// Takes a type with rows and quantifiers through the calls that explain, store and import one.
static void exercise_features(const char *text) {
    MilnerEngine *engine = milner_engine_new();
    MilnerConstructor record;
    MilnerType one, other;
    MilnerScheme scheme;
    MilnerInstance *instance;
    MilnerExplanation *why;
    MilnerGraph *graph;
    char *json;
    OK(milner_declare_rows(engine, "record", MILNER_NOTATION_BRACES, MILNER_LABELS_UNIQUE,
                           &record));
    OK(milner_track_origins(engine));
    OK(milner_parse_scheme(engine, text, &scheme));
    OK(milner_export_scheme(engine, scheme, &graph));
    OK(milner_graph_to_json(graph, &json));
    milner_graph_free(graph);
    OK(milner_graph_from_json(engine, json, strlen(json), &graph));
    OK(milner_import(engine, graph, NULL, 0, &scheme, 1));
    OK(milner_scheme_type(engine, scheme, &one));
    OK(milner_instantiate(engine, scheme, &other));
    OK(milner_match_instance(engine, scheme, other, &instance));
    OK(milner_subsume(engine, one, other, 0));
    REQUIRE(milner_subsume(engine, other, one, 0) == MILNER_STATUS_TYPE_ERROR);
    OK(milner_explain(engine, &why));
    milner_result_free(why);
    milner_result_free(instance);
    milner_graph_free(graph);
    milner_string_free(json);

    const char *deep = nested(100, "{\"nodes\":[{\"x\":", "[", "", "]");
    REQUIRE(milner_graph_from_json(engine, deep, strlen(deep), &graph) == MILNER_STATUS_MALFORMED);
    milner_engine_free(engine);
}

static void drive_engines(void) {
    // Shallow types too, since the engine recurses on those before it turns to a work list.
    for (int depth = 5; depth <= DEPTH; depth *= 10) {
        exercise(nested(depth, "", "(", "'a", " -> 'b)"));
        exercise(nested(depth, "", "'a * (", "'b", ") list"));
        exercise_features(nested(depth / 5, "", "{x : 'a, y : ", "('b. 'b -> 'a)", "}"));
    }
}

#ifdef MILNER_HAS_SESSIONS
typedef MilnerStatus Submit(MilnerSession *, const char *, size_t);

static MilnerStatus submit(Submit *call, MilnerSession *session, const char *source) {
    return call(session, source, strlen(source));
}

static void drive_sessions(void) {
    MilnerSession *session = milner_session_new();
    Submit *check = milner_session_check, *infer = milner_session_infer;
    OK(submit(check, session, nested(DEPTH, "let x = ", "[", "List.length", "]")));
    OK(submit(check, session, nested(DEPTH / 50, "", "module M = struct ", "let x = 1", " end")));
    OK(submit(infer, session, nested(DEPTH, "", "succ (", "1", ")")));
    REQUIRE(strcmp(milner_session_answer(session), "int") == 0);
    REQUIRE(submit(infer, session, nested(DEPTH, "", "succ (", "x", ")")) ==
            MILNER_STATUS_TYPE_ERROR);
    REQUIRE(submit(infer, session, nested(DEPTH, "", "(", "", "")) == MILNER_STATUS_SYNTAX_ERROR);
    const char *prelude = nested(DEPTH, "val x : ", "(", "int", " list)");
    OK(submit(milner_session_set_prelude, session, prelude));
    milner_session_free(session);
}
#endif

static void (*drive)(void);

static void on_coroutine(const char *place, unsigned char *stack) {
    static ucontext_t caller, coroutine;
    memset(stack, PAINT, STACK);
    REQUIRE(getcontext(&coroutine) == 0);
    coroutine.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK};
    coroutine.uc_link = &caller;
    makecontext(&coroutine, drive, 0);
    REQUIRE(swapcontext(&caller, &coroutine) == 0);
    size_t used = STACK;
    while (stack[STACK - used] == PAINT) used--;
    printf("  %5zu bytes of a stack %s\n", used, place);
    REQUIRE(used <= PROMISED);
}

static void *directly(void *unused) {
    drive();
    return unused;
}

// The thread's stack is the middle third of the mapping.
enum { THIRD = 256 << 10 };

static void *around_thread(void *mapping) {
    unsigned char inside[STACK];
    on_coroutine("mapped below the thread's", mapping);
    on_coroutine("mapped above the thread's", (unsigned char *)mapping + 3 * THIRD - STACK);
    on_coroutine("inside the thread's", inside);
    return NULL;
}

static void on_thread(const pthread_attr_t *attributes, void *start(void *), void *argument) {
    pthread_t thread;
    REQUIRE(pthread_create(&thread, attributes, start, argument) == 0);
    REQUIRE(pthread_join(thread, NULL) == 0);
}

static void on_every_stack(const char *name, void calls(void)) {
    puts(name);
    drive = calls;
    unsigned char *allocated = malloc(STACK);
    REQUIRE(allocated);
    on_coroutine("from malloc", allocated);
    free(allocated);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    size_t least = PTHREAD_STACK_MIN;
    REQUIRE(pthread_attr_setstacksize(&attributes, least > STACK ? least : STACK) == 0);
    on_thread(&attributes, directly, NULL);

    char *mapping = mmap(NULL, 3 * THIRD, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    REQUIRE(mapping != MAP_FAILED);
    REQUIRE(pthread_attr_setstack(&attributes, mapping + THIRD, THIRD) == 0);
    on_thread(&attributes, around_thread, mapping);
    munmap(mapping, 3 * THIRD);
    pthread_attr_destroy(&attributes);
}

int main(void) {
    on_every_stack("engines", drive_engines);
#ifdef MILNER_HAS_SESSIONS
    on_every_stack("sessions", drive_sessions);
#endif
    return 0;
}
