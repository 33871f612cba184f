/* libxml2's HTML parser, with our limits, and a tree that always has one root. */
#include "output/html_parser.h"

#include <libxml/HTMLtree.h>
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>

#include "core/document.h"
#include "host.h"
#include "libxml.h"
#include "output/html.h"
#include "parse/input.h"
#include "parse/sink.h"
#include "private/html.h"
#include "private/parser.h"

XW_NAMED(HTML_DOCUMENT);
XW_NAMED(HTML_FRAGMENT);

typedef struct {
    Source source;
    int mode, most_depth;
    size_t bytes_before, most_bytes;
} HtmlParser;

static bool is_within_limits(htmlParserCtxt *ctxt) {
    HtmlParser *parser = ctxt->_private;
    size_t live = memory_live_bytes();
    bool is_deep = ctxt->nameNr > parser->most_depth;
    if (!is_deep &&
        (live < parser->bytes_before || live - parser->bytes_before <= parser->most_bytes))
        return true;
    if (!parser->source.stopped)
        report(XML_ERR_FATAL, XML_FROM_PARSER, is_deep ? CODE_DEPTH_LIMIT : CODE_TREE_LIMIT,
               source_position(&parser->source), "");
    source_stop(&parser->source);
    return false;
}

/* The names of every document are interned. */
static void share_dictionary(htmlParserCtxt *ctxt) {
    if (!ctxt->myDoc) return xmlStopParser(ctxt);
    ctxt->myDoc->dict = ctxt->dict;
    xmlDictReference(ctxt->dict);
}

static void on_start_document(void *ctxt) {
    xmlSAX2StartDocument(ctxt);
    share_dictionary(ctxt);
}

