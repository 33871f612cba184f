/* The sink that builds a tree. Nodes and text go into the document's arena, names into its
 * dictionary. */
#include <libxml/parserInternals.h>
#include <limits.h>
#include <string.h>

#include "core/document.h"
#include "libxml.h"
#include "parse/sink.h"
#include "private/parser.h"

typedef struct {
    Sink sink;
    xmlDoc *doc;
    Arena *arena;
    xmlNode *parent;
    /* The text node that further pieces extend. Its string, unless inline, ends the arena. */
    xmlNode *open_text;
    size_t open_length;
    size_t expected_bytes, most_bytes;
} Builder;

/* Short text lives in the node's two fields that only elements use, as with XML_PARSE_COMPACT. */
enum { INLINE_ROOM = 2 * sizeof(void *) };

/* Makes sure of `size` free bytes in the arena, or stops the parse. */
static inline bool reserve(Builder *builder, size_t size) {
    Arena *arena = builder->arena;
    if (size <= (size_t) (arena->end - arena->next)) return true;
    if (size > builder->most_bytes || arena->size > builder->most_bytes - size)
        report(XML_ERR_FATAL, XML_FROM_PARSER, CODE_TREE_LIMIT,
               source_position(builder->sink.source), "");
    else if (arena_grow(arena, size)) return true;
    source_stop(builder->sink.source);
    return false;
}

/* These two use room that `reserve` has made. */
static inline void *take(Builder *builder, size_t size) {
    void *block = builder->arena->next;
    builder->arena->next += arena_round(size);
    return block;
}

static inline xmlChar *copy_into(xmlChar *room, const xmlChar *text, size_t length) {
    memcpy(room, text, length);
    room[length] = 0;
    return room;
}

/* A node whose content is a copy of `text`, unless that is NULL. */
static inline xmlNode *new_node(Builder *builder, xmlElementType type, const xmlChar *name,
                                const xmlChar *text, size_t length) {
    bool is_inline = length < INLINE_ROOM;
    if (!reserve(builder, arena_round(sizeof(xmlNode)) + (is_inline ? 0 : length + 1))) return NULL;
    xmlNode *node = take(builder, sizeof *node);
    *node = (xmlNode){.type = type, .name = name, .doc = builder->doc};
    if (text)
        node->content = copy_into(
            is_inline ? (xmlChar *) &node->properties : take(builder, length + 1), text, length);
    return node;
}

static inline xmlNode *append(Builder *builder, xmlNode *node) {
    builder->open_text = NULL;
    if (!node) return NULL;
    xmlNode *parent = node->parent = builder->parent;
    node->prev = parent->last;
    if (parent->last) parent->last->next = node;
    else parent->children = node;
    parent->last = node;

    const xmlParserCtxt *parser = builder->sink.source->parser;
    if (parser->inputNr == 1) {
        node->line = (unsigned) parser->input->line;
        node->column =
            (unsigned) parser->input->col <= USHRT_MAX ? (unsigned short) parser->input->col : 0;
    } else {
        node_set_position(node, source_position(builder->sink.source));
    }
    return node;
}

static void begin(Sink *sink) {
    Builder *builder = (Builder *) sink;
    Storage *storage = document_storage(sink->source->doc);
    if (!storage) return source_stop(sink->source);
    storage->all_in_arena = true;
    storage->arena.chunk_size = builder->expected_bytes;
    builder->arena = &storage->arena;
    builder->doc = sink->source->doc;
    builder->parent = (xmlNode *) builder->doc;
}

static bool declare_namespaces(Builder *builder, xmlNode *element, const Tag *tag) {
    xmlNs **link = &element->nsDef;
    for (int i = 0; i < tag->namespace_count; i++) {
        const xmlChar *prefix = tag->namespaces[i].prefix, *uri = tag->namespaces[i].uri;
        size_t prefix_length = (size_t) xmlStrlen(prefix), uri_length = (size_t) xmlStrlen(uri);
        if (!reserve(builder, sizeof(xmlNs) + prefix_length + uri_length + 3 * ARENA_STEP))
            return false;
        xmlNs *ns = *link = take(builder, sizeof *ns);
        *ns = (xmlNs){.type = XML_NAMESPACE_DECL};
        ns->href = copy_into(take(builder, uri_length + 1), uri ? uri : BAD_CAST "", uri_length);
        if (prefix) ns->prefix = copy_into(take(builder, prefix_length + 1), prefix, prefix_length);
        xmlParserNsUpdateSax(builder->sink.source->parser, prefix, ns);
        link = &ns->next;
    }
    return true;
}

