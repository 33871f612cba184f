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
    bool may_end;
} State;

/* The state after a child that is not allowed. It has no steps. */
extern const State REJECTED;

/* These two return NULL when out of memory. `rule` declares element content or mixed content. */
const State *model_start(Grammar *grammar, Rule *rule);
const State *model_find_step(Grammar *grammar, const State *from, const Rule *child);

static inline const State *model_step(Grammar *grammar, const State *from, const Rule *child) {
    const State *known = pointer_map_get(&grammar->steps, from, child, NULL);
    return known ? known : model_find_step(grammar, from, child);
}

/* Writes what may come next, such as "title or subtitle", into `text`. */
void model_describe(const State *state, char *text, size_t size);
