#include "tools/timing/subject.h"

#include "base/system/file.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"
#include "show/text/escape.h"
#include "tools/emit/emit.h"
#include "tools/timing/libm_call.h"

#define FUNCTION "timed_function"

static bool refuse_emulator(const Spec *spec, Key key, Error *error) {
    return FAIL_AT(error, spec_entry(spec, key), AT_KEY,
                   "a time under an emulator would say nothing of the real processor");
}

static bool start(Subject *subject, const Spec *spec, const SweepOptions *options, Error *error) {
    bool is_good = candidate_prepare_timed(&subject->candidate, spec, options->kernels,
                                           options->timeout_seconds, error) &&
                   (code_of(&subject->candidate)->build.emulator == NULL ||
                    refuse_emulator(spec, KEY_COMPILER, error));
    for (InputOrder order = 0; order < ORDER_COUNT && is_good; order++)
        is_good = runner_start(&subject->runners[order], &subject->candidate, RUN_SIZE, error);
    return is_good;
}

static void add_key(Document *document, const Spec *spec, Key key, const char *value) {
    if (value != NULL)
        document_add_flag(document, SECTION_TOP, spec->name, key_names[key], value, &(Error){0});
}

/* The document has the symbol, the types, the compiler and the flags. Only the arguments of the
 * reference matter. */
static bool start_written(Subject *subject, const Spec *spec, const char *file, const Text *code,
                          Document *document, const SweepOptions *options, Error *error) {
    subject->scratch = scratch_create(error);
    char *path = path_join(subject->scratch != NULL ? subject->scratch : "", file);
    const Numerics *numerics = &spec->numerics;
    add_key(document, spec, KEY_SOURCE, path);
    add_key(document, spec, KEY_INTERVAL, "all");
    add_key(document, spec, KEY_ROUNDING, spec->texts[KEY_ROUNDING]);
    add_key(document, spec, KEY_SUBNORMALS, spec->texts[KEY_SUBNORMALS]);
    add_key(document, spec, KEY_REFERENCE,
            numerics->arity == 1      ? "x"
            : numerics->y_comes_first ? "y + x"
                                      : "x + y");
    const bool is_good = subject->scratch != NULL && file_write(path, code, error) &&
                         spec_from_document(&subject->own, document, spec->name, NULL, error) &&
                         start(subject, &subject->own, options, error);
    document_clear(document);
    free(path);
    return is_good;
}

static bool start_formula(Subject *subject, const Spec *spec, const char *flags,
                          const SweepOptions *options, Error *error) {
    const Numerics *numerics = &spec->numerics;
    if (!can_emit(spec, LANGUAGE_C, error))
        return false;
    Text code = {0};
    emit_formula(&code, spec, LANGUAGE_C, FUNCTION, "");
    subject->array = allocate(1, sizeof(Subject));
    bool is_good = true;
    for (int is_array = 0; is_array < 2 && is_good; is_array++) {
        Document document = {0};
        add_key(&document, spec, KEY_INPUT_TYPE, numerics->input.name);
        add_key(&document, spec, KEY_TYPE_Y, spec->texts[KEY_TYPE_Y]);
        add_key(&document, spec, KEY_RESULT_TYPE, numerics->result.name);
        add_key(&document, spec, KEY_CFLAGS, flags != NULL ? flags : "-O2 -march=native");
        add_key(&document, spec, KEY_SYMBOL, is_array ? FUNCTION "_array" : FUNCTION);
        add_key(&document, spec, KEY_SIGNATURE, is_array ? "array" : NULL);
        is_good = start_written(is_array ? subject->array : subject, spec, "timed.c", &code,
                                &document, options, error);
    }
    text_clear(&code);
    return is_good;
}

