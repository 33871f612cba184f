#include "stream/tape.h"

#include <string.h>

#include "core/bytes.h"
#include "core/memory.h"
#include "core/pointer_map.h"

typedef LIST(xmlChar) Text;

typedef struct {
    Sink sink;
    LIST(uint32_t) words;
    Text ascii, wide;
    /* What `ascii` holds after this is text that may go on, and that has no event yet. */
    size_t ascii_closed;
    size_t wide_units;
    uint32_t text_line, text_column;
    PointerMap names;
    int flags;
} Tape;

XW_NAMED(EVENT_START);
XW_NAMED(EVENT_END);
XW_NAMED(EVENT_TEXT);
XW_NAMED(EVENT_CDATA);
XW_NAMED(EVENT_COMMENT);
XW_NAMED(EVENT_INSTRUCTION);
XW_NAMED(EVENT_NAMESPACE);
XW_NAMED(EVENT_REFERENCE);
XW_NAMED(EVENT_DOCTYPE);
XW_NAMED(EVENT_FINDINGS);
XW_NAMED(TAPE_TEXT);
XW_NAMED(TAPE_TEXT_IN_PIECES);
XW_FIELD(TAPE_WORDS, Tape, words.items);
XW_FIELD(TAPE_WORD_COUNT, Tape, words.count);
XW_FIELD(TAPE_ASCII, Tape, ascii.items);
XW_FIELD(TAPE_ASCII_CLOSED, Tape, ascii_closed);
XW_FIELD(TAPE_ASCII_SIZE, Tape, ascii.count);
XW_FIELD(TAPE_WIDE, Tape, wide.items);
XW_FIELD(TAPE_WIDE_SIZE, Tape, wide.count);

enum { HEAD_WORDS = 3, STRING_WORDS = 2, NAME_WORDS = 4, MOST_NAMES = 4096 };

static inline void put(Tape *tape, uint32_t word) {
    tape->words.items[tape->words.count++] = word;
}

static inline bool append(Tape *tape, Text *bytes, const xmlChar *text, size_t length) {
    if (!SINK_RESERVE(&tape->sink, *bytes, length + BLOCK)) return false;
    memcpy(bytes->items + bytes->count, text, length);
    bytes->count += length;
    return true;
}

/*
 * Each byte that starts a character is one unit, and one that starts a pair is two. It reads a
 * block past the text, which `append` has made room for.
 */
static size_t count_units(const xmlChar *text, size_t length) {
    size_t units = 0;
    for (size_t at = 0; at < length; at += BLOCK) {
        Bytes block = bytes_at(text + at);
        unsigned within = bits_below(length - at < BLOCK ? length - at : BLOCK);
        units += (size_t) (__builtin_popcount(bytes_mask(block >= (signed char) 0xC0) & within) +
                           __builtin_popcount(bytes_mask(block & (block >= (signed char) 0xF0)) &
                                              within));
    }
    return units;
}

/* Makes a string of what `ascii` holds after `ascii_closed`. */
static inline void close_string(Tape *tape) {
    size_t start = tape->ascii_closed, length = tape->ascii.count - start;
    const xmlChar *text = tape->ascii.items + start;
    if (is_ascii(text, length)) {
        put(tape, start);
        put(tape, tape->ascii_closed = tape->ascii.count);
        return;
    }
    append(tape, &tape->wide, text, length);
    tape->ascii.count = start;
    put(tape, ~tape->wide_units);
    put(tape, tape->wide_units += count_units(text, length));
}

static inline void put_string(Tape *tape, const xmlChar *text, size_t length) {
    append(tape, &tape->ascii, text, length);
    close_string(tape);
}

/* NULL is a string that ends before its start. */
static void put_c_string(Tape *tape, const xmlChar *text) {
    if (text) return put_string(tape, text, strlen((const char *) text));
    put(tape, 1);
    put(tape, 0);
}

static inline void put_name(Tape *tape, const xmlChar *local_name, const xmlChar *prefix,
                            const xmlChar *uri) {
    uintptr_t known = (uintptr_t) pointer_map_get(&tape->names, local_name, prefix, uri);
    if (known) return put(tape, known - 1);
    put(tape, ~tape->names.count);
    put(tape, (uintptr_t) local_name);
    put(tape, (uintptr_t) prefix);
    put(tape, (uintptr_t) uri);
    pointer_map_add(&tape->names, local_name, prefix, uri, (void *) (tape->names.count + 1));
}

static inline void locate(const Tape *tape, uint32_t *line, uint32_t *column) {
    const xmlParserCtxt *parser = tape->sink.source->parser;
    Position at = parser->inputNr == 1 ? (Position){.line = (unsigned) parser->input->line,
                                                    .column = (unsigned) parser->input->col}
                                       : source_position(tape->sink.source);
    *line = at.line;
    *column = at.column;
}

/* Starts an event that has at most `words` of its own, after the text that it brings to an end. */
static inline bool open_event(Tape *tape, int kind, size_t words) {
    if (!SINK_RESERVE(&tape->sink, tape->words, 2 * HEAD_WORDS + STRING_WORDS + words))
        return false;
    if (tape->ascii.count > tape->ascii_closed) {
        put(tape, EVENT_TEXT);
        put(tape, tape->text_line);
        put(tape, tape->text_column);
        close_string(tape);
    }
    uint32_t *head = tape->words.items + tape->words.count;
    head[0] = (uint32_t) kind;
    locate(tape, &head[1], &head[2]);
    tape->words.count += HEAD_WORDS;
    return true;
}

