/*
 * The sink that validates against an XSD. libxml2 judges the events, and this file supplies what it
 * would take from a tree: places, paths, IDs and whole values. See 110-xsd-events-as-tree.patch.
 *
 * An error stands at the start tag of the element that it is about.
 */
#include <libxml/xmlschemas.h>
#include <limits.h>
#include <string.h>

#include "core/path.h"
#include "host.h"
#include "parse/context.h"

typedef struct {
    const xmlChar *local_name, *uri;
    Position at;
} OpenElement;

/* The place of a keyref, which is judged when its scope ends. */
typedef struct {
    Position at;
    char *path; /* from `top` */
} Mark;

typedef struct {
    Sink sink;
    xmlSchemaValidCtxt *judge;
    xmlSchemaSAXPlugStruct *plug;
    xmlSAXHandler *sax;
    bool has_root;
    bool is_off;          /* libxml2 has failed, and can take no further event */
    bool text_is_refused; /* the current stretch of text has had its error */
    const xmlNode *top;   /* the first element, when the events come from a tree */
    Trail trail;
    LIST(OpenElement) open;
    LIST(xmlChar) value;
    LIST(Mark) marks;
    xmlDict *ids, *urls;
} XsdValidator;

static void stop(XsdValidator *validator) {
    validator->is_off = true;
    source_stop(validator->sink.source);
}

/* The path of the open element at `depth`. */
static char *path_at(const XsdValidator *validator, size_t depth) {
    Trail outer = validator->trail;
    outer.steps.count = depth + 1;
    return trail_path(&outer);
}

static void on_error(void *data, const xmlError *error) {
    XsdValidator *validator = data;
    validator->text_is_refused = true;
    if (error->code == XML_SCHEMAV_INTERNAL || error->code == XML_ERR_NO_MEMORY)
        validator->is_off = true;
    if (!host_wants_diagnostic(error->level, error->domain, error->code)) return;
    size_t depth = (size_t) xmlSchemaValidDepth(validator->judge), mark = (size_t) error->line;
    Mark place = {0};
    if (!error->node && mark > 0 && mark <= validator->marks.count) {
        place = validator->marks.items[mark - 1];
        place.path = (char *) xmlStrdup(BAD_CAST place.path);
    } else if (depth < validator->open.count) {
        place = (Mark){validator->open.items[depth].at, path_at(validator, depth)};
    }
    xmlError placed = *error;
    placed.file = (char *) place.at.url;
    placed.line = (int) place.at.line;
    placed.int2 = (int) place.at.column;
    char *path = context_path(validator->top, place.path);
    host_report(&placed, path);
    memory_free(path);
}

static const xmlChar *intern(xmlDict **dict, const xmlChar *text, int length) {
    if (!*dict) *dict = xmlDictCreate();
    return xmlDictLookup(*dict, text, length);
}

int xmlApplicationAddId(void *data, const xmlChar *id) {
    XsdValidator *validator = data;
    id += strspn((const char *) id, " \t\n\r");
    int known = validator->ids ? xmlDictSize(validator->ids) : 0;
    intern(&validator->ids, id, (int) strcspn((const char *) id, " \t\n\r"));
    return xmlDictSize(validator->ids) > known;
}

xmlDoc *xmlApplicationDocument(void *data) {
    return ((Sink *) data)->source->doc;
}

int xmlApplicationMarkKeyref(void *data) {
    XsdValidator *validator = data;
    Mark *mark = LIST_PUSH(validator->marks);
    if (!mark) return 0;
    *mark = (Mark){LIST_LAST(validator->open)->at, trail_path(&validator->trail)};
    /* The parser frees an entity's name when it leaves the entity. */
    mark->at.url = (const char *) intern(&validator->urls, BAD_CAST mark->at.url, -1);
    return (int) validator->marks.count;
}

/* libxml2 would copy a value anew for each of its pieces. */
static void flush_value(XsdValidator *validator) {
    if (validator->value.count == 0) return;
    validator->sax->characters(validator->judge, validator->value.items,
                               (int) validator->value.count);
    validator->value.count = 0;
}

