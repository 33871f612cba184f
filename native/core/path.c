#include "core/path.h"

#include <stdio.h>
#include <string.h>

enum { PLACE_ROOM = sizeof "/:[18446744073709551615]" };

static ElementName *name_record(Trail *trail, const xmlChar *local_name, const xmlChar *prefix) {
    ElementName *name = pointer_map_get(&trail->names, local_name, prefix, NULL);
    if (name) return name;
    name = arena_zeroed(&trail->arena, sizeof *name);
    if (!name) return NULL;
    name->qualified = local_name;
    if (prefix) {
        int size = xmlStrlen(prefix) + xmlStrlen(local_name) + 2;
        xmlChar *room = arena_allocate(&trail->arena, (size_t) size);
        if (!room) return NULL;
        name->qualified = xmlBuildQName(local_name, prefix, room, size);
    }
    return pointer_map_add(&trail->names, local_name, prefix, NULL, name);
}

ElementName *trail_enter(Trail *trail, const xmlChar *local_name, const xmlChar *prefix) {
    ElementName *name = name_record(trail, local_name, prefix);
    if (!name) return NULL;
    size_t depth = trail->steps.count + 1;
    if (name->depth != depth) {
        /* The first of its name under this parent. An outer count comes back when the parent ends.
         */
        SavedCount *saved = LIST_PUSH(trail->saved);
        if (!saved) return NULL;
        *saved = (SavedCount){name, name->depth, name->count};
        name->depth = depth;
        name->count = 0;
    }
    TrailStep *step = LIST_PUSH(trail->steps);
    if (!step) return NULL;
    *step = (TrailStep){name, NULL, ++name->count, trail->saved.count};
    return name;
}

void trail_leave(Trail *trail) {
    size_t keep = trail->steps.items[--trail->steps.count].saved;
    while (trail->saved.count > keep) {
        const SavedCount *saved = &trail->saved.items[--trail->saved.count];
        saved->name->depth = saved->depth;
        saved->name->count = saved->count;
    }
}

void trail_free(Trail *trail) {
    memory_free(trail->steps.items);
    memory_free(trail->saved.items);
    pointer_map_free(&trail->names);
    arena_free(&trail->arena);
}

/* Writes one step so that it ends at `end`, and returns where it starts. */
static char *prepend_step(char *end, const xmlChar *prefix, const xmlChar *name, uint64_t place) {
    char digits[PLACE_ROOM] = "";
    if (place > 1) snprintf(digits, sizeof digits, "[%llu]", (unsigned long long) place);
    const char *parts[] = {digits, (const char *) name, prefix ? ":" : "",
                           prefix ? (const char *) prefix : "", "/"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        size_t length = strlen(parts[i]);
        end = memcpy(end - length, parts[i], length);
    }
    return end;
}

char *trail_path(const Trail *trail) {
    size_t size = 0;
    for (size_t i = 0; i < trail->steps.count; i++)
        size += (size_t) xmlStrlen(trail->steps.items[i].name->qualified) + PLACE_ROOM;
    char *path = memory_zeroed(size + 1);
    if (!path) return NULL;
    char *start = path + size;
    for (size_t i = trail->steps.count; i-- > 0;)
        start = prepend_step(start, NULL, trail->steps.items[i].name->qualified,
                             trail->steps.items[i].place);
    return memmove(path, start, strlen(start) + 1);
}

const Waypoint *trail_mark(Trail *trail) {
    TrailStep *steps = trail->steps.items;
    size_t marked = trail->steps.count;
    while (marked > 0 && !steps[marked - 1].waypoint) marked--;
    const Waypoint *last = marked > 0 ? steps[marked - 1].waypoint : NULL;
    for (size_t i = marked; i < trail->steps.count; i++) {
        Waypoint *waypoint = arena_allocate(&trail->arena, sizeof *waypoint);
        if (!waypoint) return NULL;
        *waypoint = (Waypoint){last, steps[i].name->qualified, steps[i].place};
        last = steps[i].waypoint = waypoint;
    }
    return last;
}

char *waypoint_path(const Waypoint *waypoint) {
    size_t size = 0;
    for (const Waypoint *step = waypoint; step; step = step->parent)
        size += (size_t) xmlStrlen(step->name) + PLACE_ROOM;
    char *path = memory_zeroed(size + 1);
    if (!path) return NULL;
    char *start = path + size;
    for (const Waypoint *step = waypoint; step; step = step->parent)
        start = prepend_step(start, NULL, step->name, step->place);
    return memmove(path, start, strlen(start) + 1);
}

static const xmlChar *prefix_of(const xmlNode *element) {
    return element->ns ? element->ns->prefix : NULL;
}

static uint64_t place_of(const xmlNode *element) {
    uint64_t place = 1;
    for (const xmlNode *other = element->prev; other; other = other->prev)
        place += other->type == XML_ELEMENT_NODE && xmlStrEqual(other->name, element->name) &&
                 xmlStrEqual(prefix_of(other), prefix_of(element));
    return place;
}

XW_EXPORT char *node_path(const xmlNode *element) {
    size_t size = 0;
    for (const xmlNode *node = element; node && node->type == XML_ELEMENT_NODE; node = node->parent)
        size += (size_t) (xmlStrlen(prefix_of(node)) + xmlStrlen(node->name)) + PLACE_ROOM;
    char *path = memory_zeroed(size + 1);
    if (!path) return NULL;
    char *start = path + size;
    for (const xmlNode *node = element; node && node->type == XML_ELEMENT_NODE; node = node->parent)
        start = prepend_step(start, prefix_of(node), node->name, place_of(node));
    return memmove(path, start, strlen(start) + 1);
}
