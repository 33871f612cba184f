/* Parses the parts of the input, as src/engine/parser.ts and stream/push-parser.ts would. */
#include <string.h>

#include "fuzz/fuzz.h"
#include EXPORTS

xmlChar *copy_part(Part part) {
    xmlChar *copy = memory_allocate(part.size + 1);
    if (!copy) return NULL;
    if (part.size > 0) memcpy(copy, part.data, part.size);
    copy[part.size] = 0;
    return copy;
}

size_t tree_limit(void) {
    return has_hardship(TIGHT_LIMITS) ? 4 << 10 : 4 << 20;
}

Parser *open_parser(Sink *sink, int flags, Grammar *replacement) {
    enum {
        STOCK_OPTIONS = XML_PARSE_RECOVER | XML_PARSE_NOENT | XML_PARSE_DTDLOAD |
                        XML_PARSE_DTDATTR | XML_PARSE_NOBLANKS | XML_PARSE_NSCLEAN |
                        XML_PARSE_NOCDATA
    };
    int options = run.settings[CHUNK] * 0x0101 & STOCK_OPTIONS;
    if (run.settings[CHUNK] & 2) options |= XML_PARSE_LIKE_2_9;
    Parser *parser = sink ? parser_new(sink, flags, options, replacement) : NULL;
    if (parser && has_hardship(TIGHT_LIMITS)) parser_set_limits(parser, 4, tree_limit(), 200, 1);
    else if (parser) parser_set_limits(parser, 200, tree_limit(), 20000, 5);
    return parser;
}

bool feed_part(Parser *parser, Feed *feed, int part) {
    xmlChar *data = parser ? copy_part(run.parts[part]) : NULL;
    char url[] = {(char) ('0' + part), 0};
    return data && feed(parser, url, data, run.parts[part].size) && !run.is_out_of_memory &&
           !run.is_malformed;
}

bool parse_into(Sink *sink, int part, int flags, Grammar *replacement) {
    Parser *parser = open_parser(sink, flags, replacement);
    bool is_well_formed = feed_part(parser, parser_parse, part);
    parser_free(parser);
    return is_well_formed;
}

static bool push_all(Push *push, Part rest, Sink *sink, void (*drain)(Sink *)) {
    for (int status = C(PUSH_HUNGRY); status != C(PUSH_DONE);) {
        if (status == C(PUSH_HUNGRY)) {
            CHECK(rest.data);
            size_t size = rest.size <= run.settings[CHUNK] ? rest.size : run.settings[CHUNK] + 1u;
            xmlChar *room = push_room(push, size);
            if (!room) return false;
            memcpy(room, rest.data, size);
            rest = (Part){size == rest.size ? NULL : rest.data + size, rest.size - size};
            push_commit(push, size, !rest.data);
        } else if (status == C(PUSH_ENTITY)) {
            const xmlChar *name = *(const xmlChar **) ((char *) push + C(PUSH_ENTITY_NAME));
            const xmlEntity *entity = push_find_entity(push, name);
            if (entity) touch(entity->content), touch(entity->URI), touch(entity->ExternalID);
        }
        if (!run.is_out_of_memory) status = push_run(push);
        if (drain && !run.is_out_of_memory) drain(sink);
        if (run.is_out_of_memory) return false;
    }
    return push_has_ended(push) && !run.is_malformed;
}

bool push_into(Sink *sink, int part, int flags, Grammar *replacement, void (*drain)(Sink *)) {
    Parser *parser = open_parser(sink, flags, replacement);
    char url[] = {(char) ('0' + part), 0};
    Push *push = parser ? push_new(parser, url, run.settings[CHUNK] & 1) : NULL;
    bool is_well_formed =
        push && !run.is_out_of_memory && push_all(push, run.parts[part], sink, drain);
    parser_free(parser);
    push_free(push);
    return is_well_formed;
}

static xmlDoc *take_from(Sink *sink, Feed *feed, int part, int flags, Grammar *replacement) {
    Parser *parser = open_parser(sink, flags, replacement);
    bool is_well_formed = feed_part(parser, feed, part);
    bool is_recovered =
        parser && flags & PARSE_STOCK && !run.is_out_of_memory && parser->source.parser->recovery;
    xmlDoc *doc = is_well_formed || is_recovered ? parser_take_document(parser) : NULL;
    parser_free(parser);
    sink_free(sink);
    return doc;
}

xmlDoc *parse_tree(int part, int flags, Grammar *replacement) {
    Sink *builder = builder_new(run.parts[part].size, tree_limit());
    return take_from(builder, parser_parse, part, flags, replacement);
}

xmlDoc *parse_dtd(int part) {
    job_start();
    int flags = PARSE_EXTERNAL_DTD | PARSE_CHECK_DTD | PARSE_DEFAULT_ATTRIBUTES;
    xmlDoc *doc = take_from(null_sink_new(), parser_parse_dtd, part, flags, NULL);
    if (run.errors == 0) return doc;
    document_free(doc);
    return NULL;
}
