/* The input is a file of results. Its first byte picks the types. What is read must be sorted, and
 * be values of those types. */
#include "base/system/file.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"
#include "definition/recorded/load.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const char *const definitions[] = {"reference = x",
                                          "reference = y - x\ntype = float64",
                                          "reference = x\ntype = q15",
                                          "reference = x*y\ntype = e4m3\ntype_y = int8",
                                          "reference = x\ntype = uint32\ncolumns = 2, got",
                                          "reference = x\ntype = float16\nnotation = hex, bits",
                                          "reference = x\ntype = q16.16\nnotation = raw",
                                          "reference = x\ntype = bfloat16"};

static void require_sound(const Recording *recording, const Spec *spec) {
    const NumberType *type = &spec->numerics.result;
    for (size_t i = 0; i < recording->records.count; i++) {
        const Record *record = &recording->records.all[i];
        if ((i > 0 && !is_lower_place(record[-1].place, record->place)) ||
            !same_place(place_of(&spec->numerics, input_at(&spec->numerics, record->place)),
                        record->place) ||
            !same_result(type_value(type, type_bits(type, record->result)), record->result))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static char *path;
    static Spec specs[COUNT_OF(definitions)];
    Error error;
    if (path == NULL) {
        char *folder = scratch_create(&error);
        path = path_join(folder, "results");
        free(folder);
        for (size_t i = 0; i < COUNT_OF(definitions); i++) {
            char *text = format_string("results = f\ninterval = all\n%s", definitions[i]);
            if (!spec_from_text(&specs[i], "fuzz", text, &error))
                abort();
            free(text);
        }
    }
    if (length == 0)
        return 0;
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes + 1, 1, length - 1, file) != length - 1 || fclose(file) != 0)
        abort();
    const Spec *spec = &specs[bytes[0] % COUNT_OF(specs)];
    Recording recording;
    Text reading = {0};
    Text warnings = {0};
    if (recording_load(&recording, spec, path, &reading, &warnings, &error))
        require_sound(&recording, spec);
    recording_clear(&recording);
    text_clear(&reading);
    text_clear(&warnings);
    return 0;
}
