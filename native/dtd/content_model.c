#include "dtd/content_model.h"

#include <stdio.h>
#include <string.h>

typedef struct Edge {
    const Rule *child; /* NULL for an empty move */
    struct Vertex *to;
    struct Edge *next;
} Edge;

typedef struct Vertex {
    Edge *edges, *last_edge;
    struct Vertex *next_reached;
    bool reached;
} Vertex;

typedef struct Model {
    Vertex *end;
    const State *start;
} Model;

const State REJECTED;

static Vertex *new_vertex(Grammar *grammar) {
    return arena_zeroed(&grammar->arena, sizeof(Vertex));
}

/* Returns `to`. NULL, for a failed allocation, passes through. */
static Vertex *connect(Grammar *grammar, Vertex *from, Vertex *to, const Rule *child) {
    Edge *edge = from && to ? arena_allocate(&grammar->arena, sizeof *edge) : NULL;
    if (!edge) return NULL;
    *edge = (Edge){child, to, NULL};
    if (from->last_edge) from->last_edge->next = edge;
    else from->edges = edge;
    from->last_edge = edge;
    return to;
}

/* libxml2 stores a list as a chain through `c2`. It can be long, so only `c1` is recursed into. */
static bool continues(const xmlElementContent *link, const xmlElementContent *list) {
    return link == list || (link->type == list->type && link->ocur == XML_ELEMENT_CONTENT_ONCE);
}

/* Adds the graph of `content` after `from`, and returns the vertex where it ends. */
static Vertex *add(Grammar *grammar, const xmlElementContent *content, Vertex *from) {
    Vertex *first = connect(grammar, from, new_vertex(grammar), NULL), *last = first;
    if (!first) return NULL;
    const xmlElementContent *link = content;
    if (content->type == XML_ELEMENT_CONTENT_ELEMENT) {
        const Rule *child = grammar_rule(grammar, content->prefix, content->name);
        last = child ? connect(grammar, first, new_vertex(grammar), child) : NULL;
    } else if (content->type == XML_ELEMENT_CONTENT_SEQ) {
        for (; continues(link, content); link = link->c2) last = add(grammar, link->c1, last);
        last = add(grammar, link, last);
    } else if (content->type == XML_ELEMENT_CONTENT_OR) {
        last = new_vertex(grammar);
        for (; continues(link, content); link = link->c2)
            last = connect(grammar, add(grammar, link->c1, first), last, NULL);
        last = connect(grammar, add(grammar, link, first), last, NULL);
    }
    Vertex *after = connect(grammar, last, new_vertex(grammar), NULL);
    bool any = content->ocur == XML_ELEMENT_CONTENT_MULT;
    if ((any || content->ocur == XML_ELEMENT_CONTENT_PLUS) && !connect(grammar, last, first, NULL))
        return NULL;
    return any || content->ocur == XML_ELEMENT_CONTENT_OPT ? connect(grammar, from, after, NULL)
                                                           : after;
}

static Vertex **reach(Vertex **tail, Vertex *vertex) {
    if (vertex->reached) return tail;
    vertex->reached = true;
    vertex->next_reached = NULL;
    *tail = vertex;
    return &vertex->next_reached;
}

/* Lists the vertices that empty moves lead to from `state`. The list lasts until the next call. */
static const Vertex *closure(const State *state) {
    Vertex *list = NULL, **tail = &list;
    for (; state; state = state->rest) tail = reach(tail, state->vertex);
    for (const Vertex *vertex = list; vertex; vertex = vertex->next_reached)
        for (const Edge *edge = vertex->edges; edge; edge = edge->next)
            if (!edge->child) tail = reach(tail, edge->to);
    for (Vertex *vertex = list; vertex; vertex = vertex->next_reached) vertex->reached = false;
    return list;
}

/* The one State for `rest` and `vertex`. */
static State *state_of(Grammar *grammar, Model *model, const State *rest, Vertex *vertex) {
    State *state = pointer_map_get(&grammar->steps, rest, NULL, vertex);
    if (state) return state;
    state = arena_allocate(&grammar->arena, sizeof *state);
    if (state) *state = (State){model, vertex, rest, false};
    return pointer_map_add(&grammar->steps, rest, NULL, vertex, state);
}

static const State *settled(State *state) {
    for (const Vertex *vertex = closure(state); vertex; vertex = vertex->next_reached)
        if (vertex == state->model->end) state->may_end = true;
    return state;
}

const State *model_start(Grammar *grammar, Rule *rule) {
    if (rule->model) return rule->model->start;
    Model *model = arena_zeroed(&grammar->arena, sizeof *model);
    Vertex *first = new_vertex(grammar);
    if (!model || !(model->end = add(grammar, rule->declaration->content, first))) return NULL;
    State *start = state_of(grammar, model, NULL, first);
    if (!start) return NULL;
    rule->model = model;
    return model->start = settled(start);
}

const State *model_find_step(Grammar *grammar, const State *from, const Rule *child) {
    State *next = NULL;
    for (const Vertex *vertex = closure(from); vertex; vertex = vertex->next_reached)
        for (const Edge *edge = vertex->edges; edge; edge = edge->next)
            if (edge->child == child && !(next = state_of(grammar, from->model, next, edge->to)))
                return NULL;
    return pointer_map_add(&grammar->steps, from, child, NULL,
                           (void *) (next ? settled(next) : &REJECTED));
}

void model_describe(const State *state, char *text, size_t size) {
    enum { MOST = 12 };
    const char *names[MOST + 2];
    size_t count = 0, used = 0;
    for (const Vertex *vertex = closure(state); vertex; vertex = vertex->next_reached) {
        for (const Edge *edge = vertex->edges; edge && count <= MOST; edge = edge->next) {
            if (!edge->child) continue;
            names[count] = count < MOST ? (const char *) edge->child->name : "others";
            count++;
        }
    }
    if (state->may_end && count <= MOST) names[count++] = "the end tag";
    *text = 0;
    for (size_t i = 0; i < count && used < size; i++)
        used += (size_t) snprintf(text + used, size - used, "%s%s",
                                  i == 0          ? ""
                                  : i + 1 < count ? ", "
                                                  : " or ",
                                  names[i]);
}
