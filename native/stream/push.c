/*
 * The push parser. It takes the steps of xmlParseDocument one at a time, each as soon as its bytes
 * have arrived, so a stream and a whole document get the same events and the same errors.
 */
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>

#include "core/memory.h"
#include "libxml.h"
#include "parse/input.h"
#include "parse/parser.h"
#include "private/entities.h"
#include "private/parser.h"
#include "stream/extent.h"

/* Added by 200-push-steps.patch. */
void xmlStepInitialize(xmlParserCtxt *), xmlStepDocType(xmlParserCtxt *),
    xmlStepStartTag(xmlParserCtxt *), xmlStepEndTag(xmlParserCtxt *), xmlStepText(xmlParserCtxt *),
    xmlStepUnfinished(xmlParserCtxt *);

/* 300-fast-content.patch adds this, and the differential test builds without it. */
#ifndef XML_HAS_FAST_CONTENT
#define xmlParseFastContent(ctxt, floor, limit) false
#endif

typedef enum { AT_START, BEFORE_DOCTYPE, BEFORE_ROOT, IN_ROOT, AFTER_ROOT } Phase;

typedef enum {
    PUSH_GOING,
    PUSH_HUNGRY, /* it needs more input */
    PUSH_PAUSED, /* after the DOCTYPE, or once entities have added much for the sink to hold */
    PUSH_ENTITY, /* before a reference that may read a file; `entity` is its name */
    PUSH_DONE,   /* at the end, or stopped */
} Status;

typedef struct {
    xmlParserCtxt *ctxt;
    xmlParserInput *input; /* its `base` is `buffer` */
    xmlChar *buffer;
    size_t capacity;
    /* No tag holds a "<". So a tag, a reference or text that starts before the last one is whole.
     */
    const xmlChar *last_open;
    Sink *stepper; /* the sink, if it wants to hear of each step */
    Extent extent;
    Phase phase;
    const xmlChar *entity;
    bool pauses_at_entities, after_cr, is_last;
} Push;

XW_NAMED(PUSH_HUNGRY);
XW_NAMED(PUSH_PAUSED);
XW_NAMED(PUSH_ENTITY);
XW_NAMED(PUSH_DONE);
XW_NAMED(BEFORE_DOCTYPE);
XW_FIELD(PUSH_PHASE, Push, phase);
XW_FIELD(PUSH_ENTITY_NAME, Push, entity);
XW_FIELD(PUSH_INPUT, Push, input);
XW_FIELD(PUSH_INPUT_LINE, xmlParserInput, line);
XW_FIELD(PUSH_INPUT_COLUMN, xmlParserInput, col);
XW_FIELD(PUSH_ENTITY_CONTENT, xmlEntity, content);
XW_FIELD(PUSH_ENTITY_URL, xmlEntity, URI);
XW_FIELD(PUSH_ENTITY_PUBLIC_ID, xmlEntity, ExternalID);

enum { MOST_EXPANSION_IN_A_RUN = 1 << 18 };

/* Borrows `parser`, which must be freed first. `url` may be NULL. */
XW_EXPORT Push *push_new(Parser *parser, const char *url, bool pauses_at_entities) {
    xmlParserCtxt *ctxt = parser->source.parser;
    xmlParserInput *input = xmlNewInputStream(ctxt);
    if (!input) return NULL;
    input->flags |= XML_INPUT_HAS_ENCODING | XML_INPUT_PROGRESSIVE;
    input->base = input->cur = input->end = BAD_CAST "";
    input->filename = url ? xmlMemStrdup(url) : NULL;
    if (xmlCtxtPushInput(ctxt, input) < 0) {
        xmlFreeInputStream(input);
        return NULL;
    }
    Push *push = memory_allocate(sizeof *push);
    Sink *stepper = parser->sink->on->step ? parser->sink : NULL;
    if (push)
        *push = (Push){ctxt, input, .stepper = stepper, .pauses_at_entities = pauses_at_entities};
    return push;
}

XW_EXPORT void push_free(Push *push) {
    if (push) memory_free(push->buffer);
    memory_free(push);
}

/*
 * libxml2 weighs what entities have added against the input so far, both in 32 bits. Old input is
 * forgotten here together with the expansion that it pays for, so that neither count runs over.
 */
