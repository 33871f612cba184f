/*
 * The sink that hands events to the validators that are written in TypeScript. It writes them down,
 * and the host takes them a batch at a time: when there are enough, at the end, and before any
 * diagnostic from C, so that all are in the order of the document.
 *
 * An event is its kind and then its own words. A string is its start and its end in `text`, and has
 * the bit WIDE in its end unless it is ASCII. A name is its number, which RELAY_NAME has defined.
 */
#include <libxml/entities.h>
#include <string.h>

#include "core/bytes.h"
#include "core/path.h"
#include "host.h"
#include "parse/sink.h"
#include "parse/context.h"

enum {
    RELAY_START, /* name, place, line, column, node, count, and a name and string an attribute */
    RELAY_END,
    RELAY_BLANK, /* string */
    RELAY_TEXT,  /* string, and a line that is reached at an offset, after its first non-blank */
    RELAY_NAME,  /* number, and pointers to the local name, the prefix and the namespace */
    RELAY_NAMESPACE, /* pointers to the prefix and the namespace; it comes before its element */
    RELAY_FILE,      /* string: the file of the elements that follow */
    RELAY_PATH,      /* string: the path of the first element, which a tree may have anywhere */
    RELAY_FINISH,
};

enum { WIDE = 1 << 30 };

typedef struct {
    Sink sink;
    LIST(uint32_t) words;
    LIST(xmlChar) text;
    size_t closed;          /* what `text` holds after this has no event yet */
    uint32_t line, line_at; /* of that text; `line_at` is 0 while it is blank */
    PointerMap names;
    Trail trail;
    xmlChar *file; /* as the host knows it */
    const char *lasting_url;
    bool has_root, has_lasting_url;
} Relay;

XW_NAMED(RELAY_START);
XW_NAMED(RELAY_END);
XW_NAMED(RELAY_BLANK);
XW_NAMED(RELAY_TEXT);
XW_NAMED(RELAY_NAME);
XW_NAMED(RELAY_NAMESPACE);
XW_NAMED(RELAY_FILE);
XW_NAMED(RELAY_PATH);
XW_NAMED(RELAY_FINISH);
XW_CONSTANT(RELAY_WIDE, WIDE);
XW_FIELD(RELAY_WORDS, Relay, words.items);
XW_FIELD(RELAY_WORD_COUNT, Relay, words.count);
XW_FIELD(RELAY_BYTES, Relay, text.items);
XW_FIELD(RELAY_BYTE_COUNT, Relay, closed);

enum {
    BATCH_WORDS = 1 << 13,
    BATCH_BYTES = 1 << 15,
    LONGEST_PIECE = 1 << 16, /* V8 makes and frees strings of this size cheaply */
    /* The numbers begin again after this many names. */
    MOST_NAMES = 1 << 14,
    EVENT_WORDS = 8, /* no event is longer, apart from its attributes */
};

static inline void put(Relay *relay, uint32_t word) {
    relay->words.items[relay->words.count++] = word;
}

static inline void append(Relay *relay, const xmlChar *text, size_t length) {
    if (relay->text.count + length >= WIDE) {
        host_out_of_memory();
        return source_stop(relay->sink.source);
    }
    if (!SINK_RESERVE(&relay->sink, relay->text, length + BLOCK)) return;
    memcpy(relay->text.items + relay->text.count, text, length);
    relay->text.count += length;
}

static inline void close_string(Relay *relay, bool is_blank) {
    size_t start = relay->closed, end = relay->closed = relay->text.count;
    put(relay, start);
    put(relay, is_blank || is_ascii(relay->text.items + start, end - start) ? end : end | WIDE);
}

/* Gives the open text its event, and makes room for `words` more. */
static inline bool close_text(Relay *relay, size_t words) {
    if (!SINK_RESERVE(&relay->sink, relay->words, EVENT_WORDS + words)) return false;
    if (relay->text.count == relay->closed) return true;
    size_t start = relay->closed;
    put(relay, relay->line_at ? RELAY_TEXT : RELAY_BLANK);
    close_string(relay, !relay->line_at);
    if (!relay->line_at) return true;
    put(relay, relay->line);
    put(relay, start + relay->line_at);
    relay->line_at = 0;
    return true;
}

static void hand_over(Relay *relay) {
    if (!relay->sink.source->stopped && !host_take_events()) source_stop(relay->sink.source);
}

static inline void hand_over_if_full(Relay *relay) {
    if (relay->words.count >= BATCH_WORDS || relay->closed >= BATCH_BYTES) hand_over(relay);
}

static void put_string_event(Relay *relay, int kind, const xmlChar *text) {
    if (!close_text(relay, EVENT_WORDS)) return;
    put(relay, (uint32_t) kind);
    append(relay, text ? text : BAD_CAST "", (size_t) xmlStrlen(text));
    close_string(relay, false);
}

/* Defines the name first if it is new. */
static inline uint32_t number_of(Relay *relay, const xmlChar *local_name, const xmlChar *prefix,
                                 const xmlChar *uri) {
    uintptr_t known = (uintptr_t) pointer_map_get(&relay->names, local_name, prefix, uri);
    if (known) return known - 1;
    uint32_t number = relay->names.count;
    if (!pointer_map_add(&relay->names, local_name, prefix, uri, (void *) (uintptr_t) (number + 1)))
        source_stop(relay->sink.source);
    put(relay, RELAY_NAME);
    put(relay, number);
    put(relay, (uintptr_t) local_name);
    put(relay, (uintptr_t) prefix);
    put(relay, (uintptr_t) uri);
    return number;
}

