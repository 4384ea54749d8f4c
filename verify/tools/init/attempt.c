#include "tools/init/attempt.h"

#include "base/util/memory.h"
#include "evaluation/candidate/code_setup.h"
#include "tools/init/calls.h"
#include "tools/init/shared_keys.h"

static void write_interval(Text *text, const Attempt *attempt) {
    const bool is_radians = strcmp(attempt->angle, "x") == 0;
    const char *usual = is_radians || !takes_angle(attempt->function) ? attempt->function->interval
                        : strstr(attempt->angle, "180") != NULL       ? "[-180, 180]"
                                                                      : "[-1, 1]";
    if (is_fixed_point(attempt->types[0]))
        text_append(text, "interval  = all\n");
    else
        text_printf(text,
                    "interval  = %s  # a guess: give the inputs that it is meant for, or all\n",
                    usual);
}

void attempt_write(Text *text, const Attempt *attempt, int output) {
    char *reference = reference_of(attempt->function, output, attempt->angle);
    text_printf(text, "reference = %s\n", reference);
    free(reference);
    if (!attempt->survey->has_interval)
        write_interval(text, attempt);
    if (strcmp(attempt->types[0], attempt->types[1]) == 0)
        text_printf(text, "type      = %s\n", attempt->types[0]);
    else
        text_printf(text, "input_type  = %s\nresult_type = %s\n", attempt->types[0],
                    attempt->types[1]);
    if (attempt->y.size > 0)
        text_printf(text, "type_y    = %sint%d\ninterval_y = [%d, 8]  # a guess\n",
                    attempt->y.kind == ELEMENT_UNSIGNED ? "u" : "", 8 * attempt->y.size,
                    attempt->y.kind == ELEMENT_UNSIGNED ? 0 : -8);
    if (attempt->call == NULL || attempt->survey->signature == NULL)
        text_printf(text, "signature = %s\n", attempt->signature);
    if (is_sincos(attempt->function))
        text_printf(text, "output    = %d\n", output + 1);
}

void attempt_write_callee(Text *text, const Attempt *attempt) {
    char *value = attempt->call != NULL
                      ? complete_call(attempt->call, attempt->function, attempt->order)
                      : copy_string(attempt->found->symbol);
    write_key(text, key_names[attempt->call != NULL ? KEY_CALL : KEY_SYMBOL], value,
              attempt->cause);
    free(value);
}

static Trial examine(const Attempt *attempt, bool runs) {
    Text text = {0};
    attempt_write(&text, attempt, 0);
    attempt_write_callee(&text, attempt);
    Spec spec;
    const Trial trial = !survey_load(&spec, attempt->survey, text.data, attempt->cause)
                            ? TRIAL_REFUSED
                        : !has_registers_for(&spec.signature) && spec.texts[KEY_EMULATOR] == NULL
                            ? TRIAL_NO_REGISTERS
                        : runs ? try_function(&spec, attempt->cause)
                               : TRIAL_NEAR;
    spec_clear(&spec);
    text_clear(&text);
    return trial;
}

Trial attempt_check(const Attempt *attempt) {
    return examine(attempt, false);
}

Trial attempt_try(const Attempt *attempt) {
    return examine(attempt, true);
}
