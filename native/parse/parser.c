/*
 * The parser's `node` stays NULL, since the sink keeps its own stack. libxml2 then parses an entity
 * anew at each reference and does not copy a cached tree, so that namespaces, IDs and positions in
 * entities come out right.
 */
#include "parse/parser.h"

#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <stdio.h>
#include <string.h>

#include "core/document.h"
#include "host.h"
#include "parse/input.h"

XW_NAMED(PARSE_EXTERNAL_DTD);
XW_NAMED(PARSE_CHECK_DTD);
XW_NAMED(PARSE_DEFAULT_ATTRIBUTES);
XW_NAMED(PARSE_CACHED_DTD);
XW_NAMED(PARSE_KEEP_REFERENCES);
XW_NAMED(PARSE_STOCK);

static void on_start_document(void *ctxt) {
    Parser *parser = parser_of(ctxt);
    xmlSAX2StartDocument(ctxt);
    parser->source.doc = parser->source.parser->myDoc;
    if (parser->source.doc) SINK_CALL(parser->sink, begin);
}

static void on_end_document(void *ctxt) {
    Parser *parser = parser_of(ctxt);
    if (parser->source.doc && parser->source.parser->wellFormed) SINK_CALL(parser->sink, finish);
}

static void on_start(void *ctxt, const xmlChar *local_name, const xmlChar *prefix,
                     const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                     int attribute_count, int defaulted, const xmlChar **attributes) {
    Parser *parser = parser_of(ctxt);
    if (!(parser->flags & PARSE_DEFAULT_ATTRIBUTES)) attribute_count -= defaulted;
    Tag tag = {local_name,
               prefix,
               uri,
               (const TagNamespace *) namespaces,
               (const TagAttribute *) attributes,
               namespace_count,
               attribute_count,
               parser->declares_xml_prefix};
    parser->declares_xml_prefix = false;
    SINK_CALL(parser->sink, start, &tag);
}

Parser *parser_with_sink(xmlParserCtxt *ctxt) {
    return ctxt->sax->startElementNs == on_start ? parser_of(ctxt) : NULL;
}

static void on_end(void *ctxt, const xmlChar *local_name, const xmlChar *prefix,
                   const xmlChar *uri) {
    (void) local_name, (void) prefix, (void) uri;
    SINK_CALL(parser_of(ctxt)->sink, end);
}

static void on_text(void *ctxt, const xmlChar *text, int length) {
    Parser *parser = parser_of(ctxt);
    TextKind kind = parser->in_character_reference ? TEXT_CHARACTER_REFERENCE : TEXT_PLAIN;
    parser->in_character_reference = false;
    SINK_CALL(parser->sink, text, kind, text, (size_t) length);
}

static void on_cdata(void *ctxt, const xmlChar *text, int length) {
    SINK_CALL(parser_of(ctxt)->sink, text, TEXT_CDATA, text, (size_t) length);
}

static void on_comment(void *ctxt, const xmlChar *text) {
    if (((xmlParserCtxt *) ctxt)->inSubset) xmlSAX2Comment(ctxt, text);
    else SINK_CALL(parser_of(ctxt)->sink, comment, text);
}

static void on_instruction(void *ctxt, const xmlChar *target, const xmlChar *data) {
    if (((xmlParserCtxt *) ctxt)->inSubset) xmlSAX2ProcessingInstruction(ctxt, target, data);
    else SINK_CALL(parser_of(ctxt)->sink, instruction, target, data);
}

static void on_note(xmlParserCtxt *ctxt, int note, const xmlChar *name) {
    Parser *parser = parser_of(ctxt);
    if (note == XML_NOTE_UNREAD_IN_ATTRIBUTE) {
        report(XML_ERR_ERROR, XML_FROM_PARSER, CODE_UNREAD_IN_ATTRIBUTE,
               source_position(&parser->source), (const char *) name);
    } else if (!parser_with_sink(ctxt)) {
        return; /* libxml2's builder has taken over */
    } else if (note == XML_NOTE_CHARACTER_REFERENCE) {
        parser->in_character_reference = true;
    } else if (note == XML_NOTE_XML_PREFIX_DECLARED) {
        parser->declares_xml_prefix = true;
    } else if (note == XML_NOTE_ENTITY_REFERENCE) {
        SINK_CALL(parser->sink, entity, name);
    } else {
        SINK_CALL(parser->sink, unread_entity, name);
    }
}

/* libxml2 has one code for all its limits. The host names the option for those that have one. */
static int limit_code(const xmlError *error) {
    if (error->code != XML_ERR_RESOURCE_LIMIT || !error->message) return error->code;
    if (strstr(error->message, "depth in document")) return CODE_DEPTH_LIMIT;
    return strstr(error->message, "amplification") ? CODE_ENTITY_LIMIT : error->code;
}

