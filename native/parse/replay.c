/* Feeds a tree to a Sink, as the parser would feed the tree's text. It changes nothing in the tree.
 */
#include <string.h>

#include "core/document.h"
#include "parse/sink.h"

/* A reference that is being expanded, and the one whose entity holds it. */
typedef struct Expansion {
    const xmlNode *reference;
    const struct Expansion *outer;
} Expansion;

enum { RECENT_BITS = 7 };

typedef struct {
    Source source;
    const Expansion *expansion;
    Sink *sink;
    xmlDict *names;
    /* By address, since a tree has most of its names once. */
    struct {
        const xmlChar *given, *interned;
    } recent[1 << RECENT_BITS];
    LIST(TagNamespace) namespaces;
    LIST(TagAttribute) attributes;
    Arena values; /* of the current element's attributes that hold entity references */
} Replay;

static const xmlChar *intern(Replay *replay, const xmlChar *name) {
    if (!name) return NULL;
    __auto_type recent =
        &replay->recent[(uint32_t) (uintptr_t) name * 0x9E3779B1u >> (32 - RECENT_BITS)];
    if (recent->given != name) {
        recent->given = name;
        recent->interned = xmlDictLookup(replay->names, name, -1);
    }
    if (!recent->interned) source_stop(&replay->source);
    return recent->interned;
}

static const xmlChar *value_of(Replay *replay, const xmlAttr *attribute) {
    const xmlNode *first = attribute->children;
    if (!first) return BAD_CAST "";
    if (!first->next && first->type == XML_TEXT_NODE && first->content) return first->content;
    xmlChar *joined = xmlNodeGetContent((const xmlNode *) attribute);
    const xmlChar *kept =
        joined ? arena_string(&replay->values, joined, strlen((const char *) joined)) : NULL;
    memory_free(joined);
    return kept;
}

/* Looks through the entity that holds `node`, and then around each reference that has led to it. */
static const xmlChar *look_up(const Expansion *within, const xmlNode *node, const xmlChar *prefix) {
    for (;; node = within->reference->parent, within = within->outer) {
        for (; node && node->type == XML_ELEMENT_NODE; node = node->parent)
            for (const xmlNs *ns = node->nsDef; ns; ns = ns->next)
                if (xmlStrEqual(ns->prefix, prefix)) return ns->href && *ns->href ? ns->href : NULL;
        if (!within) return NULL;
    }
}

/*
 * The name of an element or attribute. An entity's tree is shared, and knows only the namespaces
 * that it declares itself (075-prefixes-around-entities).
 */
static TagAttribute name_of(Replay *replay, const xmlNode *node, const xmlNode *element) {
    const xmlNs *ns = node->ns;
    const xmlChar *name = node->name, *prefix = ns ? ns->prefix : NULL, *uri = ns ? ns->href : NULL;
    if (!ns && replay->expansion) {
        const xmlChar *colon = xmlStrchr(name, ':');
        if (colon) prefix = xmlDictLookup(replay->names, name, (int) (colon - name));
        if (colon || node == element) uri = look_up(replay->expansion, element, prefix);
        if (colon && uri) name = colon + 1;
        else prefix = NULL;
    }
    return (TagAttribute){.local_name = intern(replay, name),
                          .prefix = intern(replay, prefix),
                          .uri = intern(replay, uri)};
}

static void start(Replay *replay, const xmlNode *element) {
    replay->namespaces.count = replay->attributes.count = 0;
    for (const xmlNs *ns = element->nsDef; ns; ns = ns->next) {
        TagNamespace *declared = LIST_PUSH(replay->namespaces);
        if (!declared) return source_stop(&replay->source);
        *declared = (TagNamespace){intern(replay, ns->prefix),
                                   intern(replay, ns->href ? ns->href : BAD_CAST "")};
    }
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        const xmlChar *value = value_of(replay, attribute);
        TagAttribute *given = LIST_PUSH(replay->attributes);
        if (!given || !value) return source_stop(&replay->source);
        *given = name_of(replay, (const xmlNode *) attribute, element);
        given->value = value;
        given->value_end = value + strlen((const char *) value);
    }
    TagAttribute name = name_of(replay, element, element);
    Tag tag = {name.local_name,
               name.prefix,
               name.uri,
               replay->namespaces.items,
               replay->attributes.items,
               (int) replay->namespaces.count,
               (int) replay->attributes.count,
               false};
    SINK_CALL(replay->sink, start, &tag);
    arena_free(&replay->values);
}

