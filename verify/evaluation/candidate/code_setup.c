#include "evaluation/candidate/code_setup.h"

#include "base/system/platform.h"
#include "base/util/memory.h"
#include "evaluation/compile/embedded.h"
#include "evaluation/compile/options.h"
#include "evaluation/compile/rust.h"
#include "evaluation/compile/wrapper.h"

#include <dlfcn.h>
#include <stdlib.h>

bool has_registers_for(const Signature *signature) {
#ifndef __aarch64__
    if (signature_is_scalable(signature))
        return false;
#endif
#ifdef __x86_64__
    if (signature_vector_bytes(signature) == 32)
        return __builtin_cpu_supports("avx");
    if (signature_vector_bytes(signature) == 64)
        return __builtin_cpu_supports("avx512f");
#endif
    return signature_vector_bytes(signature) <= 16;
}

static bool check_registers(const Spec *spec, Error *error) {
    const Entry *entry = spec_entry(spec, KEY_SIGNATURE);
    if (has_registers_for(&spec->signature))
        return true;
    if (signature_is_scalable(&spec->signature))
        return FAIL_AT(
            error, entry, 0,
            "this processor has no SVE; give a cross compiler as 'compiler', and an 'emulator'");
    return FAIL_AT(error, entry, 0, "this processor has no vectors of %d %s", spec->signature.lanes,
                   type_is_float32(&spec->numerics.input) ? "floats" : "such values");
}

/* Whether the loader can do, so that no compiler is needed. */
static bool is_only_loaded(const Spec *spec) {
    static const Key building[] = {KEY_SOURCE, KEY_CALL, KEY_CFLAGS, KEY_LINK, KEY_COMPILER};
    for (size_t i = 0; i < COUNT_OF(building); i++)
        if (spec->texts[building[i]] != NULL)
            return false;
    const Signature *signature = &spec->signature;
    if (signature_is_scalable(signature) ||
        (signature->lanes > 1 && signature->arguments[0].size != signature->arguments[1].size))
        return false;
    return !is_static_code(spec->texts[KEY_LIBRARY]) && platform_library_flags() >= 0;
}

static bool check_setup(const Spec *spec, Error *error) {
    char *function = setup_function(spec);
    const bool is_good = spec->texts[KEY_SETUP] == NULL || function != NULL ||
                         spec->texts[KEY_SOURCE] != NULL || spec->texts[KEY_CFLAGS] != NULL;
    free(function);
    return is_good || FAIL_AT(error, spec_entry(spec, KEY_SETUP), 0,
                              "with 'library', 'setup' is the name of a void f(void). For a "
                              "statement, also give the library's header as 'source'");
}

/* An emulator reads the program by its name, and so does a sanitizer, for its line numbers. */
static bool place_program(Server *server, const Text *bytes, Error *error) {
    return executable_init(&server->executable, bytes,
                           server->emulator.count > 0 || server->is_sanitized, error);
}

/* `setup` may be NULL. */
static bool prepare_loader(Server *server, const char *library, const char *symbol,
                           const char *setup, const Signature *signature, Error *error) {
    const int flags = platform_library_flags();
    list_add(&server->arguments, library);
    list_adopt(&server->arguments, format_string("%d", flags >= 0 ? flags : RTLD_NOW));
    list_add(&server->arguments, symbol);
    list_add(&server->arguments, setup != NULL ? setup : "");
    Text numbers = {0};
    text_printf(&numbers, "%d %d %d %d %d %d %d", signature->kind, signature->arity,
                signature->lanes, signature->output, signature->order[0], signature->order[1],
                signature->order[2]);
    const Element elements[] = {signature->arguments[0], signature->arguments[1],
                                signature->result};
    for (size_t i = 0; i < COUNT_OF(elements); i++)
        text_printf(&numbers, " %d %d", elements[i].kind, elements[i].size);
    list_adopt(&server->arguments, text_release(&numbers));
    Text bytes = {0};
    text_append_bytes(&bytes, embedded_loader.bytes, embedded_loader.length);
    const bool is_good = place_program(server, &bytes, error);
    text_clear(&bytes);
    return is_good;
}

static bool prepare_library(Server *server, const Spec *spec, Error *error) {
    char *path = library_path(spec);
    char *setup = setup_function(spec);
    const bool is_good =
        prepare_loader(server, path, spec->texts[KEY_SYMBOL], setup, &spec->signature, error);
    free(setup);
    free(path);
    return is_good;
}

static bool prepare_rust(Code *code, const Spec *spec, Error *error) {
    const Signature loop = signature_of_arrays(spec->signature);
    return build_rust(&code->build, spec, error) &&
           executable_init(&code->library, &code->build.program, true, error) &&
           prepare_loader(&code->server, code->library.path, RUST_LOOP, RUST_SETUP, &loop, error);
}

bool code_prepare(Candidate *candidate, Error *error) {
    const Spec *spec = candidate->spec;
    Code *code = candidate->state = allocate(1, sizeof(Code));
    Server *server = &code->server;
    *server = (Server){.numerics = &spec->numerics, .timeout_seconds = candidate->timeout_seconds};
    /* A scalar function that is not compiled into the loop sees only the order of its calls. */
    candidate->sees_position = spec->signature.lanes != 1;
    code->decoder = decoder_for(&spec->numerics.result, candidate->kernels);
    spec_command(spec, KEY_EMULATOR, &server->emulator);
    if ((server->emulator.count == 0 && !check_registers(spec, error)) || !check_setup(spec, error))
        return false;
    /* Paths in these two are relative to the file, like all others. */
    if (server->emulator.count > 0 || spec->texts[KEY_SETUP] != NULL)
        server->folder =
            spec_absolute_folder(spec, server->emulator.count > 0 ? KEY_EMULATOR : KEY_SETUP);
    server->wants_flags = spec_requirement(spec, REQUIRE_EXCEPTIONS) != NULL;
    server->is_sanitized = asks_for_sanitizer(spec);
    if (is_only_loaded(spec) && candidate->purpose == FOR_MEASURING)
        return prepare_library(server, spec, error);
    candidate->sees_position = true;
    if (spec->source_kind == SOURCE_RUST)
        return prepare_rust(code, spec, error);
    if (!build_program(&code->build, spec, candidate->purpose, error))
        return false;
    if (server->emulator.count == 0 && code->build.emulator != NULL)
        list_add(&server->emulator, code->build.emulator);
    candidate->sites = &code->build.sites;
    candidate->warnings = code->build.warnings.length > 0 ? code->build.warnings.data : NULL;
    return place_program(server, &code->build.program, error);
}

void code_clear(Candidate *candidate) {
    Code *code = candidate->state;
    decoder_clear(&code->decoder);
    build_clear(&code->build);
    executable_clear(&code->library);
    server_clear(&code->server);
    free(code);
}
