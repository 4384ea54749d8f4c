#include "tools/fit/core.h"

#include "base/util/memory.h"

Core *core_new(const CoreTask *task) {
    Core *core = allocate(1, sizeof(Core));
    char *text = format_string("reference = %s\ninterval = [%s, %s]\ntype = %s\nformula = x\n",
                               task->reference, hex_float(task->interval.low).text,
                               hex_float(task->interval.high).text, task->type->name);
    Error ignored;
    const bool is_good =
        spec_from_text(&core->spec, "fit", text, &ignored) &&
        (task->form == NULL || form_read(&core->form, &core->spec, task->form, &ignored)) &&
        (task->weight == NULL || weight_read(&core->weight, &core->spec, task->weight, &ignored));
    free(text);
    if (!is_good) {
        core_free(core);
        return NULL;
    }
    core->problem = (Problem){.spec = &core->spec,
                              .reference = core->spec.texts[KEY_REFERENCE],
                              .form = task->form != NULL ? &core->form : NULL,
                              .weight = task->weight != NULL ? &core->weight : NULL,
                              .metric = task->metric,
                              .pins = {core->spec.interval.ends[HIGH]},
                              .pin_count = task->pins_high_end};
    return core;
}

void core_free(Core *core) {
    if (core == NULL)
        return;
    weight_clear(&core->weight);
    form_clear(&core->form);
    spec_clear(&core->spec);
    free(core);
}

void add_terms_by_step(Problem *problem, int first, int step, int count, bool is_denominator) {
    for (int i = 0; i < count; i++)
        problem->terms[problem->term_count++] = (Term){
            .power = first + i * step, .fixed = NO_NODE, .is_in_denominator = is_denominator};
}
