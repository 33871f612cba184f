/*
 * Content models as automata. A model becomes a graph with empty moves, and the deterministic
 * states are worked out as documents reach them. So a large DTD costs only what is used of it, and
 * a step that was taken before is one look-up.
 */
#pragma once

#include "dtd/grammar.h"

/* A set of the graph's vertices: this one, and those of `rest`. */
typedef struct State {
    struct Model *model;
    struct Vertex *vertex;
    const struct State *rest; /* not NULL only in a model that is not deterministic */
    bool may_end;             /* false until model_may_end has been asked */
    bool is_settled;          /* it has been asked */
    unsigned char searches;   /* for a step that was not known */
} State;

/* The state after a child that is not allowed. It has no steps. */
extern State REJECTED;

/* These two return NULL when out of memory. `rule` declares element content or mixed content. */
State *model_build(Grammar *grammar, Rule *rule);
State *model_find_step(Grammar *grammar, State *from, const Rule *child);

static inline State *model_start(Grammar *grammar, Rule *rule) {
    return rule->start ? rule->start : model_build(grammar, rule);
}

/* NULL for a step that has yet to be found. */
static inline State *model_known_step(const Grammar *grammar, const State *from,
                                      const Rule *child) {
    return pointer_map_get(&grammar->steps, from, child, NULL);
}

bool model_may_end(Grammar *grammar, State *state);

/* Calls `visit` with `context` and the Rule of each child that may come next. */
void model_each_next(Grammar *grammar, const State *state, void (*visit)(void *, const void *),
                     void *context);
