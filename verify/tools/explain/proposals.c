#include "tools/explain/proposals.h"

#include "base/util/memory.h"

enum { LONGEST_LINE = 2000 };

static bool has_same_lines(const Advice *a, const Advice *b) {
    bool is_same = a->line_count == b->line_count;
    for (size_t i = 0; i < a->line_count && is_same; i++)
        is_same =
            a->lines[i].key == b->lines[i].key && strcmp(a->lines[i].value, b->lines[i].value) == 0;
    return is_same;
}

static void add_if_new(Proposals *proposals, Advice *advice) {
    bool is_new = advice->line_count > 0;
    for (size_t i = 0; i < advice->line_count; i++)
        is_new &= advice->lines[i].value != NULL;
    for (size_t i = 0; i < proposals->count && is_new; i++)
        is_new = !has_same_lines(&proposals->all[i], advice);
    if (!is_new) {
        advice_clear(advice);
        return;
    }
    proposals->all = grow(proposals->all, proposals->count, sizeof(Advice));
    proposals->all[proposals->count++] = *advice;
}

static void add_line(Advice *advice, ChangedLine line) {
    advice->lines = grow(advice->lines, advice->line_count, sizeof line);
    advice->lines[advice->line_count++] = line;
}

void propose_key(Proposals *proposals, AdviceKind kind, char *change, Key key, const char *value) {
    Advice advice = {.kind = kind};
    advice.change = change;
    add_line(&advice, (ChangedLine){SECTION_TOP, key_names[key], copy_string(value)});
    add_if_new(proposals, &advice);
}

/* The name of a step that changes goes over to its image. But one that the reference or a limit may
 * use keeps its meaning, and so do the names of all that such a step is made of. */
static NodeNames names_after(const FormulaTrace *trace, const NodeId *images) {
    const NodeNames names = {allocate((size_t)trace->expr.count, sizeof(char *)),
                             trace->expr.count};
    for (NodeId id = 0; id <= trace->root; id++)
        if (images[id] == id || trace->nodes[id].is_shared)
            names.all[id] = node_name(trace->names, id);
    for (NodeId id = 0; id <= trace->root; id++)
        if (images[id] > trace->root && !trace->nodes[id].is_shared &&
            names.all[images[id]] == NULL)
            names.all[images[id]] = node_name(trace->names, id);
    return names;
}

/* A value that is too long is NULL. */
static void add_if_changed(Advice *advice, const FormulaTrace *trace, NodeNames names,
                           ChangedLine line, NodeId old, NodeId fresh) {
    char *before = expr_text(&trace->expr, trace->names, old, LONGEST_LINE);
    line.value = expr_text(&trace->expr, names, fresh, LONGEST_LINE);
    if (line.value == NULL || before == NULL || strcmp(before, line.value) != 0)
        add_line(advice, line);
    else
        free(line.value);
    free(before);
}

void propose_rewrite(Proposals *proposals, const FormulaTrace *trace, AdviceKind kind, char *change,
                     NodeId *images) {
    Advice advice = {.kind = kind};
    advice.change = change;
    const NodeNames names = names_after(trace, images);
    const NodeId root = images[trace->root];
    bool *needed = expr_needed(&trace->expr, root);
    const char *root_name = node_name(trace->names, trace->root);
    if (root != trace->root && (root_name == NULL || root_name != names.all[root]))
        add_if_changed(&advice, trace, names,
                       (ChangedLine){SECTION_TOP, key_names[KEY_FORMULA], NULL}, trace->root, root);
    for (NodeId id = 0; id <= trace->root; id++) {
        const char *name = node_name(trace->names, id);
        if (name != NULL && images[id] != id && images[id] <= root && needed[images[id]] &&
            names.all[images[id]] == name)
            add_if_changed(&advice, trace, names, (ChangedLine){SECTION_LET, name, NULL}, id,
                           images[id]);
    }
    add_if_new(proposals, &advice);
    free(needed);
    free((void *)names.all);
    free(images);
}

void proposals_clear(Proposals *proposals) {
    for (size_t i = 0; i < proposals->count; i++)
        advice_clear(&proposals->all[i]);
    free(proposals->all);
}
