/* Skipping runs of characters, a block at a time. No load goes past `end`, where a NUL stands. */
#pragma once

#include <libxml/parser.h>

#include "core/bytes.h"

/* A place in the input that the parser has not moved to yet. */
typedef struct {
    const xmlChar *at, *end;
    unsigned line;
    /* The column is the distance from here, so ASCII within a line needs no counting. */
    uintptr_t origin;
} Cursor;

ALWAYS_INLINE Cursor cursor_of(const xmlParserInput *input) {
    return (Cursor){input->cur, input->end, (unsigned) input->line,
                    (uintptr_t) input->cur - (unsigned) input->col};
}

ALWAYS_INLINE void cursor_commit(const Cursor *cursor, xmlParserInput *input) {
    input->cur = cursor->at;
    input->line = (int) cursor->line;
    input->col = (int) ((uintptr_t) cursor->at - cursor->origin);
}

ALWAYS_INLINE bool cursor_has(const Cursor *cursor, size_t count) {
    return (size_t) (cursor->end - cursor->at) >= count;
}

/* Moves over `count` bytes of the block at the cursor, whose line feeds are `feeds`. */
ALWAYS_INLINE void cursor_advance(Cursor *cursor, unsigned count, unsigned feeds) {
    feeds &= bits_below(count);
    if (feeds) {
        cursor->line += (unsigned) __builtin_popcount(feeds);
        cursor->origin = (uintptr_t) cursor->at + last_bit(feeds);
    }
    cursor->at += count;
}

/* Skips spaces, tabs and line feeds. False when the input ends too soon to tell. */
ALWAYS_INLINE bool skip_blanks(Cursor *cursor) {
    while (cursor_has(cursor, BLOCK)) {
        Bytes bytes = bytes_at(cursor->at), feeds = bytes == '\n';
        unsigned blanks = bytes_mask(feeds | (bytes == ' ') | (bytes == '\t'));
        if (blanks != 0xFFFF) {
            cursor_advance(cursor, first_bit(~blanks), bytes_mask(feeds));
            return true;
        }
        cursor_advance(cursor, BLOCK, bytes_mask(feeds));
    }
    return false;
}

/* Skips the ASCII that stands for itself in content: all but controls, `<`, `&` and `]`. */
ALWAYS_INLINE void skip_ascii_text(Cursor *cursor) {
    while (cursor_has(cursor, BLOCK)) {
        Bytes bytes = bytes_at(cursor->at), feeds = bytes == '\n';
        unsigned stops = bytes_mask(((bytes < ' ') ^ (feeds | (bytes == '\t'))) | (bytes == '<') |
                                    (bytes == '&') | (bytes == ']'));
        if (stops) return cursor_advance(cursor, first_bit(stops), bytes_mask(feeds));
        cursor_advance(cursor, BLOCK, bytes_mask(feeds));
    }
    for (;;) {
        signed char byte = (signed char) *cursor->at;
        if (byte < ' ' ? byte != '\n' && byte != '\t' : byte == '<' || byte == '&' || byte == ']')
            return;
        cursor_advance(cursor, 1, byte == '\n');
    }
}

/*
 * The leads of three and four bytes that may start no XML character: overlong forms, surrogates,
 * U+FFFE and U+FFFF, and what lies past U+10FFFF. A few rare characters beside those count too.
 */
ALWAYS_INLINE unsigned doubtful_leads(Bytes bytes, Bytes next) {
    UnsignedBytes lead = (UnsignedBytes) bytes;
    Bytes is_low = next < (signed char) 0xA0;
    return bytes_mask(((lead == 0xE0) & is_low) | ((lead == 0xED) & ~is_low) |
                      ((lead == 0xEF) & (next == (signed char) 0xBF)) |
                      ((lead == 0xF0) & (next < (signed char) 0x90)) | (lead >= 0xF4));
}

/*
 * Skips characters up to `a`, `b`, `c`, a control other than tab and line feed, or the first that
 * starts at or after `limit`. False when the UTF-8 is in doubt or the input ends too soon.
 */
ALWAYS_INLINE bool skip_characters(Cursor *cursor, const xmlChar *limit, signed char a,
                                   signed char b, signed char c) {
    while (cursor_has(cursor, BLOCK)) {
        Bytes bytes = bytes_at(cursor->at), is_feed = bytes == '\n';
        unsigned high = bytes_mask(bytes), feeds = bytes_mask(is_feed), count = BLOCK;
        unsigned stops = ~high & bytes_mask(((bytes < ' ') ^ (is_feed | (bytes == '\t'))) |
                                            (bytes == a) | (bytes == b) | (bytes == c));
        unsigned tails = 0, faults = 0;
        if (high) {
            tails = bytes_mask(bytes < (signed char) 0xC0);
            unsigned leads = high ^ tails, expected = leads << 1;
            unsigned long_leads = high & bytes_mask(bytes > (signed char) 0xDF);
            faults = leads & bytes_mask(bytes < (signed char) 0xC2);
            if (long_leads) {
                expected |= long_leads << 2 | (high & bytes_mask(bytes > (signed char) 0xEF)) << 3;
                faults |= doubtful_leads(bytes, bytes_at(cursor->at + 1));
            }
            faults |= (expected ^ tails) & 0xFFFF;
            /* A character that the block cuts short starts the next one. */
            if (expected >> BLOCK) count = last_bit(leads);
        }
        if (limit - cursor->at < BLOCK)
            stops |= ~tails & 0xFFFF & ~bits_below(limit > cursor->at ? limit - cursor->at : 0);
        if (stops) count = first_bit(stops);
        if (faults & bits_below(count + 1)) return false;
        feeds &= bits_below(count);
        tails &= bits_below(count);
        cursor_advance(cursor, count, feeds);
        cursor->origin += (unsigned) __builtin_popcount(feeds ? tails >> last_bit(feeds) : tails);
        if (stops) return true;
    }
    return false;
}