/* libxml2 would walk the list once for each attribute, and give `checked` its name as its value. */
static void add_attributes(xmlNode *element, const xmlChar **pairs) {
    for (xmlAttr *last = NULL; pairs && pairs[0]; pairs += 2) {
        xmlAttr *attribute = xmlNewDocProp(element->doc, pairs[0], NULL);
        if (!attribute) return;
        attribute->parent = element;
        attribute->prev = last;
        *(last ? &last->next : &element->properties) = attribute;
        last = attribute;
        xmlNode *value = pairs[1] ? xmlNewDocText(element->doc, pairs[1]) : NULL;
        if (value) value->parent = (xmlNode *) attribute;
        attribute->children = attribute->last = value;
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar **attributes) {
    htmlParserCtxt *ctxt = context;
    if (ctxt->disableSAX || !is_within_limits(ctxt)) return;
    /* What follows </html> goes into the root, where libxml2 would start a second one. */
    bool is_rooted = ((HtmlParser *) ctxt->_private)->mode != HTML_UNROOTED;
    xmlNode *parent = ctxt->node;
    xmlNode *root = !parent && is_rooted ? xmlDocGetRootElement(ctxt->myDoc) : NULL;
    if (root) return (void) nodePush(ctxt, root);
    xmlSAX2StartElement(ctxt, name, NULL);
    if (ctxt->node && ctxt->node != parent) add_attributes(ctxt->node, attributes);
}

static void on_end(void *context, const xmlChar *name) {
    htmlParserCtxt *ctxt = context;
    int mode = ((HtmlParser *) ctxt->_private)->mode, text_capacity = ctxt->nodemem;
    bool is_root = ctxt->nodeNr == 1;
    /* libxml2 ignores the start of a misplaced <html/>, but not its end. */
    if (is_root && mode == HTML_FRAGMENT) return;
    xmlSAX2EndElement(ctxt, name);
    /* The root may be opened again, and its last text continued. */
    if (is_root && mode == HTML_DOCUMENT) ctxt->nodemem = text_capacity;
}

static void on_text(void *ctxt, const xmlChar *text, int length) {
    if (is_within_limits(ctxt)) xmlSAX2Characters(ctxt, text, length);
}

static void on_comment(void *ctxt, const xmlChar *text) {
    if (is_within_limits(ctxt)) xmlSAX2Comment(ctxt, text);
}

static void on_error(void *context, const xmlError *error) {
    htmlParserCtxt *ctxt = context;
    /* libxml2 falls silent after 100. The host has a limit of its own. */
    ctxt->nbErrors = ctxt->nbWarnings = 0;
    report_libxml2(NULL, error);
}

static xmlNode *ensure_root(xmlDoc *doc, const char *name) {
    xmlNode *root = xmlDocGetRootElement(doc);
    if (root) return root;
    root = xmlNewDocNode(doc, NULL, BAD_CAST name, NULL);
    return root ? xmlAddChild((xmlNode *) doc, root) : NULL;
}

static void parse_fragment(htmlParserCtxt *ctxt, xmlParserInput *input) {
    xmlDoc *doc = ctxt->myDoc = htmlNewDocNoDtD(NULL, NULL);
    share_dictionary(ctxt);
    xmlNode *body = doc ? ensure_root(doc, "body") : NULL;
    if (!body) return;
    doc->properties |= DOCUMENT_IS_FRAGMENT;
    doc->URL = xmlStrdup(BAD_CAST input->filename);
    body->children = htmlCtxtParseContentInternal(ctxt, input);
    for (xmlNode *child = body->children; child; child = child->next) {
        child->parent = body;
        body->last = child;
    }
}

xmlDoc *html_build(xmlParserInput *input, HtmlSettings settings) {
    htmlParserCtxt *ctxt = input ? htmlNewParserCtxt() : NULL;
    if (!ctxt) {
        xmlFreeInputStream(input);
        return NULL;
    }
    int mode = settings.mode;
    HtmlParser parser = {
        {.parser = ctxt}, mode, settings.most_depth, memory_live_bytes(), settings.most_bytes};
    ctxt->_private = &parser;
    ctxt->maxDepth = settings.most_depth + 2;
    ctxt->loadsubset |= XML_SKIP_IDS;
    ctxt->sax->startDocument = on_start_document;
    ctxt->sax->startElement = on_start;
    ctxt->sax->endElement = on_end;
    ctxt->sax->characters = on_text;
    ctxt->sax->comment = on_comment;
    /* HTML has no CDATA: the content of a script is text. */
    ctxt->sax->cdataBlock = NULL;
    xmlCtxtSetErrorHandler(ctxt, on_error, ctxt);
    htmlCtxtSetOptions(ctxt, settings.options | HTML_PARSE_HUGE | HTML_PARSE_IGNORE_ENC);
    if (mode == HTML_FRAGMENT) {
        parse_fragment(ctxt, input);
        xmlFreeInputStream(input);
    } else if (xmlCtxtPushInput(ctxt, input) < 0) {
        xmlFreeInputStream(input);
    } else {
        settings.read(ctxt, &settings);
    }
    xmlDoc *doc = ctxt->myDoc;
    htmlFreeParserCtxt(ctxt);
    if (doc && mode == HTML_DOCUMENT) ensure_root(doc, "html");
    return doc;
}

static void read_html5(htmlParserCtxt *ctxt, const HtmlSettings *settings) {
    (void) settings;
    htmlParseDocument(ctxt);
}

/* Takes `data`, as input_new does. Returns an owned document, or NULL. `encoding` is only noted. */
XW_EXPORT xmlDoc *html_parse(const char *url, xmlChar *data, size_t size, const xmlChar *encoding,
                             int mode, int most_depth, size_t most_bytes) {
    int options = mode == HTML_FRAGMENT ? HTML_PARSE_NOIMPLIED : HTML_PARSE_NODEFDTD;
    xmlDoc *doc =
        html_build(input_new(url, data, size),
                   (HtmlSettings){mode, options, most_depth, most_bytes, NULL, read_html5});
    if (!doc) return NULL;
    memory_free(doc->encoding);
    doc->encoding = xmlStrdup(encoding);
    return doc;
}
