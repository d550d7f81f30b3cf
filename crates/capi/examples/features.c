// What a larger language needs, a function for each: records, classes, first-class polymorphism,
// higher kinds, aliases, recursive types, error recovery, origins and separate compilation.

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

static MilnerType type(const char *text) {
    MilnerType parsed;
    OK(milner_parse(engine, text, &parsed));
    return parsed;
}

static MilnerScheme scheme(const char *text) {
    MilnerScheme parsed;
    OK(milner_parse_scheme(engine, text, &parsed));
    return parsed;
}

static void expect(const char *label, char *text, const char *expected) {
    printf("%s : %s\n", label, text);
    REQUIRE(strcmp(text, expected) == 0);
    milner_string_free(text);
}

static void show(const char *label, MilnerType shown, const char *expected) {
    char *text;
    OK(milner_print(engine, shown, &text));
    expect(label, text, expected);
}

static void show_scheme(const char *label, MilnerScheme shown, const char *expected) {
    char *text;
    OK(milner_print_scheme(engine, shown, &text));
    expect(label, text, expected);
}

// Replaces the engine with a new one, which writes types as Haskell does.
static void start(void) {
    milner_engine_free(engine);
    engine = milner_engine_new();
    MilnerStyle *style = milner_style_new(MILNER_PRESET_HASKELL);
    const char *tails[] = {"r", "s"};
    style->row_variables = tails;
    style->row_variable_count = 2;
    OK(milner_set_style(engine, style));
    milner_result_free(style);

    MilnerConstructor unused;
    OK(milner_declare(engine, "Int", 0, &unused));
    OK(milner_declare(engine, "Bool", 0, &unused));
    OK(milner_declare(engine, "List", 1, &unused));
    OK(milner_declare(engine, "Either", 2, &unused));
    OK(milner_declare(engine, "Eq", 1, &unused));
    OK(milner_declare_rows(engine, "Record", MILNER_NOTATION_BRACES, MILNER_LABELS_UNIQUE,
                           &unused));
}

// The type of `record.label`: it unifies the record with an open row of that one field.
static MilnerStatus select_field(MilnerType record, const char *label, MilnerType *result) {
    MilnerType row, tail, wanted;
    OK(milner_argument(engine, record, 0, &row));
    OK(milner_variable(engine, result));
    OK(milner_variable(engine, &tail));
    MilnerField field = {label, *result};
    OK(milner_row(engine, MILNER_LABELS_UNIQUE, &field, 1, tail, &wanted));
    return milner_unify(engine, row, wanted, 0);
}

static void records(void) {
    MilnerType point = type("{y : Bool, x : Int}"), field;
    OK(select_field(point, "x", &field));
    show("point.x", field, "Int");

    MilnerMismatch mismatch;
    MilnerRow *missing;
    REQUIRE(select_field(point, "z", &field) == MILNER_STATUS_TYPE_ERROR);
    OK(milner_mismatch(engine, &mismatch));
    REQUIRE(mismatch.conflict == MILNER_CONFLICT_LABELS);
    OK(milner_fields(engine, mismatch.parts[1], &missing));
    REQUIRE(missing->field_count == 1 && strcmp(missing->fields[0].label, "z") == 0);
    printf("point has no field %s\n", missing->fields[0].label);
    milner_result_free(missing);
}

// Reduces a predicate by the instances. What is left waits to learn more of its variable.
static bool solve(MilnerType predicate, uint64_t tag) {
    const char *instances[] = {"Eq Int", "Eq a => Eq (List a)"};
    for (size_t i = 0; i < 2; i++) {
        MilnerInstance *instance;
        OK(milner_match_instance(engine, scheme(instances[i]), predicate, &instance));
        if (!instance) continue;
        bool holds = true;
        for (size_t j = 0; holds && j < instance->context_count; j++)
            holds = solve(instance->context[j], tag);
        milner_result_free(instance);
        return holds;
    }
    MilnerType subject;
    MilnerView view;
    OK(milner_argument(engine, predicate, 0, &subject));
    OK(milner_view(engine, subject, &view));
    if (view.kind != MILNER_KIND_VARIABLE) return false;
    OK(milner_constrain(engine, predicate, tag));
    return true;
}

// Uses `==` at a type, on a line of the source, and says whether the instances allow that.
static bool compare_at(MilnerType used, uint64_t line) {
    MilnerInstance *equal;
    OK(milner_instantiate_qualified(engine, scheme("Eq a => a -> a -> Bool"), &equal));
    OK(milner_constrain(engine, equal->context[0], line));
    OK(milner_unify(engine, equal->ty, used, line));
    milner_result_free(equal);
    for (;;) {
        bool has_woken;
        MilnerPredicate woken;
        OK(milner_next_woken(engine, &has_woken, &woken));
        if (!has_woken) return true;
        if (!solve(woken.ty, woken.tag)) return false;
    }
}

