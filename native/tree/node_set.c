/*
 * Orders XPath's node sets and rids them of duplicates, in linear time
 * (071-xpath-linear-node-sets). Out of memory, both leave a set that is safe to free, and the host
 * discards the result.
 */
#include <libxml/xpathInternals.h>

#include "core/document.h"
#include "core/pointer_map.h"
#include "tree/tree.h"

typedef struct Mark Mark;

/* Some of the nodes in one list of siblings. */
typedef struct {
    Mark *any;
    size_t count;
} Group;

/* Stands for a member of the set, or an ancestor of one. */
struct Mark {
    xmlNode *node;
    bool is_member;
    Group attributes, children;
    Mark *namespaces;
    Mark *next;
};

typedef struct {
    PointerMap by_node;
    Arena arena;
    Mark *tops;
} Marks;

static Mark *mark_of(const Marks *marks, const xmlNode *node) {
    return pointer_map_get(&marks->by_node, node, NULL, NULL);
}

static void push(Mark **list, Mark *mark) {
    mark->next = *list;
    *list = mark;
}

/* Marks a member, and its ancestors up to the first that is marked already. */
static bool add_member(Marks *marks, xmlNode *node) {
    for (Mark *below = NULL;;) {
        Mark *known = mark_of(marks, node), *mark = known;
        if (!known) {
            mark = pointer_map_add(&marks->by_node, node, NULL, NULL,
                                   arena_zeroed(&marks->arena, sizeof *mark));
            if (!mark) return false;
            mark->node = node;
        }
        if (!below) {
            mark->is_member = true;
        } else if (below->node->type == XML_NAMESPACE_DECL) {
            push(&mark->namespaces, below);
        } else {
            bool is_attribute = below->node->type == XML_ATTRIBUTE_NODE;
            Group *group = is_attribute ? &mark->attributes : &mark->children;
            *group = (Group){below, group->count + 1};
        }
        if (known) return true;
        /* XPath keeps a namespace node's element in its `next`. */
        node = node->type == XML_NAMESPACE_DECL ? (xmlNode *) ((xmlNs *) node)->next : node->parent;
        below = mark;
        if (!node) {
            push(&marks->tops, mark);
            return true;
        }
    }
}

/* Puts a group in order before `rest`. It looks both ways, so only the group's own span costs. */
static Mark *in_order(const Marks *marks, Group group, Mark *rest) {
    if (!group.any) return rest;
    Mark *first = group.any, *last = first, *found;
    for (xmlNode *left = first->node, *right = left; group.count > 1;) {
        if (right && (right = right->next) && (found = mark_of(marks, right))) {
            last = last->next = found;
            group.count--;
        }
        if (left && (left = left->prev) && (found = mark_of(marks, left))) {
            push(&first, found);
            group.count--;
        }
    }
    last->next = rest;
    return first;
}

/* Most sets are dense and in order already, which a short walk shows more cheaply than marks. */
static bool is_plainly_sorted(const xmlNodeSet *set) {
    enum { STEPS_PER_NODE = 24 };
    const xmlNode *at = NULL;
    size_t steps = (size_t) set->nodeNr * STEPS_PER_NODE;
    for (int i = 0; i < set->nodeNr; i++) {
        const xmlNode *member = set->nodeTab[i];
        if (member->type == XML_NAMESPACE_DECL) return false;
        const xmlNode *goal = member->type == XML_ATTRIBUTE_NODE ? member->parent : member;
        if (!at) at = goal;
        else if (at == goal && (member == goal || (set->nodeTab[i - 1] != goal &&
                                                   set->nodeTab[i - 1]->next != member)))
            return false;
        for (bool is_leaving = false; at != goal || is_leaving;) {
            if (steps-- == 0 || !at) return false;
            bool enters = !is_leaving && at->type == XML_ELEMENT_NODE && at->children;
            is_leaving = !enters && !at->next;
            at = enters ? at->children : is_leaving ? at->parent : at->next;
        }
    }
    return true;
}

/*
 * Sorts a set and drops its repeats, by marking its members in the tree's outline. It declines
 * unless they are all elements, and close enough together for that to be linear.
 */
static bool sort_by_outline(xmlNodeSet *set) {
    enum { BITS = 32, WORDS_PER_NODE = 32 };
    const xmlNode *any = set->nodeNr > 1 ? set->nodeTab[0] : NULL;
    const Outline *outline =
        any && any->type == XML_ELEMENT_NODE ? document_outline(any->doc) : NULL;
    if (!outline) return false;
    const OutlineEntry *first = outline->items + outline->count, *last = outline->items;
    for (int i = 0; i < set->nodeNr; i++) {
        const OutlineEntry *entry = outline_entry(outline, set->nodeTab[i]);
        if (!entry) return false;
        if (entry < first) first = entry;
        if (entry > last) last = entry;
    }
    size_t words = (size_t) (last - first) / BITS + 1;
    if (words / WORDS_PER_NODE > (size_t) set->nodeNr) return false;
    uint32_t *marks = memory_zeroed(words * sizeof *marks);
    if (!marks) return true;
    for (int i = 0; i < set->nodeNr; i++) {
        size_t at = (size_t) (outline_entry(outline, set->nodeTab[i]) - first);
        marks[at / BITS] |= 1u << at % BITS;
    }
    set->nodeNr = 0;
    for (size_t word = 0; word < words; word++)
        for (uint32_t left = marks[word]; left; left &= left - 1)
            set->nodeTab[set->nodeNr++] = first[word * BITS + (size_t) __builtin_ctz(left)].element;
    memory_free(marks);
    return true;
}

void node_set_sort(xmlNodeSet *set) {
    if (sort_by_outline(set) || is_plainly_sorted(set)) return;
    Marks marks = {0};
    bool ok = true;
    for (int i = 0; ok && i < set->nodeNr; i++) ok = add_member(&marks, set->nodeTab[i]);
    if (ok) set->nodeNr = 0;
    for (Mark *mark = ok ? marks.tops : NULL, *rest; mark; mark = rest) {
        if (mark->is_member) set->nodeTab[set->nodeNr++] = mark->node;
        rest = in_order(&marks, mark->attributes, in_order(&marks, mark->children, mark->next));
        for (Mark *ns = mark->namespaces, *next; ns; ns = next) {
            next = ns->next;
            push(&rest, ns);
        }
    }
    pointer_map_free(&marks.by_node);
    arena_free(&marks.arena);
}

/* It may sort them too. Two namespace nodes are the same if their element and prefix are. */
void node_set_drop_repeats(xmlNodeSet *set) {
    if (sort_by_outline(set)) return;
    PointerMap seen = {0};
    xmlDict *prefixes = NULL;
    int kept = 0;
    for (int i = 0; i < set->nodeNr; i++) {
        xmlNode *node = set->nodeTab[i];
        xmlNs *ns = node->type == XML_NAMESPACE_DECL ? (xmlNs *) node : NULL;
        const void *key = ns ? (void *) ns->next : node;
        if (ns && !prefixes) prefixes = xmlDictCreate();
        const xmlChar *prefix =
            ns ? xmlDictLookup(prefixes, ns->prefix ? ns->prefix : BAD_CAST "", -1) : NULL;
        if (!pointer_map_get(&seen, key, prefix, NULL)) {
            pointer_map_add(&seen, key, prefix, NULL, node);
            set->nodeTab[kept++] = node;
        } else if (ns) {
            xmlXPathNodeSetFreeNs(ns);
        }
    }
    set->nodeNr = kept;
    pointer_map_free(&seen);
    xmlDictFree(prefixes);
}
