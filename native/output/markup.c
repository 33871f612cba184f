/* The pieces that XML, HTML and canonical XML write alike. */
#include "output/output.h"

void output_namespace(Output *out, const xmlChar *prefix, const xmlChar *uri, Context context) {
    OUTPUT(out, " xmlns");
    if (prefix) OUTPUT(out, ":");
    output_text(out, prefix, IN_NAME);
    OUTPUT(out, "=\"");
    output_text(out, uri, context);
    OUTPUT(out, "\"");
}

void output_name_and_value(Output *out, const xmlAttr *attribute, Context context) {
    output_name(out, attribute->ns, attribute->name);
    OUTPUT(out, "=\"");
    for (const xmlNode *part = attribute->children; part; part = part->next) {
        if (part->type == XML_TEXT_NODE) output_text(out, part->content, context);
        else if (context == IN_ATTRIBUTE) output_leaf(out, part);
        else output_fault(out, FAULT_ENTITY_REFERENCE, part->name);
    }
    OUTPUT(out, "\"");
}

void output_end_tag(Output *out, const xmlNode *element) {
    OUTPUT(out, "</");
    output_name(out, element->ns, element->name);
    OUTPUT(out, ">");
}

/* An XInclude marker writes nothing. */
void output_leaf(Output *out, const xmlNode *node) {
    switch (node->type) {
    case XML_TEXT_NODE:
        return output_text(out, node->content, IN_TEXT);
    case XML_CDATA_SECTION_NODE:
        OUTPUT(out, "<![CDATA[");
        output_text(out, node->content, IN_CDATA);
        return OUTPUT(out, "]]>");
    case XML_COMMENT_NODE:
        OUTPUT(out, "<!--");
        output_text(out, node->content, IN_COMMENT);
        return OUTPUT(out, "-->");
    case XML_PI_NODE:
        OUTPUT(out, "<?");
        output_text(out, node->name, IN_INSTRUCTION);
        if (node->content && *node->content) OUTPUT(out, " ");
        output_text(out, node->content, IN_INSTRUCTION);
        return OUTPUT(out, "?>");
    case XML_ENTITY_REF_NODE:
        OUTPUT(out, "&");
        output_text(out, node->name, IN_NAME);
        return OUTPUT(out, ";");
    default:
        return;
    }
}