static void classes(void) {
    // let same (xs : List a) ys = xs == ys
    MilnerScope scope;
    MilnerPredicates *young;
    MilnerScheme same;
    OK(milner_enter(engine, &scope));
    MilnerType function = type("List a -> b");
    REQUIRE(compare_at(function, 1));
    OK(milner_take_young(engine, scope, &young));
    REQUIRE(young->count == 1 && young->items[0].tag == 1);
    OK(milner_generalize_qualified(engine, scope, &young->items[0].ty, 1, &function, 1, &same));
    milner_result_free(young);
    show_scheme("same", same, "Eq a => List a -> List a -> Bool");

    REQUIRE(compare_at(type("List (List Int) -> a"), 2));
    REQUIRE(!compare_at(type("List (Int -> Int) -> a"), 3));
}

static void higher_rank(void) {
    MilnerType id, variable = type("a"), body;
    OK(milner_function(engine, variable, variable, &body));
    OK(milner_forall(engine, &variable, 1, body, &id));
    show("id", id, "forall a. a -> a");
    OK(milner_subsume(engine, id, type("forall a. List a -> List a"), 0));
    REQUIRE(milner_subsume(engine, type("Int -> Int"), id, 0) == MILNER_STATUS_TYPE_ERROR);
}

static void higher_kinds(void) {
    MilnerType monad = type("m"), action;
    OK(milner_application(engine, monad, type("a"), &action));
    OK(milner_unify(engine, action, type("Either Bool Int"), 0));
    show("m", monad, "Either Bool");
}

static void aliases(void) {
    MilnerType parameter = type("a"), body, expansion;
    MilnerConstructor endo;
    OK(milner_function(engine, parameter, parameter, &body));
    OK(milner_declare_alias(engine, "Endo", &parameter, 1, body, &endo));
    MilnerType named = type("Endo a");
    OK(milner_unify(engine, named, type("Int -> b"), 0));
    OK(milner_expand(engine, named, &expansion));
    show("named", named, "Endo Int");
    show("expanded", expansion, "Int -> Int");
}

static void recursive_types(void) {
    MilnerConstructor object;
    MilnerType self = type("a"), whole;
    OK(milner_declare(engine, "Object", 1, &object));
    OK(milner_apply(engine, object, &self, 1, &whole));
    REQUIRE(milner_unify(engine, self, whole, 0) == MILNER_STATUS_TYPE_ERROR);
    OK(milner_allow_cycles_under(engine, object));
    OK(milner_unify(engine, self, whole, 0));
    show("self", self, "(Object a as a)");
}

static void recovery(void) {
    MilnerType unbound, call = type("Int -> a");
    OK(milner_error_type(engine, &unbound));
    OK(milner_unify(engine, unbound, call, 0));
    show("a call of an unbound name", call, "Int -> <error>");
}

static void origins(void) {
    MilnerExplanation *why;
    OK(milner_track_origins(engine));
    MilnerType one = type("List {x : a}"), other = type("List {x : a}");
    OK(milner_unify(engine, one, type("List {x : Int}"), 10));
    OK(milner_unify(engine, other, type("List {x : Bool}"), 20));
    REQUIRE(milner_unify(engine, one, other, 30) == MILNER_STATUS_TYPE_ERROR);
    OK(milner_explain(engine, &why));
    const char *label = why->path[why->step_count - 1].label;
    REQUIRE(strcmp(label, "x") == 0 && why->left.tag == 10 && why->right.tag == 20);
    printf("lines %d and %d disagree on %s\n", (int)why->left.tag, (int)why->right.tag, label);
    milner_result_free(why);
}

static void separate_compilation(void) {
    const char *signature = "Eq a => {key : a | r} -> (forall b. b -> b) -> Bool";
    MilnerGraph *graph;
    char *json;
    OK(milner_export_scheme(engine, scheme(signature), &graph));
    OK(milner_graph_to_json(graph, &json));
    milner_graph_free(graph);

    // The text is all that another process needs, once it has declared the same constructors.
    start();
    MilnerScheme imported;
    REQUIRE(milner_graph_from_json(engine, json, 10, &graph) == MILNER_STATUS_MALFORMED);
    OK(milner_graph_from_json(engine, json, strlen(json), &graph));
    OK(milner_import(engine, graph, NULL, 0, &imported, 1));
    milner_graph_free(graph);
    milner_string_free(json);
    show_scheme("imported", imported, signature);
}

int main(void) {
    void (*const parts[])(void) = {
        records,         classes,  higher_rank, higher_kinds,         aliases,
        recursive_types, recovery, origins,     separate_compilation,
    };
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        start();
        parts[i]();
    }
    milner_engine_free(engine);
    return 0;
}
