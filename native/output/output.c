#include "output/output.h"

#include <libxml/parserInternals.h>
#include <stdio.h>

#include "core/bytes.h"
#include "core/memory.h"

XW_FIELD(OUTPUT_START, Output, start);
XW_FIELD(OUTPUT_AT, Output, at);
XW_FIELD(OUTPUT_FAULT, Output, fault);
XW_FIELD(OUTPUT_CHARACTER, Output, character);
XW_FIELD(OUTPUT_SUBJECT, Output, subject);
XW_NAMED(IN_NAME);
XW_NAMED(IN_COMMENT);
XW_NAMED(IN_INSTRUCTION);
XW_NAMED(IN_DOCTYPE);
XW_NAMED(IN_RAW_TEXT);
XW_NAMED(FAULT_HTML_CONTENT);
XW_NAMED(FAULT_HTML_END);
XW_NAMED(FAULT_ENTITY_REFERENCE);
XW_NAMED(FAULT_RELATIVE_NAMESPACE);

enum { FIRST_SIZE = OUTPUT_CHUNK + (16 << 10) };

/* Borrows `eol` and `repertoire`. */
XW_EXPORT Output *output_new(const char *eol, const uint8_t *repertoire) {
    Output *out = memory_allocate(sizeof *out);
    xmlChar *start = out ? memory_allocate(FIRST_SIZE) : NULL;
    if (!start) {
        memory_free(out);
        return NULL;
    }
    *out = (Output){start, start + FIRST_SIZE, repertoire, eol, *eol != '\n', .start = start};
    return out;
}

XW_EXPORT void output_free(Output *out) {
    memory_free(out->start);
    memory_free(out);
}

void output_grow(Output *out) {
    size_t used = output_size(out), capacity = (size_t) (out->end - out->start);
    bool has_grown = memory_reserve(&out->start, &capacity, capacity, 1);
    out->at = out->start + (has_grown ? used : 0);
    out->end = out->start + capacity;
}

void output_fault(Output *out, int fault, const xmlChar *subject) {
    if (out->fault) return;
    out->fault = fault;
    out->subject = subject;
}

/*
 * The bytes that end a plain run. No two share their low four bits, so one look-up by those finds
 * them among 16 bytes. NUL is always one.
 */
#define STOP(byte) [(byte) % BLOCK] = (byte)
#define TEXT_STOPS STOP('&'), STOP('<'), STOP('\r')
#define ATTRIBUTE_STOPS TEXT_STOPS, STOP('"'), STOP('\t'), STOP('\n')
static const uint8_t STOPS[IN_RAW_TEXT + 1][BLOCK] = {
    [IN_TEXT] = {TEXT_STOPS, STOP('>')},           [IN_ATTRIBUTE] = {ATTRIBUTE_STOPS, STOP('>')},
    [IN_CANONICAL_TEXT] = {TEXT_STOPS, STOP('>')}, [IN_CANONICAL_ATTRIBUTE] = {ATTRIBUTE_STOPS},
    [IN_CDATA] = {STOP('>'), STOP('\r')},
};

static void write_reference(Output *out, unsigned character, Context context) {
    bool is_canonical = context == IN_CANONICAL_TEXT || context == IN_CANONICAL_ATTRIBUTE;
    const char *format = is_canonical          ? "&#x%X;"
                         : context == IN_CDATA ? "]]>&#%u;<![CDATA["
                                               : "&#%u;";
    char text[32];
    output_short(out, text, (size_t) snprintf(text, sizeof text, format, character));
}

/* Returns the number of bytes that the character takes. */
static size_t write_non_ascii(Output *out, const xmlChar *text, Context context) {
    int size = 4, decoded = xmlGetUTF8Char(text, &size);
    unsigned character = decoded < 0 ? 0xFFFD : (unsigned) decoded;
    /* HTML reads a reference to a C1 control as one to a character of windows-1252. */
    bool allows_reference = context < IN_NAME && !(out->is_html && character < 0xA0);
    if (character <= 0xFFFF && out->repertoire[character / 8] >> character % 8 & 1) {
        output_short(out, (const char *) text, (size_t) size);
    } else if (allows_reference) {
        write_reference(out, character, context);
    } else if (!out->fault) {
        out->character = character;
        output_fault(out, context < IN_NAME ? IN_RAW_TEXT : (int) context, NULL);
    }
    return decoded < 0 ? 1 : (size_t) size;
}

static void write_stop(Output *out, xmlChar byte, Context context) {
    if (byte == '\n' && context != IN_ATTRIBUTE && context != IN_CANONICAL_ATTRIBUTE) {
        output_newline(out);
    } else if (context == IN_CDATA && byte == '>') {
        if (output_size(out) >= 2 && memcmp(out->at - 2, "]]", 2) == 0) OUTPUT(out, "]]><![CDATA[");
        OUTPUT(out, ">");
    } else if (byte == '&') OUTPUT(out, "&amp;");
    else if (byte == '<') OUTPUT(out, "&lt;");
    else if (byte == '>') OUTPUT(out, "&gt;");
    else if (byte == '"') OUTPUT(out, "&quot;");
    else write_reference(out, byte, context);
}

#ifdef __wasm__
/* Reads up to 15 bytes past the NUL: malloc keeps more than that for itself at the end of memory.
 */
#define block_of bytes_at
#define look_up __builtin_wasm_swizzle_i8x16
#else
static Bytes block_of(const xmlChar *text) {
    Bytes block = {0};
    for (int i = 0; i < BLOCK && text[i]; i++) block[i] = (signed char) text[i];
    return block;
}

static Bytes look_up(Bytes table, Bytes places) {
    for (int i = 0; i < BLOCK; i++) places[i] = table[places[i]];
    return places;
}
#endif

/* Copies a block, then keeps the part before its first stop. */
ALWAYS_INLINE void write_escaped(Output *out, const xmlChar *text, const xmlChar *end,
                                 Context context) {
    Bytes stops = bytes_at(STOPS[context]);
    if (out->changes_newlines) stops['\n'] = '\n';
    for (;;) {
        if ((size_t) (out->end - out->at) < BLOCK) output_grow(out);
        Bytes block = *(Bytes *) out->at = block_of(text);
        Bytes is_stop = block == look_up(stops, block & (BLOCK - 1));
        if (out->repertoire) is_stop |= block;
        unsigned found = bytes_mask(is_stop);
        if (end && (size_t) (end - text) < BLOCK) found |= 1u << (end - text);
        size_t plain = (size_t) __builtin_ctz(found | 1u << BLOCK);
        out->at += plain;
        text += plain;
        if (!found) continue;
        if (!*text || (end && text >= end)) return;
        if (*text >= 0x80) text += write_non_ascii(out, text, context);
        else write_stop(out, *text++, context);
    }
}

void output_text(Output *out, const xmlChar *text, Context context) {
    if (text) write_escaped(out, text, NULL, context);
}

void output_range(Output *out, const xmlChar *text, const xmlChar *end, Context context) {
    write_escaped(out, text, end, context);
}