static void put_start(Relay *relay, const Tag *tag, Position at) {
    size_t count = (size_t) tag->attribute_count;
    if (!close_text(relay, EVENT_WORDS * (2 + 2 * count + (size_t) tag->namespace_count))) return;
    /* The first declaration of a prefix counts, and so comes last. */
    for (int i = tag->namespace_count; i-- > 0;) {
        put(relay, RELAY_NAMESPACE);
        put(relay, (uintptr_t) tag->namespaces[i].prefix);
        put(relay, (uintptr_t) tag->namespaces[i].uri);
    }
    /* New names are defined before the event, so their numbers wait at the end of the room. */
    uint32_t *numbers = relay->words.items + relay->words.capacity - count;
    for (size_t i = 0; i < count; i++) {
        const TagAttribute *given = &tag->attributes[i];
        numbers[i] = number_of(relay, given->local_name, given->prefix, given->uri);
    }
    uint32_t name = number_of(relay, tag->local_name, tag->prefix, tag->uri);
    const xmlNode *node = relay->sink.source->node;
    put(relay, RELAY_START);
    put(relay, name);
    put(relay, (uint32_t) LIST_LAST(relay->trail.steps)->place);
    put(relay, at.line);
    put(relay, at.column);
    put(relay, node && node->type == XML_ELEMENT_NODE ? (uintptr_t) node : 0);
    put(relay, count);
    for (size_t i = 0; i < count; i++) {
        const TagAttribute *given = &tag->attributes[i];
        put(relay, numbers[i]);
        append(relay, given->value, (size_t) (given->value_end - given->value));
        close_string(relay, false);
    }
}

/* An element of a tree has a path and namespaces from outside what is replayed. */
static void put_first_start(Relay *relay, const Tag *tag, Position at) {
    Source *source = relay->sink.source;
    relay->has_root = true;
    if (!source->node) return put_start(relay, tag, at);
    char *path = node_path(source->node);
    put_string_event(relay, RELAY_PATH, BAD_CAST path);
    memory_free(path);
    Namespaces room = {0};
    Tag first = context_first_tag(source, tag, &room);
    put_start(relay, &first, at);
    memory_free(room.items);
}

static inline void note_file(Relay *relay, const char *url) {
    if (url == relay->lasting_url && relay->has_lasting_url) return;
    /* The parser frees an entity's location when it leaves it, and another may take its address. */
    const xmlParserCtxt *parser = relay->sink.source->parser;
    relay->has_lasting_url = !parser || parser->inputNr == 1;
    relay->lasting_url = url;
    if (xmlStrEqual(BAD_CAST url, relay->file)) return;
    memory_free(relay->file);
    relay->file = xmlStrdup(BAD_CAST url);
    put_string_event(relay, RELAY_FILE, relay->file);
}

static void start(Sink *sink, const Tag *tag) {
    Relay *relay = (Relay *) sink;
    if (!trail_enter(&relay->trail, tag->local_name, tag->prefix)) return source_stop(sink->source);
    if (relay->names.count > MOST_NAMES) {
        pointer_map_free(&relay->names);
        relay->names = (PointerMap){0};
    }
    Position at = source_position(sink->source);
    note_file(relay, at.url);
    if (relay->has_root) put_start(relay, tag, at);
    else put_first_start(relay, tag, at);
    hand_over_if_full(relay);
}

static void end(Sink *sink) {
    Relay *relay = (Relay *) sink;
    trail_leave(&relay->trail);
    if (close_text(relay, 1)) put(relay, RELAY_END);
    hand_over_if_full(relay);
}

static inline void add_piece(Relay *relay, const xmlChar *content, size_t length) {
    append(relay, content, length);
    size_t open = relay->text.count - relay->closed;
    if (!relay->line_at && !is_whitespace(content, length)) {
        relay->line = source_line_after_text(relay->sink.source);
        relay->line_at = open;
    }
    if (open >= BATCH_BYTES && close_text(relay, 0)) hand_over(relay);
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    (void) kind;
    while (length > LONGEST_PIECE && !sink->source->stopped) {
        size_t piece = LONGEST_PIECE;
        while ((content[piece] & 0xC0) == 0x80) piece--;
        add_piece((Relay *) sink, content, piece);
        content += piece;
        length -= piece;
    }
    if (!sink->source->stopped) add_piece((Relay *) sink, content, length);
}

static void finish(Sink *sink) {
    Relay *relay = (Relay *) sink;
    if (!relay->has_root) return context_no_root(sink->source);
    if (close_text(relay, 1)) put(relay, RELAY_FINISH);
    hand_over(relay);
}

static void free_relay(Sink *sink) {
    Relay *relay = (Relay *) sink;
    memory_free(relay->words.items);
    memory_free(relay->text.items);
    memory_free(relay->file);
    pointer_map_free(&relay->names);
    trail_free(&relay->trail);
    memory_free(relay);
}

XW_EXPORT Sink *relay_new(void) {
    static const SinkMethods methods = {
        .start = start,
        .end = end,
        .text = text,
        .unread_entity = context_unread_entity,
        .finish = finish,
        .free = free_relay,
    };
    Relay *relay = memory_zeroed(sizeof *relay);
    if (relay) relay->sink.on = &methods;
    return (Sink *) relay;
}

/* Forgets the events that the host has taken. Text that may go on stays. */
XW_EXPORT void relay_clear(Sink *sink) {
    Relay *relay = (Relay *) sink;
    relay->text.count -= relay->closed;
    if (relay->closed)
        memmove(relay->text.items, relay->text.items + relay->closed, relay->text.count);
    relay->words.count = relay->closed = 0;
}

/* For use while the host takes events. */
XW_EXPORT bool relay_has_unparsed_entity(const Sink *sink, const xmlChar *name) {
    const xmlEntity *entity = xmlGetDocEntity(sink->source->doc, name);
    return entity && entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY;
}
