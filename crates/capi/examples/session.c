// Checks OCaml source from C: signatures, errors, limits, and a prelude of the host's own.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "milner.h"

typedef MilnerStatus Submit(MilnerSession *, const char *, size_t);

static MilnerSession *session;

// Prints the outcome of one input, and exits unless it is the one given.
static void expect(Submit *submit, const char *source, MilnerStatus status, const char *answer) {
    MilnerStatus found = submit(session, source, strlen(source));
    printf("# %s\n%s\n", source, milner_session_answer(session));
    MilnerDiagnostic error;
    for (size_t i = 0; milner_session_diagnostic(session, i, &error) == MILNER_STATUS_OK; i++) {
        printf("%zu:%zu: %s\n", error.line, error.column, error.message);
    }
    if (found != status || strcmp(milner_session_answer(session), answer) != 0) {
        fprintf(stderr, "unexpected outcome: %s\n", milner_status_message(found));
        exit(1);
    }
}

int main(void) {
    session = milner_session_new();
    expect(milner_session_check, "let twice f x = f (f x)", MILNER_STATUS_OK,
           "val twice : ('a -> 'a) -> 'a -> 'a\n");
    expect(milner_session_infer, "twice succ", MILNER_STATUS_OK, "int -> int");
    expect(milner_session_check, "let wrong = twice 1", MILNER_STATUS_TYPE_ERROR, "");
    MilnerDiagnostic error;
    if (milner_session_diagnostic(session, 0, &error) || error.line != 1 || error.column != 19) {
        return 1;
    }
    expect(milner_session_check, "let = 1", MILNER_STATUS_SYNTAX_ERROR, "");
    expect(milner_session_infer, "object end", MILNER_STATUS_UNSUPPORTED, "");

    expect(milner_session_set_prelude, "type nat  val zero : nat", MILNER_STATUS_OK, "");
    expect(milner_session_infer, "[zero]", MILNER_STATUS_OK, "nat list");
    expect(milner_session_infer, "1 + 1", MILNER_STATUS_TYPE_ERROR, "");

    milner_session_set_limits(session, 4, 0, 0, NULL);
    expect(milner_session_infer, "[zero]", MILNER_STATUS_LIMIT, "");
    MilnerStatus misuse = milner_session_check(session, NULL, 1);
    milner_session_free(session);
    return misuse == MILNER_STATUS_NULL_POINTER ? 0 : 1;
}