static void on_error(void *data, const xmlError *error) {
    Parser *parser = data;
    xmlParserCtxt *ctxt = parser->source.parser;
    /* libxml2 falls silent after 100. The host has a limit of its own, and says when it is reached.
     */
    if (!(parser->flags & PARSE_STOCK)) ctxt->nbErrors = ctxt->nbWarnings = 0;
    /* With any code here, libxml2 overlooks content after the root, and that it has been stopped.
     */
    if (!(parser->flags & PARSE_STOCK) && ctxt->wellFormed) ctxt->errNo = XML_ERR_OK;
    xmlError placed = *error;
    placed.code = limit_code(error);
    /* The host tells the faults of the DTD from those of the content by their domain. */
    if (!(parser->flags & PARSE_STOCK) &&
        (error->domain == XML_FROM_VALID || error->domain == XML_FROM_DTD))
        placed.domain = ctxt->inSubset ? XML_FROM_DTD : XML_FROM_VALID;
    if (!host_wants_diagnostic(placed.level, placed.domain, placed.code)) {
        if (!ctxt->wellFormed && !ctxt->recovery) xmlStopParser(ctxt);
        return;
    }
    if (ctxt->input) {
        Position at = source_position(&parser->source);
        placed.file = (char *) at.url;
        placed.line = (int) at.line;
        placed.int2 = (int) at.column;
    }
    host_report(&placed, NULL);
}

void parser_use_stock_builder(Parser *parser) {
    xmlParserCtxt *ctxt = parser->source.parser;
    xmlSAXVersion(ctxt->sax, 2);
    /* libxml2's would give the document an encoding that it has not stated. */
    ctxt->sax->endDocument = on_end_document;
    if (ctxt->myDoc) document_will_change(ctxt->myDoc);
}

/* Borrows `sink` and `replacement`, which may be NULL. `options` counts only with PARSE_STOCK. */
XW_EXPORT Parser *parser_new(Sink *sink, int flags, int options, struct Grammar *replacement) {
    Parser *parser = memory_allocate(sizeof *parser);
    xmlParserCtxt *ctxt = parser ? xmlNewParserCtxt() : NULL;
    if (!ctxt) {
        memory_free(parser);
        return NULL;
    }
    *parser =
        (Parser){.source.parser = ctxt, .sink = sink, .flags = flags, .replacement = replacement};
    sink->source = &parser->source;
    ctxt->_private = parser;
    xmlCtxtSetErrorHandler(ctxt, on_error, parser);
    if (!(flags & PARSE_STOCK)) {
        options = XML_PARSE_NOENT | XML_PARSE_DTDLOAD;
        if (flags & PARSE_DEFAULT_ATTRIBUTES) options |= XML_PARSE_DTDATTR;
        if (flags & PARSE_CHECK_DTD) options |= XML_PARSE_DTDVALID;
        xmlSAXHandler *sax = ctxt->sax;
        sax->startDocument = on_start_document;
        sax->endDocument = on_end_document;
        sax->startElementNs = on_start;
        sax->endElementNs = on_end;
        sax->characters = sax->ignorableWhitespace = on_text;
        sax->cdataBlock = on_cdata;
        sax->comment = on_comment;
        sax->processingInstruction = on_instruction;
        sax->reference = NULL;
        parser_handle_doctype(sax);
        ctxt->note = on_note;
    }
    xmlCtxtSetOptions(ctxt, options | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    return parser;
}

XW_EXPORT void parser_set_limits(Parser *parser, int depth, size_t tree_bytes, size_t entity_bytes,
                                 unsigned amplification) {
    xmlParserCtxt *ctxt = parser->source.parser;
    ctxt->maxDepth = depth;
    parser->most_live_bytes = tree_bytes;
    ctxt->allowedExpansion = entity_bytes;
    xmlCtxtSetMaxAmplification(ctxt, amplification);
}

/* Our builder counts its own arena. libxml2's tells of each node that it makes. */
static Parser *building;

static void on_node_made(xmlNode *node) {
    (void) node;
    if (memory_live_bytes() <= building->most_live_bytes || building->source.stopped) return;
    report(XML_ERR_FATAL, XML_FROM_PARSER, CODE_TREE_LIMIT, source_position(&building->source), "");
    source_stop(&building->source);
}

/* Parses a whole document. Takes `data`, as input_new does. Returns whether it is well-formed. */
XW_EXPORT bool parser_parse(Parser *parser, const char *url, xmlChar *data, size_t size) {
    xmlParserCtxt *ctxt = parser->source.parser;
    xmlParserInput *input = input_new(url, data, size);
    if (xmlCtxtPushInput(ctxt, input) < 0) {
        xmlFreeInputStream(input);
        return false;
    }
    Parser *outer = building;
    building = parser;
    parser->most_live_bytes += memory_live_bytes();
    bool uses_stock = parser->flags & (PARSE_STOCK | PARSE_KEEP_REFERENCES);
    xmlRegisterNodeFunc outer_hook = xmlRegisterNodeDefault(uses_stock ? on_node_made : NULL);
    bool is_well_formed = xmlParseDocument(ctxt) == 0 && !xmlCtxtIsStopped(ctxt);
    xmlRegisterNodeDefault(outer_hook);
    building = outer;
    return is_well_formed;
}

/* Returns the owned document, or NULL. */
XW_EXPORT xmlDoc *parser_take_document(Parser *parser) {
    xmlDoc *doc = parser->source.parser->myDoc;
    parser->source.parser->myDoc = NULL;
    return doc;
}

XW_EXPORT void parser_free(Parser *parser) {
    if (!parser) return;
    xmlDoc *doc = parser_take_document(parser);
    /* The inputs that are still open point at the document's entities. */
    xmlFreeParserCtxt(parser->source.parser);
    document_free(doc);
    memory_free(parser);
}
