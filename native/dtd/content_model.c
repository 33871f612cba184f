#include "dtd/content_model.h"

typedef struct Edge {
    Rule *child; /* NULL for an empty move */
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
} Model;

State REJECTED;

enum {
    /* After this many searches from a state, all its steps are found at once. */
    SEARCHES = 4,
    /* The work of remembering a state or a step, where visiting a vertex is 1. */
    MEMORY_WORK = 64,
};

static Vertex *new_vertex(Grammar *grammar) {
    return arena_zeroed(&grammar->arena, sizeof(Vertex));
}

/* Returns `to`. NULL, for a failed allocation, passes through. */
static Vertex *connect(Grammar *grammar, Vertex *from, Vertex *to, Rule *child) {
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

/*
 * Adds the graph of `content` after `from`, and returns the vertex where it ends. A plain name or
 * choice ends at `shared` unless that is NULL, so that all the names of a choice lead to one state.
 */
static Vertex *add(Grammar *grammar, const xmlElementContent *content, Vertex *from,
                   Vertex *shared) {
    Vertex *first = connect(grammar, from, new_vertex(grammar), NULL), *last = first;
    if (!first) return NULL;
    const xmlElementContent *link = content;
    if (content->ocur != XML_ELEMENT_CONTENT_ONCE) shared = NULL;
    if (content->type == XML_ELEMENT_CONTENT_ELEMENT) {
        Rule *child = grammar_rule(grammar, content->prefix, content->name);
        last = child ? connect(grammar, first, shared ? shared : new_vertex(grammar), child) : NULL;
    } else if (content->type == XML_ELEMENT_CONTENT_SEQ) {
        for (; continues(link, content); link = link->c2) last = add(grammar, link->c1, last, NULL);
        last = add(grammar, link, last, NULL);
    } else if (content->type == XML_ELEMENT_CONTENT_OR) {
        last = shared ? shared : new_vertex(grammar);
        for (bool is_last = false; !is_last; link = link->c2) {
            is_last = !continues(link, content);
            Vertex *end = add(grammar, is_last ? link : link->c1, first, last);
            if (end != last) last = connect(grammar, end, last, NULL);
        }
    }
    if (last == shared) return last;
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
static const Vertex *closure(Grammar *grammar, const State *state) {
    Vertex *list = NULL, **tail = &list;
    for (; state; state = state->rest) tail = reach(tail, state->vertex);
    for (const Vertex *vertex = list; vertex; vertex = vertex->next_reached)
        for (const Edge *edge = vertex->edges; edge; edge = edge->next)
            if (!edge->child) tail = reach(tail, edge->to);
    for (Vertex *vertex = list; vertex; vertex = vertex->next_reached) {
        vertex->reached = false;
        grammar->work++;
    }
    return list;
}

/* The one State for `rest` and `vertex`. */
static State *state_of(Grammar *grammar, Model *model, const State *rest, Vertex *vertex) {
    State *state = pointer_map_get(&grammar->steps, rest, NULL, vertex);
    if (state) return state;
    state = arena_allocate(&grammar->arena, sizeof *state);
    if (state) *state = (State){.model = model, .vertex = vertex, .rest = rest};
    grammar->work += MEMORY_WORK;
    return pointer_map_add(&grammar->steps, rest, NULL, vertex, state);
}

bool model_may_end(Grammar *grammar, State *state) {
    if (state->is_settled) return state->may_end;
    state->is_settled = true;
    for (const Vertex *vertex = closure(grammar, state); vertex; vertex = vertex->next_reached)
        if (vertex == state->model->end) state->may_end = true;
    return state->may_end;
}

State *model_build(Grammar *grammar, Rule *rule) {
    Model *model = arena_zeroed(&grammar->arena, sizeof *model);
    Vertex *first = new_vertex(grammar);
    if (!model || !(model->end = add(grammar, rule->declaration->content, first, NULL)))
        return NULL;
    return rule->start = state_of(grammar, model, NULL, first);
}

State *model_find_step(Grammar *grammar, State *from, const Rule *child) {
    if (from->searches > SEARCHES) return &REJECTED;
    bool finds_all = from->searches == SEARCHES, ok = true;
    const Vertex *reached = closure(grammar, from);
    for (const Vertex *vertex = reached; vertex; vertex = vertex->next_reached)
        for (const Edge *edge = vertex->edges; ok && edge; edge = edge->next)
            if (edge->child && (finds_all || edge->child == child))
                ok = edge->child->pending =
                    state_of(grammar, from->model, edge->child->pending, edge->to);
    for (const Vertex *vertex = reached; vertex; vertex = vertex->next_reached) {
        for (const Edge *edge = vertex->edges; edge; edge = edge->next) {
            Rule *next = edge->child;
            if (!next || !next->pending) continue;
            if (ok && !model_known_step(grammar, from, next))
                ok = pointer_map_add(&grammar->steps, from, next, NULL, next->pending);
            next->pending = NULL;
            grammar->work += MEMORY_WORK;
        }
    }
    if (!ok) return NULL;
    from->searches++;
    State *found = model_known_step(grammar, from, child);
    return found ? found : &REJECTED;
}

void model_each_next(Grammar *grammar, const State *state, void (*visit)(void *, const void *),
                     void *context) {
    for (const Vertex *vertex = closure(grammar, state); vertex; vertex = vertex->next_reached)
        for (const Edge *edge = vertex->edges; edge; edge = edge->next)
            if (edge->child) visit(context, edge->child);
}
