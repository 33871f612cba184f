/* IDs and the references to them (XML 1.0, section 3.3.1). */
#include "dtd/mistakes.h"

/* The place of the innermost open element, with a location that outlasts its entity. */
static Position lasting_place(Validator *validator) {
    Position at = LIST_LAST(validator->frames)->place;
    const xmlParserCtxt *parser = validator->sink.source->parser;
    if (!parser || parser->inputNr == 1) return at;
    if (!validator->strings) validator->strings = xmlDictCreate();
    at.url = (const char *) xmlDictLookup(validator->strings, BAD_CAST at.url, -1);
    return at;
}

static Position place_of_first(Validator *validator, const xmlChar *id) {
    PointerMap *numbers = &validator->id_numbers;
    for (size_t i = numbers->count; i < validator->ids.count; i++)
        if (!pointer_map_add(numbers, validator->ids.items[i].value, NULL, NULL, (void *) (i + 1)))
            break;
    size_t number = (size_t) pointer_map_get(numbers, id, NULL, NULL);
    const Id *first = number ? &validator->ids.items[number - 1] : NULL;
    return first ? (Position){.url = first->url, .line = first->line} : (Position){0};
}

void validator_add_id(Validator *validator, const xmlAttribute *attribute, const xmlChar *id) {
    if (!validator->id_values) validator->id_values = xmlDictCreate();
    int count = xmlDictSize(validator->id_values);
    id = xmlDictLookup(validator->id_values, id, -1);
    if (!id) return;
    if (xmlDictSize(validator->id_values) == count)
        return REPORT(validator, MISTAKE_REPEATED_ID, XML_DTD_ID_REDEFINED, .text = id,
                      .attribute = attribute, .place = place_of_first(validator, id));
    Position at = lasting_place(validator);
    Id *slot = LIST_PUSH(validator->ids);
    if (slot) *slot = (Id){id, at.url, at.line};
}

void validator_add_reference(Validator *validator, const xmlAttribute *attribute,
                             const xmlChar *id) {
    if (xmlDictExists(validator->id_values, id, -1)) return;
    if (!validator->strings) validator->strings = xmlDictCreate();
    Position at = lasting_place(validator);
    id = xmlDictLookup(validator->strings, id, -1);
    Reference *reference = id ? LIST_PUSH(validator->references) : NULL;
    if (reference) *reference = (Reference){id, attribute, at, trail_mark(&validator->trail)};
}

void validator_check_references(Validator *validator) {
    for (size_t i = 0; i < validator->references.count && !validator->is_full; i++) {
        const Reference *reference = &validator->references.items[i];
        if (xmlDictExists(validator->id_values, reference->id, -1)) continue;
        char *path = waypoint_path(reference->element);
        REPORT(validator, MISTAKE_DANGLING_ID, XML_DTD_UNKNOWN_ID, .text = reference->id,
               .attribute = reference->attribute, .place = reference->at, .path = path);
        memory_free(path);
    }
}
