/*
 * The sink that writes events down, so that they cross to TypeScript in batches.
 *
 * An event is its kind, line and column, and then its own words. A string is its start and end in
 * UTF-16 units, within one of two texts that TypeScript decodes once for the whole batch. ASCII
 * has a text to itself, because it decodes faster and takes half the room; a start in the other is
 * written as ~start. A name is its number, or on first use ~number and three pointers.
 */
#pragma once

#include "parse/sink.h"

enum {
    EVENT_START,       /* name, count of attributes, and a name and a string for each */
    EVENT_END,         /* nothing */
    EVENT_TEXT,        /* string */
    EVENT_CDATA,       /* string */
    EVENT_COMMENT,     /* string */
    EVENT_INSTRUCTION, /* two strings */
    EVENT_NAMESPACE,   /* a name without a local part; it comes before its element */
    EVENT_REFERENCE,   /* string */
    EVENT_DECLARATION, /* two strings, and standalone */
    EVENT_DOCTYPE,     /* three strings */
    EVENT_FINDINGS,    /* how many findings the job has by now */
    /* The rest are notes from tokens.c, which have two words in place of the line and column. */
    EVENT_PLACE,  /* the offset of what follows, and whether that comes of a reference */
    EVENT_EMPTY,  /* the same, before the end of an empty-element tag */
    EVENT_ENTITY, /* whether it is a parameter entity; then five strings */
    EVENT_FAULT,  /* the offset at which it was noticed, and its code */
};

enum { TAPE_TEXT = 1 << 0, TAPE_TEXT_IN_PIECES = 1 << 1 };

Sink *tape_new(int flags);
void tape_mark(Sink *sink, uint32_t findings);

/* Ends the open text, and writes an event of two words and `count` strings, which may be NULL. */
void tape_note(Sink *sink, int kind, uint32_t first, uint32_t second, const xmlChar *const *strings,
               size_t count);

/* For a sink that is a tape with some methods of its own. */
extern const SinkMethods TAPE;
