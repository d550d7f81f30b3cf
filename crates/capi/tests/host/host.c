// A host of the installed library. It prints the version, and a type from each part that it has.

#include <stdio.h>
#include <string.h>

#include <milner.h>

#if MILNER_VERSION_NUMBER < 1000
#error "the preprocessor must be able to compare the version"
#endif

int main(void) {
    if (milner_version_number() != MILNER_VERSION_NUMBER ||
        strcmp(milner_version(), MILNER_VERSION_STRING) != 0) {
        return 1;
    }
    MilnerEngine *engine = milner_engine_new();
    MilnerType type;
    char *text;
    if (milner_parse(engine, "'a -> 'a", &type) || milner_print(engine, type, &text)) return 1;
    printf("%s; %s", MILNER_VERSION_STRING, text);
    milner_string_free(text);
    milner_engine_free(engine);

#ifdef MILNER_HAS_SESSIONS
    MilnerSession *session = milner_session_new();
    if (milner_session_infer(session, "succ", 4)) return 1;
    printf("; %s", milner_session_answer(session));
    milner_session_free(session);
#endif
    return 0;
}
