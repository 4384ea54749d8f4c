/* The program that runs a function of a shared library. It is built with ulpscope and kept inside
 * it, so a library needs no compiler. It links nothing but libc and libm, and the library's own
 * symbols come before both. */
#define _GNU_SOURCE /* NOLINT: the C library's own switch, for dladdr */
#define ULPSCOPE_ERRNO
#define ULPSCOPE_SINGLY

#include "evaluation/harness/calls.h"
#include "evaluation/harness/server.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Keeps libm linked, for a library that leaves that to its program. */
double (*volatile const function_of_libm)(double) = cos;

static AnyFunction *function;
static Signature signature;

static CallLoop *call_loop;

static void loop(void *out, const void *in, const void *second, size_t count) {
    call_loop(function, &signature, out, in, second, count);
}

static Signature read_signature(char *numbers) {
    Signature read = {0};
    read.kind = (CallKind)strtol(numbers, &numbers, 10);
    read.arity = (int)strtol(numbers, &numbers, 10);
    read.lanes = (int)strtol(numbers, &numbers, 10);
    read.output = (int)strtol(numbers, &numbers, 10);
    for (int i = 0; i < 3; i++)
        read.order[i] = (ArrayArgument)strtol(numbers, &numbers, 10);
    Element *const elements[] = {&read.arguments[0], &read.arguments[1], &read.result};
    for (int i = 0; i < 3; i++) {
        elements[i]->kind = (ElementKind)strtol(numbers, &numbers, 10);
        elements[i]->size = (int)strtol(numbers, &numbers, 10);
    }
    return read;
}

static AnyFunction *as_function(void *address) {
    AnyFunction *found;
    memcpy(&found, &address, sizeof found);
    return found;
}

static _Noreturn void give_up(Mailbox *mailbox, Stage stage, const char *note) {
    snprintf(mailbox->note, sizeof mailbox->note, "%s", note);
    mailbox->stage = stage;
    _exit(1);
}

static void run_setup(Mailbox *mailbox, void *library, const char *name) {
    AnyFunction *setup = as_function(dlsym(library, name));
    if (setup == NULL)
        give_up(mailbox, STAGE_LACKS_SETUP, name);
    mailbox->stage = STAGE_SETUP;
    setup();
}

int main(int count, char **arguments) {
    if (count < LOADER_ARGUMENT_COUNT)
        return 1;
    Mailbox *mailbox = server_connect(arguments);
    signature = read_signature(arguments[LOADER_SIGNATURE]);
    void *library =
        dlopen(arguments[LOADER_LIBRARY], (int)strtol(arguments[LOADER_FLAGS], NULL, 10));
    if (library == NULL)
        give_up(mailbox, STAGE_LACKS_LIBRARY, dlerror());
    /* dlsym also searches the libraries that this one needs. */
    void *address = dlsym(library, arguments[LOADER_SYMBOL]);
    Dl_info place;
    if (address == NULL || dladdr(address, &place) == 0)
        give_up(mailbox, STAGE_LACKS_SYMBOL, arguments[LOADER_SYMBOL]);
    if (dlopen(place.dli_fname, RTLD_LAZY) != library)
        give_up(mailbox, STAGE_BORROWS_SYMBOL, place.dli_fname);
    snprintf(mailbox->note, sizeof mailbox->note, "%s", place.dli_fname);
    if (arguments[LOADER_SETUP][0] != '\0')
        run_setup(mailbox, library, arguments[LOADER_SETUP]);
    function = as_function(address);
    call_loop = loop_for(&signature);
    server_run(loop, mailbox, arguments);
}
