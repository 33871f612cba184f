/*
 * A downward path as one walk over the tree. Each level knows the steps that its nodes may satisfy,
 * so nodes come in document order and once each, and a subtree that can satisfy none is left out.
 * A level that only elements can satisfy is read from the tree's outline, if it has one.
 */

typedef struct {
    xmlNode *node;
    int position, size;
} Focus;

/* Returns whether the walk is to go on. */
typedef bool (*Visit)(xmlXPathParserContext *, xmlNode *, void *);

static bool plan_holds(xmlXPathParserContext *ctxt, Plan *plan, Focus focus);

typedef struct {
    Steps wanted;
    /* What is still to come: the entries from `at` to `end`, or without those, `next` and so on. */
    const OutlineEntry *at, *end;
    xmlNode *next;
    struct {
        int position, size; /* `size` is 0 until it is needed */
    } counters[MOST_COUNTERS];
} Level;

/* Returns false once the evaluation has failed, for this reason or another. */
static inline bool spend(xmlXPathParserContext *ctxt, unsigned long steps) {
    xmlXPathContext *context = ctxt->context;
    if (context->opLimit - context->opCount > steps) context->opCount += steps;
    else if (context->opLimit && !ctxt->error) xmlXPathCheckOpLimit(ctxt, steps);
    return !ctxt->error;
}

static inline bool same_text(const xmlChar *a, const xmlChar *b) {
    while (*a == *b && *a) a++, b++;
    return *a == *b;
}

static inline bool has_namespace(Plan *step, const xmlNode *node) {
    if (!step->uri)
        return step->op->value2 != NODE_TEST_NAME || !node->ns ||
               (node->type == XML_ATTRIBUTE_NODE && !node->ns->prefix);
    if (!node->ns ||
        (node->ns != step->matched_namespace && !xmlStrEqual(node->ns->href, step->uri)))
        return false;
    return step->matched_namespace = node->ns;
}

/* Equal names are mostly one pointer, so a step remembers the last that it has matched. */
static inline bool has_name(Plan *step, const xmlChar *name, bool is_in_outline) {
    if (name == step->matched_name || !step->name) return true;
    if ((is_in_outline && step->matched_name) || !same_text(name, step->name)) return false;
    return step->matched_name = name;
}

static bool has_kind(const xmlXPathStepOp *op, const xmlNode *node) {
    int type = node->type == XML_CDATA_SECTION_NODE ? XML_TEXT_NODE : node->type;
    if (op->value2 == NODE_TEST_PI)
        return type == XML_PI_NODE && (!op->value5 || xmlStrEqual(op->value5, node->name));
    if (op->value3 != NODE_TYPE_NODE) return type == op->value3;
    return type <= XML_TEXT_NODE || type == XML_PI_NODE || type == XML_COMMENT_NODE ||
           type == XML_DOCUMENT_NODE || type == XML_HTML_DOCUMENT_NODE;
}

static inline bool passes_test(Plan *step, const xmlNode *node, xmlElementType principal) {
    if (step->op->value2 < NODE_TEST_ALL) return has_kind(step->op, node);
    return node->type == principal && has_name(step, node->name, false) &&
           has_namespace(step, node);
}

/* The same for an element, which is not read unless it has the name. */
static inline bool entry_passes_test(Plan *step, const OutlineEntry *entry) {
    const xmlXPathStepOp *op = step->op;
    if (op->value2 < NODE_TEST_ALL)
        return op->value2 == NODE_TEST_TYPE && op->value3 == NODE_TYPE_NODE;
    return has_name(step, entry->name, true) && has_namespace(step, entry->element);
}

