/* The sink that builds a tree. Nodes and text go into the document's arena, names into its
 * dictionary. */
#include "parse/builder.h"

#include <libxml/parserInternals.h>
#include <limits.h>
#include <string.h>

#include "core/bytes.h"
#include "core/document.h"
#include "libxml.h"
#include "private/parser.h"

enum { KNOWN_PREFIXES = 8, LONGEST_INDENT = 40 };

typedef struct {
    Sink sink;
    xmlDoc *doc;
    Arena *arena;
    Outline *outline;
    xmlNode *parent;
    /* The text node that further pieces extend. Its string ends the arena, unless it is inline or
     * an indent. */
    xmlNode *open_text;
    size_t open_length;
    /* By length, the last text that began with a line feed. Nodes share it, so it never changes. */
    xmlChar *indents[LONGEST_INDENT + 1];
    size_t expected_bytes, most_bytes;
    /* The declarations found last, by prefix. Forgotten when a declaration's scope starts or ends.
     */
    struct {
        const xmlChar *prefix;
        xmlNs *ns;
    } known[KNOWN_PREFIXES];
} Builder;

/* Short text lives in the node's two fields that only elements use, as with XML_PARSE_COMPACT. */
enum { INLINE_ROOM = 2 * sizeof(void *) };

static __attribute__((noinline)) bool grow(Builder *builder, size_t size) {
    Arena *arena = builder->arena;
    if (size > builder->most_bytes || arena->size > builder->most_bytes - size)
        report(XML_ERR_FATAL, XML_FROM_PARSER, CODE_TREE_LIMIT,
               source_position(builder->sink.source), "");
    else if (arena_grow(arena, size)) return true;
    source_stop(builder->sink.source);
    return false;
}