static void judge_start(XsdValidator *validator, const Tag *tag) {
    validator->sax->startElementNs(validator->judge, tag->local_name, tag->prefix, tag->uri,
                                   tag->namespace_count, (const xmlChar **) tag->namespaces,
                                   tag->attribute_count, 0, (const xmlChar **) tag->attributes);
    validator->text_is_refused = false;
}

static void start(Sink *sink, const Tag *tag) {
    XsdValidator *validator = (XsdValidator *) sink;
    flush_value(validator);
    if (validator->is_off) return;
    OpenElement *element = trail_enter(&validator->trail, tag->local_name, tag->prefix)
                               ? LIST_PUSH(validator->open)
                               : NULL;
    if (!element) return stop(validator);
    *element = (OpenElement){tag->local_name, tag->uri, source_position(sink->source)};
    if (validator->has_root) return judge_start(validator, tag);
    validator->has_root = true;
    validator->top = sink->source->node;
    Namespaces room = {0};
    Tag first = context_first_tag(sink->source, tag, &room);
    judge_start(validator, &first);
    memory_free(room.items);
}

static void end(Sink *sink) {
    XsdValidator *validator = (XsdValidator *) sink;
    flush_value(validator);
    if (validator->is_off) return;
    const OpenElement *element = LIST_LAST(validator->open);
    validator->sax->endElementNs(validator->judge, element->local_name, NULL, element->uri);
    validator->text_is_refused = false;
    validator->open.count--;
    trail_leave(&validator->trail);
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    XsdValidator *validator = (XsdValidator *) sink;
    if (validator->is_off) return;
    if (xmlSchemaValidKeepsText(validator->judge)) {
        size_t count = validator->value.count + length;
        if (count > INT_MAX) host_out_of_memory();
        if (count > INT_MAX ||
            !memory_reserve(&validator->value.items, &validator->value.capacity, count, 1))
            return stop(validator);
        memcpy(validator->value.items + validator->value.count, content, length);
        validator->value.count = count;
    } else if (kind == TEXT_CDATA) {
        validator->sax->cdataBlock(validator->judge, content, (int) length);
        validator->text_is_refused = false;
    } else if (!validator->text_is_refused) {
        validator->sax->characters(validator->judge, content, (int) length);
    }
}

static void comment(Sink *sink, const xmlChar *content) {
    (void) content;
    ((XsdValidator *) sink)->text_is_refused = false;
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    (void) target;
    comment(sink, data);
}

static void finish(Sink *sink) {
    if (!((XsdValidator *) sink)->has_root) context_no_root(sink->source);
}

static void free_validator(Sink *sink) {
    XsdValidator *validator = (XsdValidator *) sink;
    xmlSchemaSAXUnplug(validator->plug);
    xmlSchemaFreeValidCtxt(validator->judge);
    trail_free(&validator->trail);
    for (size_t i = 0; i < validator->marks.count; i++) memory_free(validator->marks.items[i].path);
    memory_free(validator->marks.items);
    memory_free(validator->open.items);
    memory_free(validator->value.items);
    xmlDictFree(validator->ids);
    xmlDictFree(validator->urls);
    memory_free(validator);
}

/* Borrows `schema`. */
XW_EXPORT Sink *xsd_validator_new(xmlSchema *schema) {
    static const SinkMethods methods = {
        .start = start,
        .end = end,
        .text = text,
        .comment = comment,
        .instruction = instruction,
        .unread_entity = context_unread_entity,
        .finish = finish,
        .free = free_validator,
    };
    XsdValidator *validator = memory_zeroed(sizeof *validator);
    if (!validator) return NULL;
    validator->sink.on = &methods;
    validator->judge = xmlSchemaNewValidCtxt(schema);
    xmlSchemaSetValidStructuredErrors(validator->judge, on_error, validator);
    validator->plug = xmlSchemaSAXPlug(validator->judge, &validator->sax, &(void *){NULL});
    if (validator->plug) return &validator->sink;
    free_validator(&validator->sink);
    return NULL;
}