static void walk(Replay *replay, const xmlNode *top, const xmlNode *reference);

/* The parser has bounded how deep entities nest and how far they expand. */
static void expand(Replay *replay, const xmlNode *node, const xmlNode *reference) {
    const xmlEntity *entity = xmlGetDocEntity(node->doc, node->name);
    SINK_CALL(replay->sink, entity, node->name);
    if (entity && entity->children) {
        Expansion expansion = {node, replay->expansion};
        replay->expansion = &expansion;
        for (const xmlNode *child = entity->children; child; child = child->next)
            walk(replay, child, reference);
        replay->expansion = expansion.outer;
    } else if (entity && entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) {
        SINK_CALL(replay->sink, text, TEXT_PLAIN, entity->content, 1);
    } else if (!entity || entity->etype != XML_INTERNAL_GENERAL_ENTITY || entity->length > 0) {
        SINK_CALL(replay->sink, unread_entity, node->name);
    }
}

static void enter(Replay *replay, const xmlNode *node, const xmlNode *place) {
    Sink *sink = replay->sink;
    if (node->type == XML_DTD_NODE) return;
    replay->source.node = place;
    const xmlChar *content = node->content ? node->content : BAD_CAST "";
    if (node->type == XML_ELEMENT_NODE) start(replay, node);
    else if (node->type == XML_ENTITY_REF_NODE) expand(replay, node, place);
    else if (node->type == XML_COMMENT_NODE) SINK_CALL(sink, comment, content);
    else if (node->type == XML_PI_NODE) SINK_CALL(sink, instruction, node->name, node->content);
    else if (node->type == XML_CDATA_SECTION_NODE)
        SINK_CALL(sink, text, TEXT_CDATA, content, strlen((const char *) content));
    else if (node->type == XML_TEXT_NODE && *content)
        SINK_CALL(sink, text, TEXT_PLAIN, content, strlen((const char *) content));
}

/* Whatever an entity holds is placed at `reference`. */
static void walk(Replay *replay, const xmlNode *top, const xmlNode *reference) {
    for (const xmlNode *node = top; !replay->source.stopped; node = node->next) {
        enter(replay, node, reference ? reference : node);
        while (node->type == XML_ELEMENT_NODE && node->children) {
            node = node->children;
            enter(replay, node, reference ? reference : node);
        }
        for (;; node = node->parent) {
            if (node->type == XML_ELEMENT_NODE) {
                replay->source.node = reference ? reference : node;
                SINK_CALL(replay->sink, end);
            }
            if (node == top) return;
            if (node->next) break;
        }
    }
}

/* `top` is a document or an element. */
XW_EXPORT void replay_tree(const xmlNode *top, Sink *sink) {
    Replay replay = {.source.doc = top->doc, .sink = sink, .names = xmlDictCreate()};
    if (!replay.names) return;
    sink->source = &replay.source;
    SINK_CALL(sink, begin);
    if (top->type == XML_ELEMENT_NODE) walk(&replay, top, NULL);
    else
        for (const xmlNode *child = top->children; child; child = child->next)
            walk(&replay, child, NULL);
    SINK_CALL(sink, finish);
    sink->source = NULL;
    xmlDictFree(replay.names);
    memory_free(replay.namespaces.items);
    memory_free(replay.attributes.items);
    arena_free(&replay.values);
}
