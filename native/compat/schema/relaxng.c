/*
 * The sink that validates against RELAX NG. libxml2 needs a tree for that, marks its nodes and
 * fills its table of IDs, and cannot see into entities. So it gets a copy of its own, built from
 * the events of a tree, in which each element has the place of its original.
 */
#include <libxml/relaxng.h>
#include <string.h>

#include "core/document.h"
#include "core/path.h"
#include "host.h"
#include "parse/context.h"

typedef struct {
    Sink sink;
    xmlRelaxNG *schema;
    xmlDoc *copy;
    xmlNode *parent;
    const xmlNode *top; /* the original of the copy's root */
    LIST(xmlChar) text;
    /* libxml2 gives some errors no element. They take the place of the one that follows. */
    LIST(xmlError) unplaced;
    bool has_errors;
    bool is_too_deep; /* see 140-relaxng-depth.patch; what libxml2 says after that is untrue */
} RelaxNgValidator;

static void keep_text(RelaxNgValidator *validator, const xmlChar *content, size_t length) {
    size_t count = validator->text.count + length;
    if (!memory_reserve(&validator->text.items, &validator->text.capacity, count, 1))
        return source_stop(validator->sink.source);
    memcpy(validator->text.items + validator->text.count, content, length);
    validator->text.items[validator->text.count = count] = 0;
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    (void) kind;
    keep_text((RelaxNgValidator *) sink, content, length);
}

static void flush_text(RelaxNgValidator *validator) {
    if (validator->text.count == 0) return;
    xmlAddChild(validator->parent, xmlNewDocText(validator->copy, validator->text.items));
    validator->text.count = 0;
}

static xmlNs *namespace_of(xmlNode *element, const xmlChar *prefix, const xmlChar *uri) {
    if (!uri) return NULL;
    xmlNs *ns = xmlSearchNs(element->doc, element, prefix);
    return ns && xmlStrEqual(ns->href, uri) ? ns : xmlNewNs(element, uri, prefix);
}

static void copy_element(RelaxNgValidator *validator, const Tag *tag) {
    Source *source = validator->sink.source;
    /* libxml2 is quadratic in these. */
    if (tag->attribute_count > 1000 || tag->namespace_count > 1000) {
        report(XML_ERR_FATAL, XML_FROM_PARSER, XML_ERR_RESOURCE_LIMIT, source_position(source),
               "The element has more attributes than the 1000 that RELAX NG validation takes");
        return source_stop(source);
    }
    xmlNode *element = xmlNewDocNode(validator->copy, NULL, tag->local_name, NULL);
    if (!element) return source_stop(source);
    validator->parent = xmlAddChild(validator->parent, element);
    node_set_position(element, source_position(source));
    /* xmlNewNs refuses a prefix that the element has already. */
    for (int i = 0; i < tag->namespace_count; i++)
        if (!xmlStrEqual(tag->namespaces[i].prefix, BAD_CAST "xml"))
            xmlNewNs(element, tag->namespaces[i].uri, tag->namespaces[i].prefix);
    element->ns = namespace_of(element, tag->prefix, tag->uri);
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *given = &tag->attributes[i];
        keep_text(validator, given->value, (size_t) (given->value_end - given->value));
        if (source->stopped) return;
        xmlNewNsProp(element, namespace_of(element, given->prefix, given->uri), given->local_name,
                     validator->text.items);
        validator->text.count = 0;
    }
}

static void start(Sink *sink, const Tag *tag) {
    RelaxNgValidator *validator = (RelaxNgValidator *) sink;
    flush_text(validator);
    if (validator->copy->children) return copy_element(validator, tag);
    validator->top = sink->source->node;
    /* On loan, for their IDs and unparsed entities. */
    validator->copy->intSubset = sink->source->doc->intSubset;
    validator->copy->extSubset = sink->source->doc->extSubset;
    Namespaces room = {0};
    Tag first = context_first_tag(sink->source, tag, &room);
    copy_element(validator, &first);
    memory_free(room.items);
}