static void begin(Sink *sink) {
    Tape *tape = (Tape *) sink;
    const xmlParserCtxt *parser = sink->source->parser;
    if (parser->standalone == -1 || !open_event(tape, EVENT_DECLARATION, 2 * STRING_WORDS + 1))
        return;
    put_c_string(tape, parser->version);
    put_c_string(tape, parser->encoding);
    put(tape, (uint32_t) parser->standalone);
}

static void doctype(Sink *sink) {
    Tape *tape = (Tape *) sink;
    const xmlDtd *dtd = sink->source->doc->intSubset;
    if (!dtd || !open_event(tape, EVENT_DOCTYPE, 3 * STRING_WORDS)) return;
    put_c_string(tape, dtd->name);
    put_c_string(tape, dtd->ExternalID);
    put_c_string(tape, dtd->SystemID);
}

static void start(Sink *sink, const Tag *tag) {
    Tape *tape = (Tape *) sink;
    if (tape->names.count > MOST_NAMES) {
        pointer_map_free(&tape->names);
        tape->names = (PointerMap){0};
    }
    for (int i = 0; i < tag->namespace_count; i++)
        if (open_event(tape, EVENT_NAMESPACE, NAME_WORDS))
            put_name(tape, NULL, tag->namespaces[i].prefix, tag->namespaces[i].uri);
    size_t count = (size_t) tag->attribute_count;
    if (!open_event(tape, EVENT_START, NAME_WORDS + 1 + count * (NAME_WORDS + STRING_WORDS)))
        return;
    put_name(tape, tag->local_name, tag->prefix, tag->uri);
    put(tape, count);
    for (const TagAttribute *given = tag->attributes; count-- > 0; given++) {
        put_name(tape, given->local_name, given->prefix, given->uri);
        put_string(tape, given->value, (size_t) (given->value_end - given->value));
    }
}

static void end(Sink *sink) {
    open_event((Tape *) sink, EVENT_END, 0);
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    Tape *tape = (Tape *) sink;
    if (kind == TEXT_CDATA) {
        if (open_event(tape, EVENT_CDATA, STRING_WORDS)) put_string(tape, content, length);
    } else if (tape->flags & TAPE_TEXT) {
        append(tape, &tape->ascii, content, length);
        locate(tape, &tape->text_line, &tape->text_column);
    }
}

static void comment(Sink *sink, const xmlChar *content) {
    if (open_event((Tape *) sink, EVENT_COMMENT, STRING_WORDS))
        put_c_string((Tape *) sink, content);
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    if (!open_event((Tape *) sink, EVENT_INSTRUCTION, 2 * STRING_WORDS)) return;
    put_c_string((Tape *) sink, target);
    put_c_string((Tape *) sink, data);
}

static void unread_entity(Sink *sink, const xmlChar *name) {
    if (open_event((Tape *) sink, EVENT_REFERENCE, STRING_WORDS)) put_c_string((Tape *) sink, name);
}

static void free_tape(Sink *sink) {
    Tape *tape = (Tape *) sink;
    memory_free(tape->words.items);
    memory_free(tape->ascii.items);
    memory_free(tape->wide.items);
    pointer_map_free(&tape->names);
    memory_free(tape);
}

const SinkMethods TAPE = {
    .begin = begin,
    .doctype = doctype,
    .start = start,
    .end = end,
    .text = text,
    .comment = comment,
    .instruction = instruction,
    .unread_entity = unread_entity,
    .free = free_tape,
};

XW_EXPORT Sink *tape_new(int flags) {
    Tape *tape = memory_allocate(sizeof *tape);
    if (tape) *tape = (Tape){.sink.on = &TAPE, .flags = flags};
    return (Sink *) tape;
}

/* Places the findings among the events. It ends the open text only if that is wanted in pieces. */
XW_EXPORT void tape_mark(Sink *sink, uint32_t findings) {
    Tape *tape = (Tape *) sink;
    size_t count = tape->ascii.count;
    bool holds_text = !(tape->flags & TAPE_TEXT_IN_PIECES);
    if (holds_text) tape->ascii.count = tape->ascii_closed;
    if (open_event(tape, EVENT_FINDINGS, 1)) put(tape, findings);
    if (holds_text) tape->ascii.count = count;
}

void tape_note(Sink *sink, int kind, uint32_t first, uint32_t second, const xmlChar *const *strings,
               size_t count) {
    Tape *tape = (Tape *) sink;
    if (!open_event(tape, kind, count * STRING_WORDS)) return;
    tape->words.count -= 2;
    put(tape, first);
    put(tape, second);
    while (count-- > 0) put_c_string(tape, *strings++);
}

/* Forgets the events that TypeScript has taken. */
XW_EXPORT void tape_clear(Sink *sink) {
    Tape *tape = (Tape *) sink;
    Text *ascii = &tape->ascii;
    ascii->count -= tape->ascii_closed;
    if (tape->ascii_closed) memmove(ascii->items, ascii->items + tape->ascii_closed, ascii->count);
    tape->words.count = tape->wide.count = tape->ascii_closed = tape->wide_units = 0;
}
