/*
 * Hands the validator's mistakes to the host, which has the words for them and decides how checking
 * goes on, as it does for the other grammars (src/engine/dtd-mistakes/).
 */
#pragma once

#include "dtd/validator.h"

/* Each is about the innermost open element. */
typedef enum {
    MISTAKE_CHILD,      /* its parent does not allow it */
    MISTAKE_UNDECLARED, /* its parent does, but it has no declaration */
    MISTAKE_ROOT,       /* the DOCTYPE names `text` instead */
    MISTAKE_INCOMPLETE,
    MISTAKE_TEXT, /* on the line of `place`; these three hold no more than whitespace: */
    MISTAKE_CDATA,
    MISTAKE_REFERENCE,
    MISTAKE_STANDALONE_SPACE,
    MISTAKE_NOT_EMPTY,
    MISTAKE_ATTRIBUTE, /* `prefix` and `text` name one of `tag` that has no declaration */
    /* The rest have an `attribute`, and all but the first its value as `text`. */
    MISTAKE_MISSING_ATTRIBUTE,
    MISTAKE_VALUE,
    MISTAKE_ENTITY,
    MISTAKE_REPEATED_ID, /* `place` is that of the first */
    MISTAKE_DANGLING_ID, /* no element is open: `place` and `path` are those of the reference */
} MistakeKind;

typedef struct Mistake {
    MistakeKind kind;
    int code;
    const xmlChar *prefix, *text;
    const Tag *tag;
    const xmlAttribute *attribute; /* for MISTAKE_ATTRIBUTE, the host puts the one that was meant */
    Position place;
    const char *path;
    /* For a child or a root, the host may put the rule to judge it by, and its parent's next state.
     */
    Rule *rule;
    State *next;
} Mistake;

/* Does nothing once the list of errors is full. */
void validator_report(Validator *validator, Mistake *mistake);

#define REPORT(validator, its_kind, its_code, ...)                                                 \
    validator_report(validator, &(Mistake){.kind = its_kind, .code = its_code, __VA_ARGS__})