static void count_input(Push *push, size_t size) {
    xmlParserCtxt *ctxt = push->ctxt;
    uint64_t consumed = (uint64_t) push->input->consumed + size, most = INT32_MAX / ctxt->maxAmpl;
    if (consumed > most) {
        uint64_t paid = (consumed - most) * ctxt->maxAmpl;
        ctxt->sizeentcopy = paid < ctxt->sizeentcopy ? ctxt->sizeentcopy - (size_t) paid : 0;
        consumed = most;
    }
    push->input->consumed = (size_t) consumed;
    /* Each expansion takes a number, and only those within a DTD are ever compared. */
    if (push->phase == IN_ROOT) ctxt->input_id = 2;
}

/* Drops what was parsed, and returns the place for `size` more bytes, or NULL. */
XW_EXPORT xmlChar *push_room(Push *push, size_t size) {
    xmlParserInput *input = push->input;
    size_t held = (size_t) (input->end - input->cur);
    if (input->cur != input->base) {
        count_input(push, (size_t) (input->cur - input->base));
        memmove(push->buffer, input->cur, held + 1);
    }
    bool has_room = memory_reserve(&push->buffer, &push->capacity, held + size, 1);
    if (!push->buffer) return NULL;
    input->base = input->cur = push->last_open = push->buffer;
    input->end = push->buffer + held;
    return has_room ? push->buffer + held : NULL;
}

/* Takes the `size` bytes of UTF-8 that were written to the place from push_room. */
XW_EXPORT void push_commit(Push *push, size_t size, bool is_last) {
    xmlChar *start = (xmlChar *) push->input->end;
    xmlChar *end = start + normalize_line_ends(start, size, &push->after_cr);
    *end = 0;
    push->input->end = end;
    push->is_last = is_last;
    while (end > start && *end != '<') end--;
    if (*end == '<') push->last_open = end;
}

/* Borrowed, or NULL. It reports nothing, unlike the parser's own look-up in a standalone document.
 */
XW_EXPORT xmlEntity *push_find_entity(Push *push, const xmlChar *name) {
    xmlParserCtxt *ctxt = push->ctxt;
    return ctxt->standalone == 1 ? xmlGetDocEntity(ctxt->myDoc, name)
                                 : ctxt->sax->getEntity(ctxt, name);
}

static bool is_whole(Push *push) {
    return push->is_last || extent_is_whole(&push->extent, push->input->cur, push->input->end);
}

/* True once for each reference to an entity that is new, and is a file or may refer to one. */
static bool must_announce(Push *push) {
    const xmlChar *name = push->input->cur + 1, *announced = push->entity;
    push->entity = NULL;
    if (announced || *name == '#' || push->ctxt->disableSAX) return false;
    int length = (int) strcspn((const char *) name, "; <&");
    if (name[length] != ';' || !(name = xmlDictLookup(push->ctxt->dict, name, length)))
        return false;
    const xmlEntity *entity = xmlGetPredefinedEntity(name) ? NULL : push_find_entity(push, name);
    if (entity && !(entity->flags & XML_ENT_PARSED) &&
        (!entity->content || xmlStrchr(entity->content, '&')))
        push->entity = name;
    return push->entity;
}

/* Text that may run to the end of what has arrived. */
static Status step_last_text(Push *push) {
    xmlParserInput *input = push->input;
    const xmlChar *end = input->end;
    xmlChar *cut = (xmlChar *) (push->is_last ? end : extent_of_text(input->cur, end));
    if (cut == input->cur) return PUSH_HUNGRY;
    xmlChar hidden = *cut;
    *cut = 0;
    input->end = cut;
    if (!xmlParseFastContent(push->ctxt, 1, input->cur + 1)) xmlStepText(push->ctxt);
    *cut = hidden;
    input->end = end;
    return PUSH_GOING;
}

static Status step_content(Push *push) {
    xmlParserCtxt *ctxt = push->ctxt;
    const xmlChar *at = push->input->cur;
    bool is_enclosed = at < push->last_open && !push->extent.offset;
    if (is_enclosed && xmlParseFastContent(ctxt, 1, push->stepper ? at + 1 : push->last_open))
        return PUSH_GOING;
    if (*at == '<') {
        if ((!is_enclosed || at[1] == '!' || at[1] == '?') && !is_whole(push)) return PUSH_HUNGRY;
        if (at[1] == '/') xmlStepEndTag(ctxt);
        else if (at[1] == '?') xmlParsePI(ctxt);
        else if (at[1] == '!' && starts_with(at, "<![CDATA[")) xmlParseCDSect(ctxt);
        else if (at[1] == '!' && starts_with(at, "<!--")) xmlParseComment(ctxt);
        else xmlStepStartTag(ctxt);
        if (ctxt->nameNr == 0) push->phase = AFTER_ROOT;
    } else if (*at == '&') {
        if (!is_enclosed && !is_whole(push)) return PUSH_HUNGRY;
        if (push->pauses_at_entities && must_announce(push)) return PUSH_ENTITY;
        xmlParseReference(ctxt);
    } else if (is_enclosed) {
        xmlStepText(ctxt);
    } else {
        return step_last_text(push);
    }
    return PUSH_GOING;
}

