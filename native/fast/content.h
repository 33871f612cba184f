/*
 * The fast paths through element content. The 3* patches include the files of this folder into
 * libxml2's parser.c, whose private functions they use.
 *
 * Each path looks ahead and changes nothing until it has seen a whole, ordinary, well-formed piece
 * of markup. Then it makes the calls that the stock code would, from the same line and column. All
 * else it leaves to the stock code, which so reports every error.
 * test/engine/fast-paths.test.ts compares the two.
 */
#pragma once

#include "fast/rewritten_tags.h"
#include "fast/tags.h"
#include "fast/text.h"

/* V8 moves a function to its optimised code only between calls, so no call takes a whole file. */
enum { LONGEST_RUN = 1 << 15 };

/*
 * Parses what starts before `limit`, for as long as it can, and leaves `floor` elements open, which
 * must be one at least. Returns whether it has moved.
 */
int xmlParseFastContent(xmlParserCtxt *ctxt, int floor, const xmlChar *limit) {
    const xmlSAXHandler *sax = ctxt->sax;
    if (!sax || !sax->startElementNs || !sax->endElementNs || !sax->characters || !ctxt->pushTab ||
        ctxt->spaceNr == 0 || ctxt->record_info || ctxt->pedantic ||
        (ctxt->options & XML_PARSE_OLDSAX))
        return false;
    Parser *parser = parser_with_sink(ctxt);
    xmlParserInput *input = ctxt->input;
    const xmlChar *start = input->cur;
    if (limit - start > LONGEST_RUN) limit = start + LONGEST_RUN;
    while (!ctxt->disableSAX && input->cur < limit) {
        const xmlChar *at = input->cur;
        if (at[0] == '<') {
            if (at[1] != '/'
                    ? !fast_start_tag(ctxt, parser, input) && !rewritten_start_tag(ctxt, parser)
                    : ctxt->nameNr <= floor || !fast_end_tag(ctxt, parser, input))
                break;
        } else if (at[0] == '&' ? !fast_reference(ctxt, input) : !fast_text(ctxt, parser, input)) {
            break;
        }
    }
    return input->cur != start;
}