/* An undeclared prefix, which the parser has reported, stays part of the name. */
static inline bool qualify(Builder *builder, xmlNode *element, const xmlChar *prefix,
                           const xmlChar *uri, const xmlChar **name, xmlNs **ns) {
    xmlParserCtxt *parser = builder->sink.source->parser;
    if (prefix == parser->str_xml)
        *ns =
            builder->doc->oldNs ? builder->doc->oldNs : xmlSearchNs(builder->doc, element, prefix);
    else if (uri) *ns = xmlParserNsLookupSax(parser, prefix);
    else if (prefix) *name = xmlDictQLookup(parser->dict, prefix, *name);
    if (!*name) source_stop(builder->sink.source);
    return *name;
}

static void start(Sink *sink, const Tag *tag) {
    Builder *builder = (Builder *) sink;
    xmlNode *element =
        append(builder, new_node(builder, XML_ELEMENT_NODE, tag->local_name, NULL, 0));
    if (!element || !declare_namespaces(builder, element, tag)) return;
    builder->parent = element;
    if (!qualify(builder, element, tag->prefix, tag->uri, &element->name, &element->ns)) return;

    xmlAttr *last = NULL;
    for (const TagAttribute *given = tag->attributes;
         given != tag->attributes + tag->attribute_count; given++) {
        if (!reserve(builder, sizeof(xmlAttr))) return;
        xmlAttr *attribute = take(builder, sizeof *attribute);
        xmlNode *value = new_node(builder, XML_TEXT_NODE, xmlStringText, given->value,
                                  (size_t) (given->value_end - given->value));
        if (!value) return;
        value->parent = (xmlNode *) attribute;
        *attribute = (xmlAttr){.type = XML_ATTRIBUTE_NODE,
                               .name = given->local_name,
                               .children = value,
                               .last = value,
                               .parent = element,
                               .prev = last,
                               .doc = builder->doc};
        if (last) last->next = attribute;
        else element->properties = attribute;
        last = attribute;
        if (given->prefix &&
            !qualify(builder, element, given->prefix, given->uri, &attribute->name, &attribute->ns))
            return;
    }
}

static void end(Sink *sink) {
    Builder *builder = (Builder *) sink;
    builder->open_text = NULL;
    builder->parent = builder->parent->parent;
}

static void extend_text(Builder *builder, const xmlChar *text, size_t length) {
    Arena *arena = builder->arena;
    xmlNode *node = builder->open_text;
    size_t old = builder->open_length, size = old + length + 1;
    bool is_inline = node->content == (xmlChar *) &node->properties;
    if (size > (is_inline ? INLINE_ROOM : (size_t) (arena->end - (char *) node->content))) {
        /* Room to double, so that text in many pieces is copied a constant number of times. */
        if (!reserve(builder, size > INT_MAX / 2 ? SIZE_MAX : size + old)) return;
        node->content = memcpy(arena->next, node->content, old);
        node->properties = NULL;
        node->nsDef = NULL;
        is_inline = false;
    }
    copy_into(node->content + old, text, length);
    builder->open_length += length;
    if (!is_inline) arena->next = (char *) node->content + arena_round(size);
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    Builder *builder = (Builder *) sink;
    if (kind == TEXT_CDATA) {
        append(builder, new_node(builder, XML_CDATA_SECTION_NODE, NULL, content, length));
    } else if (builder->open_text) {
        extend_text(builder, content, length);
    } else {
        builder->open_text =
            append(builder, new_node(builder, XML_TEXT_NODE, xmlStringText, content, length));
        builder->open_length = length;
    }
}

static void comment(Sink *sink, const xmlChar *content) {
    Builder *builder = (Builder *) sink;
    append(builder, new_node(builder, XML_COMMENT_NODE, xmlStringComment, content,
                             strlen((const char *) content)));
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    Builder *builder = (Builder *) sink;
    append(builder, new_node(builder, XML_PI_NODE, target, data, (size_t) xmlStrlen(data)));
}

/* The reference stays in the tree, so that saving the document loses nothing. */
static void unread_entity(Sink *sink, const xmlChar *name) {
    Builder *builder = (Builder *) sink;
    name = xmlDictLookup(builder->doc->dict, name, -1);
    if (!name) return source_stop(sink->source);
    xmlNode *reference = append(builder, new_node(builder, XML_ENTITY_REF_NODE, name, NULL, 0));
    if (reference)
        reference->children = reference->last = (xmlNode *) xmlGetDocEntity(builder->doc, name);
}

XW_EXPORT Sink *builder_new(size_t input_bytes, size_t most_bytes) {
    static const SinkMethods methods = {
        .begin = begin,
        .start = start,
        .end = end,
        .text = text,
        .comment = comment,
        .instruction = instruction,
        .unread_entity = unread_entity,
        .free = (void (*)(Sink *)) memory_free,
    };
    Builder *builder = memory_allocate(sizeof *builder);
    if (!builder) return NULL;
    size_t expected = input_bytes < most_bytes / 6 ? input_bytes * 6 : most_bytes;
    *builder = (Builder){.sink.on = &methods, .expected_bytes = expected, .most_bytes = most_bytes};
    return &builder->sink;
}