static Status finish(Push *push) {
    xmlParserCtxt *ctxt = push->ctxt;
    if (push->phase == AFTER_ROOT) {
        xmlParserCheckEOF(ctxt, XML_ERR_DOCUMENT_END);
    } else if (push->phase == AT_START) {
        xmlFatalErr(ctxt, XML_ERR_DOCUMENT_EMPTY, NULL);
    } else if (ctxt->wellFormed && push->phase == IN_ROOT) {
        xmlStepUnfinished(ctxt);
    } else if (ctxt->wellFormed) {
        xmlCtxtErr(ctxt, NULL, XML_FROM_PARSER, XML_ERR_DOCUMENT_EMPTY, XML_ERR_FATAL, NULL, NULL,
                   NULL, 0, "Start tag expected, '<' not found\n");
    }
    ctxt->sax->endDocument(ctxt);
    return PUSH_DONE;
}

static Status step_start(Push *push) {
    xmlParserCtxt *ctxt = push->ctxt;
    xmlParserInput *input = push->input;
    if (!push->is_last && input->end - input->cur < 4) return PUSH_HUNGRY;
    xmlDetectEncoding(ctxt);
    if (*input->cur == '<' && !is_whole(push)) return PUSH_HUNGRY;
    if (!*input->cur) return finish(push);
    xmlStepInitialize(ctxt);
    ctxt->sax->setDocumentLocator(ctxt, NULL);
    if (starts_with(input->cur, "<?xml") && IS_BLANK_CH(input->cur[5])) xmlParseXMLDecl(ctxt);
    else if (!(ctxt->version = xmlCharStrdup(XML_DEFAULT_VERSION))) return PUSH_DONE;
    if (!ctxt->disableSAX) ctxt->sax->startDocument(ctxt);
    push->phase = BEFORE_DOCTYPE;
    return PUSH_GOING;
}

/* Before or after the root element. */
static Status step_outside(Push *push) {
    xmlParserCtxt *ctxt = push->ctxt;
    const xmlChar *at = push->input->cur;
    xmlSkipBlankChars(ctxt);
    if (push->input->cur != at) return PUSH_GOING;
    if (*at != '<') return finish(push);
    if (!is_whole(push)) return PUSH_HUNGRY;
    if (at[1] == '?') {
        xmlParsePI(ctxt);
    } else if (starts_with(at, "<!--")) {
        xmlParseComment(ctxt);
    } else if (push->phase == AFTER_ROOT) {
        return finish(push);
    } else if (push->phase == BEFORE_DOCTYPE && starts_with(at, "<!DOCTYPE")) {
        xmlStepDocType(ctxt);
        push->phase = BEFORE_ROOT;
        return PUSH_PAUSED;
    } else {
        xmlStepStartTag(ctxt);
        push->phase = ctxt->nameNr > 0 ? IN_ROOT : AFTER_ROOT;
    }
    return PUSH_GOING;
}

/* Parses what has arrived, and returns a Status. After PUSH_DONE it must not be called again. */
XW_EXPORT int push_run(Push *push) {
    xmlParserCtxt *ctxt = push->ctxt;
    const xmlParserInput *input = push->input;
    size_t expanded = ctxt->sizeentcopy;
    for (;;) {
        if (PARSER_STOPPED(ctxt)) return PUSH_DONE;
        if (push->stepper) push->stepper->on->step(push->stepper);
        if (input->cur >= input->end) return push->is_last ? finish(push) : PUSH_HUNGRY;
        if (ctxt->sizeentcopy - expanded > MOST_EXPANSION_IN_A_RUN) return PUSH_PAUSED;
        Status status = push->phase == IN_ROOT    ? step_content(push)
                        : push->phase == AT_START ? step_start(push)
                                                  : step_outside(push);
        if (status != PUSH_GOING) return status;
    }
}

/* After PUSH_DONE: whether the parser came to the end of a well-formed document. */
XW_EXPORT bool push_has_ended(const Push *push) {
    return push->phase == AFTER_ROOT && push->ctxt->wellFormed && !push->ctxt->disableSAX;
}