/* Whether the node passes `predicate` and those before it. `level` counts for a positional one. */
static bool passes_predicates(xmlXPathParserContext *ctxt, Plan *step, const Plan *predicate,
                              xmlNode *node, Level *level) {
    if (predicate->left && !passes_predicates(ctxt, step, predicate->left, node, level))
        return false;
    Focus focus = {node, 1, 1};
    if (predicate == step->positional) {
        int *size = &level->counters[step->counter_count - 1].size;
        focus.position = ++level->counters[step->counter_count - 1].position;
        if ((predicate->right->uses & USES_SIZE) && *size == 0) {
            *size = focus.position;
            for (xmlNode *later = node->next; later && spend(ctxt, 1); later = later->next)
                *size += passes_test(step, later, XML_ELEMENT_NODE) &&
                         (!predicate->left ||
                          passes_predicates(ctxt, step, predicate->left, later, NULL));
        }
        focus.size = *size;
        const xmlXPathObject *only = predicate->right->literal;
        if (only && focus.position >= only->floatval)
            level->wanted &= ~((Steps) 1 << (step->step_count - 1));
    }
    return plan_holds(ctxt, predicate->right, focus);
}

/* For a step that is not positional. */
static inline bool passes(xmlXPathParserContext *ctxt, Plan *step, xmlNode *node,
                          xmlElementType principal) {
    return passes_test(step, node, principal) &&
           (!step->right || passes_predicates(ctxt, step, step->right, node, NULL));
}

typedef struct {
    xmlXPathParserContext *ctxt;
    const Outline *outline;
    const Plan *path;
    Plan *steps[MOST_STEPS];
    Visit visit;
    void *data;
} Walk;

enum { STOP = 1u << 31 };

/* `reached` has the steps for which `node` is a context. Returns those that go down, or STOP. */
static inline Steps arrive(const Walk *walk, xmlNode *node, Steps reached) {
    const Plan *path = walk->path;
    for (Steps left = path->to_self; left; left &= left - 1) {
        int i = __builtin_ctz(left);
        if ((reached >> i & 1) && passes(walk->ctxt, walk->steps[i], node, XML_ELEMENT_NODE))
            reached |= (Steps) 2 << i;
    }
    if (reached >> path->step_count && !walk->visit(walk->ctxt, node, walk->data)) return STOP;
    if ((reached & path->to_attributes) && node->type == XML_ELEMENT_NODE) {
        Plan *step = walk->steps[path->step_count - 1];
        for (xmlAttr *each = node->properties; each; each = each->next) {
            if (!spend(walk->ctxt, 1) ||
                (passes(walk->ctxt, step, (xmlNode *) each, XML_ATTRIBUTE_NODE) &&
                 !walk->visit(walk->ctxt, (xmlNode *) each, walk->data)))
                return STOP;
        }
    }
    return reached & path->to_children;
}

/* Readies a level for the children of `parent`, whose `entry` may be NULL. False if it has none. */
static inline bool open_level(const Walk *walk, Level *level, xmlNode *parent,
                              const OutlineEntry *entry, Steps wanted) {
    const Outline *outline = wanted & walk->path->to_leaves ? NULL : walk->outline;
    level->wanted = wanted;
    if (walk->path->counter_count) memset(level->counters, 0, sizeof level->counters);
    if (outline && (entry || (entry = outline_entry(outline, parent)))) {
        level->at = entry + 1, level->end = entry + entry->size;
        return entry->size > 1;
    }
    level->at = NULL;
    bool has_children = parent->type == XML_ELEMENT_NODE || parent == (xmlNode *) parent->doc;
    return has_children && (level->next = parent->children);
}

/* Where one step is wanted, at any depth, the levels in between do not matter. */
static inline void skip_to_name(const Walk *walk, Level *level) {
    Steps wanted = level->wanted;
    if ((wanted & (wanted - 1)) || !(wanted & walk->path->to_descendants)) return;
    Plan *step = walk->steps[__builtin_ctz(wanted)];
    if (!step->name) return;
    const OutlineEntry *at = level->at, *end = level->end;
    const xmlChar *name = step->matched_name;
    if (name)
        while (at != end && at->name != name) at++;
    else
        while (at != end && !has_name(step, at->name, true)) at++;
    spend(walk->ctxt, (unsigned long) (at - level->at));
    level->at = at;
}