static void end(Sink *sink) {
    RelaxNgValidator *validator = (RelaxNgValidator *) sink;
    flush_text(validator);
    validator->parent = validator->parent->parent;
}

static void send_unplaced(RelaxNgValidator *validator, const xmlNode *element) {
    if (validator->unplaced.count == 0) return;
    Position at = node_position(element);
    char *path = context_path(validator->top, node_path(element));
    for (size_t i = 0; i < validator->unplaced.count; i++) {
        xmlError *error = &validator->unplaced.items[i], placed = *error;
        placed.file = (char *) at.url;
        placed.line = (int) at.line;
        placed.int2 = (int) at.column;
        host_report(&placed, path);
        xmlResetError(error);
    }
    validator->unplaced.count = 0;
    memory_free(path);
}

static void on_error(void *data, const xmlError *error) {
    RelaxNgValidator *validator = data;
    if (validator->is_too_deep) return;
    validator->has_errors = true;
    xmlError limit = *error;
    if (error->code == XML_ERR_RESOURCE_LIMIT) {
        validator->is_too_deep = true;
        limit.level = XML_ERR_FATAL;
        limit.domain = XML_FROM_PARSER;
        error = &limit;
    }
    xmlError *kept = host_wants_diagnostic(error->level, error->domain, error->code)
                         ? LIST_PUSH(validator->unplaced)
                         : NULL;
    if (kept) xmlCopyError(error, memset(kept, 0, sizeof *kept));
    const xmlNode *node = error->node;
    if (node && node->type == XML_ELEMENT_NODE) send_unplaced(validator, node);
}

static void finish(Sink *sink) {
    RelaxNgValidator *validator = (RelaxNgValidator *) sink;
    xmlNode *root = validator->copy->children;
    if (!root) return context_no_root(sink->source);
    xmlRelaxNGValidCtxt *judge = xmlRelaxNGNewValidCtxt(validator->schema);
    if (!judge) return;
    xmlRelaxNGSetValidStructuredErrors(judge, on_error, validator);
    /* The errors about IDREFs go to the global handler. */
    xmlSetStructuredErrorFunc(validator, on_error);
    if (xmlRelaxNGValidateDoc(judge, validator->copy) != 0 && !validator->has_errors)
        on_error(validator, &(xmlError){.level = XML_ERR_ERROR,
                                        .domain = XML_FROM_RELAXNGV,
                                        .code = XML_RELAXNG_ERR_CONTENTVALID,
                                        .message = "The element does not match the schema"});
    xmlSetStructuredErrorFunc(NULL, report_libxml2);
    xmlRelaxNGFreeValidCtxt(judge);
    send_unplaced(validator, root);
}

static void free_validator(Sink *sink) {
    RelaxNgValidator *validator = (RelaxNgValidator *) sink;
    validator->copy->intSubset = validator->copy->extSubset = NULL;
    document_free(validator->copy);
    memory_free(validator->text.items);
    memory_free(validator->unplaced.items);
    memory_free(validator);
}

/* Borrows `schema`. */
XW_EXPORT Sink *relaxng_validator_new(xmlRelaxNG *schema) {
    static const SinkMethods methods = {
        .start = start,
        .end = end,
        .text = text,
        .unread_entity = context_unread_entity,
        .finish = finish,
        .free = free_validator,
    };
    xmlDoc *copy = xmlNewDoc(NULL);
    RelaxNgValidator *validator = copy ? memory_allocate(sizeof *validator) : NULL;
    if (!validator) {
        document_free(copy);
        return NULL;
    }
    copy->dict = xmlDictCreate();
    *validator = (RelaxNgValidator){
        .sink.on = &methods, .schema = schema, .copy = copy, .parent = (xmlNode *) copy};
    return &validator->sink;
}
