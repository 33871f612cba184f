/* The parser's part in DTDs: which external subset it reads, and reading one on its own. */
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <libxml/uri.h>

#include "dtd/grammar.h"
#include "host.h"
#include "parse/input.h"
#include "parse/parser.h"
#include "libxml.h"
#include "private/parser.h"

/* Exported by 050-export-default-attributes.patch. */
void xmlAddDefAttrs(xmlParserCtxt *ctxt, const xmlChar *element, const xmlChar *attribute,
                    const xmlChar *value);

static Grammar *stand_in(const Parser *parser) {
    return parser->replacement ? parser->replacement : parser->source.cached_subset;
}

/* The validator applies a compiled DTD's other defaults. These bear on the parser's namespaces. */
static void add_namespace_defaults(void *rule, void *context, const xmlChar *element) {
    xmlParserCtxt *ctxt = context;
    for (const Link *it = ((const Rule *) rule)->namespace_defaults.first; it; it = it->next) {
        const xmlAttribute *declared = it->declaration;
        const xmlChar *name = xmlDictQLookup(ctxt->dict, declared->prefix, declared->name);
        if (name) xmlAddDefAttrs(ctxt, element, name, declared->defaultValue);
    }
}

/* See 086-defaults-on-demand. An element that has defaults has had these already. */
void xmlApplicationAddDefaults(xmlParserCtxt *ctxt, const xmlChar *name, const xmlChar *prefix) {
    const Grammar *grammar = stand_in(parser_of(ctxt));
    if (!grammar || !grammar->has_namespace_defaults ||
        xmlHashLookup2(ctxt->attsDefault, name, prefix))
        return;
    Rule *rule = xmlHashQLookup(grammar->rules, prefix, name);
    if (rule) add_namespace_defaults(rule, ctxt, rule->name);
}

/* Declarations in the document, or standalone="yes", change what an external subset means. */
static Grammar *cached_subset(xmlParserCtxt *ctxt, const xmlChar *public_id,
                              const xmlChar *system_id) {
    const xmlDtd *internal = ctxt->myDoc->intSubset;
    if (!system_id || !internal || internal->children || internal->notations ||
        ctxt->standalone == 1)
        return NULL;
    xmlChar *url = xmlBuildURI(system_id, (const xmlChar *) ctxt->input->filename);
    Grammar *grammar = url ? host_cached_dtd((const char *) url, (const char *) public_id) : NULL;
    memory_free(url);
    return grammar;
}

static void on_internal_subset(void *context, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id) {
    xmlParserCtxt *ctxt = context;
    xmlSAX2InternalSubset(ctxt, name, public_id, system_id);
    /* The first default counts, and the internal subset must not get in before a compiled DTD. */
    const Grammar *replacement = parser_of(ctxt)->replacement;
    if (replacement && replacement->has_namespace_defaults && *ctxt->input->cur == '[')
        xmlHashScan(replacement->rules, add_namespace_defaults, ctxt);
    if (parser_of(ctxt)->flags & PARSE_KEEP_REFERENCES) {
        ctxt->replaceEntities = 0;
        ctxt->options &= ~XML_PARSE_NOENT;
    }
}

static void read_external_subset(xmlParserCtxt *ctxt, const xmlChar *name, const xmlChar *public_id,
                                 const xmlChar *system_id) {
    /* Its comments are often most of its text, and nothing can show them. */
    commentSAXFunc on_comment = ctxt->sax->comment;
    ctxt->sax->comment = NULL;
    xmlSAX2ExternalSubset(ctxt, name, public_id, system_id);
    ctxt->sax->comment = on_comment;
}

/* Called after the internal subset of every DOCTYPE, whether or not it names an external one. */
static void on_external_subset(void *context, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id) {
    xmlParserCtxt *ctxt = context;
    Parser *parser = parser_of(ctxt);
    bool wanted = (parser->flags & PARSE_EXTERNAL_DTD) && !parser->replacement;
    if (wanted && (parser->flags & PARSE_CACHED_DTD))
        parser->source.cached_subset = cached_subset(ctxt, public_id, system_id);
    if (stand_in(parser)) ctxt->hasExternalSubset = 1;
    else if (wanted) read_external_subset(ctxt, name, public_id, system_id);
    /* All the modules that can be known have been asked for, and the content can wait. */
    if (parser->awaits_file) source_stop(&parser->source);
    if (ctxt->disableSAX) return;
    if (ctxt->validate) dtd_check_declarations(ctxt);
    SINK_CALL(parser->sink, doctype);
    if (parser->flags & PARSE_KEEP_REFERENCES) {
        ctxt->validate = 0;
        ctxt->options &= ~XML_PARSE_DTDVALID;
        ctxt->vctxt.flags &= XML_VCTXT_USE_PCTXT;
        parser_use_stock_builder(parser);
    }
}

/* Parsing an entity changes its flags, so each document gets a copy of a compiled DTD's. */
static xmlEntity *on_get_entity(void *context, const xmlChar *name) {
    xmlParserCtxt *ctxt = context;
    xmlEntity *entity = xmlSAX2GetEntity(ctxt, name);
    const Grammar *grammar = stand_in(parser_of(ctxt));
    if (entity || !grammar || !ctxt->myDoc || !ctxt->myDoc->intSubset || ctxt->standalone == 1)
        return entity;
    const xmlEntity *shared = xmlGetDocEntity(grammar->doc, name);
    if (!shared) return NULL;
    xmlAddEntity(ctxt->myDoc, 0, name, shared->etype, shared->ExternalID, shared->SystemID,
                 shared->content, &entity);
    if (entity) entity->URI = xmlStrdup(shared->URI);
    return entity;
}

void parser_handle_doctype(xmlSAXHandler *sax) {
    sax->internalSubset = on_internal_subset;
    sax->externalSubset = on_external_subset;
    sax->getEntity = on_get_entity;
}

/*
 * Parses a DTD on its own, as the external subset of an empty document, which parser_take_document
 * then gives. Takes `data`, as input_new does. Returns whether the DTD is well-formed.
 */
XW_EXPORT bool parser_parse_dtd(Parser *parser, const char *url, xmlChar *data, size_t size) {
    xmlParserCtxt *ctxt = parser->source.parser;
    xmlParserInput *input = input_new(url, data, size);
    if (xmlCtxtPushInput(ctxt, input) < 0) {
        xmlFreeInputStream(input);
        return false;
    }
    ctxt->myDoc = xmlNewDoc(NULL);
    ctxt->version = xmlStrdup(BAD_CAST "1.0");
    if (!ctxt->myDoc || !xmlNewDtd(ctxt->myDoc, NULL, NULL, BAD_CAST url)) return false;
    ctxt->hasExternalSubset = 1;
    ctxt->sax->comment = NULL;
    xmlParseExternalSubset(ctxt, NULL, BAD_CAST url);
    if (ctxt->disableSAX) return false;
    dtd_check_declarations(ctxt);
    return true;
}
