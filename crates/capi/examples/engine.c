// Drives the engine from C: `let` polymorphism, a type error, a snapshot, an export, and misuse.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "milner.h"

static MilnerEngine *engine;

static void require(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s; last error: %s\n", line, what, milner_engine_error(engine));
        exit(1);
    }
}

#define REQUIRE(condition) require(condition, #condition, __LINE__)
#define OK(call) require((call) == MILNER_STATUS_OK, #call, __LINE__)

static void show(const char *label, MilnerType type, const char *expected) {
    char *text;
    OK(milner_print(engine, type, &text));
    printf("%s : %s\n", label, text);
    REQUIRE(strcmp(text, expected) == 0);
    milner_string_free(text);
}

// The type of a call of a polymorphic function. `line` comes back in an error.
static MilnerStatus call(MilnerScheme callee, MilnerType argument, uint64_t line,
                         MilnerType *result) {
    MilnerType found, expected;
    OK(milner_instantiate(engine, callee, &found));
    OK(milner_variable(engine, result));
    OK(milner_function(engine, argument, *result, &expected));
    return milner_unify(engine, found, expected, line);
}

int main(void) {
    engine = milner_engine_new();
    MilnerType integer, boolean;
    MilnerConstructor list;
    MilnerScheme length;
    OK(milner_constant(engine, "int", &integer));
    OK(milner_constant(engine, "bool", &boolean));
    OK(milner_declare(engine, "list", 1, &list));
    OK(milner_parse_scheme(engine, "'a list -> int", &length));

    // let id = fun x -> x in (id 1, id true)
    MilnerScope scope;
    MilnerScheme id;
    MilnerType x, function, uses[2], pair;
    OK(milner_enter(engine, &scope));
    OK(milner_variable(engine, &x));
    OK(milner_function(engine, x, x, &function));
    OK(milner_generalize(engine, scope, function, &id));
    OK(call(id, integer, 1, &uses[0]));
    OK(call(id, boolean, 1, &uses[1]));
    OK(milner_tuple(engine, uses, 2, &pair));
    show("id", function, "'a -> 'a");
    show("(id 1, id true)", pair, "int * bool");

    // length true
    MilnerType result;
    MilnerMismatch mismatch;
    REQUIRE(call(length, boolean, 2, &result) == MILNER_STATUS_TYPE_ERROR);
    OK(milner_mismatch(engine, &mismatch));
    printf("line %d: %s\n", (int)mismatch.equation.tag, milner_engine_error(engine));
    REQUIRE(mismatch.conflict == MILNER_CONFLICT_CLASH && mismatch.equation.tag == 2);
    show("  found", mismatch.parts[1], "bool");

    // A guess that is taken back.
    MilnerSnapshot snapshot;
    MilnerType guess;
    OK(milner_snapshot(engine, &snapshot));
    OK(milner_apply(engine, list, &integer, 1, &guess));
    OK(milner_unify(engine, result, guess, 0));
    show("guessed", result, "int list");
    OK(milner_rollback(engine, snapshot));
    show("rolled back", result, "'a");

    // Misuse is a status.
    REQUIRE(milner_unify(engine, result, guess, 0) == MILNER_STATUS_BAD_ID);
    REQUIRE(milner_apply(engine, list, uses, 2, &guess) == MILNER_STATUS_ARITY);
    REQUIRE(milner_variable(engine, NULL) == MILNER_STATUS_NULL_POINTER);

    // An export outlives its engine.
    MilnerGraph *graph;
    OK(milner_export(engine, &pair, 1, &graph));
    milner_engine_free(engine);
    engine = NULL;
    const MilnerNode *root = &graph->nodes[graph->roots[0]];
    REQUIRE(strcmp(root->name, "*") == 0 && root->argument_count == 2);
    REQUIRE(strcmp(graph->nodes[root->arguments[1]].name, "bool") == 0);
    milner_graph_free(graph);
    return 0;
}
