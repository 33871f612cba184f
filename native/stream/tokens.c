/*
 * A tape for the node-expat API, whose programs see how Expat reads: without namespaces, a token
 * at a time, and with the place where each token starts. The first fault is the last event.
 *
 * An offset counts from the first byte that was still unparsed when input was last pushed.
 */
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <string.h>

#include "parse/parser.h"
#include "stream/tape.h"

/* Added to the code of a fault, to say where the parser was. */
enum { FAULT_IN_DOCTYPE = 1 << 16 };

XW_NAMED(EVENT_PLACE);
XW_NAMED(EVENT_EMPTY);
XW_NAMED(EVENT_ENTITY);
XW_NAMED(EVENT_FAULT);
XW_NAMED(FAULT_IN_DOCTYPE);
XW_CONSTANT(FAULT_MISMATCH, XML_ERR_TAG_NAME_MISMATCH);
XW_CONSTANT(FAULT_UNFINISHED, XML_ERR_TAG_NOT_FINISHED);
XW_CONSTANT(FAULT_UNBALANCED, XML_ERR_NOT_WELL_BALANCED);
XW_CONSTANT(FAULT_DUPLICATE, XML_ERR_ATTRIBUTE_REDEFINED);
XW_CONSTANT(FAULT_LOOP, XML_ERR_ENTITY_LOOP);
XW_CONSTANT(FAULT_UNPARSED, XML_ERR_UNPARSED_ENTITY);
XW_CONSTANT(FAULT_EXTERNAL, XML_ERR_ENTITY_IS_EXTERNAL);
XW_CONSTANT(FAULT_PARAMETER, XML_ERR_ENTITY_PE_INTERNAL);
XW_CONSTANT(FAULT_CHARACTER, XML_ERR_INVALID_CHAR);

static const xmlParserInput *document_input(const Sink *sink) {
    return sink->source->parser->inputTab[0];
}

static bool is_in_entity(const Sink *sink) {
    return sink->source->parser->inputNr > 1;
}

static __attribute__((noinline)) void note_at(Sink *sink, int kind, const xmlChar *at, int word) {
    tape_note(sink, kind, (uint32_t) (at - document_input(sink)->base), (uint32_t) word, NULL, 0);
}

static void on_error(void *data, const xmlError *error) {
    xmlParserCtxt *ctxt = data;
    Sink *sink = parser_of(ctxt)->sink;
    /* With any code here, libxml2 overlooks content after the root. */
    if (ctxt->wellFormed) ctxt->errNo = XML_ERR_OK;
    if (error->level != XML_ERR_FATAL || error->code == XML_ERR_NO_MEMORY) return;
    int where = ctxt->inSubset ? FAULT_IN_DOCTYPE : 0;
    note_at(sink, EVENT_FAULT, document_input(sink)->cur, error->code | where);
    source_stop(sink->source);
}

/* An entity's place is that of its value, its notation or else its ">", as in Expat. */
static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    xmlParserCtxt *ctxt = context;
    bool is_parameter = type >= XML_INTERNAL_PARAMETER_ENTITY;
    if (XML_SKIPS_DECLARATIONS(ctxt) ||
        (is_parameter ? xmlSAX2GetParameterEntity(ctxt, name) : xmlGetDocEntity(ctxt->myDoc, name)))
        return;
    /* No file is read, so its name need not be one that can be resolved. */
    xmlSAX2EntityDecl(ctxt, name, type, NULL, system_id ? BAD_CAST "" : NULL, content);
    const xmlChar *at = ctxt->input->cur;
    /* Expat has seen one character more by now, and tells nothing if that is a fault. */
    if (content ? !strchr(" \t\n>%[", *at) : *at != '>') return;
    if (system_id) at -= xmlStrlen(content);
    else
        for (xmlChar quote = *--at; *--at != quote;) continue;
    const xmlChar *strings[] = {name, system_id ? NULL : content, system_id, public_id,
                                system_id ? content : NULL};
    Sink *sink = parser_of(ctxt)->sink;
    note_at(sink, EVENT_PLACE, at, false);
    tape_note(sink, EVENT_ENTITY, is_parameter, 0, strings, sizeof strings / sizeof *strings);
}

