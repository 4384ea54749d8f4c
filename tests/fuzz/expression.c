/* The input is a formula, and also a reference. */
#include "definition/spec.h"
#include "evaluation/formula/program.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    for (int is_formula = 0; is_formula < 2; is_formula++) {
        char *text =
            format_string("interval = all\n%s = x\n%s = %.*s", is_formula ? "reference" : "formula",
                          is_formula ? "formula" : "reference", (int)length, (const char *)bytes);
        Spec spec;
        Error error;
        if (spec_from_text(&spec, "fuzz", text, &error)) {
            Program program;
            program_compile(&program, &spec);
            program_clear(&program);
        }
        spec_clear(&spec);
        free(text);
    }
    return 0;
}
