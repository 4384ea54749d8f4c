/* The `main` that is linked with the user's code and its wrapper. */
#include "evaluation/harness/server.h"
#include "evaluation/harness/trace.h"

LoopFunction ulpscope_loop;
void ulpscope_setup(void);

/* The wrapper calls this where it would call memcpy. */
void ulpscope_copy(void *to, const void *from, size_t count);
void ulpscope_copy(void *to, const void *from, size_t count) {
    copy_bytes(to, from, count);
}

static Mailbox *shared;

#ifdef ULPSCOPE_TIMED
LoopFunction ulpscope_chain, ulpscope_bare_chain;

static void requested_loop(void *out, const void *in, const void *second, size_t count) {
    static LoopFunction *const loops[] = {ulpscope_loop, ulpscope_chain, ulpscope_bare_chain};
    loops[shared->request.loop](out, in, second, count);
}
#elif defined ULPSCOPE_TRACED
static void requested_loop(void *out, const void *in, const void *second, size_t count) {
    current_trace = (Trace *)(void *)shared->results + shared->progress;
    current_trace->count = 0;
    ulpscope_loop(out, in, second, count);
    current_trace = 0;
}
#else
#define requested_loop ulpscope_loop
#endif

int main(int count, char **arguments) {
    if (count <= SERVER_MEMORY_SIZE)
        return 1;
    shared = server_connect(arguments);
    shared->stage = STAGE_SETUP;
    ulpscope_setup();
    server_run(requested_loop, shared, arguments);
}
