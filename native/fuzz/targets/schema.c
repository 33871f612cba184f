/* Compiles part 1 as a schema, and validates part 0 against it: as bytes, a stream and a tree. */
#include "fuzz/fuzz.h"
#include EXPORTS

/* The low two bits of MODE choose the language. */
enum { IN_CHUNKS = 1 << 2, ADD_DEFAULTS = 1 << 3, ONE_ELEMENT = 1 << 4 };

static int parser_flags(void) {
    return run.settings[PARSER_FLAGS] & (PARSE_EXTERNAL_DTD | PARSE_DEFAULT_ATTRIBUTES);
}

static xmlDoc *parse_instance(void) {
    job_start();
    return parse_tree(0, parser_flags() | (run.settings[PARSER_FLAGS] & PARSE_KEEP_REFERENCES),
                      NULL);
}

/* Takes `validator`. */
static void replay_to(Sink *validator, bool edits) {
    xmlDoc *doc = validator ? parse_instance() : NULL;
    if (doc) {
        if (edits) references_loosen(doc), document_will_change(doc);
        xmlNode *element = run.settings[MODE] & ONE_ELEMENT
                               ? xmlLastElementChild(xmlDocGetRootElement(doc))
                               : NULL;
        replay_tree(element ? element : (xmlNode *) doc, validator);
        check_tree((xmlNode *) doc);
    }
    sink_free(validator);
    document_free(doc);
}

static bool has_compiled(const void *schema) {
    return schema && run.errors == 0 && !run.is_out_of_memory;
}

static void use_xsd(void) {
    xmlSchema *schema = xsd_compile("1");
    if (has_compiled(schema)) {
        Sink *validator = xsd_validator_new(schema, false);
        if (run.settings[MODE] & IN_CHUNKS) push_into(validator, 0, parser_flags(), NULL, NULL);
        else parse_into(validator, 0, parser_flags(), NULL);
        sink_free(validator);
        bool adds_defaults = run.settings[MODE] & ADD_DEFAULTS;
        replay_to(xsd_validator_new(schema, adds_defaults), adds_defaults);
    }
    xsd_free(schema);
}

static void use_relaxng(void) {
    xmlRelaxNG *schema = relaxng_compile("1");
    if (has_compiled(schema)) replay_to(relaxng_validator_new(schema), false);
    relaxng_free(schema);
}

static void use_schematron(void) {
    xmlSchematron *schema = schematron_compile("1");
    xmlDoc *doc = has_compiled(schema) ? parse_instance() : NULL;
    if (doc) schematron_validate(schema, doc);
    document_free(doc);
    schematron_free(schema);
}

void fuzz_target(void) {
    static void (*const uses[])(void) = {use_xsd, use_relaxng, use_xsd, use_schematron};
    uses[run.settings[MODE] % COUNT(uses)]();
}