/* NULL at the level's end. It sets `*entry` if the node is from the outline. */
static inline xmlNode *take_next(const Walk *walk, Level *level, const OutlineEntry **entry) {
    if (!level->wanted) return NULL;
    if (level->at) {
        skip_to_name(walk, level);
        if (level->at == level->end) return NULL;
        *entry = level->at;
        level->at += level->at->size;
        return (*entry)->element;
    }
    xmlNode *node = level->next;
    if (!(level->wanted & walk->path->to_leaves))
        while (node && node->type != XML_ELEMENT_NODE && spend(walk->ctxt, 1)) node = node->next;
    if (node) level->next = node->next;
    return node;
}

enum { NEAR_LEVELS = 16 };

/* Doubles the room for levels, and frees the old. NULL when out of memory. */
static Level *more_levels(xmlXPathParserContext *ctxt, Level *levels, size_t count) {
    Level *more = memory_allocate(2 * count * sizeof *more);
    if (more) memcpy(more, levels, count * sizeof *more);
    else xmlXPathPErrMemory(ctxt);
    if (count > NEAR_LEVELS) memory_free(levels);
    return more;
}

static void walk_below(const Walk *walk, xmlNode *top, Steps wanted) {
    xmlXPathParserContext *ctxt = walk->ctxt;
    Level near[NEAR_LEVELS], *levels = near, *level = near;
    size_t room = NEAR_LEVELS;
    if (!open_level(walk, level, top, NULL, wanted)) return;
    while (spend(ctxt, 1)) {
        const OutlineEntry *entry = NULL;
        xmlNode *node = take_next(walk, level, &entry);
        if (!node) {
            if (level-- == levels) break;
            continue;
        }
        Steps reached = 0, inherited = level->wanted & walk->path->to_descendants;
        for (Steps left = level->wanted; left; left &= left - 1) {
            int i = __builtin_ctz(left);
            Plan *step = walk->steps[i];
            if ((entry ? entry_passes_test(step, entry)
                       : passes_test(step, node, XML_ELEMENT_NODE)) &&
                (!step->right || passes_predicates(ctxt, step, step->right, node, level)))
                reached |= (Steps) 2 << i;
        }
        wanted = inherited | (reached ? arrive(walk, node, reached) : 0);
        if (wanted & STOP) break;
        if (entry && wanted == inherited && wanted == level->wanted) {
            /* Its children want what its siblings do, and no step to descendants counts. */
            level->at = entry + 1;
        } else if (wanted) {
            if (level + 1 == levels + room) {
                if (!(levels = more_levels(ctxt, levels, room))) return;
                level = levels + room - 1;
                room *= 2;
            }
            level += open_level(walk, level + 1, node, entry, wanted);
        }
    }
    if (levels != near) memory_free(levels);
}

/* Calls `visit` for each node of `path` from `node`, in document order. */
static void walk_path(xmlXPathParserContext *ctxt, Plan *path, xmlNode *node, Visit visit,
                      void *data) {
    xmlNode *root = (xmlNode *) ctxt->context->doc;
    if (path->is_absolute) node = root;
    for (int i = 0; i < path->climbs; i++) {
        if (node == root) return;
        node = node->parent || node->type == XML_ATTRIBUTE_NODE ? node->parent : root;
        if (!node) return;
    }
    Walk walk;
    walk.ctxt = ctxt, walk.path = path, walk.visit = visit, walk.data = data;
    for (Plan *step = path; step->step_count > 0; step = step->left)
        walk.steps[step->step_count - 1] = step;
    Steps wanted = arrive(&walk, node, 1);
    if (!wanted || wanted == STOP) return;
    walk.outline = document_outline((xmlDoc *) root);
    walk_below(&walk, node, wanted);
}