bool subject_start(Subject *subject, const Spec *spec, const char *formula_flags,
                   const SweepOptions *options, Error *error) {
    if (!spec_has_formula(spec) && spec->source_kind != SOURCE_C)
        return FAIL_AT(error, spec_entry(spec, spec_candidate_key(spec)), AT_KEY,
                       "%s cannot be timed; only a formula, C, C++ and a 'library' can",
                       source_kind_name(spec->source_kind));
    if (spec->texts[KEY_EMULATOR] != NULL)
        return refuse_emulator(spec, KEY_EMULATOR, error);
    return spec_has_formula(spec) ? start_formula(subject, spec, formula_flags, options, error)
                                  : start(subject, spec, options, error);
}

/* A file of options is relative to the folder. The caller frees the line. */
static char *line_of(const List *words, const char *folder) {
    Text line = {0};
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        char *path = word[0] == '@' ? path_join(folder, word + 1) : NULL;
        text_printf(&line, "%s%s", i > 0 ? " " : "", path != NULL ? "@" : "");
        escape_shell(&line, path != NULL ? path : word);
        free(path);
    }
    return text_release(&line);
}

static void add_toolchain_of(Document *document, const Candidate *ours) {
    char *folder = spec_absolute_folder(ours->spec, KEY_CFLAGS);
    List command = {0};
    spec_command(ours->spec, KEY_COMPILER, &command);
    char *compiler = line_of(&command, folder);
    char *flags = line_of(&code_of(ours)->build.target, folder);
    add_key(document, ours->spec, KEY_COMPILER, command.count > 0 ? compiler : NULL);
    add_key(document, ours->spec, KEY_CFLAGS, flags);
    free(flags);
    free(compiler);
    list_clear(&command);
    free(folder);
}

static bool start_call(Subject *subject, const Spec *spec, const Candidate *ours, const char *call,
                       const SweepOptions *options, Error *error) {
    const bool is_double = type_is_float64(&spec->numerics.result);
    const char *type = is_double ? "double" : "float";
    Text code = {0};
    text_append(&code, "#ifndef __cplusplus\n#define _GNU_SOURCE\n#pragma GCC diagnostic error "
                       "\"-Wimplicit-function-declaration\"\n#endif\n");
    text_printf(&code, "#include <math.h>\nstatic inline %s " FUNCTION "(", type);
    for (unsigned position = 0; position < spec->numerics.arity; position++)
        text_printf(&code, "%s%s %s", position > 0 ? ", " : "", type,
                    argument_name(&spec->numerics, (int)position));
    text_printf(&code, ") { return %s; }\n", call);
    Document document = {0};
    add_key(&document, spec, KEY_SYMBOL, FUNCTION);
    add_key(&document, spec, KEY_TYPE, is_double ? "float64" : "float32");
    add_toolchain_of(&document, ours);
    const bool is_good =
        start_written(subject, spec, code_of(ours)->build.is_cpp ? "timed.cpp" : "timed.c", &code,
                      &document, options, error);
    text_clear(&code);
    return is_good;
}

/* Only a build tells which functions the C library has. */
bool subject_start_libm(Subject *subject, const Spec *spec, const Subject *ours, char **call,
                        const SweepOptions *options, Error *error) {
    *call = NULL;
    for (LibmKind kind = 0; kind < LIBM_KINDS; kind++) {
        char *failed = *call;
        *call = libm_call_for(spec, kind);
        const bool is_new = *call != NULL && (failed == NULL || strcmp(failed, *call) != 0);
        free(failed);
        if (*call == NULL ||
            (is_new && start_call(subject, spec, &ours->candidate, *call, options, error)))
            return true;
        subject_clear(subject);
    }
    return false;
}

void subject_clear(Subject *subject) {
    if (subject->array != NULL)
        subject_clear(subject->array);
    free(subject->array);
    for (InputOrder order = 0; order < ORDER_COUNT; order++)
        runner_stop(&subject->runners[order]);
    candidate_clear(&subject->candidate);
    spec_clear(&subject->own);
    scratch_remove(subject->scratch);
    *subject = (Subject){0};
}
