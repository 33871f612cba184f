/*
 * Reading a qualified name by recognising it. A document has few names and repeats them, so a small
 * cache from their bytes saves checking each character, hashing it, and searching the dictionary
 * and the DTD's defaults.
 */
#pragma once

#include "fast/scan.h"

/* What a name means on an attribute. */
typedef enum { ROLE_NONE, ROLE_SPACE, ROLE_DECLARATION } Role;

typedef struct {
    Bytes key[2]; /* the name, padded with zeros */
    uint64_t owner;
    const xmlChar *local_name;
    xmlHashedString prefix;
    const xmlDefAttrs *defaults; /* of an element of this name */
    uint32_t hash;               /* of the local name */
    uint16_t role, tails;        /* a Role, and the bytes that start no character */
} Name;

/* `read_name` needs this much input, and caches the names that are shorter. */
enum { NAME_ROOM = 2 * BLOCK, NAME_SLOT_BITS = 9 };

/*
 * All parsers share the cache, so that a short document need not clear one. An entry counts only
 * for the parser whose `serial` it holds. A name lies in its slot, or in the other of that pair.
 */
static Name name_cache[1 << NAME_SLOT_BITS] __attribute__((aligned(64)));

/* Nothing that ends a name in a tag is missing here, and nothing that a name holds is in. */
ALWAYS_INLINE unsigned name_stops(Bytes bytes) {
    return bytes_mask(((UnsignedBytes) bytes < '-') | (bytes == '/') | ((bytes | 3) == '?'));
}

/* Returns the end of the NCName at `at`, which is `at` if there is none. */
static const xmlChar *skip_ncname(const xmlParserCtxt *ctxt, const xmlChar *at, Name *name) {
    for (const xmlChar *start = at;;) {
        if (at == start ? IS_ASCII_LETTER(*at) || *at == '_' : is_ascii_name_byte(*at)) {
            at++;
            continue;
        }
        if (*at < 0x80 || (ctxt->options & XML_PARSE_OLD10)) return at;
        int length = 4, code = xmlGetUTF8Char(at, &length);
        if (code < 0 || !(at == start ? xmlIsNameStartCharNew(code) : xmlIsNameCharNew(code)))
            return at;
        at += length;
        name->tails += length - 1;
    }
}

/* Fills in all but the key and the owner. Returns the end of the name, or NULL. */
static const xmlChar *learn_name(xmlParserCtxt *ctxt, const xmlChar *start, Name *name) {
    name->tails = 0;
    const xmlChar *local = start, *end = skip_ncname(ctxt, start, name);
    if (end != start && *end == ':') end = skip_ncname(ctxt, local = end + 1, name);
    if (end == local || end - start > XML_MAX_NAME_LENGTH) return NULL;
    if (*end > ' ' && *end != '=' && *end != '>' && *end != '/') return NULL;
    if (ctxt->likeExpat) local = start;
    name->prefix = (xmlHashedString){0};
    if (local != start) name->prefix = xmlDictLookupHashed(ctxt->dict, start, local - 1 - start);
    xmlHashedString hashed = xmlDictLookupHashed(ctxt->dict, local, end - local);
    const xmlChar *prefix = name->prefix.name;
    if (!hashed.name || (local != start && !prefix)) return NULL;
    name->local_name = hashed.name;
    name->hash = hashed.hashValue;
    if (ctxt->note) xmlApplicationAddDefaults(ctxt, hashed.name, prefix);
    name->defaults =
        ctxt->attsDefault ? xmlHashLookup2(ctxt->attsDefault, hashed.name, prefix) : NULL;
    if ((prefix ? prefix : hashed.name) == ctxt->str_xmlns) name->role = ROLE_DECLARATION;
    else if (prefix == ctxt->str_xml && xmlStrEqual(hashed.name, BAD_CAST "space"))
        name->role = ROLE_SPACE;
    else name->role = ROLE_NONE;
    return end;
}

/* The key's second block counts only when the first is full. */
ALWAYS_INLINE bool name_matches(const Name *name, uint64_t owner, Bytes first, Bytes second,
                                unsigned length) {
    return name->owner == owner && bytes_equal(name->key[0], first) &&
           (length < BLOCK || bytes_equal(name->key[1], second));
}

static __attribute__((noinline)) const Name *find_name(xmlParserCtxt *ctxt, const xmlChar *start,
                                                       unsigned length, size_t slot) {
    if (length == 0) return NULL;
    Name name, *other = &name_cache[slot ^ 1];
    name.key[0] = bytes_first(bytes_at(start), length < BLOCK ? length : BLOCK);
    name.key[1] = bytes_first(bytes_at(start + BLOCK), length < BLOCK ? 0 : length - BLOCK);
    name.owner = ctxt->serial;
    if (name_matches(other, name.owner, name.key[0], name.key[1], length)) return other;
    if (learn_name(ctxt, start, &name) != start + length) return NULL;
    if (name_cache[slot].owner == name.owner) *other = name_cache[slot];
    name_cache[slot] = name;
    return &name_cache[slot];
}

/* The latest name that was too long to cache. */
static Name long_name;

/* Reads a name, which lasts until the next call. After NULL, the cursor is of no use. */
ALWAYS_INLINE const Name *read_name(xmlParserCtxt *ctxt, Cursor *cursor) {
    if (!cursor_has(cursor, NAME_ROOM)) return NULL;
    const xmlChar *start = cursor->at;
    Bytes first = bytes_at(start), second = {0};
    unsigned stops = name_stops(first), length;
    if (stops) {
        length = first_bit(stops);
        first = bytes_first(first, length);
    } else if ((stops = name_stops(second = bytes_at(start + BLOCK)))) {
        length = BLOCK + first_bit(stops);
        second = bytes_first(second, length - BLOCK);
    } else {
        cursor->at = learn_name(ctxt, start, &long_name);
        cursor->origin += long_name.tails;
        return cursor->at ? &long_name : NULL;
    }
    cursor->at += length;
    Halves halves = (Halves) (first ^ second);
    size_t slot = (halves[0] + halves[1] * 33) * 0x9E3779B97F4A7C15u >> (64 - NAME_SLOT_BITS);
    const Name *name = &name_cache[slot];
    if (!name_matches(name, ctxt->serial, first, second, length) &&
        !(name = find_name(ctxt, start, length, slot)))
        return NULL;
    cursor->origin += name->tails;
    return name;
}