/* Makes sure of `size` free bytes in the arena, or stops the parse. */
ALWAYS_INLINE bool reserve(Builder *builder, size_t size) {
    const Arena *arena = builder->arena;
    return __builtin_expect(size <= (size_t) (arena->end - arena->next), 1) || grow(builder, size);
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

/* Zeroes whole blocks, so up to 15 bytes past `size`. */
ALWAYS_INLINE void *cleared(void *memory, size_t size) {
    for (size_t at = 0; at < size; at += BLOCK) *(Bytes *) ((char *) memory + at) = (Bytes){0};
    return memory;
}

/* What `place_node` may write: the node, the text, its NUL, and the rest of the last block. */
ALWAYS_INLINE size_t node_room(size_t length) {
    return arena_round(sizeof(xmlNode)) + length + BLOCK;
}

/* Makes a node at `*next` and moves that on. Its content is a copy of `text`, unless that is NULL.
 */
ALWAYS_INLINE xmlNode *place_node(Builder *builder, char **next, xmlElementType type,
                                  const xmlChar *name, const xmlChar *text, size_t length) {
    const xmlParserInput *input = builder->sink.source->parser->input;
    uintptr_t base = (uintptr_t) input->base, end = (uintptr_t) input->end;
    xmlNode *node = cleared(*next, sizeof *node);
    node->type = type;
    node->name = name;
    node->doc = builder->doc;
    *next += arena_round(sizeof *node);
    if (!text) return node;
    bool is_inline = length < INLINE_ROOM;
    xmlChar *room = node->content = is_inline ? (xmlChar *) &node->properties : (xmlChar *) *next;
    *next += is_inline ? 0 : arena_round(length + 1);
    /* Text that lies well within the input can be read in whole blocks. */
    if ((uintptr_t) text < base || (uintptr_t) text + length + BLOCK > end || length > 16 * BLOCK) {
        copy_into(room, text, length);
        return node;
    }
    for (; length >= BLOCK; length -= BLOCK, room += BLOCK, text += BLOCK)
        *(Bytes *) room = bytes_at(text);
    /* Inline, the zeros after the text fall on fields that are still zero. */
    _Static_assert(offsetof(xmlNode, properties) + BLOCK <= sizeof(xmlNode), "within the node");
    *(Bytes *) room = bytes_first(bytes_at(text), (unsigned) length);
    return node;
}

/* Adds a node to the open element. Returns NULL when the parse has been stopped. */
ALWAYS_INLINE xmlNode *append(Builder *builder, xmlElementType type, const xmlChar *name,
                              const xmlChar *text, size_t length) {
    builder->open_text = NULL;
    if (!reserve(builder, node_room(length))) return NULL;
    const xmlParserCtxt *parser = builder->sink.source->parser;
    char *next = builder->arena->next;
    xmlNode *node = place_node(builder, &next, type, name, text, length);
    builder->arena->next = next;
    xmlNode *parent = node->parent = builder->parent, *last = node->prev = parent->last;
    *(last ? &last->next : &parent->children) = parent->last = node;

    if (parser->inputNr == 1) {
        unsigned column = (unsigned) parser->input->col;
        node->line = (unsigned) parser->input->line;
        node->column = column <= USHRT_MAX ? (unsigned short) column : 0;
    } else {
        node_set_position(node, source_position(builder->sink.source));
    }
    return node;
}

/* For the kinds of node that are too rare to deserve their own copy of `append`. */
static __attribute__((noinline)) xmlNode *append_other(Builder *builder, xmlElementType type,
                                                       const xmlChar *name, const xmlChar *text,
                                                       size_t length) {
    return append(builder, type, name, text, length);
}

static void forget_prefixes(Builder *builder) {
    cleared(builder->known, sizeof builder->known);
}

static void begin(Sink *sink) {
    Builder *builder = (Builder *) sink;
    Storage *storage = document_storage(sink->source->doc);
    if (!storage) return source_stop(sink->source);
    storage->all_in_arena = true;
    storage->arena.chunk_size = builder->expected_bytes;
    builder->arena = &storage->arena;
    builder->outline = &storage->outline;
    builder->doc = sink->source->doc;
    forget_prefixes(builder);
    builder->parent = (xmlNode *) builder->doc;
}

static __attribute__((noinline)) bool declare_namespaces(Builder *builder, xmlNode *element,
                                                         const Tag *tag) {
    forget_prefixes(builder);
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

ALWAYS_INLINE xmlNs *find_namespace(Builder *builder, const xmlChar *prefix) {
    __auto_type known = &builder->known[(uint32_t) (uintptr_t) prefix * 0x9E3779B1u >> 29];
    _Static_assert(KNOWN_PREFIXES == 1 << (32 - 29), "the hash has as many values");
    if (known->ns && known->prefix == prefix) return known->ns;
    xmlParserCtxt *parser = builder->sink.source->parser;
    known->prefix = prefix;
    return known->ns = prefix == parser->str_xml
                           ? xmlSearchNs(builder->doc, builder->parent, prefix)
                           : xmlParserNsLookupSax(parser, prefix);
}

/* An undeclared prefix, which the parser has reported, stays part of the name. */
ALWAYS_INLINE bool qualify(Builder *builder, const xmlChar *prefix, const xmlChar *uri,
                           const xmlChar **name, xmlNs **ns) {
    if (uri) *ns = find_namespace(builder, prefix);
    if (uri || !prefix) return true;
    *name = xmlDictQLookup(builder->sink.source->parser->dict, prefix, *name);
    if (!*name) source_stop(builder->sink.source);
    return *name;
}

void builder_start(Sink *sink, const Tag *tag) {
    Builder *builder = (Builder *) sink;
    xmlNode *element = append(builder, XML_ELEMENT_NODE, tag->local_name, NULL, 0);
    if (!element || (tag->namespace_count && !declare_namespaces(builder, element, tag))) return;
    builder->parent = element;
    if (!qualify(builder, tag->prefix, tag->uri, &element->name, &element->ns)) return;
    if (!outline_open(builder->outline, element)) return source_stop(sink->source);

    xmlAttr *last = NULL, **link = &element->properties;
    const TagAttribute *given = tag->attributes;
    for (int left = tag->attribute_count; left > 0; left--, given++) {
        size_t length = (size_t) (given->value_end - given->value);
        if (!reserve(builder, arena_round(sizeof(xmlAttr)) + node_room(length))) return;
        char *next = builder->arena->next;
        xmlAttr *attribute = cleared(next, sizeof *attribute);
        next += arena_round(sizeof *attribute);
        xmlNode *value =
            place_node(builder, &next, XML_TEXT_NODE, xmlStringText, given->value, length);
        builder->arena->next = next;
        value->parent = (xmlNode *) attribute;
        attribute->type = XML_ATTRIBUTE_NODE;
        attribute->name = given->local_name;
        attribute->children = attribute->last = value;
        attribute->parent = element;
        attribute->prev = last;
        attribute->doc = value->doc;
        last = *link = attribute;
        link = &attribute->next;
        if (!qualify(builder, given->prefix, given->uri, &attribute->name, &attribute->ns)) return;
    }
}

void builder_end(Sink *sink) {
    Builder *builder = (Builder *) sink;
    const xmlNode *element = builder->parent;
    builder->open_text = NULL;
    builder->parent = element->parent;
    outline_close(builder->outline, element);
    if (element->nsDef) forget_prefixes(builder);
}

static __attribute__((noinline)) void extend_text(Builder *builder, const xmlChar *text,
                                                  size_t length) {
    Arena *arena = builder->arena;
    xmlNode *node = builder->open_text;
    size_t old = builder->open_length, size = old + length + 1;
    bool is_inline = node->content == (xmlChar *) &node->properties;
    bool is_shared = old <= LONGEST_INDENT && node->content == builder->indents[old];
    if (is_shared ||
        size > (is_inline ? INLINE_ROOM : (size_t) (arena->end - (char *) node->content))) {
        /* Room to double, so that text in many pieces is copied a constant number of times. */
        if (!reserve(builder, size > INT_MAX / 2 ? SIZE_MAX : size + old)) return;
        node->content = memcpy(arena->next, node->content, old);
        node->properties = NULL;
        node->nsDef = NULL;
        is_inline = false;
    }
    copy_into(node->content + old, text, length);
    builder->open_length += length;
    /* The node's own line is where its first piece ends. relay.c needs that of the last. */
    node->psvi = (void *) (uintptr_t) source_position(builder->sink.source).line;
    if (!is_inline) arena->next = (char *) node->content + arena_round(size);
}

/* For at least eight bytes. */
ALWAYS_INLINE bool same_bytes(const xmlChar *a, const xmlChar *b, size_t length) {
    enum { WORD = sizeof(uint64_t) };
    for (size_t at = 0; at + WORD < length; at += WORD)
        if (word_at(a + at) != word_at(b + at)) return false;
    return word_at(a + length - WORD) == word_at(b + length - WORD);
}

void builder_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    Builder *builder = (Builder *) sink;
    if (kind == TEXT_CDATA) {
        append_other(builder, XML_CDATA_SECTION_NODE, NULL, content, length);
    } else if (builder->open_text) {
        extend_text(builder, content, length);
    } else {
        bool is_indent = length >= INLINE_ROOM && length <= LONGEST_INDENT && *content == '\n';
        xmlChar *known = is_indent ? builder->indents[length] : NULL;
        if (known && !same_bytes(known, content, length)) known = NULL;
        xmlNode *node =
            append(builder, XML_TEXT_NODE, xmlStringText, known ? NULL : content, length);
        if (node && known) node->content = known;
        else if (node && is_indent) builder->indents[length] = node->content;
        builder->open_text = node;
        builder->open_length = length;
    }
}

static void comment(Sink *sink, const xmlChar *content) {
    Builder *builder = (Builder *) sink;
    append_other(builder, XML_COMMENT_NODE, xmlStringComment, content,
                 strlen((const char *) content));
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    Builder *builder = (Builder *) sink;
    append_other(builder, XML_PI_NODE, target, data, (size_t) xmlStrlen(data));
}

/* The reference stays in the tree, so that saving the document loses nothing. */
static void unread_entity(Sink *sink, const xmlChar *name) {
    Builder *builder = (Builder *) sink;
    name = xmlDictLookup(builder->doc->dict, name, -1);
    if (!name) return source_stop(sink->source);
    xmlNode *reference = append_other(builder, XML_ENTITY_REF_NODE, name, NULL, 0);
    if (reference)
        reference->children = reference->last = (xmlNode *) xmlGetDocEntity(builder->doc, name);
}

const SinkMethods BUILDER = {
    .begin = begin,
    .start = builder_start,
    .end = builder_end,
    .text = builder_text,
    .comment = comment,
    .instruction = instruction,
    .unread_entity = unread_entity,
    .free = (void (*)(Sink *)) memory_free,
};

XW_EXPORT Sink *builder_new(size_t input_bytes, size_t most_bytes) {
    Builder *builder = memory_allocate(sizeof *builder);
    if (!builder) return NULL;
    size_t expected = input_bytes < most_bytes / 6 ? input_bytes * 6 : most_bytes;
    *builder = (Builder){.sink.on = &BUILDER, .expected_bytes = expected, .most_bytes = most_bytes};
    return &builder->sink;
}
