/*
 * Start tags that declare namespaces, or whose values hold character references, predefined
 * entities, tabs or line feeds. They are tried second, and only for a sink.
 */
#pragma once

#include "fast/tags.h"
#include "fast/text.h"
#include "fast/values.h"

enum { MOST_DECLARATIONS = 16, ROOM_FOR_VALUES = 4096 };

/* At `&`. Writes the character that it stands for, and moves past it. Returns the end, or NULL. */
static xmlChar *rewrite_reference(Cursor *cursor, xmlChar *to) {
    const xmlChar *at = cursor->at;
    if (at[1] != '#') {
        const xmlChar *text = predefined_entity(&cursor->at);
        if (text) *to++ = *text;
        return text ? to : NULL;
    }
    bool is_hex = at[2] == 'x';
    const xmlChar *digits = at += 2 + is_hex;
    int code = 0;
    for (; at - digits < 7; at++) {
        unsigned letter = (unsigned) (*at | 0x20) - 'a';
        if (!IS_ASCII_DIGIT(*at) && !(is_hex && letter < 6)) break;
        code = code * (is_hex ? 16 : 10) + (IS_ASCII_DIGIT(*at) ? *at - '0' : (int) letter + 10);
    }
    if (*at != ';' || !IS_CHAR(code)) return NULL;
    cursor->at = at + 1;
    return to + xmlCopyCharMultiByte(to, code);
}

/* Copies a value as XML normalises it, and moves past its closing quote. Returns the end, or NULL.
 */
static xmlChar *rewrite_value(Cursor *cursor, signed char quote, xmlChar *to, const xmlChar *end) {
    while (to) {
        const xmlChar *from = cursor->at;
        if (!skip_characters(cursor, cursor->end, quote, '<', '&')) return NULL;
        size_t length = (size_t) (cursor->at - from);
        if (end - to < (ptrdiff_t) length + 2 * BLOCK || !cursor_has(cursor, BLOCK + 1))
            return NULL;
        for (size_t at = 0; at < length; at += BLOCK) {
            Bytes bytes = bytes_at(from + at), is_blank = (bytes == '\t') | (bytes == '\n');
            *(Bytes *) (to + at) = (bytes & ~is_blank) | (is_blank & ' ');
        }
        to += length;
        if (*cursor->at != '&') return *cursor->at++ == quote ? to : NULL;
        to = rewrite_reference(cursor, to);
    }
    return NULL;
}

typedef struct {
    xmlHashedString prefix, uri;
} Declaration;

/* False for any that the stock code would have something to say about. */
static bool read_declaration(xmlParserCtxt *ctxt, const Name *name, const xmlChar *value,
                             size_t length, const Declaration *all, Declaration *declaration) {
    declaration->prefix = (xmlHashedString){0};
    if (name->prefix.name)
        declaration->prefix = (xmlHashedString){.name = name->local_name, .hashValue = name->hash};
    const xmlChar *prefix = declaration->prefix.name;
    for (const Declaration *other = all; other != declaration; other++)
        if (other->prefix.name == prefix) return false;
    if (prefix == ctxt->str_xml || prefix == ctxt->str_xmlns) return false;
    /* Records repeat their declarations, in the same order. */
    KnownUri *known = &parser_of(ctxt)->known_uris[(declaration - all) % KNOWN_URIS];
    if (!known->uri || strncmp((const char *) known->uri, (const char *) value, length) ||
        known->uri[length]) {
        xmlHashedString found = xmlDictLookupHashed(ctxt->dict, value, (int) length);
        if (!found.name || found.name == ctxt->str_xml_ns || !is_plain_uri(found.name) ||
            (length == 29 && xmlStrEqual(found.name, BAD_CAST "http://www.w3.org/2000/xmlns/")))
            return false;
        *known = (KnownUri){found.name, found.hashValue};
    }
    declaration->uri = (xmlHashedString){.name = known->uri, .hashValue = known->hash};
    return true;
}

/* Gives the attributes their namespaces. False for an unbound prefix or a repeated name. */
static bool qualify_attributes(xmlParserCtxt *ctxt, const xmlHashedString *prefixes,
                               TagAttribute *all, const TagAttribute *end) {
    for (TagAttribute *each = all; each != end; each++) {
        if (each->prefix && !(each->uri = xmlParserNsLookupUri(ctxt, &prefixes[each - all])))
            return false;
        if (find_twin(all, each)) return false;
    }
    return true;
}

/* At `<`. Does what xmlParseElementStart does. */
static __attribute__((noinline)) bool rewritten_start_tag(xmlParserCtxt *ctxt, Parser *parser) {
    if (!parser || !ctxt->replaceEntities || ctxt->likeExpat) return false;
    Cursor cursor = cursor_of(ctxt->input);
    cursor.at++;
    const Name *name = read_name(ctxt, &cursor);
    if (!name || !has_room_for_element(ctxt)) return false;
    const Name element = *name;

    TagAttribute all[MOST_ATTRIBUTES], *given = all;
    xmlHashedString prefixes[MOST_ATTRIBUTES];
    Declaration declarations[MOST_DECLARATIONS];
    xmlChar values[ROOM_FOR_VALUES], *to = values;
    int count = 0, space = inherited_space(ctxt);
    for (TagPart part; (part = next_part(&cursor)) != TAG_END;) {
        if (part == TAG_FAULT || given == all + MOST_ATTRIBUTES || count == MOST_DECLARATIONS ||
            !(name = read_name(ctxt, &cursor)) || cursor.at[0] != '=')
            return false;
        signed char quote = (signed char) cursor.at[1];
        if (quote != '"' && quote != '\'') return false;
        cursor.at += 2;
        *to++ = '"';
        const xmlChar *value = to;
        if (!(to = rewrite_value(&cursor, quote, to, values + ROOM_FOR_VALUES))) return false;
        *to = '"';
        size_t length = (size_t) (to - value);
        if (ctxt->attsSpecial && has_spare_spaces(value, to)) return false;
        if (name->role == ROLE_DECLARATION) {
            if (!read_declaration(ctxt, name, value, length, declarations, &declarations[count++]))
                return false;
        } else {
            if (name->role == ROLE_SPACE && (space = space_mode(value, length)) < 0) return false;
            prefixes[given - all] = name->prefix;
            *given++ = (TagAttribute){name->local_name, name->prefix.name, NULL, value, to};
        }
    }

    xmlParserNsStartElement(ctxt->nsdb);
    int pushed = 0;
    while (pushed < count && xmlParserNsPush(ctxt, &declarations[pushed].prefix,
                                             &declarations[pushed].uri, NULL, 0) > 0)
        pushed++;
    Tag tag = {element.local_name,
               element.prefix.name,
               namespace_of(ctxt, &element.prefix),
               (const TagNamespace *) ctxt->nsTab + ctxt->nsNr - pushed,
               all,
               pushed};
    bool is_sound = pushed == count && (tag.uri || !tag.prefix) &&
                    qualify_attributes(ctxt, prefixes, all, given);
    if (is_sound && open_element(ctxt, parser, &cursor, &tag, element.defaults, given, space))
        return true;
    xmlParserNsPop(ctxt, pushed);
    return false;
}