static void on_unparsed_entity(void *ctxt, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id, const xmlChar *notation) {
    on_entity(ctxt, name, XML_EXTERNAL_GENERAL_UNPARSED_ENTITY, public_id, system_id,
              (xmlChar *) notation);
}

/* A DOCTYPE is one step. What it holds starts at the last "<" before the `length` bytes just read.
 */
static __attribute__((noinline)) Sink *place_in_doctype(xmlParserCtxt *ctxt, int length) {
    Sink *sink = parser_of(ctxt)->sink;
    if (!ctxt->inSubset) return sink;
    const xmlChar *at = ctxt->input->cur - length;
    while (*--at != '<') continue;
    note_at(sink, EVENT_PLACE, at, false);
    return sink;
}

static void on_comment(void *ctxt, const xmlChar *text) {
    TAPE.comment(place_in_doctype(ctxt, xmlStrlen(text) + 3), text);
}

static void on_instruction(void *ctxt, const xmlChar *target, const xmlChar *data) {
    TAPE.instruction(place_in_doctype(ctxt, xmlStrlen(data) + 2), target, data);
}

static void begin(Sink *sink) {
    xmlParserCtxt *ctxt = sink->source->parser;
    ctxt->likeExpat = true;
    /* Names are compared by their address, so none is "xmlns" from here on. */
    ctxt->str_xmlns = BAD_CAST "";
    ctxt->options |= XML_PARSE_OLD10;
    xmlCtxtSetErrorHandler(ctxt, on_error, ctxt);
    xmlSAXHandler *sax = ctxt->sax;
    sax->entityDecl = on_entity;
    sax->unparsedEntityDecl = on_unparsed_entity;
    sax->comment = on_comment;
    sax->processingInstruction = on_instruction;
}

static void step(Sink *sink) {
    const xmlChar *at = document_input(sink)->cur;
    note_at(sink, EVENT_PLACE, at, *at == '&');
}

/* libxml2 announces a tag before it has looked for the end. */
static void start(Sink *sink, const Tag *tag) {
    xmlChar next = *sink->source->parser->input->cur;
    if (next == '>' || next == '/') TAPE.start(sink, tag);
}

static void end(Sink *sink) {
    const xmlParserInput *input = sink->source->parser->input;
    if (input->cur[-2] == '/' && !is_in_entity(sink)) note_at(sink, EVENT_EMPTY, input->cur, false);
    TAPE.end(sink);
}

/* Within an entity, where there are no steps, a mark ends the text at each reference. */
static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    if (!is_in_entity(sink) || kind == TEXT_CDATA) return TAPE.text(sink, kind, content, length);
    const xmlChar *at = sink->source->parser->input->cur;
    bool is_reference = kind == TEXT_CHARACTER_REFERENCE || at[-1] != content[length - 1];
    TAPE.text(sink, kind, content, length);
    if (is_reference || !*at || *at == '&') tape_mark(sink, 0);
}

XW_EXPORT Sink *tokens_new(void) {
    static SinkMethods methods = {
        .begin = begin, .step = step, .start = start, .end = end, .text = text};
    methods.free = TAPE.free;
    Sink *sink = tape_new(TAPE_TEXT | TAPE_TEXT_IN_PIECES);
    if (sink) sink->on = &methods;
    return sink;
}

/* By the fourth edition of XML 1.0, for a character beyond ASCII. */
XW_EXPORT bool tokens_is_in_name(unsigned code, bool is_first) {
    return IS_LETTER(code) ||
           (!is_first && (IS_DIGIT(code) || IS_COMBINING(code) || IS_EXTENDER(code)));
}
