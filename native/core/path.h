/*
 * The paths in diagnostics, such as /order/item[2]/qty: qualified names, each with its place among
 * the siblings of that name unless it is the first. They need no look-ahead, so streams have them.
 */
#pragma once

#include <libxml/tree.h>

#include "core/arena.h"
#include "core/memory.h"
#include "core/pointer_map.h"

/* One record for each distinct element name that a Trail has met. */
typedef struct {
    const xmlChar *qualified;
    void *rule;   /* for the Trail's owner; starts as NULL */
    size_t depth; /* of the siblings that `count` counts */
    uint64_t count;
} ElementName;

/* An element whose path may be needed after it has ended. It lasts as long as its Trail. */
typedef struct Waypoint {
    const struct Waypoint *parent;
    const xmlChar *name;
    uint64_t place;
} Waypoint;

typedef struct {
    ElementName *name;
    const Waypoint *waypoint; /* NULL until trail_mark */
    uint64_t place;
    size_t saved; /* the length of Trail.saved when the element began */
} TrailStep;

typedef struct {
    ElementName *name;
    size_t depth;
    uint64_t count;
} SavedCount;

/* The open elements of a stream of events. A zeroed one is empty. */
typedef struct {
    LIST(TrailStep) steps;
    LIST(SavedCount) saved;
    PointerMap names;
    Arena arena;
} Trail;

/* The names must be interned. Returns NULL when out of memory, having entered nothing. */
ElementName *trail_enter(Trail *trail, const xmlChar *local_name, const xmlChar *prefix);
void trail_leave(Trail *trail);
void trail_free(Trail *trail);

/* The innermost open element, in amortised constant time. NULL when out of memory. */
const Waypoint *trail_mark(Trail *trail);

/* These return owned strings, or NULL when out of memory. */
char *trail_path(const Trail *trail);
char *waypoint_path(const Waypoint *waypoint);
char *node_path(const xmlNode *element);
